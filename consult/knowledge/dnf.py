"""Conditions reduced to disjunctive normal form: lists of cubes, any of which may hold."""

from collections.abc import Sequence

from consult.knowledge.conditions import AtLeast, Condition, Not, Term, Test
from consult.knowledge.questions import Question
from consult.knowledge.source import EntryError
from consult.knowledge.space import Cube, Space

MAX_ROWS_PER_RULE = 20_000
MAX_DEPTH = 200
_MAX_PAIRS = 3_000_000
"""How many pairs of cubes the reduction of one rule may look at."""
_ABSORB_UP_TO = 300
"""Dropping cubes that lie within others is quadratic, so longer lists only lose repeats."""


class Reducer:
    """Reduces conditions on the questions of one space."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self._questions = {question.id: question for question in space.questions}
        self._reduced: dict[bool, dict[Condition, list[Cube]]] = {True: {}, False: {}}
        self._pairs = 0

    def cubes(self, condition: Condition, *, holds: bool = True) -> list[Cube]:
        """Where the condition holds, or fails, with n/a treated as just another answer."""
        self._pairs = 0
        return self._reduce(condition, holds, 0)

    def rows(self, condition: Condition) -> list[Cube]:
        """Where the condition holds, with the `only_if` behind each tested question spelt out."""
        rows = self.cubes(condition)
        for gate in reversed(self.space.gates):
            only_if = self.space.questions[gate.question].only_if
            assert only_if is not None
            spelt_out = []
            for row in rows:
                applies = not row & gate.not_applicable
                if applies or row & gate.field == gate.not_applicable:
                    spelt_out += self._both([row], self._reduce(only_if, applies, 0))
                else:
                    spelt_out.append(row)
            rows = self._simplest(spelt_out)
        return rows

    def _reduce(self, condition: Condition, holds: bool, depth: int) -> list[Cube]:
        known = self._reduced[holds]
        if condition in known:
            return known[condition]
        if depth > MAX_DEPTH:
            raise EntryError(f"its terms are nested over {MAX_DEPTH} deep. Flatten them.")
        match condition:
            case Test():
                question = self._questions[condition.question]
                mask = passing(condition, question)
                if not holds:
                    mask ^= question.any_answer | question.not_applicable
                cubes = [self.space.cube(question.index, mask)] if mask else []
            case Term(meaning=meaning):
                cubes = self._reduce(meaning, holds, depth + 1)
            case Not(part=part):
                cubes = self._reduce(part, not holds, depth + 1)
            case AtLeast(count=count, parts=parts):
                reduced = [known.get(p) or self._reduce(p, holds, depth + 1) for p in parts]
                cubes = self._at_least(count if holds else len(parts) - count + 1, reduced)
        known[condition] = cubes
        return cubes

    def _at_least(self, count: int, parts: list[list[Cube]]) -> list[Cube]:
        if count <= 0:
            return [self.space.everything]
        if count > len(parts):
            return []
        if count == len(parts):
            return self._all(parts)
        if count == 1:
            return self._simplest([cube for part in parts for cube in part])
        reaching: list[list[Cube]] = [[self.space.everything], *([] for _ in range(count))]
        for seen, part in enumerate(parts, start=1):
            still_useful = max(1, count - (len(parts) - seen))
            for n in range(min(count, seen), still_useful - 1, -1):
                reaching[n] = self._simplest(reaching[n] + self._both(reaching[n - 1], part))
        return reaching[count]

    def _all(self, parts: list[list[Cube]]) -> list[Cube]:
        common = self.space.everything
        for part in parts:
            if len(part) == 1:
                common &= part[0]
        cubes = [common] if self.space.possible(common) else []
        for part in parts:
            if len(part) != 1:
                cubes = self._both(cubes, part)
        return cubes

    def _both(self, these: Sequence[Cube], those: Sequence[Cube]) -> list[Cube]:
        self._spend(len(these) * len(those))
        possible = self.space.possible
        cubes: list[Cube] = []
        for this in these:
            parts = [cube for that in those if possible(cube := this & that)]
            cubes += [this] if this in parts else parts
            if len(cubes) > 4 * MAX_ROWS_PER_RULE:
                raise _too_many_rows()
        return self._simplest(cubes)

    def _simplest(self, cubes: list[Cube]) -> list[Cube]:
        cubes = list(dict.fromkeys(cubes))
        if len(cubes) > MAX_ROWS_PER_RULE:
            raise _too_many_rows()
        if not 1 < len(cubes) <= _ABSORB_UP_TO:
            self._spend(len(cubes))
            return cubes
        self._spend(len(cubes) ** 2 // 4)
        return [a for a in cubes if not any(a & b == a and a != b for b in cubes)]

    def _spend(self, pairs: int) -> None:
        self._pairs += pairs
        if self._pairs > _MAX_PAIRS:
            raise _too_many_rows()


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


def _too_many_rows() -> EntryError:
    return EntryError(
        f"this condition grows too large when written out as rows (the limit is "
        f'{MAX_ROWS_PER_RULE:,}). Split it into simpler rules; for "none of the above" use '
        "otherwise, and for exceptions use match: first."
    )
