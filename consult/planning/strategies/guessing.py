"""Whether a question is worth asking, against the loss from guessing now."""

import numpy as np

from consult.inference.likelihoods import entropies
from consult.inference.state import State
from consult.planning import tuning
from consult.planning.budget import Budget, attempt
from consult.planning.lookahead.stakes import by_stakes
from consult.planning.search.states import StateSearch
from consult.planning.strategies.entropy import entropy_reductions
from consult.planning.strategies.troubleshooting import one_step
from consult.planning.strategy import Choice, Heuristic, Strategy
from consult.planning.table import Table


def greedy(heuristic: Heuristic) -> Strategy:
    """The strategy that asks what the heuristic says, for as long as that is worth its cost."""

    def choose(state: State, budget: Budget) -> Choice:
        return if_worthwhile(state, proposal(state, heuristic, budget), heuristic, budget)

    return choose


def proposal(state: State, heuristic: Heuristic, budget: Budget) -> Choice:
    """The heuristic's question, unless a repair should come first."""
    return one_step(state, heuristic, budget) if state.repairs else Choice(heuristic(state, budget))


def if_worthwhile(state: State, choice: Choice, heuristic: Heuristic, budget: Budget) -> Choice:
    """The choice, unless to ask it and then follow the heuristic costs more than to guess."""
    question = choice.question
    if state.model.options.error_cost is None or question is None:
        return choice
    if state.repairs and choice.to_come is not None:
        return choice if choice.to_come < state.loss else Choice(None, 0)
    if state.model.kb.weighs:  # No plan ends in certainty, so there is no end to follow it to.
        seen = by_stakes(state, budget, tuning.STOPPING_WORK)
        return seen if seen.question is None else choice
    to_the_end = rough_cost(state, budget) if choice.to_come is None else choice.to_come
    with attempt(budget, tuning.GUESSING_WORK) as part:
        cost = StateSearch([heuristic]).cost_of(state, question, part, state.loss)
        return choice if cost < state.loss else Choice(None, 0)
    one_more = state.costs[question] + sum(
        branch.probability * state.after(question, branch.answer).loss
        for branch in state.branches(question)
    )
    return choice if min(one_more, to_the_end) < state.loss else Choice(None, 0)


def rough_cost(state: State, budget: Budget) -> float:
    """The cost to come, if entropy went on falling as cheaply as it does for the best questions."""
    table = Table(state, budget)
    gains = entropy_reductions(table, budget)
    order = np.argsort(-table.per_cost(gains), kind="stable")
    bits = entropies(table.by_class(table.weights)).sum()
    needed = int(np.searchsorted(gains[order].cumsum(), bits * (1 - 1e-9))) + 1
    return float(table.costs[order[:needed]].sum())
