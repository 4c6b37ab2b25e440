"""Sets of cases as integers.

A *cube* gives each question a field of bits, one for each answer (and one for n/a), and stands for
the cases whose every answer has its bit set. So `a & b` is the intersection of two cubes, and
`a & ~b == 0` says that `a` lies within `b`. A spare bit after each field catches a carry, which
tests all of the fields for emptiness in one addition.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from itertools import accumulate
from operator import or_
from typing import NamedTuple

from consult.knowledge.questions import Question

Cube = int

SEARCH_WORK = 200_000


class OnlyIf(NamedTuple):
    """A question's `only_if`: it applies in these cubes, and is n/a outside them."""

    question: int
    field: int
    not_applicable: int
    cubes: tuple[Cube, ...]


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
        self.only_ifs: list[OnlyIf] = []
        """Each comes after the only_ifs of the questions that it tests."""

    def add_only_if(self, question: int, cubes: Iterable[Cube]) -> None:
        not_applicable = self.questions[question].not_applicable << self.offsets[question]
        self.only_ifs.append(OnlyIf(question, self.fields[question], not_applicable, tuple(cubes)))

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

    def cell(self, cube: Cube, question: int) -> int:
        """The mask of the answers that the cube allows."""
        return cube >> self.offsets[question] & self._masks[question]

    def possible(self, cube: Cube) -> bool:
        """Whether every question is left some answer."""
        return (cube + self.everything) & self._carries == self._carries

    def questions_in(self, bits: int) -> list[int]:
        """The questions in whose fields some of the bits lie."""
        found = []
        while bits:
            found.append(bisect_right(self.offsets, bits.bit_length() - 1) - 1)
            bits &= ~self.fields[found[-1]]
        return found[::-1]

    def tested(self, cube: Cube) -> list[int]:
        """The questions on which the cube is not blank."""
        return self.questions_in(self.everything ^ cube)

    def narrow(self, cube: Cube) -> Cube:
        """The cube less what each `only_if` plainly rules out; 0 if nothing is left."""
        before = None
        while cube != before:
            before = cube
            for only_if in self.only_ifs:
                cube = self._through(only_if, cube)
            if not self.possible(cube):
                return 0
        return cube

    def _through(self, only_if: OnlyIf, cube: Cube) -> Cube:
        parts = self.parts(cube, only_if.cubes)
        if not parts:
            return cube & ~only_if.field | cube & only_if.not_applicable
        if self._fill(parts, cube):
            return cube & ~only_if.not_applicable
        return cube if cube & only_if.not_applicable else hull(parts)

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
        only_if = next(only_if for only_if in self.only_ifs if only_if.question == question)
        return {
            q for part in self.parts(cube, only_if.cubes) for q in self.questions_in(cube ^ part)
        }

    def ambiguous_only_if(self, cube: Cube) -> OnlyIf | None:
        """An only_if that a narrowed cube takes to hold, or to fail, without saying in which way.

        With `g` asked only if `a or b`, a cube that has an answer to `g` and none to `a` or `b`
        is such a cube. It also holds the impossible case in which both are no.
        """
        for only_if in self.only_ifs:
            cell = cube & only_if.field
            if cell == only_if.not_applicable or not cell & only_if.not_applicable:
                parts = self.parts(cube, only_if.cubes)
                if parts and not self._fill(parts, cube):
                    return only_if
        return None

    def free_fields(self, cube: Cube) -> int:
        """The fields in which each answer that a narrowed cube allows belongs to some real case."""
        if self.ambiguous_only_if(cube):
            return 0
        return self.everything - sum([g.field for g in self.only_ifs if cube & g.not_applicable])

    def find(self, within: Cube, avoiding: Sequence[Cube] = (), work: int = SEARCH_WORK) -> Cube:
        """A cube with a real case in it, inside `within` and outside all of `avoiding`; else 0."""
        stack = [(within, avoiding)] if self.possible(within) else []
        while stack:
            cube, others = stack.pop()
            work -= 5 + len(others) + len(self.only_ifs)
            if work < 0:
                raise SearchTooLongError
            if not (cube := self.narrow(cube)):
                continue
            others = self.parts(cube, others)
            if others:
                nearest = max(others, key=int.bit_count)
            elif only_if := self.ambiguous_only_if(cube):
                nearest = self.parts(cube, only_if.cubes)[0]
            else:
                return cube
            if nearest != cube:
                field = self.fields[
                    bisect_right(self.offsets, (cube ^ nearest).bit_length() - 1) - 1
                ]
                stack.append((cube & (nearest | ~field), others))
                stack.append((cube & ~(nearest & field), others))
        return 0

    def has_case(self, cube: Cube) -> bool:
        """Whether some real case lies in the cube. True if that is too hard to tell: keeping a
        case that may not exist can cost a question, but never gives a wrong verdict."""
        return not self.covers((), cube)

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
        dependent = [only_if.question for only_if in self.only_ifs]
        for question in [*sorted(set(range(len(self.fields))) - set(dependent)), *dependent]:
            if question in dependent:
                cube = self.narrow(cube)
            cell = self.cell(cube, question)
            cube &= self.cube(question, cell & -cell)
        return cube
