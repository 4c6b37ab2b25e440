"""The cells of a key or a decision table, and which of its rows some case fits together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import accumulate, chain
from operator import or_, xor
from pathlib import Path

from consult.errors import ConsultError
from consult.knowledge.compiling.compiler import MAX_MATRIX_CELLS
from consult.knowledge.intervals import HIGHEST, LOWEST, Cut, Interval

Numbers = tuple[Interval, ...]
"""In order, and apart from each other."""
Cell = frozenset[str] | Numbers
Row = Mapping[str, Cell]
"""No cell is empty. A question that is left out is a blank."""
Column = dict[Cell, list[int]]
"""The different cells of one question, each with the numbers of the rows that have it."""


def union(intervals: Iterable[Interval]) -> Numbers:
    """The numbers in any of the intervals."""
    merged: list[Interval] = []
    for interval in sorted(each for each in intervals if each.start < each.end):
        if merged and interval.start <= merged[-1].end:
            merged[-1] = Interval(merged[-1].start, max(merged[-1].end, interval.end))
        else:
            merged.append(interval)
    return tuple(merged)


def is_exact(numbers: Numbers) -> bool:
    """Whether they are single values, which no measurement would hit. Zero is plain to see."""
    ends = [(interval.start.number, interval.end.number) for interval in numbers]
    return all(low == high for low, high in ends) and any(low for low, _ in ends)


def complement(numbers: Numbers) -> Numbers:
    """All other numbers."""
    cuts = [LOWEST, *chain.from_iterable(numbers), HIGHEST]
    return union(map(Interval, cuts[::2], cuts[1::2]))


def shared(this: Cell, that: Cell) -> Cell:
    """What two cells of one question both allow."""
    if isinstance(this, frozenset):
        return this.intersection(that)
    assert isinstance(that, tuple)
    return complement(union([*complement(this), *complement(that)]))


def by_column(rows: Sequence[Row]) -> dict[str, Column]:
    columns: dict[str, Column] = defaultdict(lambda: defaultdict(list))
    for number, row in enumerate(rows):
        for question, cell in row.items():
            columns[question][cell].append(number)
    return columns


def overlaps(rows: Sequence[Row], path: Path) -> list[int]:
    """For each row, the mask of the rows that some case fits along with it, itself included."""
    columns = by_column(rows)
    _check_size(len(rows), columns.values(), path)
    everyone = (1 << len(rows)) - 1
    found = [everyone] * len(rows)
    for column in columns.values():
        holders = {cell: sum(1 << n for n in numbers) for cell, numbers in column.items()}
        blank = everyone ^ sum(holders.values())
        for cell, meeting in (*_meeting_answers(holders), *_meeting_numbers(holders)):
            fitting = meeting | blank
            for number in column[cell]:
                found[number] &= fitting
    return found


def _check_size(rows: int, columns: Iterable[Iterable[Cell]], path: Path) -> None:
    """The compiler would refuse it too, but only after the search for overlaps had run long."""
    answers = sum(len({value for cell in column for value in cell}) for column in columns)
    if rows * answers > MAX_MATRIX_CELLS:
        raise ConsultError(
            f"it is too large: {rows:,} rows by {answers:,} answers and ranges, and the limit for "
            f"the product is {MAX_MATRIX_CELLS:,}. Round the numbers, or split it.",
            file=path,
        )


def _meeting_answers(holders: Mapping[Cell, int]) -> Iterator[tuple[Cell, int]]:
    cells = [cell for cell in holders if isinstance(cell, frozenset)]
    allowing: dict[str, int] = defaultdict(int)
    for cell in cells:
        for answer in cell:
            allowing[answer] |= holders[cell]
    for cell in cells:
        yield cell, reduce(or_, map(allowing.__getitem__, cell))


def _meeting_numbers(holders: Mapping[Cell, int]) -> Iterator[tuple[Cell, int]]:
    """Sweeps the number line: a cell's rows come in at one cut, and go out at the next."""
    cells = [cell for cell in holders if isinstance(cell, tuple)]
    changes: dict[Cut, int] = defaultdict(int)
    for cell in cells:
        for cut in chain.from_iterable(cell):
            changes[cut] ^= holders[cell]
    places = {cut: place for place, cut in enumerate(sorted(changes))}
    allowing = list(accumulate(map(changes.__getitem__, places), xor))
    for cell in cells:
        pieces = (allowing[places[start] : places[end]] for start, end in cell)
        yield cell, reduce(or_, chain.from_iterable(pieces))
