"""Sets of cases as integers.

A *cube* gives each question a field of bits, one for each answer (and one for n/a), and stands for
the cases whose every answer has its bit set. So `a & b` is the intersection of two cubes, and
`a & ~b == 0` says that `a` lies within `b`. A spare bit after each field catches a carry, which
tests all of the fields for emptiness in one addition.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, reduce
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from consult.knowledge.questions import Question

Cube = int

SEARCH_WORK = 200_000
_MOST_SPLITS = 64


class OnlyIf(NamedTuple):
    """A question's `only_if`: it applies in these cubes, and is n/a outside them."""

    question: int
    field: int
    not_applicable: int
    cubes: tuple[Cube, ...]


class _Family(NamedTuple):
    """The questions whose only_ifs are the same, which are dealt with in one go. In a large key,
    hundreds of dependent questions come to a few dozen families."""

    cubes: tuple[Cube, ...]
    answers: int
    not_applicable: int
    """These two have the bits of all of its questions."""
    watched: int
    """The fields of its questions, and of those that its cubes test."""


class SearchTooLongError(Exception):
    """A search for a case used up its work without finding one, or showing that there is none."""


def hull(cubes: Iterable[Cube]) -> Cube:
    """The smallest cube that holds them all."""
    return reduce(or_, cubes, 0)


class Space:
    """All the cases of some questions."""

    def __init__(self, questions: Sequence[Question]) -> None:
        self.questions = questions
        widths = [len(question.answers) + bool(question.not_applicable) for question in questions]
        *self.offsets, self.bits = accumulate((width + 1 for width in widths), initial=0)
        self._masks = [(1 << width) - 1 for width in widths]
        self.fields = [mask << at for mask, at in zip(self._masks, self.offsets, strict=True)]
        self.everything: Cube = sum(self.fields)
        self._carries = (1 << self.bits) - 1 - self.everything
        self._only_if_of: dict[int, OnlyIf] = {}
        self.only_ifs: list[OnlyIf] = []
        """Each comes after the only_ifs of the questions that it tests."""

    def add_only_if(self, question: int, cubes: Iterable[Cube]) -> None:
        """All of them must be added before the space is asked anything about them."""
        not_applicable = self.questions[question].not_applicable << self.offsets[question]
        self.only_ifs.append(OnlyIf(question, self.fields[question], not_applicable, tuple(cubes)))
        self._only_if_of[question] = self.only_ifs[-1]

    @cached_property
    def _families(self) -> list[_Family]:
        alike: dict[tuple[bytes, ...], list[OnlyIf]] = defaultdict(list)
        for only_if in self.only_ifs:
            alike[tuple(map(self.as_bytes, only_if.cubes))].append(only_if)
        families = []
        for same in alike.values():
            fields = hull(each.field for each in same)
            not_applicable = hull(each.not_applicable for each in same)
            tested = hull(self.fields[q] for q in self.prerequisites[same[0].question])
            families.append(
                _Family(same[0].cubes, fields ^ not_applicable, not_applicable, fields | tested)
            )
        return families

    @cached_property
    def _not_applicable(self) -> int:
        """Every n/a bit."""
        return hull(only_if.not_applicable for only_if in self.only_ifs)

    @cached_property
    def _dependent_answers(self) -> int:
        """The other bits of the questions that have an only_if."""
        return hull(only_if.field for only_if in self.only_ifs) ^ self._not_applicable

    def as_bytes(self, cube: Cube) -> bytes:
        """Also the better key for a dict: Python hashes an integer by its remainder, which many
        cubes share."""
        return cube.to_bytes(self.bits // 8 + 1, "little")

    @cached_property
    def prerequisites(self) -> dict[int, list[int]]:
        """For each question that has an only_if, the questions that it tests."""
        return {
            only_if.question: sorted({q for cube in only_if.cubes for q in self.tested(cube)})
            for only_if in self.only_ifs
        }

    def cube(self, question: int, mask: int) -> Cube:
        """The cases in which the question has one of these answers."""
        return self.everything ^ self.fields[question] | mask << self.offsets[question]

    def excluded(self, question: int, mask: int) -> int:
        """The bits that `cube` lacks."""
        return (self._masks[question] ^ mask) << self.offsets[question]

    def cell(self, cube: Cube, question: int) -> int:
        """The mask of the answers that the cube allows."""
        return cube >> self.offsets[question] & self._masks[question]

    def possible(self, cube: Cube) -> bool:
        """Whether every question is left some answer."""
        return (cube + self.everything) & self._carries == self._carries

    def emptied(self, cube: Cube) -> int:
        """The spare bit after the field of each question that is left no answer."""
        return (cube + self.everything) & self._carries ^ self._carries

    def questions_in(self, bits: int) -> list[int]:
        """The questions in whose fields some of the bits lie."""
        found = []
        while bits:
            found.append(bisect_right(self.offsets, bits.bit_length() - 1) - 1)
            bits &= (1 << self.offsets[found[-1]]) - 1
        return found[::-1]

    def tested(self, cube: Cube) -> list[int]:
        """The questions on which the cube is not blank."""
        return self.questions_in(self.everything ^ cube)

    def tested_marks(self, cube: Cube) -> int:
        """The spare bit after the field of each question on which the cube is not blank."""
        return (self.everything ^ cube) + self.everything & self._carries

    def decided(self, cube: Cube) -> int:
        """The n/a bit of each question of which the cube says whether it applies."""
        # A question's n/a bit follows its answers, so it catches their carry if any is set.
        answerable = (cube & self._dependent_answers) + self._dependent_answers
        return self._not_applicable ^ (self._not_applicable & answerable & cube)

    def narrow(self, cube: Cube, narrowed: Cube | None = None) -> Cube:
        """The cube less what each `only_if` plainly rules out; 0 if nothing is left.

        It saves work to name a cube around it that is already `narrowed`: only the only_ifs that
        touch a question on which the two differ are looked at.
        """
        changed = self.everything if narrowed is None else cube ^ narrowed
        while changed:
            before = cube
            for family in self._families:
                if changed & family.watched and (less := self._through(family, cube)) != cube:
                    cube, changed = less, changed | cube ^ less
            if not self.possible(cube):
                return 0
            changed = cube ^ before
        return cube

    def _through(self, family: _Family, cube: Cube) -> Cube:
        parts = self.parts(cube, family.cubes)
        if not parts:
            return cube ^ (cube & family.answers)
        may_not_apply = cube & family.not_applicable
        if self._fill(parts, cube):
            return cube ^ may_not_apply
        return cube if may_not_apply == family.not_applicable else hull(parts)

    def parts(self, cube: Cube, others: Iterable[Cube]) -> list[Cube]:
        """What each of the others has in common with the cube, where that is something."""
        everything, carries = self.everything, self._carries
        return [p for other in others if ((p := other & cube) + everything) & carries == carries]

    def _fill(self, parts: list[Cube], cube: Cube) -> bool:
        """Whether the parts plainly make up the cube: they differ from it on one question."""
        if cube in parts:
            return True
        filled: dict[int, int] = {}
        for part in parts if len(parts) > 1 else ():
            first, *others = self.questions_in(cube ^ part)
            if not others:
                filled[first] = filled.get(first, 0) | part
        return cube in filled.values()

    def open_prerequisites(self, cube: Cube, question: int) -> set[int]:
        """The questions whose answers would show whether this one applies."""
        parts = self.parts(cube, self._only_if_of[question].cubes)
        return {q for part in parts for q in self.questions_in(cube ^ part)}

    def ambiguous_ways(self, cube: Cube) -> list[Cube]:
        """The ways left to an only_if that a narrowed cube takes to hold, or to fail, without
        saying how; none if there is no such only_if.

        With `g` asked only if `a or b`, a cube that has an answer to `g` and none to `a` or `b`
        is such a cube. It also holds the impossible case in which both are no.
        """
        decided = self.decided(cube)
        for family in self._families if decided else ():
            if decided & family.not_applicable:
                parts = self.parts(cube, family.cubes)
                if parts and not self._fill(parts, cube):
                    return parts
        return []

    def free_fields(self, cube: Cube) -> int:
        """The fields in which each answer that a narrowed cube allows belongs to some real case."""
        if self.ambiguous_ways(cube):
            return 0
        return self.everything - sum([g.field for g in self.only_ifs if cube & g.not_applicable])

    def surely_real(self, cube: Cube) -> int:
        """Some of the answers that a narrowed cube allows, each of which a real case in it has."""
        with suppress(SearchTooLongError):
            cube = self.find(cube, narrowed=cube) if self.ambiguous_ways(cube) else cube
        return cube & self.free_fields(cube)

    def plain_parts(self, cube: Cube) -> list[Cube]:
        """A narrowed cube as narrowed cubes without `ambiguous_ways`, which have all of its real
        cases between them. Raises `SearchTooLongError` if that takes many."""
        found, stack = [], [cube]
        for _ in range(_MOST_SPLITS):
            if ways := self.ambiguous_ways(cube := stack.pop()):
                stack += filter(None, (self.narrow(h, cube) for h in self._halves(cube, ways[0])))
            else:
                found.append(cube)
            if not stack:
                return found
        raise SearchTooLongError

    def _halves(self, cube: Cube, part: Cube) -> tuple[Cube, Cube]:
        """The cube, split on the last question on which a part of it is narrower."""
        field = self.fields[bisect_right(self.offsets, (cube ^ part).bit_length() - 1) - 1]
        return cube & (part | ~field), cube & ~(part & field)

    def find(
        self,
        within: Cube,
        avoiding: Sequence[Cube] = (),
        work: int = SEARCH_WORK,
        narrowed: Cube | None = None,
    ) -> Cube:
        """A cube with a real case in it, inside `within` and outside all of `avoiding`; else 0.

        `narrowed` is as for `narrow`.
        """
        stack = [(within, avoiding, narrowed)] if self.possible(within) else []
        while stack:
            cube, others, around = stack.pop()
            work -= 5 + len(others) + len(self.only_ifs)
            if work < 0:
                raise SearchTooLongError
            if not (cube := self.narrow(cube, around)):
                continue
            others = self.parts(cube, others)
            if others:
                nearest = max(others, key=int.bit_count)
            elif ways := self.ambiguous_ways(cube):
                nearest = ways[0]
            else:
                return cube
            if nearest != cube:
                stack += [(half, others, cube) for half in self._halves(cube, nearest)]
        return 0

    def has_case(self, cube: Cube, narrowed: Cube | None = None) -> bool:
        """Whether some real case lies in the cube. True if that is too hard to tell: keeping a
        case that may not exist can cost a question, but never gives a wrong verdict."""
        if not self.only_ifs:
            return self.possible(cube)
        try:
            return bool(self.find(cube, narrowed=narrowed))
        except SearchTooLongError:
            return True

    def take_in(self, cube: Cube, others: Sequence[Cube]) -> tuple[Cube, list[int]]:
        """The cube narrowed by each of the others in turn, except for those that would leave it no
        real case; and the places of those."""
        cube = self.narrow(cube)
        with suppress(SearchTooLongError):  # Nearly always narrowing tells, as one search shows.
            taken, refused = self._take_in(cube, others, bool)
            if not others or self.find(taken, narrowed=taken):
                return taken, refused
        return self._take_in(cube, others, lambda narrowed: self.has_case(narrowed, narrowed))

    def _take_in(
        self, cube: Cube, others: Sequence[Cube], will_do: Callable[[Cube], bool]
    ) -> tuple[Cube, list[int]]:
        refused = []
        for place, other in enumerate(others):
            if will_do(narrower := self.narrow(cube & other, cube)):
                cube = narrower
            else:
                refused.append(place)
        return cube, refused

    def covers(self, cubes: Sequence[Cube], within: Cube, work: int = SEARCH_WORK) -> bool:
        """Whether every case within is in one of the cubes. False if that is too hard to show."""
        if any(not within & ~cube for cube in cubes):
            return True
        if len(cubes) < 2 and not self.only_ifs:
            return not self.possible(within)
        try:
            return not self.find(within, cubes, work)
        except SearchTooLongError:
            return False

    def one_case(self, cube: Cube) -> Cube:
        """A single case from a cube that `find` returned."""
        narrowed = None
        free = (q for q in range(len(self.fields)) if q not in self._only_if_of)
        for question in [*free, *self._only_if_of]:
            if question in self._only_if_of:
                cube = narrowed = self.narrow(cube, narrowed)
            cell = self.cell(cube, question)
            cube &= self.cube(question, cell & -cell)
        return cube
