"""The exact search where logic alone ends a consultation, which allows two short cuts.

The bounds of all a state's questions are worked out at once, so the states that follow a question
are made only if it is tried.

And one question can show that another is not worth trying. An answer that came free could only
help. So to ask `b` here costs no less than it does, on average, once `a` has been answered; and
there it is already known what `b` costs, or that it is wasted.
"""

from consult.inference.state import State
from consult.knowledge.matrix import Floats
from consult.planning.budget import Budget
from consult.planning.search.branch_and_bound import Node, Option
from consult.planning.search.leaves import bounds_after
from consult.planning.search.states import StateSearch
from consult.planning.table import TIE


def exact_state_search(origin: State) -> StateSearch:
    """The quickest that suits this state and all that follow it. More answers can undo a guess,
    and can change what must wait."""
    model = origin.model
    plain = not (model.may_guess or model.repairs or model.last or origin.has_implications)
    return ProofSearch() if plain and not origin.skipped else StateSearch()


class ProofSearch(StateSearch):
    def __init__(self) -> None:
        super().__init__()
        self._floors: dict[State, dict[int, float]] = {}
        """For each state that has been expanded, a lower bound for each of its questions."""
        self._after: dict[State, dict[int, tuple[float, Floats]]] = {}

    def _options(self, subject: State, budget: Budget) -> list[Option[State]]:
        after, costs = bounds_after(subject, budget), subject.costs
        floors = {q: costs[q] + (after[q][0] if after else 0) for q in subject.questions}
        self._after[subject], self._floors[subject] = after, floors
        self._bytes += 500 * len(floors)
        return [(floor, question, costs[question], []) for question, floor in floors.items()]

    def _try(
        self, node: Node[State], option: Option[State], limit: float, budget: Budget, depth: int
    ) -> float:
        _, question, cost, children = option
        floors = self._floors.get(node.subject, {})
        floor = max(floors.get(question, 0), self._by_others(node, question, budget))
        if floor < limit:
            children += [] if children else self._made(node.subject, question, budget)
            floor = self._cost(cost, children, limit, budget, depth)
        floors[question] = floor
        return floor

    def _made(self, state: State, question: int, budget: Budget) -> list[tuple[float, Node[State]]]:
        branches = self._branches(state, question, budget)
        if after := self._after.get(state):
            for branch, child in branches:
                if not child.solved:
                    child.lower = max(child.lower, after[question][1][branch.answer] * (1 - TIE))
        return [(branch.probability, child) for branch, child in branches]

    def _by_others(self, node: Node[State], question: int, budget: Budget) -> float:
        """The best bound on this question that comes from the others that have been tried."""
        wasted = node.subject.model.questions[question].cost
        tried = [option[3] for option in node.options or () if option[3] and option[1] != question]
        budget.spend(2 + 3 * len(tried))

        def asking(child: Node[State]) -> float:
            if child.subject.ending or question not in child.subject.questions:
                return child.lower + wasted
            return max(child.lower, self._floors.get(child.subject, {}).get(question, 0))

        bounds = (sum([chance * asking(child) for chance, child in each]) for each in tried)
        return max(bounds, default=0)

    def _forget(self) -> None:
        super()._forget()
        self._floors.clear()
        self._after.clear()
