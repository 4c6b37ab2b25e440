"""The paper's information-theoretic heuristic: most entropy reduction per unit of cost.

The paper's printed formula divides the *remaining* entropy by the cost, which favours dear
questions. This follows its prose.
"""

import numpy as np

from consult.inference.likelihoods import entropies
from consult.inference.state import State
from consult.knowledge.matrix import Floats
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.table import Table

_ROUNDING = 1e-15


def by_entropy(state: State, budget: Budget) -> int:
    table = Table(state, budget)
    return table.best(table.per_cost(entropy_reductions(table, budget)))


def entropy_reductions(table: Table, budget: Budget) -> Floats:
    """The expected fall in the entropy of the class, in bits, for each question.

    Where no single question tells anything about the class, as with parity, it is the fall in
    the entropy of the row.
    """
    if (
        table.cells > tuning.ENTROPY_SHORTCUT_CELLS
        and len(table.class_starts) == len(table.classes)
        and not table.state.has_implications
    ):
        budget.spend(table.cells / 1000)
        gains = table.by_question(entropies(table.marginals)) - table.mean_of(
            table.state.model.likelihoods.entropies
        ).take(table.questions)
        return np.where(gains > 100 * _ROUNDING, gains, 0)
    budget.spend(50 + table.cells / 100)
    joint = table.likelihoods * table.weights[:, None]
    gains = _information(table, table.by_class(joint), table.by_class(table.weights))
    return gains if gains.any() else _information(table, joint, table.weights)


def _information(table: Table, joint: Floats, weights: Floats) -> Floats:
    surprise = joint / weights[:, None]
    surprise /= np.maximum(joint.sum(axis=0), 1e-300)
    np.log2(np.maximum(surprise, 1e-300, out=surprise), out=surprise)
    gains = table.by_question(np.einsum("ra,ra->a", joint, surprise))
    return np.where(gains > _ROUNDING, gains, 0)
