"""The cells of a key or a decision table, and which of its rows some case fits together."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import accumulate
from operator import or_

from consult.knowledge.intervals import Interval
from consult.knowledge.questions import members

Numbers = tuple[Interval, ...]
"""In order, and apart from each other."""
Cell = frozenset[str] | Numbers
Row = Mapping[str, Cell]
"""No cell is empty. A question that is left out is a blank."""


def union(intervals: Iterable[Interval]) -> Numbers:
    """The numbers in any of the intervals."""
    merged: list[Interval] = []
    for interval in sorted(each for each in intervals if each.start < each.end):
        if merged and interval.start <= merged[-1].end:
            merged[-1] = Interval(merged[-1].start, max(merged[-1].end, interval.end))
        else:
            merged.append(interval)
    return tuple(merged)


def shared(this: Cell, that: Cell) -> Cell:
    """What two cells of one question both allow."""
    if isinstance(this, frozenset):
        return this.intersection(that)
    assert isinstance(that, tuple)
    return union(Interval(max(a.start, b.start), min(a.end, b.end)) for a in this for b in that)


class Overlaps:
    """Finds overlapping rows without comparing every pair: sets of rows are bit masks."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = rows
        everyone = (1 << len(rows)) - 1
        self._near = [everyone] * len(rows)
        columns: dict[str, dict[Cell, list[int]]] = defaultdict(lambda: defaultdict(list))
        for number, row in enumerate(rows):
            for question, cell in row.items():
                columns[question][cell].append(number)
        for column in columns.values():
            holders = {cell: sum(1 << n for n in numbers) for cell, numbers in column.items()}
            blank = everyone ^ sum(holders.values())
            for cell, near in (*_near_answers(holders), *_near_numbers(holders)):
                for number in column[cell]:
                    self._near[number] &= near | blank

    def of(self, number: int, among: int) -> Iterator[int]:
        """The rows in the mask `among` that overlap this one."""
        row = self._rows[number]
        for other in members(self._near[number] & among):
            cells = self._rows[other]
            if all(shared(row[question], cells[question]) for question in row if question in cells):
                yield other


def _near_answers(holders: Mapping[Cell, int]) -> list[tuple[Cell, int]]:
    cells = [cell for cell in holders if isinstance(cell, frozenset)]
    allowing: dict[str, int] = defaultdict(int)
    for cell in cells:
        for answer in cell:
            allowing[answer] |= holders[cell]
    return [(cell, reduce(or_, map(allowing.__getitem__, cell))) for cell in cells]


def _near_numbers(holders: Mapping[Cell, int]) -> list[tuple[Cell, int]]:
    """Gaps within a cell are ignored here, so near rows need a second look."""
    cells = [cell for cell in holders if isinstance(cell, tuple)]
    by_start = sorted(cells, key=lambda cell: cell[0].start)
    by_end = sorted(cells, key=lambda cell: cell[-1].end)
    begun = list(accumulate((holders[cell] for cell in by_start), or_, initial=0))
    ended = list(accumulate((holders[cell] for cell in by_end), or_, initial=0))
    near: list[tuple[Cell, int]] = []
    for cell in cells:
        early = bisect_left(by_start, cell[-1].end, key=lambda other: other[0].start)
        over = bisect_right(by_end, cell[0].start, key=lambda other: other[-1].end)
        near.append((cell, begun[early] & ~ended[over]))
    return near
