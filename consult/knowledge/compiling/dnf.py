"""Conditions reduced to disjunctive normal form: lists of cubes, any of which may hold."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, reduce
from itertools import filterfalse
from operator import and_

from consult.knowledge.conditions import AtLeast, Condition, Not, Test, parts_of, walk
from consult.knowledge.questions import Question, members
from consult.knowledge.source import ProblemError
from consult.knowledge.space import Cube, OnlyIf, Space, hull

MAX_ROWS_PER_RULE = 20_000
_MAX_BITS_PER_RULE = 100_000_000
"""Rows times the width of one: a very wide knowledge base has room for fewer rows."""
_WORK_PER_RULE = 4_000_000
"""A unit of work is a look at one pair of narrow cubes."""
_WORK_PER_FILE = 12_000_000
_WORK_EARNED_PER_RULE = 1_000
"""So the file's allowance holds back many hard rules, and never many easy ones."""
_MAX_KEPT_BITS = 4_000_000_000
_ABSORB_UP_TO = 300
"""Dropping cubes that lie within others is quadratic, so longer lists only lose repeats."""
_REMEDY = (
    'Split it into simpler rules; for "none of the above" use otherwise, and for exceptions use '
    "match: first."
)


class Reducer:
    """Reduces conditions on the questions of one space."""

    def __init__(self, space: Space, readings: Mapping[Condition, Condition] = {}) -> None:
        """Each key of `readings` is taken to mean its value, wherever it stands."""
        self.space = space
        self._readings = readings
        self._questions = {question.id: question for question in space.questions}
        self._reduced: dict[bool, dict[Condition, list[Cube]]] = {True: {}, False: {}}
        self._most_rows = min(MAX_ROWS_PER_RULE, _MAX_BITS_PER_RULE // (space.bits + 1))
        self._excluded: dict[Condition, int] = {}
        self._behind: dict[int, int] = {}
        self._kept_bits = 0
        self._rule_work = 0.0
        self._file_work = 0.0

    def cubes(self, condition: Condition, *, holds: bool = True) -> list[Cube]:
        """Where the condition holds, or fails, with n/a treated as just another answer."""
        self._rule_work = 0
        self._file_work -= _WORK_EARNED_PER_RULE
        return self._reduce(condition, holds)

    def rows(self, condition: Condition) -> list[Cube]:
        """Where the condition holds, with the `only_if` behind each tested question spelt out.

        So every row has a real case in it, whichever answers are chosen for the first questions.
        """
        rows = self.cubes(condition)
        if not self.space.only_ifs:
            return rows
        common = reduce(and_, rows, self.space.everything)
        # A cell that allows both n/a and an answer implies nothing.
        telling = self.space.decided(common) if len(rows) == 1 else self.space.everything ^ common
        waiting = self._only_ifs_of(self.space.questions_in(telling))
        while waiting:
            number = waiting.bit_length() - 1
            waiting ^= 1 << number
            only_if = self.space.only_ifs[number]
            if len(rows) == 1 and number in self._implied and not rows[0] & only_if.not_applicable:
                rows = self._narrowed(rows[0], self._implied[number])
                continue
            if len(rows) == 1:
                rows = self._spell_out(rows[0], only_if)
            else:
                rows = self._simplest(self._join(self._spell_out(row, only_if) for row in rows))
            waiting |= self._only_ifs_behind(number)
        return rows

    @cached_property
    def _implied(self) -> dict[int, Cube]:
        """By an only_if's number, all that follows from its holding, where that is one cube.

        It spares each rule at the end of a long chain of only_ifs the walk along it.
        """
        only_ifs = self.space.only_ifs
        implied: dict[int, Cube] = {}
        for number, only_if in enumerate(only_ifs):
            if len(only_if.cubes) == 1:
                (cube,), behind = only_if.cubes, list(members(self._only_ifs_behind(number)))
                if all(n in implied and not cube & only_ifs[n].not_applicable for n in behind):
                    implied[number] = reduce(and_, map(implied.__getitem__, behind), cube)
        return implied

    def _only_ifs_of(self, questions: Iterable[int]) -> int:
        """The mask of the numbers of their only_ifs."""
        return sum(1 << self._only_if_numbers[q] for q in self._only_if_numbers.keys() & questions)

    def _only_ifs_behind(self, number: int) -> int:
        """The mask of the only_ifs of the questions that this one tests."""
        if number not in self._behind:
            condition = self._condition(self.space.only_ifs[number])
            tested = {part.question for part in walk(condition) if isinstance(part, Test)}
            self._behind[number] = self._only_ifs_of(self._questions[q].index for q in tested)
        return self._behind[number]

    def _condition(self, only_if: OnlyIf) -> Condition:
        condition = self.space.questions[only_if.question].only_if
        assert condition is not None
        return condition

    @cached_property
    def _only_if_numbers(self) -> dict[int, int]:
        return {only_if.question: number for number, only_if in enumerate(self.space.only_ifs)}

    def _spell_out(self, row: Cube, only_if: OnlyIf) -> list[Cube]:
        cubes: Sequence[Cube] = only_if.cubes
        if row & only_if.not_applicable:
            if row & only_if.field != only_if.not_applicable:
                return [row]
            cubes = self._reduce(self._condition(only_if), holds=False)
        if len(cubes) != 1:
            return self._both([row], cubes)
        return self._narrowed(row, cubes[0])

    def _narrowed(self, row: Cube, cube: Cube) -> list[Cube]:
        part = row & cube
        return [part] if part == row or self.space.possible(part) else []

    def _reduce(self, condition: Condition, holds: bool) -> list[Cube]:
        """Parts first, without recursion: terms may be built on each other to any depth."""
        stack = [(condition, holds)]
        while stack:
            next_, sense = stack.pop()
            if next_ in self._reduced[sense]:
                continue
            if isinstance(next_, Test):
                self._keep(next_, sense, self._test(next_, sense))
                continue
            count, parts, parts_hold = self._needs(next_, sense)
            is_a_row = parts_hold and count == len(parts) > 1 and not self._readings
            if is_a_row and (cubes := self._all_tests(parts)) is not None:
                self._keep(next_, sense, cubes)
                continue
            known = self._reduced[parts_hold]
            if waiting := [(part, parts_hold) for part in parts if part not in known]:
                stack += [(next_, sense), *waiting]
            else:
                self._keep(next_, sense, self._at_least(count, [known[part] for part in parts]))
        return self._reduced[holds][condition]

    def _keep(self, condition: Condition, holds: bool, cubes: list[Cube]) -> None:
        self._count_kept(len(cubes) * (self.space.bits + 300))
        self._reduced[holds][condition] = cubes

    def _count_kept(self, bits: int) -> None:
        self._kept_bits += bits
        if self._kept_bits > _MAX_KEPT_BITS:
            raise _too_much_in_all()

    def _all_tests(self, tests: Sequence[Condition]) -> list[Cube] | None:
        """A row of a table or a key, without a cube of the whole width for each of its cells.
        None if some part is more than a test."""
        known = self._excluded
        for test in filterfalse(known.__contains__, tests):
            if not isinstance(test, Test):
                return None
            question = self._questions[test.question]
            known[test] = self.space.excluded(question.index, passing(test, question))
            self._count_kept(known[test].bit_length() + 300)
        cube = self.space.everything ^ hull(map(known.__getitem__, tests))
        return [cube] if self.space.possible(cube) else []

    def _needs(self, condition: Condition, holds: bool) -> tuple[int, Sequence[Condition], bool]:
        """How many of which parts must hold, or must fail."""
        if condition in self._readings:
            return 1, [self._readings[condition]], holds
        parts = parts_of(condition)
        if isinstance(condition, AtLeast):
            return condition.count if holds else len(parts) - condition.count + 1, parts, holds
        return 1, parts, holds != isinstance(condition, Not)

    def _test(self, test: Test, holds: bool) -> list[Cube]:
        question = self._questions[test.question]
        mask = passing(test, question)
        if not holds:
            mask ^= question.any_answer | question.not_applicable
        return [self.space.cube(question.index, mask)] if mask else []

    def _at_least(self, count: int, parts: list[list[Cube]]) -> list[Cube]:
        if count <= 0:
            return [self.space.everything]
        if count > len(parts):
            return []
        if len(parts) == 1:
            return parts[0]
        if count == len(parts):
            return self._all(parts)
        if count == 1:
            return self._simplest(self._join(parts))
        reaching: list[list[Cube]] = [[self.space.everything], *([] for _ in range(count))]
        for seen, part in enumerate(parts, start=1):
            still_useful = max(1, count - (len(parts) - seen))
            for n in range(min(count, seen), still_useful - 1, -1):
                reaching[n] = self._simplest(reaching[n] + self._both(reaching[n - 1], part))
        return reaching[count]

    def _all(self, parts: list[list[Cube]]) -> list[Cube]:
        single = [part[0] for part in parts if len(part) == 1]
        common = reduce(and_, single, self.space.everything)
        cubes = [common] if self.space.possible(common) else []
        for part in parts if len(single) < len(parts) else ():
            if len(part) != 1:
                cubes = self._both(cubes, part)
        return cubes

    def _both(self, these: Sequence[Cube], those: Sequence[Cube]) -> list[Cube]:
        self._spend(5 + len(these) * (3 + len(those)))
        return self._simplest(self._join(self._within(this, those) for this in these))

    def _within(self, this: Cube, those: Sequence[Cube]) -> list[Cube]:
        possible = self.space.possible
        parts = [cube for that in those if possible(cube := this & that)]
        return [this] if this in parts else parts

    def _join(self, lists: Iterable[list[Cube]]) -> list[Cube]:
        cubes: list[Cube] = []
        for more in lists:
            cubes += more
            if len(cubes) > 4 * self._most_rows:
                raise self._too_many_rows()
        return cubes

    def _simplest(self, cubes: list[Cube]) -> list[Cube]:
        self._spend(len(cubes))
        cubes = list({self.space.as_bytes(cube): cube for cube in cubes}.values())
        if len(cubes) > self._most_rows:
            raise self._too_many_rows()
        if not 1 < len(cubes) <= _ABSORB_UP_TO or self._rule_work > _WORK_PER_RULE / 4:
            return cubes
        self._spend(len(cubes) ** 2 // 4)
        return [a for a in cubes if not any(a & b == a and a != b for b in cubes)]

    def _spend(self, pairs: int) -> None:
        work = pairs * (1 + self.space.bits / 2_000)
        self._rule_work += work
        self._file_work += work
        if self._rule_work > _WORK_PER_RULE:
            raise self._too_many_rows()
        if self._file_work > _WORK_PER_FILE:
            raise _too_much_in_all()

    def _too_many_rows(self) -> ProblemError:
        return ProblemError(
            f"this condition grows too large when written out as rows (the limit is "
            f"{self._most_rows:,}). {_REMEDY}"
        )


def passing(test: Test, question: Question) -> int:
    """The mask of the answers that pass the test."""
    mask = 0
    for answer in test.answers:
        mask |= question.masks[answer]
    for interval in test.intervals:
        mask |= question.overlapping(interval)
    if test.inverted:
        return question.any_answer & ~mask
    return mask | question.not_applicable * test.not_applicable


def _too_much_in_all() -> ProblemError:
    return ProblemError(
        f"the conditions up to here are too much work to write out as rows. {_REMEDY}"
    )
