"""Depth-first branch and bound over states, among whichever questions a strategy proposes."""

import math
from collections.abc import Callable, Hashable, Iterable

from consult.planning.bounds import lower_bound
from consult.planning.budget import Budget
from consult.planning.state import State
from consult.planning.table import TIE

Proposer = Callable[[State, Budget], Iterable[int]]

MAX_BYTES = 600 * 2**20


class Node:
    """A state, and what is proven about its expected cost."""

    __slots__ = ("choice", "lower", "options", "solved", "state")

    def __init__(self, state: State) -> None:
        self.state = state
        self.lower = lower_bound(state)
        self.solved = state.ending is not None
        """Whether `lower` is the exact cost, and `choice` the question that reaches it."""
        self.choice: int | None = None
        self.options: list[Option] | None = None


Option = tuple[int, list[tuple[float, Node]]]


def every_question(state: State, budget: Budget) -> list[int]:
    return state.questions


class Search:
    """The cheapest plan that asks only proposed questions. With all proposed, it is optimal."""

    def __init__(self, propose: Proposer = every_question) -> None:
        self._propose = propose
        self._nodes: dict[Hashable, Node] = {}
        self._by_answers: dict[Hashable, Node] = {}
        self._bytes = 0

    def solve(self, state: State, budget: Budget, limit: float = math.inf) -> tuple[float, bool]:
        """The expected cost and True; or a lower bound of at least `limit`, and False."""
        node = self._node(state)
        self._solve(node, limit, budget)
        return node.lower, node.solved

    def choice(self, state: State) -> int | None:
        """The best question of a state, or None to stop. Raises `KeyError` if it is not solved."""
        node = self._nodes[state.key]
        if not node.solved:
            raise KeyError(state.key)
        return node.choice

    def _solve(self, node: Node, limit: float, budget: Budget) -> None:
        if node.solved or node.lower >= limit:
            return
        options = node.options = node.options or self._options(node.state, budget)
        budget.spend(2 + len(options))
        costs = node.state.costs
        best, choice, floor = node.state.loss, None, node.state.loss
        to_beat = min(limit, best * (1 - TIE))
        for question, children in options:
            # Noted first, since solving one child may raise the bound of another.
            shares = [chance * child.lower for chance, child in children]
            total = costs[question] + sum(shares)
            for (chance, child), share in zip(children, shares, strict=True):
                if total >= to_beat:
                    break
                rest = total - share
                self._solve(child, (to_beat - rest) / chance + child.lower * TIE, budget)
                total = rest + chance * child.lower
                if not child.solved:
                    total = max(total, to_beat)
            if total < to_beat:
                best, choice, to_beat = total, question, total * (1 - TIE)
            floor = min(floor, total)
        if choice is not None or best < limit:
            node.lower, node.choice, node.solved, node.options = best, choice, True, None
        else:
            node.lower = max(floor, limit)

    def _options(self, state: State, budget: Budget) -> list[Option]:
        """Most promising first, by bounds that do not depend on what was searched before."""
        if self._bytes > MAX_BYTES:
            self._forget()
        options = []
        for question in self._propose(state, budget):
            branches = sorted(state.branches(question), key=lambda branch: -branch.probability)
            budget.spend(8 + 3 * len(branches) + len(state.rows) / 20)
            children = [
                (b.probability, self._child(state, question, b.answer, budget)) for b in branches
            ]
            options.append((question, children))
            self._bytes += 100 + 100 * len(children)
        return sorted(options, key=lambda option: round(_promise(state, option), 9))

    def _child(self, state: State, question: int, answer: int, budget: Budget) -> Node:
        heard = state.heard & state.model.space.cube(question, 1 << answer)
        answers = heard, state.skipped, state.paid
        if answers not in self._by_answers:
            budget.spend(state.work)
            self._by_answers[answers] = self._node(state.after(question, answer))
            self._bytes += 200 + state.model.space.bits // 8
        return self._by_answers[answers]

    def _node(self, state: State) -> Node:
        if state.key not in self._nodes:
            self._nodes[state.key] = Node(state)
            self._bytes += 1500 + 50 * len(state.rows) + 25 * len(state.model.questions)
        return self._nodes[state.key]

    def _forget(self) -> None:
        """Bound the memory. Whatever is needed again will be worked out again."""
        for node in self._nodes.values():
            node.options = None
        self._nodes.clear()
        self._by_answers.clear()
        self._bytes = 0


def _promise(state: State, option: Option) -> float:
    question, children = option
    return state.costs[question] + sum(
        chance * lower_bound(child.state) for chance, child in children
    )
