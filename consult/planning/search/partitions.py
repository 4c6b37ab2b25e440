"""The search on the paper's kind of matrix, where each question deals the rows into parts.

No row is then in two parts, so a set of rows says all there is to say of a state. Sets are bit
masks and weights are left unnormalised, which is far quicker than making whole states.
"""

from collections import defaultdict
from collections.abc import Container, Hashable
from typing import NamedTuple

import numpy as np

from consult.inference.state import State
from consult.knowledge.matrix import column_masks
from consult.planning.budget import Budget
from consult.planning.search.branch_and_bound import BranchAndBound, Node, Option
from consult.planning.search.huffman import huffman
from consult.planning.table import Table

Rows = int


class Split(NamedTuple):
    cost: float
    question: int
    parts: tuple[Rows, ...]


Subject = tuple[Rows, float, list[Split]]
"""A set of rows, its weight, and the splits that may still divide it, cheapest first."""


def partition_search(state: State, budget: Budget) -> "PartitionSearch | None":
    """A search for this state and those that follow it, if the matrix is of the right kind."""
    model = state.model
    if (
        model.by_proof
        or model.may_guess
        or state.has_implications
        or state.questions != state.relevant
    ):
        return None
    if model.repairs or not model.signed.isdisjoint(state.questions):
        return None
    if state.costs != model.costs(frozenset(model.kb.document.setups)):
        return None
    table = Table(state, budget)
    order = np.argsort(state.weights, kind="stable")
    columns = column_masks(table.allows[order])
    splits = []
    for question, start, width in zip(state.questions, table.starts, table.widths, strict=True):
        parts = tuple(dict.fromkeys(filter(None, columns[start : start + width])))
        if sum(part.bit_count() for part in parts) != len(order):
            return None
        splits.append(Split(state.costs[question], question, parts))
    rows = state.rows[order].tolist()
    verdicts = _verdicts(state, rows)
    if verdicts is None:
        return None
    budget.spend(100 + 15 * len(rows))
    return PartitionSearch(rows, state.weights[order].tolist(), verdicts, sorted(splits))


def _verdicts(state: State, rows: list[int]) -> list[Hashable] | None:
    """The verdict for each row's cases. Rows that nothing tells apart share theirs."""
    matrix, matching = state.model.matrix, state.model.matching
    fields = state.known & sum(matrix.space.fields[question] for question in state.questions)
    classes: dict[int, set[int]] = defaultdict(set)
    for row in rows:
        classes[matrix.cubes[row] & fields].add(matrix.class_of[row])
    fitting = [frozenset(classes[matrix.cubes[row] & fields]) for row in rows]
    distinct = set(fitting)
    if matching.any_will_do and sum(map(len, distinct)) > len(frozenset().union(*distinct)):
        return None  # A row could be settled in two ways.
    return [matching.verdict_on(each) for each in fitting]


class PartitionSearch(BranchAndBound[Subject]):
    """Bit n of a set stands for `rows[n]`. The rows come lightest first."""

    def __init__(
        self, rows: list[int], weights: list[float], verdicts: list[Hashable], splits: list[Split]
    ) -> None:
        super().__init__()
        self._bits = {row: bit for bit, row in enumerate(rows)}
        self._splits = splits
        self._dearest = splits[-1].cost
        self._arity = max(len(split.parts) for split in splits)
        self._weigh = _Scales(weights, verdicts)
        self._nodes: dict[Rows, Node[Subject]] = {}
        self._depths: dict[Rows, float] = {}
        self._work = 0.0
        self._width: int | None = None
        self._favoured: Container[int | None] = ()
        self._exact: dict[Rows, tuple[float, bool]] = {}

    def narrow(self, width: int, favoured: Container[int | None]) -> None:
        """From now on try only this many of the most promising questions, and the favoured.

        What was solved exactly stays. The rest starts again, as its costs now mean something else.
        """
        if self._width is None:
            self._exact = {rows: (node.lower, node.solved) for rows, node in self._nodes.items()}
        self._width, self._favoured = width, favoured
        for rows, node in self._nodes.items():
            node.lower, node.solved = self._exact.get(
                rows, (node.first_bound, not self._depths.get(rows))
            )
            node.options = None

    def _shortlist(self, options: list[Option[Subject]]) -> list[Option[Subject]]:
        if self._width is None:
            return options
        favoured = [option for option in options[self._width :] if option[1] in self._favoured]
        return options[: self._width] + favoured

    def _root(self, state: State, budget: Budget) -> tuple[Node[Subject], float]:
        rows = sum(1 << self._bits[row] for row in state.live)
        node = self._nodes.get(rows) or self._node(rows, self._splits)
        return node, node.subject[1]

    def _options(self, subject: Subject, budget: Budget) -> list[Option[Subject]]:
        rows, weight, splits = subject
        nodes, new = self._nodes, self._node
        divisions = _divisions(rows, splits)
        useful = list(divisions.values())
        options: list[Option[Subject]] = []
        for parts, (cost, question, _) in divisions.items():
            cost *= weight
            if len(parts) == 2:
                one = nodes.get(parts[0]) or new(parts[0], useful)
                other = nodes.get(parts[1]) or new(parts[1], useful)
                bound = cost + one.first_bound + other.first_bound
                if one.first_bound < other.first_bound:
                    one, other = other, one
                options.append((bound, question, cost, [(1.0, one), (1.0, other)]))
            else:
                children = [nodes.get(part) or new(part, useful) for part in parts]
                children.sort(key=lambda child: -child.first_bound)
                bound = cost + sum([child.first_bound for child in children])
                options.append((bound, question, cost, [(1.0, child) for child in children]))
            if self._work > 200:
                work, self._work = self._work, 0
                budget.spend(work)
        self._work += 10 + 3 * len(options) + len(splits) / 2
        self._bytes += 330 * len(options)
        return options

    def _node(self, rows: Rows, splits: list[Split]) -> Node[Subject]:
        """A new node, with a bound that prices Huffman's depth one level of cost at a time.

        Every question costs at least as much as the cheapest useful one, and at least Huffman's
        depth of them are needed. Take that much off every cost, and the cheapest is free: the
        parts that it leaves are then bounded in the same way.
        """
        weights = self._weigh(rows)
        self._work += 3 + len(weights) / 4 + self._weigh.work
        self._bytes += 450 + len(self._bits) // 7
        bound = 0.0
        if len(weights) > 1:
            depth = self._depths[rows] = huffman(weights, self._arity)
            cost = self._dearest
            parts: list[Rows] = []
            for split in splits:
                if split.cost == cost:
                    break
                if rows not in (divided := [rows & part for part in split.parts]):
                    cost, parts = split.cost, divided
                    break
            bound = cost * depth
            for part in filter(None, parts if len(weights) > 2 else ()):
                child = self._nodes.get(part) or self._node(part, splits)
                bound += child.first_bound - cost * self._depths.get(part, 0)
        node = self._nodes[rows] = Node((rows, sum(weights), splits), bound, len(weights) < 2)
        return node

    def _forget(self) -> None:
        for node in self._nodes.values():
            node.options = None
        self._nodes.clear()
        self._depths.clear()


def _divisions(rows: Rows, splits: list[Split]) -> dict[tuple[Rows, ...], Split]:
    """Each way to divide the rows, with the cheapest split that does so."""
    divisions: dict[tuple[Rows, ...], Split] = {}
    for split in splits:
        if len(split.parts) == 2:
            one = rows & split.parts[0]
            other = rows ^ one
            if one and other:
                divisions.setdefault((one, other) if one < other else (other, one), split)
        elif len(parts := sorted([shared for p in split.parts if (shared := rows & p)])) > 1:
            divisions.setdefault(tuple(parts), split)
    return divisions


class _Scales:
    """Weighs a set of rows: the weight of each verdict in it, in rising order."""

    def __init__(self, weights: list[float], verdicts: list[Hashable]) -> None:
        self._by_byte: list[list[list[float]]] = []
        self._alike: dict[tuple[Hashable, float], Rows] = defaultdict(int)
        if len(set(verdicts)) < len(verdicts):
            for bit, alike in enumerate(zip(verdicts, weights, strict=True)):
                self._alike[alike] |= 1 << bit
        else:
            for start in range(0, len(weights), 8):
                subsets: list[list[float]] = [[]]
                for weight in weights[start : start + 8]:
                    subsets += [[*subset, weight] for subset in subsets]
                self._by_byte.append(subsets)
        self.work = len(self._by_byte) / 20 + len(self._alike) * (0.1 + len(weights) / 4000)

    def __call__(self, rows: Rows) -> list[float]:
        if self._alike:
            totals: dict[Hashable, float] = defaultdict(float)
            for (verdict, weight), alike in self._alike.items():
                if shared := rows & alike:
                    totals[verdict] += weight * shared.bit_count()
            return sorted(totals.values())
        weights: list[float] = []
        for subsets, byte in zip(
            self._by_byte, rows.to_bytes(len(self._by_byte), "little"), strict=True
        ):
            if byte:
                weights += subsets[byte]
        return weights
