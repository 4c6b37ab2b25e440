"""Finding rows and cases quickly, and within an allowance of work."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.matrix import column_masks, cube_bits
from consult.knowledge.questions import members
from consult.knowledge.space import Cube, SearchTooLongError, Space

WORK_PER_CHECK = 12_000_000
"""A unit is a look at one narrow cube. This is about two seconds' worth."""
_WORK_PER_ONLY_IF = 15
_STEPS_AT_FIRST = 512
_STEPS_IN_A_PART = 32
_SAMPLE = 100


class RowIndex:
    """The rows of all the rules, numbered in file order. A set of rows is a bit mask."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.space = kb.space
        self.classes = list(kb.classes.values())
        self.cubes = [cube for each in self.classes for cube in each.cubes]
        self.class_of = [each.index for each in self.classes for _ in each.cubes]
        self.starts = list(accumulate((len(each.cubes) for each in self.classes), initial=0))
        """The first row of each class; and at the end, the number of rows."""
        self.every_row = (1 << len(self.cubes)) - 1
        self._allowing = column_masks(cube_bits(self.space, self.cubes))
        """For each bit of a cube, the rows that have it."""
        self._cells: dict[tuple[int, int], int] = {}

    def meeting(self, cube: Cube, among: int) -> int:
        """Those of the rows that share an answer with the cube on every question."""
        space = self.space
        tested = space.everything ^ cube
        while tested and among:
            (question,) = space.questions_in(1 << tested.bit_length() - 1)
            among &= self.allowing(question, space.cell(cube, question))
            tested &= ~space.fields[question]
        return among

    def allowing(self, question: int, mask: int) -> int:
        """The rows that allow one of these answers."""
        if (question, mask) not in self._cells:
            rows = 0
            for answer in members(mask):
                rows |= self._allowing[self.space.offsets[question] + answer]
            self._cells[question, mask] = rows
        return self._cells[question, mask]

    def span(self, first: int, beyond: int) -> int:
        """The rows of the classes from `first` up to, but without, `beyond`."""
        return (1 << self.starts[beyond]) - (1 << self.starts[first])

    def cubes_of(self, rows: int) -> list[Cube]:
        return [self.cubes[row] for row in members(rows)]


class CaseFinder:
    """Looks for cases. Where the work runs out it answers None, and is `cut_short`."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.cut_short = False
        self._left = float(WORK_PER_CHECK)

    def afford(self, work: float, *, share: float = 1) -> bool:
        """Take the work from the allowance, if it is within that share of what is left."""
        work *= 1 + self.space.bits / 4_000
        if work > share * self._left:
            self.cut_short = True
            return False
        self._left -= work
        return True

    def find(self, within: Cube, avoiding: Sequence[Cube] = ()) -> Cube | None:
        """As `Space.find`, but a search that proves hard is split on the most tested question."""
        stack = [(within, avoiding)]
        most_steps = _STEPS_AT_FIRST
        while stack:
            cube, others = stack.pop()
            try:
                found = self._try(cube, others, most_steps if others else math.inf)
            except SearchTooLongError:
                stack += self._halves(cube, others)
                most_steps = _STEPS_IN_A_PART
                continue
            if found != 0:
                return found
        return 0

    def _try(self, within: Cube, avoiding: Sequence[Cube], most_steps: float) -> Cube | None:
        """Short tries come first, so that an easy search is charged little."""
        only_ifs = len(self.space.only_ifs)
        steps = 2
        # One hard search must leave something for the others.
        while self.afford(steps * (30 + len(avoiding) + _WORK_PER_ONLY_IF * only_ifs), share=0.7):
            try:
                return self.space.find(within, avoiding, steps * (5 + len(avoiding) + only_ifs))
            except SearchTooLongError:
                if (steps := 4 * steps) > most_steps:
                    raise
        return None

    def _halves(self, cube: Cube, others: Sequence[Cube]) -> list[tuple[Cube, Sequence[Cube]]]:
        space = self.space
        parts = [part for other in others if space.possible(part := other & cube)]
        tested = Counter(q for part in parts[:_SAMPLE] for q in space.questions_in(cube ^ part))
        if not tested:
            return [] if parts else [(cube, ())]
        field = space.fields[tested.most_common(1)[0][0]]
        cell = next(part & field for part in parts if (cube ^ part) & field)
        halves = (cube & (cell | ~field), cube & ~cell)
        return [(half, [p for p in parts if space.possible(p & half)]) for half in halves]

    def covered(self, cubes: Sequence[Cube], index: RowIndex, rows: int) -> bool:
        """Whether the rows are shown to hold in every case of the cubes, which are rows too."""
        for cube in cubes:
            meeting = index.meeting(cube, rows)
            if not meeting or self._sticks_out(cube, index, meeting):
                return False
            if not self.afford(5 * meeting.bit_count()):
                return False
            others = index.cubes_of(meeting)
            if all(cube & ~other for other in others) and self.find(cube, others) != 0:
                return False
        return True

    def _sticks_out(self, cube: Cube, index: RowIndex, rows: int) -> bool:
        """Whether some answers to the questions that always apply leave none of the rows.

        This settles most searches at once. Such answers can be chosen freely within a row.
        """
        for question in self.space.questions:
            if question.only_if is None:
                cell = self.space.cell(cube, question.index)
                ends = {cell & -cell, 1 << cell.bit_length() - 1}
                choices = (rows & index.allowing(question.index, answer) for answer in ends)
                if not (rows := min(choices, key=int.bit_count)):
                    return True
                if not self.afford(15):
                    break
        return False
