"""How long it would take to be sure of a class that is already likely."""

import numpy as np

from consult.inference.state import State
from consult.planning.budget import Budget
from consult.planning.table import Table


def questions_to_settle(state: State, most: int, budget: Budget) -> list[int]:
    """For each of the `most` likeliest rows, about how many questions its usual case still needs.

    The rivals that its answers rule out go greedily. Any others stay to the end, and so does every
    question on which one of them could still differ from it.
    """
    table = Table(state, budget, state.open)
    budget.spend(most * (100 + table.cells / 300))
    counts = []
    for row in np.argsort(-table.weights, kind="stable")[:most]:
        chances = table.likelihoods_of(np.array([row]))[0]
        usual = [
            start + chances[start : start + n].argmax()
            for start, n in zip(table.starts, table.widths, strict=True)
        ]
        rules_out = ~state.model.matrix.part(table.rows, table.columns[usual])
        left, asked = np.ones(len(table.rows), dtype=bool), np.zeros(len(usual), dtype=bool)
        while (gone := rules_out[left].sum(axis=0)).any():
            asked[best := gone.argmax()] = True
            left &= ~rules_out[:, best]
        allows = table.allows_of(np.flatnonzero(left))
        varies = allows.any(axis=0) & ~allows.all(axis=0)
        if state.model.by_proof:
            varies |= ~table.allows_of(np.array([row]))[0]
        counts.append(int((asked | np.logical_or.reduceat(varies, table.starts)).sum()))
    return counts
