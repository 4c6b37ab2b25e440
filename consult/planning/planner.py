"""A strategy at work on one knowledge base, with a memory of what it has chosen."""

from collections.abc import Hashable

from consult.errors import ConsultError, did_you_mean, expect
from consult.inference.model import Model
from consult.inference.options import Options
from consult.inference.state import State
from consult.knowledge.base import KnowledgeBase
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.strategies.auto import auto
from consult.planning.strategies.entropy import by_entropy
from consult.planning.strategies.guessing import greedy, proposal, rough_cost
from consult.planning.strategies.hybrid import hybrid
from consult.planning.strategies.optimal import optimal
from consult.planning.strategies.signature import by_signature
from consult.planning.strategy import Choice, Strategy

STRATEGIES: dict[str, Strategy] = {
    "entropy": greedy(by_entropy),
    "signature": greedy(by_signature),
    "hybrid": hybrid,
    "auto": auto,
    "optimal": optimal,
}


class Planner:
    """Chooses lazily, from whichever state it is shown."""

    def __init__(self, model: Model, strategy: Strategy, name: str) -> None:
        self.model = model
        self.name = name
        self._strategy = strategy
        self._chosen: dict[Hashable, tuple[Choice, float]] = {}
        bytes_each = 600 + 8 * len(model.questions) + model.space.bits // 4
        self._most_remembered = tuning.PLANNER_BYTES // bytes_each

    def choose(self, state: State, budget: Budget | None = None) -> Choice:
        """The next question; None if the consultation is over.

        A remembered choice is charged its first price, so that memory changes no result.
        """
        if state.ending:
            return Choice(None, 0)
        budget = budget or Budget()
        if remembered := self._chosen.get(state.key):
            choice, work = remembered
            budget.spend(work)
            return choice
        before = budget.spent
        choice = self._strategy(state, budget)
        if len(self._chosen) >= self._most_remembered:
            self._chosen.clear()
        self._chosen[state.key] = choice, budget.spent - before
        return choice

    def cost_to_come(self, state: State) -> float:
        """About how much the remaining questions will cost."""
        to_come = self.choose(state).to_come
        if to_come is None and state.repairs:
            to_come = proposal(state, by_entropy, Budget()).to_come
        if to_come is None:
            to_come = min(rough_cost(state, Budget()), state.loss)
        return min(to_come, sum(state.costs[step] for step in {*state.open, *state.relevant}))


def planner_for(kb: KnowledgeBase, strategy: str, options: Options) -> Planner:
    """The planner that every consultation with this strategy and these options shares."""
    expect(kb, KnowledgeBase, "kb must be what consult.load returns")
    expect(strategy, str, 'the strategy must be a name, such as "auto"')
    if strategy not in STRATEGIES:
        hint = did_you_mean(strategy, STRATEGIES) or f" Choose from {', '.join(STRATEGIES)}."
        raise ConsultError(f'there is no strategy "{strategy}".{hint}')
    return kb.cache.get(
        (options, strategy), lambda: Planner(Model(kb, options), STRATEGIES[strategy], strategy)
    )
