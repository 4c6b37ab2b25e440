"""Scoring steps by the expected cost until the thing works.

The work left in a state is its expected cost of repair. That is the cost of a real plan, so the
tree may stop anywhere and pay it.
"""

import numpy as np

from consult.inference.likelihoods import entropies
from consult.inference.state import State
from consult.knowledge.matrix import Floats, Indices
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.lookahead.remedies import Remedies
from consult.planning.lookahead.scoring import Left, Level, Scores
from consult.planning.lookahead.tree import Tree, table_ahead
from consult.planning.table import FREE, TIE, Table

_TINY = 1e-300


def totals_until_fixed(state: State, budget: Budget) -> dict[int, float]:
    """The most promising steps, each with the expected cost of beginning with it."""
    table = table_ahead(state, budget)
    tree = Tree(table, Repairing(table), budget, tuning.REPAIR_WORK)
    return dict(zip(tree.questions, tree.totals(may_stop=True).tolist(), strict=True))


class Repairing:
    """Questions and repairs take turns in the ranking, since the best of one kind cannot be
    compared with the best of the other without following both up."""

    widths = tuning.REPAIR_WIDTHS

    def __init__(self, table: Table) -> None:
        self._table, self._remedies = table, Remedies(table)
        self._is_question = ~np.isin(table.questions, table.state.model.repairs)
        self._entropies = table.by_question(entropies(table.likelihoods))
        self.work = 20 + table.cells / 10_000 + 5 * self._remedies.work
        self.work_per_level = 600.0 + 80 * self._remedies.rounds

    def score(self, level: Level, costs: Floats) -> Scores:
        now, costs = self._remedies.now(level), np.maximum(costs, FREE)
        ready = ~(level.asked | self._remedies.prices.waiting(level.asked, level.ways))
        asking = _beside_the_best(self._information(level) / costs * ready)
        if not level.asked.any():
            asking += 2 * _beside_the_best(self._savings(level, now.expected) / costs * ready)
        ending = (now.merits**tuning.REMEDY_SHARPNESS @ self._remedies.steps) * ready
        merits = _in_turns(asking, tuning.QUESTION_TURNS) + _in_turns(ending, tuning.REPAIR_TURNS)

        def left(states: Indices, columns: Indices) -> Left:
            expected = self._remedies.after(level, states, columns)
            return Left(expected, expected)

        return Scores(merits * costs, left)

    def _information(self, level: Level) -> Floats:
        weights = level.weights / (level.weights.sum(axis=1, keepdims=True) + _TINY)
        bits: Floats = self._table.by_question(entropies(weights @ self._table.likelihoods))
        return np.where(self._is_question, (bits - weights @ self._entropies).round(12), 0)

    def _savings(self, root: Level, expected: Floats) -> Floats:
        """How far each question alone would lower the expected cost of repair."""
        table = self._table
        columns = np.flatnonzero(self._is_question.repeat(table.widths))
        after = np.zeros(len(table.columns))
        after[columns] = self._remedies.after(root, np.zeros_like(columns), columns)
        return np.where(self._is_question, expected * (1 - TIE) - table.by_question(after[None]), 0)


def _beside_the_best(merits: Floats) -> Floats:
    scaled: Floats = np.maximum(merits, 0) / merits.max(axis=1, keepdims=True, initial=_TINY)
    return scaled


def _in_turns(merits: Floats, turns: tuple[int, ...]) -> Floats:
    """Merits that put each state's best few steps at these places in its ranking."""
    found, left, everyone = np.zeros(merits.shape), merits.copy(), np.arange(len(merits))
    for turn in turns:
        best = everyone, left.argmax(axis=1)
        found[best] += (left[best] > 0) / turn
        left[best] = 0
    return found
