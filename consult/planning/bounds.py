"""Lower bounds on the expected cost of reaching a verdict."""

from consult.planning.state import State


def lower_bound(state: State) -> float:
    if state.ending:
        return state.loss
    return min(state.loss, min(state.costs[question] for question in state.questions))
