"""Scoring questions by what they save in wrong guesses, where a verdict is seldom certain.

Most single answers leave the best guess as it is, and so save nothing by themselves. Questions are
therefore ranked by a smooth stand-in for the best guess's stake: the p-norm of all the stakes. The
tree then prices its ends by the real loss.
"""

import numpy as np

from consult.inference.state import State
from consult.inference.weighing import bits_taught
from consult.knowledge.matrix import Flags, Floats, Indices
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.lookahead.scoring import Left, Level, Scores
from consult.planning.lookahead.tree import Tree, table_ahead
from consult.planning.strategy import Choice
from consult.planning.table import FREE, SampledTable, Table


def by_stakes(state: State, budget: Budget, work: float) -> Choice:
    """The question of least cost plus loss; under an error cost, none if guessing is cheaper.

    Without one, the state itself says when to stop, and a wrong guess is given a nominal price.
    """
    table, model = _shortlist(table_ahead(state, budget), budget), state.model
    priced = model.options.error_cost is not None
    nominal = tuning.NOMINAL_LOSS * max(table.costs.mean(), FREE)
    losses = model.error_costs[table.classes] if priced else np.full(len(table.rows), nominal)
    stakes = Stakes(table, losses)
    tree = Tree(table, stakes, budget, work)
    if not tree.questions:
        cheapest = min(state.questions, key=state.costs.__getitem__)
        return Choice(None, 0) if priced else Choice(cheapest)
    totals = tree.totals(may_stop=True)
    if priced and totals.min() >= stakes.loss(table.weights[None, :])[0]:
        return Choice(None, 0)
    if not priced:
        totals[_too_slight(state, tree.questions)] = np.inf
    return Choice(tree.questions[tree.best(totals)])


def _too_slight(state: State, questions: list[int]) -> Flags:
    """The default stop waits for every question that would teach much, so to put one off only
    makes the consultation longer. But a question may also be worth what it leads to."""
    model = state.model
    bits = bits_taught(model, state.rows, state.weights)[questions]
    merits = bits / np.maximum(np.take(state.costs, questions), FREE)
    leads_on = [q in model.in_only_ifs or model.questions[q].setup is not None for q in questions]
    slight: Flags = (merits < tuning.LEAST_SHARE_TAUGHT * merits.max()) & ~np.array(leads_on)
    return slight


def _shortlist(table: Table, budget: Budget) -> Table:
    """The table of the questions that tell most for their cost, and of those tied by only_ifs."""
    state = table.state
    if len(table.questions) <= tuning.STAKES_QUESTIONS:
        return table
    budget.spend(50 + table.cells / 300)
    merits = table.per_cost(bits_taught(state.model, state.rows, state.weights)[table.questions])
    ranked = [table.questions[n] for n in np.argsort(-merits.round(12), kind="stable")]
    tied = state.model.in_only_ifs.intersection(ranked)
    if len(tied) > tuning.STAKES_QUESTIONS:  # Too many to plan ahead for.
        ranked, tied = list(filter(set(state.questions).__contains__, ranked)), set()
    kept = tied.union(ranked[: tuning.STAKES_QUESTIONS])
    return SampledTable(state, budget, sorted(kept), tuning.LOOKAHEAD_CELLS)


class Stakes:
    """The work left is the expected loss from guessing."""

    work_per_level = 250.0
    widths = tuning.STAKES_WIDTHS

    def __init__(self, table: Table, losses: Floats) -> None:
        """`losses` has, for each row, the loss from missing its class."""
        self._table, self._losses = table, losses
        self._unit = max(losses.max(), FREE)
        self._powers = _raised(table.likelihoods, tuning.STAKES_POWER)
        rows, columns = table.likelihoods.shape
        self.work = 2 + table.cells / 15_000 + rows / 12 + columns / 25

    def loss(self, weights: Floats) -> Floats:
        stakes = self._table.by_class((weights * self._losses).T)
        loss: Floats = stakes.sum(axis=0) - stakes.max(axis=0)
        return loss

    def score(self, level: Level, costs: Floats) -> Scores:
        table, root = self._table, 1 / tuning.STAKES_POWER
        powers = _raised(level.weights * (self._losses / self._unit), tuning.STAKES_POWER)
        after = table.by_question(_raised(powers @ self._powers, root))
        gains = self._unit * (after - powers.sum(axis=1, keepdims=True) ** root)
        mass = level.weights.sum(axis=1, keepdims=True)
        worth = 1e-12 * self._unit + level.asked.any() * tuning.LEAST_GAIN_PER_COST * costs

        def left(states: Indices, columns: Indices) -> Left:
            weights = level.weights[states] * table.likelihoods.T[columns]
            loss = self.loss(weights)
            return Left(loss, np.where(loss > costs.min() * weights.sum(axis=1), loss, 0))

        return Scores(np.where(gains > worth * mass, gains, 0), left)


def _raised(amounts: Floats, power: float) -> Floats:
    """Most are 0, which takes numpy as long as any other number."""
    raised: Floats = np.power(amounts, power, out=np.zeros_like(amounts), where=amounts > 0)
    return raised
