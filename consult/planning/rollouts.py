"""Judging questions by following heuristics to the end."""

import math
from collections.abc import Hashable, Sequence

from consult.planning.budget import Budget
from consult.planning.search import Proposer, Search
from consult.planning.state import State
from consult.planning.strategy import Choice, Heuristic


def remembering(heuristic: Heuristic) -> Heuristic:
    """The heuristic with a memory, for use by several searches from one state."""
    chosen: dict[Hashable, int] = {}

    def remembered(state: State, budget: Budget) -> int:
        if state.key not in chosen:
            chosen[state.key] = heuristic(state, budget)
        return chosen[state.key]

    return remembered


def best_mix(
    state: State,
    heuristics: Sequence[Heuristic],
    budget: Budget,
    *,
    first: int | None = None,
    limit: float = math.inf,
) -> Choice | None:
    """The cheapest plan that takes some heuristic's question at every state; None if it costs
    `limit` or more. With `first`, that question is the one to begin with."""
    search = Search(_proposing(heuristics, state, first))
    cost, solved = search.solve(state, budget, limit)
    return Choice(search.choice(state), cost) if solved else None


def _proposing(heuristics: Sequence[Heuristic], root: State, first: int | None) -> Proposer:
    def propose(state: State, budget: Budget) -> list[int]:
        if first is not None and state is root:
            return [first]
        if len(state.questions) == 1:
            return state.questions
        return list(dict.fromkeys(heuristic(state, budget) for heuristic in heuristics))

    return propose
