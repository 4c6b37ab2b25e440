"""Depth-first branch and bound, caching both exact costs and proven lower bounds."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Generic, TypeVar

from consult.inference.state import State
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.strategy import Choice
from consult.planning.table import TIE

_DEEPEST = 120
"""Questions. Each takes two of Python's frames, of which a program may have only 1,000."""

Subject = TypeVar("Subject")
Result = TypeVar("Result")


class _TooDeepError(Exception):
    """Its arguments are a node, and the limit under which to solve it."""


class Node(Generic[Subject]):
    """A point in the search, and what is proven about the expected cost from there."""

    __slots__ = ("choice", "first_bound", "loss", "lower", "options", "solved", "subject")

    def __init__(
        self, subject: Subject, bound: float, solved: bool, loss: float = math.inf
    ) -> None:
        self.subject = subject
        self.first_bound = bound
        self.lower = bound
        self.solved = solved
        """Whether `lower` is the exact cost, and `choice` the question that reaches it."""
        self.loss = loss
        self.choice: int | None = None
        self.options: list[Option[Subject]] | None = None


Option = tuple[float, int, float, list[tuple[float, Node[Subject]]]]
"""A first bound on the cost of asking a question, the question, its own cost, and the nodes that
follow with their weights, heaviest first. It is a plain tuple because there are millions. The list
of nodes may be left empty until the option is tried."""


class BranchAndBound(ABC, Generic[Subject]):
    """Options are tried in the order of their first bounds, and only a better one displaces the
    best so far. So a solved node's choice does not depend on what was searched before."""

    def __init__(self) -> None:
        self._bytes = 0

    @abstractmethod
    def _root(self, state: State, budget: Budget) -> tuple[Node[Subject], float]:
        """The node of a state, and the weight by which its costs are multiplied."""

    @abstractmethod
    def _options(self, subject: Subject, budget: Budget) -> list[Option[Subject]]:
        """What can be asked. Adds the memory that it takes to `_bytes`."""

    @abstractmethod
    def _forget(self) -> None:
        """Drop the caches. Whatever is needed again will be worked out again."""

    def _shortlist(self, options: list[Option[Subject]]) -> list[Option[Subject]]:
        """The options to try, in order. The search is exact only if they are all tried."""
        return options

    def _try(
        self, node: Node[Subject], option: Option[Subject], limit: float, budget: Budget, depth: int
    ) -> float:
        """The exact cost of an option; or a lower bound, if that is at least `limit`."""
        return self._cost(option[2], option[3], limit, budget, depth)

    def solve(self, state: State, budget: Budget, limit: float = math.inf) -> Choice | None:
        """The best choice with its expected cost; None if that cost is `limit` or more."""
        node, weight = self._root(state, budget)
        self._run(lambda: self._solve(node, limit * weight, budget, 0), budget)
        solved = node.solved and node.lower < limit * weight
        return Choice(node.choice, node.lower / weight) if solved else None

    def best_so_far(self, state: State, budget: Budget) -> Choice | None:
        """The best question whose whole plan is known, even if the search was cut short."""
        node, _ = self._root(state, budget)
        return Choice(node.choice) if node.solved or node.choice is not None else None

    def lower_bound(self, state: State, budget: Budget) -> float:
        """The best bound proven so far, even if the search was cut short."""
        node, weight = self._root(state, budget)
        bounds = [
            max(first, _bound(cost, children)) for first, _, cost, children in node.options or ()
        ]
        return max(node.lower, min([node.loss, *bounds]) if bounds else 0) / weight

    def _run(self, task: Callable[[], Result], budget: Budget) -> Result:
        """Where the task would recurse too deep, solve that part first, and then try again."""
        deep: list[tuple[Node[Subject], float]] = []
        while True:
            try:
                if not deep:
                    return task()
                self._solve(*deep[-1], budget, 0)
                deep.pop()
            except _TooDeepError as error:
                deep.append(error.args)

    def _solve(self, node: Node[Subject], limit: float, budget: Budget, depth: int) -> None:
        """Solve the node, or else raise its lower bound to at least `limit`."""
        if node.solved or node.lower >= limit:
            return
        if depth > _DEEPEST:
            raise _TooDeepError(node, limit)
        options = node.options or self._expand(node, budget)
        budget.spend(4 + len(options) / 4)
        best, choice, floor = node.loss, None, node.loss
        to_beat = min(limit, best * (1 - TIE))
        for option in options:
            first_bound, question, _, _ = option
            if first_bound * (1 - TIE / 100) >= to_beat:
                floor = min(floor, first_bound)
                break
            total = self._try(node, option, to_beat, budget, depth + 1)
            if total < to_beat:
                best, choice, to_beat = total, question, total * (1 - TIE)
                node.choice = choice
            floor = min(floor, total)
        if choice is not None or best < limit:
            node.lower, node.choice, node.solved, node.options = best, choice, True, None
        else:
            node.lower = max(floor, limit)

    def _expand(self, node: Node[Subject], budget: Budget) -> list[Option[Subject]]:
        if self._bytes > tuning.SEARCH_BYTES:
            self._forget()
            self._bytes = 0
        options = self._options(node.subject, budget)
        step = max(options[0][0] * TIE / 1000, 1e-300)
        options.sort(key=lambda option: (min(option[0] / step, 1e18) + 0.5) // 1)
        node.options = self._shortlist(options)
        return node.options

    def _cost(
        self,
        cost: float,
        children: list[tuple[float, Node[Subject]]],
        limit: float,
        budget: Budget,
        depth: int,
    ) -> float:
        """The exact cost of an option; or a lower bound, if that is at least `limit`."""
        total = _bound(cost, children)
        if cost < total < limit < math.inf and not children[0][1].solved:
            # Proofs grow steeply with the gap to close, so the lighter children first try to
            # close their share of it.
            stretch = (limit - cost) / (total - cost)
            for _, child in children[1:]:
                self._solve(child, child.lower * stretch, budget, depth)
            total = _bound(cost, children)
        for weight, child in children:
            if total >= limit:
                break
            if not child.solved:
                self._solve(
                    child, child.lower * (1 + TIE / 100) + (limit - total) / weight, budget, depth
                )
                total = _bound(cost, children)
                if not child.solved:
                    return max(total, limit)
        return total


def _bound(cost: float, children: list[tuple[float, Node[Subject]]]) -> float:
    for weight, child in children:
        cost += weight * child.lower
    return cost
