"""The paper's hybrid: at every state, try both heuristics and keep the cheaper subtree."""

from consult.planning.budget import Budget, attempt
from consult.planning.entropy import by_entropy
from consult.planning.guessing import if_worthwhile
from consult.planning.rollouts import best_mix, remembering
from consult.planning.signature import by_signature
from consult.planning.state import State
from consult.planning.strategy import Choice

_WORK = 60_000


def hybrid(state: State, budget: Budget) -> Choice:
    """That is exponential at worst. So past a budget, each heuristic is followed alone; and past
    another, the one that suits the knowledge base is trusted."""
    heuristics = [remembering(by_entropy), remembering(by_signature)]
    if state.model.by_proof:
        heuristics.reverse()
    questions = [heuristic(state, budget) for heuristic in heuristics]
    if questions[0] != questions[1]:
        with attempt(budget, _WORK) as part:
            return best_mix(state, heuristics, part) or Choice(questions[0])
        with attempt(budget, _WORK) as part:
            one = best_mix(state, heuristics[:1], part) or Choice(questions[0])
            return best_mix(state, heuristics[1:], part, limit=one.to_come or 0) or one
    return if_worthwhile(state, Choice(questions[0]), heuristics[0], budget)
