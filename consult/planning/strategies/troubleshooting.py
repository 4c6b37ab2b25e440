"""Mixing questions with repairs.

The one-step rule is from Heckerman, Breese and Rommelse, "Decision-theoretic troubleshooting".
"""

import numpy as np

from consult.inference.state import State
from consult.planning.budget import Budget
from consult.planning.lookahead.remedies import Remedies
from consult.planning.lookahead.repairing import totals_until_fixed
from consult.planning.lookahead.tree import root_of, table_ahead
from consult.planning.strategy import Choice, Heuristic
from consult.planning.table import TIE


def one_step(state: State, heuristic: Heuristic, budget: Budget) -> Choice:
    """The heuristic's question, if it saves more in repairs than it costs; otherwise the first
    step towards the repair of most chance per cost."""
    table = table_ahead(state, budget)
    remedies = Remedies(table)
    budget.spend(400 + 100 * remedies.rounds + 4 * remedies.work)
    root = root_of(table, remedies.prices, 1)
    (expected,), (merits,) = remedies.now(root)
    question = heuristic(state, budget)
    place = table.questions.index(question)
    columns = table.starts[place] + np.arange(table.widths[place])
    asking = table.costs[place] + remedies.after(root, np.zeros_like(columns), columns).sum()
    steps = remedies.steps[merits == 2].any(axis=0).nonzero()[0]
    ready = [table.questions[n] for n in steps if table.questions[n] in state.questions]
    if not ready or asking < expected * (1 - TIE):
        return Choice(question, float(asking))
    return Choice(min(ready, key=state.costs.__getitem__), float(expected))


def looking_ahead(state: State, budget: Budget) -> Choice | None:
    """The first step of the cheapest tree."""
    totals = totals_until_fixed(state, budget)
    least = min(totals.values(), default=0) * (1 + TIE)
    return next((Choice(step, total) for step, total in totals.items() if total <= least), None)
