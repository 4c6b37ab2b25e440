"""A lower bound for every answer of a state at once, where classes win by elimination.

A plan is a tree, and a tree has only so much room. If the questions still to be asked have at most
k1, k2, ... answers, a leaf at depth d takes up at least 1 / (k1 k2 ... kd) of it: that is Kraft's
inequality. Every row needs a leaf, which it can share only with its neighbours. Put a price on the
room, let each row choose the depth that is then cheapest for it, and take off the price of the
whole: whatever the price, no plan can cost less.
"""

import numpy as np

from consult.inference.relevance import waiting_for
from consult.inference.state import State
from consult.knowledge.matrix import Floats
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.table import TIE, Table

_TINY = 1e-300


def bounds_after(state: State, budget: Budget) -> dict[int, tuple[float, Floats]]:
    """By question: a lower bound on the cost that follows it, and that after each of its answers.

    It is empty where the bound does not hold, or would take too long.
    """
    model = state.model
    if model.by_proof or len(state.rows) < 3 or len(model.matrix.cubes) > tuning.ROWS_FOR_BOUNDS:
        return {}
    table = Table(state, budget, waiting_for(model, state.heard, state.skipped, state.relevant))
    if table.cells > tuning.CELLS_FOR_LEAVES:
        return {}
    budget.spend(200 + table.cells / 4)
    weighted = _by_leaves(table)
    each = weighted / np.maximum(table.marginals, _TINY)
    places = zip(
        table.questions, table.by_question(weighted).tolist(), table.starts.tolist(), strict=True
    )
    return {question: (total, each[start:]) for question, total, start in places}


def _by_leaves(table: Table) -> Floats:
    """For each answer, multiplied by its chance. The axes are price, answer, row and depth."""
    weights = table.likelihoods.T * table.weights
    mass = weights.sum(axis=1, keepdims=True)
    near = weights @ table.state.model.neighbours.take(table.rows, 0).take(table.rows, 1)
    weights = weights * (near < mass * (1 - TIE))  # The others may need no question at all.
    costs = np.sort([table.state.model.questions[q].cost for q in table.questions])
    costs = costs[: min(tuning.LEAF_DEPTHS, len(table.rows))]
    room = (weights / np.maximum(near, _TINY))[:, :, None] * _room(table, len(costs))[:, None, :]
    prices = np.array(tuning.PRICES_OF_ROOM)[:, None] * costs.mean() * mass.T
    chosen = (weights[:, :, None] * costs.cumsum() + prices[:, :, None, None] * room).min(axis=3)
    bounds: Floats = (chosen.sum(axis=2) - prices).max(axis=0)
    at_least_one: Floats = costs[0] * weights.sum(axis=1)
    return np.where(bounds > at_least_one, bounds, at_least_one)


def _room(table: Table, depths: int) -> Floats:
    """For each answer, the least that a leaf then takes at each depth from 1. The last depth
    stands for all that are deeper, and takes none."""
    possible = table.likelihoods > 0
    answers = np.maximum(table.by_question((possible.T @ table.likelihoods > 0).astype(float)), 1)
    answers[np.arange(len(answers)), np.arange(len(table.questions)).repeat(table.widths)] = 1
    room: Floats = 1 / np.sort(answers, axis=1)[:, : -depths - 1 : -1].cumprod(axis=1)
    room[:, -1] = 0
    return room
