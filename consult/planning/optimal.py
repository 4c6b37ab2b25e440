"""The exact strategy."""

from consult.planning.auto import auto
from consult.planning.budget import Budget, attempt
from consult.planning.search import Search
from consult.planning.state import State
from consult.planning.strategy import Choice


def optimal(state: State, budget: Budget) -> Choice:
    with attempt(budget, 10_000_000) as part:
        search = Search()
        cost, _ = search.solve(state, part)
        return Choice(search.choice(state), cost)
    return auto(state, budget)
