"""The paper's hybrid: at every state, try both heuristics and keep the cheaper subtree."""

import math
from collections.abc import Hashable
from typing import NamedTuple

from consult.inference.state import State
from consult.planning import tuning
from consult.planning.budget import Budget, attempt
from consult.planning.search.states import StateSearch
from consult.planning.strategies.entropy import by_entropy
from consult.planning.strategies.guessing import if_worthwhile, proposal
from consult.planning.strategies.signature import by_signature
from consult.planning.strategy import Choice, Heuristic


class Trial(NamedTuple):
    """The better of the heuristics' questions, and the searches that showed it."""

    choice: Choice
    cost: float
    searches: list[StateSearch]


def hybrid(state: State, budget: Budget) -> Choice:
    first, second = heuristics = both_heuristics(state)
    question = first(state, budget)
    disputed = _small_enough(state) and (state.loss < math.inf or question != second(state, budget))
    if disputed and (trial := try_out(state, heuristics, budget)):
        return trial.choice
    return if_worthwhile(state, Choice(question), first, budget)


def both_heuristics(state: State) -> list[Heuristic]:
    """The one to trust without a trial comes first: proofs suit the signature."""
    heuristics = [_remembering(by_entropy), _remembering(by_signature)]
    return heuristics[::-1] if state.model.mostly_proves else heuristics


def try_out(state: State, heuristics: list[Heuristic], budget: Budget) -> Trial | None:
    """Trying both at every state is exponential at worst. So each is first followed alone, and
    they are mixed only if that was quick. None if neither can be followed to the end."""
    if not _small_enough(state):
        return None
    before = budget.spent
    alone = _cheapest(state, [StateSearch([each]) for each in heuristics], budget)
    if budget.spent - before > tuning.HYBRID_WORK / 2:
        return alone
    return _cheapest(state, [StateSearch(heuristics)], budget) or alone


def _cheapest(state: State, searches: list[StateSearch], budget: Budget) -> Trial | None:
    best = None
    with attempt(budget, tuning.HYBRID_WORK) as part:
        for search in searches:
            found = search.solve(state, part, best.cost if best else math.inf)
            if found and found.to_come is not None:
                best = Trial(found, found.to_come, searches)
    return best


def _small_enough(state: State) -> bool:
    """Whether a trial has any prospect of finishing."""
    least_states = max(len(state.rows), len(state.questions) * state.model.mostly_proves)
    return 2 * least_states * state.work <= tuning.HYBRID_WORK


def _remembering(heuristic: Heuristic) -> Heuristic:
    chosen: dict[Hashable, int] = {}

    def remembered(state: State, budget: Budget) -> int:
        if state.key not in chosen:
            question = proposal(state, heuristic, budget).question
            assert question is not None
            chosen[state.key] = question
        return chosen[state.key]

    return remembered
