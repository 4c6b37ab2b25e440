"""The choice of question where answers may be wrong."""

import numpy as np

from consult.inference.state import State
from consult.knowledge.matrix import Floats
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.lookahead.prices import Prices
from consult.planning.lookahead.tree import questions_ahead
from consult.planning.strategies.entropy import entropy_reductions
from consult.planning.table import Table


def by_confirmation(state: State, budget: Budget) -> int:
    """Most information per cost, less a charge for answers that would barely reach the confidence.

    Doubt that is left when the consultation stops is never cleared up, so a question that
    confirms firmly is worth more than its information says.
    """
    table = Table(state, budget, questions_ahead(state))
    gains = entropy_reductions(table, budget)
    budget.spend(30 + table.cells / 200)
    leading = np.argsort(-table.weights, kind="stable")[: tuning.CONFIRMING_ROWS]
    classes = table.classes[leading]
    joint = (classes[:, None] == classes) * table.weights[leading] @ table.likelihoods_of(leading)
    likeliest = joint.max(axis=0)
    stops = likeliest >= state.model.options.confidence_under_errors * table.marginals
    charge = tuning.BITS_PER_DOUBT * table.by_question(stops * (table.marginals - likeliest))
    gains = np.maximum(gains - charge, gains * tuning.LEAST_GAIN_KEPT)
    return table.best(table.per_cost(_with_what_they_open(table, gains)))


def _with_what_they_open(table: Table, gains: Floats) -> Floats:
    """A question that tells little may be the way to one that tells much."""
    if table.questions == table.state.questions:
        return gains
    waits_for, opened = Prices(table).prerequisites, gains
    for _ in range(tuning.LENDING_DEPTH):
        opened = gains + tuning.SHARE_OF_OPENED * (waits_for * opened[:, None]).max(axis=0)
    return np.where(np.isin(table.questions, table.state.questions), opened, -1)
