"""Scoring questions by what survives them, for many states at once.

Information gain makes a class likely, but a verdict needs the others ruled out, and where cells
allow several answers that is much dearer. So the work left is measured as the expected log of
the prior weight that survives, plus an allowance for each row's nearest rivals.
"""

from typing import NamedTuple

import numpy as np

from consult.inference.state import State
from consult.knowledge.matrix import Floats, Indices
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.lookahead.scoring import Left, Level, Scores
from consult.planning.lookahead.tree import Tree, table_ahead
from consult.planning.strategy import Choice
from consult.planning.table import TIE, SampledTable

_TINY = 1e-300


class Outlook(NamedTuple):
    choice: Choice
    cautious_cost: float
    """The choice's cost if the states that were only priced turn out twice as dear."""


def lookahead(state: State, budget: Budget, work: float) -> Outlook:
    """The question that settles a key soonest, as far as about this much work can see."""
    table = table_ahead(state, budget)
    tree = Tree(table, Survivors(table), budget, work)
    if not tree.questions:
        return Outlook(Choice(min(state.questions, key=state.costs.__getitem__)), np.inf)
    price_of_a_bit = tree.price_of_a_gain
    totals = tree.totals(price_of_a_bit)
    best = tree.best(totals)
    to_come = totals[best] + price_of_a_bit * table.weights @ np.log2(table.stands_for)
    cautious_cost = tree.totals(2 * price_of_a_bit)[best]
    return Outlook(Choice(tree.questions[best], float(to_come)), float(cautious_cost))


class _Rivals(NamedTuple):
    rows: Indices
    rivals: Indices
    hardness: Floats
    lasting: Floats
    """For each pair and answer, the chance that it is given and that the rival survives."""
    relief: Floats
    """The pairs whose rival may outlast every question come first. For each of those and each
    question, the fall in hardness once it has been asked. Such a rival is done with only when no
    question is left, so even a miss is progress."""
    lasting_relief: Floats


class Survivors:
    """The work left is in bits, and a gain is the fall in it."""

    work_per_level = 200.0
    widths = tuning.LOOKAHEAD_WIDTHS

    def __init__(self, table: SampledTable) -> None:
        self._table = table
        self._survives = (table.likelihoods > 0).astype(float)
        priors = table.state.model.matrix.weights.take(table.rows) * table.stands_for
        self._priors = priors / priors.max()
        ends = np.append(table.class_starts[1:], len(table.classes))
        sizes = ends - table.class_starts
        largest = np.argsort(-sizes, kind="stable")[: tuning.POOLED_CLASSES]
        self._pooled = [slice(table.class_starts[n], ends[n]) for n in largest if sizes[n] > 1]
        """The rows of the classes that have several: telling those apart is no progress."""
        rows, columns = table.likelihoods.shape
        self._rivals = self._nearest_rivals() if rows <= tuning.ROWS_FOR_RIVALS else None
        products = 3 + 2 * bool(self._pooled) + tuning.RIVALS * bool(self._rivals)
        self.work = (
            1 + table.cells * products / 22_000 + rows / 60 + columns * (1 + len(self._pooled)) / 45
        )

    def score(self, level: Level, costs: Floats) -> Scores:
        table, weights = self._table, level.weights
        live = weights > 0
        priors = live * self._priors
        mass = weights.sum(axis=1)
        masses = weights @ table.likelihoods
        before, after = mass * _log(priors.sum(axis=1)), _log(priors @ self._survives)
        after *= masses
        row_gains = before[:, None] - table.by_question(after)

        own = weights * _log(self._priors)
        for rows in self._pooled:
            own[:, rows] = 0
            before -= weights[:, rows].sum(axis=1) * _log(priors[:, rows].sum(axis=1))
            after -= (
                weights[:, rows]
                @ table.likelihoods[rows]
                * _log(priors[:, rows] @ self._survives[rows])
            )
        if own.any():  # There is none where the priors are even.
            before -= own.sum(axis=1)
            after -= own @ table.likelihoods
        if pairs := self._rivals:
            standing = weights.take(pairs.rows, axis=1) * live.take(pairs.rivals, axis=1)
            hard, stubborn = standing * pairs.hardness, np.s_[:, : len(pairs.relief)]
            hard[stubborn] -= standing[stubborn] * (level.asked.astype(float) @ pairs.relief.T)
            before += hard.sum(axis=1)
            after += hard @ pairs.lasting
            after -= standing[stubborn] @ pairs.lasting_relief
        # As with parity, a question may tell only rows apart and still be the way forward.
        gains = np.maximum(before[:, None] - table.by_question(after), row_gains / 100)

        def left(states: Indices, columns: Indices) -> Left:
            chance, bits = masses[states, columns], after[states, columns]
            return Left(np.maximum(bits, 0), np.where(bits > 1e-12 * chance, chance, 0))

        return Scores(np.where(row_gains > 1e-12 * mass[:, None], gains, 0), left)

    def _nearest_rivals(self) -> _Rivals:
        """A rival is hard if it takes several questions to rule out, or if few questions can."""
        table = self._table
        nearness = (table.likelihoods @ self._survives.T).round(9)
        nearness[table.classes[:, None] == table.classes] = -1
        every_row = np.arange(len(nearness))
        nearest = []
        for _ in range(min(tuning.RIVALS, len(nearness))):
            nearest.append(nearness.argmax(axis=1))
            nearness[every_row, nearest[-1]] = -2
        rows, rivals = every_row.repeat(len(nearest)), np.column_stack(nearest).ravel()
        lasting = table.likelihoods[rows] * self._survives[rivals]
        stays_after = table.by_question(lasting)
        stays = np.sort(stays_after, axis=1)
        separates = stays < 1 - TIE
        further_questions = (stays.cumprod(axis=1)[:, :-1] * separates[:, 1:]).sum(axis=1)
        hardness = further_questions + 1 / (1 + (1 - stays).sum(axis=1))
        hardness *= separates[:, 0] & (table.classes[rows] != table.classes[rivals])
        outlasts = stays.prod(axis=1) * (hardness > 0)
        stubborn = np.flatnonzero(outlasts)
        relief = (stays_after[stubborn] < 1 - TIE) * outlasts[stubborn, None]
        lasting_relief = lasting[stubborn] * relief.repeat(table.widths, axis=1)
        order = np.argsort(outlasts == 0, kind="stable")
        pairs = rows[order], rivals[order], hardness[order], lasting[order]
        return _Rivals(*pairs, relief, lasting_relief)


def _log(amounts: Floats) -> Floats:
    logs: Floats = np.log2(amounts + _TINY)
    return logs
