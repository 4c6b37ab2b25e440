"""The canonical matrix: a row for each way in which a class can fit, a column for each answer."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property
from itertools import accumulate
from operator import or_
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from consult.knowledge.base import KnowledgeBase, Rule
from consult.knowledge.conditions import all_of
from consult.knowledge.frequencies import worked_out
from consult.knowledge.questions import members
from consult.knowledge.signs import Signs, answer_weights
from consult.knowledge.space import Cube, Space, hull
from consult.knowledge.weights import shares

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Cell = TypeVar("Cell", bound=np.generic)

ROWS_AT_ONCE = 256
"""Working through a large matrix in parts keeps the temporaries in the processor's cache."""
_MOST_CELLS_IN_FULL = 5_000_000
"""Past this many rows times answers, a full table takes noticeable time and memory to lay out."""


def cube_bits(space: Space, cubes: list[Cube]) -> Flags:
    """A row for each cube, and a column for each of its bits."""
    return np.unpackbits(_packed(space, cubes), axis=1, bitorder="little").view(np.bool_)


def _packed(space: Space, cubes: list[Cube]) -> NDArray[np.uint8]:
    packed = np.frombuffer(b"".join(map(space.as_bytes, cubes)), np.uint8)
    return packed.reshape(len(cubes), len(space.as_bytes(0)))


def column_masks(flags: Flags) -> list[int]:
    """For each column, the bit mask of the rows in which it is set."""
    packed = np.packbits(flags, axis=0, bitorder="little")
    return [int.from_bytes(column.tobytes(), "little") for column in packed.T]


def part_of(whole: NDArray[Cell], rows: Indices, columns: Indices) -> NDArray[Cell]:
    """The columns are in rising order."""
    part = whole.take(rows, 0)
    return part if len(columns) == whole.shape[1] else part.take(columns, 1)


class Cells(NamedTuple):
    """The cells that allow some of their question's answers and not all, as flat lists.

    A taxon of a large key is described by few of its characters, so a sum over these is far less
    work than one over the whole matrix.
    """

    rows: Indices
    questions: Indices
    sizes: Indices
    """How many answers each allows."""
    columns: Indices
    """Of those answers, cell after cell."""

    def sums(self, amounts: Floats) -> Floats:
        """Amounts for the `columns`, summed for each cell."""
        return np.add.reduceat(amounts, self.sizes.cumsum() - self.sizes)


class Matrix:
    """The rows of the rules, in the order of their classes; and then the fallback rows.

    A fallback row can never be proven: its class wins only when no rule holds. It belongs to a
    class with signs alone, to the `otherwise` class, or to `nothing`, an index past the last class.
    """

    def __init__(self, kb: KnowledgeBase, *, nothing_prior: float | None = None) -> None:
        """There is a row for `nothing` only if that is given a prior."""
        self.space, self._cache = kb.space, kb.cache
        self.nothing = len(kb.classes)
        priors = shares([*(each.prior for each in kb.classes.values()), nothing_prior or 0])
        runs = sorted(_runs(kb, priors), key=lambda run: run.is_fallback)
        if nothing_prior is not None:
            blank = Rule(all_of([]), 1, None, (), (self.space.everything,), {})
            runs.append(_Run(blank, self.nothing, priors[-1], is_fallback=True))
        self.cubes = [cube for run in runs for cube in run.rule.cubes]
        self.class_of = [run.owner for run in runs for _ in run.rule.cubes]
        self.signs = [run.rule.signs for run in runs for _ in run.rule.cubes]
        self.ruled = sum(len(run.rule.cubes) for run in runs if not run.is_fallback)
        """How many rows come before the fallbacks."""
        self.classes: Indices = np.array(self.class_of, dtype=np.intp)

        questions = self.space.questions
        self.starts = list(accumulate((len(each.answers) for each in questions), initial=0))
        self.widths: Indices = np.diff(self.starts)
        shifts = np.array(self.space.offsets, np.intp) - np.array(self.starts[:-1], np.intp)
        self._places = np.arange(self.starts[-1]) + shifts.repeat(self.widths)
        """For each column, its bit in a cube."""
        self.frequencies: Floats = np.array([f for each in questions for f in each.frequencies])
        if self.ruled < len(self.cubes) and kb.version > 1:
            evenly = [run.share / len(run.rule.cubes) for run in runs for _ in run.rule.cubes]
            self.frequencies = worked_out(kb, self, np.array(evenly))
        self.weights: Floats = np.array(
            [run.share * part for run in runs for part in self._row_shares(run.rule)], dtype=float
        )

    def split(self, rows: list[int]) -> tuple[list[int], list[int]]:
        """Rows in rising order, as those of rules and the fallbacks."""
        if not rows or rows[-1] < self.ruled:
            return rows, []
        ruled = bisect_left(rows, self.ruled)
        return rows[:ruled], rows[ruled:]

    def columns(self, question: int) -> slice:
        return slice(self.starts[question], self.starts[question + 1])

    @cached_property
    def is_sparse(self) -> bool:
        """Whether it is large and mostly blank, so that `allows` is better done without."""
        if len(self.cubes) * self.starts[-1] <= _MOST_CELLS_IN_FULL:
            return False
        tested = [self.space.tested_marks(cube).bit_count() for cube in self.cubes[::16]]
        return 2 * sum(tested) < len(tested) * len(self.widths)

    @cached_property
    def allows(self) -> Flags:
        """For each row, the answers that it allows."""
        return self.unpack(self.cubes)

    def part(self, rows: Indices, columns: Indices) -> Flags:
        """Of `allows`. The columns are in rising order."""
        if not self.is_sparse:
            return part_of(self.allows, rows, columns)
        byte, bit = np.divmod(self._places[columns], 8)
        used = self._bytes[rows, byte.min() : byte.max() + 1].take(byte - byte.min(), 1)
        allowed: Flags = used & (1 << bit).astype(np.uint8) > 0
        return allowed

    @cached_property
    def _bytes(self) -> NDArray[np.uint8]:
        """The rows, packed. A cell of n/a alone is made blank."""
        space = self.space
        lone = (space.questions_in(space.decided(cube) & cube) for cube in self.cubes)
        blanks = (hull(space.fields[question] for question in each) for each in lone)
        return _packed(space, list(map(or_, self.cubes, blanks)))

    @property
    def cells(self) -> Cells:
        """The row for `nothing` has none, so the matrices of a knowledge base share them."""

        def gather() -> Cells:
            parts = map(self._cells_from, range(0, len(self.cubes) or 1, ROWS_AT_ONCE))
            return Cells(*map(np.concatenate, zip(*parts, strict=True)))

        return self._cache.get(Cells, gather)

    def _cells_from(self, first: int) -> Cells:
        space, cubes = self.space, self.cubes[first : first + ROWS_AT_ONCE]
        marks = cube_bits(space, list(map(space.tested_marks, cubes)))
        rows, spare_bits = np.divmod(np.flatnonzero(marks), marks.shape[1])
        questions = np.searchsorted(space.offsets, spare_bits) - 1
        widths = self.widths[questions]
        cell = np.arange(len(rows)).repeat(widths)
        columns = (
            np.arange(len(cell)) + (np.take(self.starts, questions + 1) - widths.cumsum())[cell]
        )
        allowed = cube_bits(space, cubes).take(
            (rows * marks.shape[1])[cell] + self._places[columns]
        )
        cell, columns = cell[allowed], columns[allowed]
        sizes = np.bincount(cell, minlength=len(rows))
        telling = (sizes > 0) & (sizes < widths)
        return Cells(
            first + rows[telling], questions[telling], sizes[telling], columns[telling[cell]]
        )

    def unpack(self, cubes: list[Cube]) -> Flags:
        """The answers that each cube allows. A cell of n/a alone says nothing of them."""
        space, places = self.space, self._places
        allows = np.empty((len(cubes), len(places)), dtype=bool)
        for first in range(0, len(cubes), ROWS_AT_ONCE):
            part = slice(first, first + ROWS_AT_ONCE)
            np.take(cube_bits(space, cubes[part]), places, axis=1, out=allows[part], mode="clip")
        only_not_applicable = hull(space.decided(cube) & cube for cube in cubes if space.only_ifs)
        for question in space.questions_in(only_not_applicable):
            cells = allows[:, self.columns(question)]
            cells[~cells.any(axis=1)] = True
        return allows

    def _row_shares(self, rule: Rule) -> list[float]:
        """The rows of one rule share its weight by how likely each is."""
        if len(rule.cubes) == 1:
            return [1.0]
        logs = [self._log_chance(cube, rule.signs) for cube in rule.cubes]
        most = max(logs)
        return shares([math.exp(log - most) for log in logs])

    def _log_chance(self, cube: Cube, signs: Signs) -> float:
        total = 0.0
        for index in self.space.tested(cube):
            chances = self.frequencies[self.columns(index)].tolist()
            if index in signs:
                chances = answer_weights(signs[index], chances)
            answers = members(self.space.cell(cube, index) & self.space.questions[index].any_answer)
            total += math.log(sum(chances[answer] for answer in answers) or 1)
        return total


class _Run(NamedTuple):
    """The rows of one rule."""

    rule: Rule
    owner: int
    share: float
    """Of all cases."""
    is_fallback: bool


def _runs(kb: KnowledgeBase, priors: list[float]) -> Iterator[_Run]:
    for each in kb.classes.values():
        rules = [rule for rule in (*each.rules, *each.fallbacks) if rule.cubes]
        parts = shares([rule.weight for rule in rules]) if len(rules) != 1 else [1.0]
        for rule, part in zip(rules, parts, strict=True):
            yield _Run(rule, each.index, priors[each.index] * part, rule in each.fallbacks)
