"""The search on whole states, which suits every knowledge base and every option."""

from collections.abc import Hashable, Sequence

from consult.inference.state import Branch, State
from consult.planning.budget import Budget
from consult.planning.search.bounds import lower_bound
from consult.planning.search.branch_and_bound import BranchAndBound, Node, Option
from consult.planning.strategy import Heuristic


class StateSearch(BranchAndBound[State]):
    """Finds the cheapest plan; given heuristics, the cheapest that always follows one of them."""

    def __init__(self, heuristics: Sequence[Heuristic] = ()) -> None:
        super().__init__()
        self._heuristics = heuristics
        self._nodes: dict[Hashable, Node[State]] = {}
        self._by_answers: dict[Hashable, Node[State]] = {}

    def cost_of(self, state: State, question: int, budget: Budget, limit: float) -> float:
        """The expected cost of beginning with this question; or a bound of at least `limit`."""
        _, _, cost, children = self._option(state, question, budget)
        return self._run(lambda: self._cost(cost, children, limit, budget, 0), budget)

    def _root(self, state: State, budget: Budget) -> tuple[Node[State], float]:
        return self._node(state, budget), 1.0

    def _options(self, subject: State, budget: Budget) -> list[Option[State]]:
        questions = subject.questions
        if self._heuristics and len(questions) > 1:
            questions = list(dict.fromkeys(each(subject, budget) for each in self._heuristics))
        return [self._option(subject, question, budget) for question in questions]

    def _option(self, state: State, question: int, budget: Budget) -> Option[State]:
        children = [(b.probability, child) for b, child in self._branches(state, question, budget)]
        cost = state.costs[question]
        bound = cost + sum([chance * child.first_bound for chance, child in children])
        return bound, question, cost, children

    def _branches(
        self, state: State, question: int, budget: Budget
    ) -> list[tuple[Branch, Node[State]]]:
        """The likeliest first."""
        branches = sorted(state.branches(question), key=lambda branch: -branch.probability)
        budget.spend(10 + 4 * len(branches) + len(state.rows) / 20)
        self._bytes += 200 + 100 * len(branches)
        return [(each, self._child(state, question, each.answer, budget)) for each in branches]

    def _child(self, state: State, question: int, answer: int, budget: Budget) -> Node[State]:
        """Most states are met again by another order of answers, and need not be made twice."""
        heard = state.heard & state.model.space.cube(question, 1 << answer)
        answers = heard, state.setting, state.paid
        if answers not in self._by_answers:
            budget.spend(state.work)
            self._by_answers[answers] = self._node(state.after(question, answer), budget)
            self._bytes += 200 + state.model.space.bits // 8
        return self._by_answers[answers]

    def _node(self, state: State, budget: Budget) -> Node[State]:
        if state.key not in self._nodes:
            ended = state.ending is not None
            bound = state.loss if ended else lower_bound(state, budget)
            self._nodes[state.key] = Node(state, bound, ended, state.loss)
            self._bytes += 1600 + 60 * len(state.rows) + 30 * len(state.model.questions)
        return self._nodes[state.key]

    def _forget(self) -> None:
        for node in self._nodes.values():
            node.options = None
        self._nodes.clear()
        self._by_answers.clear()
