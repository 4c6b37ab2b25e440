"""The exact strategy."""

from typing import Any

from consult.inference.state import State
from consult.planning import tuning
from consult.planning.budget import Budget, attempt
from consult.planning.search.branch_and_bound import BranchAndBound
from consult.planning.search.partitions import partition_search
from consult.planning.search.proofs import exact_state_search
from consult.planning.strategies.auto import auto
from consult.planning.strategy import Choice


def optimal(state: State, budget: Budget) -> Choice:
    # A search set up from the start breaks ties as the search for a whole plan does.
    origin = state if any(state.setting) or state.has_implications else State.given(state.model, {})
    with attempt(budget, tuning.OPTIMAL_WORK) as part:
        if choice := exact_search(origin).solve(state, part):
            return choice
    return auto(state, budget)


def exact_search(origin: State) -> BranchAndBound[Any]:
    """The quickest exact search that suits a state and all that follow it."""
    return (not origin.ending and partition_search(origin, Budget())) or exact_state_search(origin)
