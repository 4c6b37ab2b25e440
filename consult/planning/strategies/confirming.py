"""The choice of question where answers may be wrong."""

import numpy as np

from consult.inference.state import State
from consult.planning.budget import Budget
from consult.planning.strategies.entropy import entropy_reductions
from consult.planning.table import Table

_LEADING_ROWS = 50
_BITS_PER_DOUBT = 3
"""How heavily the doubt that is left at a guess counts against the information gained."""


def by_confirmation(state: State, budget: Budget) -> int:
    """Most information per cost, less a charge for answers that would barely reach the confidence.

    Doubt that is left when the consultation stops is never cleared up, so a question that
    confirms firmly is worth more than its information says.
    """
    table = Table(state, budget)
    gains = entropy_reductions(table, budget)
    budget.spend(30 + table.cells / 200)
    leading = np.argsort(-table.weights, kind="stable")[:_LEADING_ROWS]
    classes = table.classes[leading]
    joint = (classes[:, None] == classes) * table.weights[leading] @ table.likelihoods_of(leading)
    likeliest = joint.max(axis=0)
    stops = likeliest >= state.model.options.confidence_under_errors * table.marginals
    charge = _BITS_PER_DOUBT * table.by_question(stops * (table.marginals - likeliest))
    return table.best(table.per_cost(np.maximum(gains - charge, gains / 10)))
