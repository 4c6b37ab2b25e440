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
    if table.cells > tuning.ENTROPY_SHORTCUT_CELLS and 2 * len(table.pooled) < len(table.rows):
        budget.spend(table.cells / 1000 + len(table.pooled) * len(table.columns) / 100)
        of_rows = table.by_question(entropies(table.marginals)) - _row_entropies(table)
        gains = of_rows - _within_classes(table)
        gains = gains if gains.max() > 100 * _ROUNDING else of_rows
        return np.where(gains > 100 * _ROUNDING, gains, 0)
    budget.spend(50 + table.cells / 100)
    joint = table.likelihoods * table.weights[:, None]
    gains = _information(table, table.by_class(joint), table.by_class(table.weights))
    return gains if gains.any() else _information(table, joint, table.weights)


def _row_entropies(table: Table) -> Floats:
    """For each question, the mean entropy of its answer once the row is known."""
    likelihoods = table.state.model.likelihoods
    means = likelihoods.mean_entropies(table.rows, table.weights).take(table.questions)
    for question in table.narrowed:
        of_each_row = entropies(table.state.chances(question, table.rows)).sum(axis=1)
        means[table.questions.index(question)] = table.weights @ of_each_row
    return means


def _within_classes(table: Table) -> Floats | int:
    """The part of each question's information that only tells the rows of one class apart."""
    if not len(places := table.pooled):
        return 0
    weights, chances = table.weights[places], table.likelihoods_of(places)
    starts = np.flatnonzero(np.diff(table.classes[places], prepend=-1))
    masses = np.add.reduceat(weights, starts)
    means = np.add.reduceat(chances * weights[:, None], starts) / masses[:, None]
    return table.by_question(masses @ entropies(means) - weights @ entropies(chances))


def _information(table: Table, joint: Floats, weights: Floats) -> Floats:
    surprise = joint / weights[:, None]
    surprise /= np.maximum(joint.sum(axis=0), 1e-300)
    np.log2(np.maximum(surprise, 1e-300, out=surprise), out=surprise)
    gains = table.by_question(np.einsum("ra,ra->a", joint, surprise))
    return np.where(gains > _ROUNDING, gains, 0)
