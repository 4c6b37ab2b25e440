"""The default strategy: the best that can be done while a person waits."""

from consult.planning.budget import Budget, attempt
from consult.planning.hybrid import hybrid
from consult.planning.search import Search
from consult.planning.state import State
from consult.planning.strategy import Choice


def auto(state: State, budget: Budget) -> Choice:
    if len(state.rows) * len(state.questions) < 300:
        with attempt(budget, 50_000) as part:
            search = Search()
            cost, _ = search.solve(state, part)
            return Choice(search.choice(state), cost)
    return hybrid(state, budget)
