"""Exact search that can be stopped at any time, with a plan and a proven bound in hand."""

import math
import time
from collections.abc import Callable
from contextlib import suppress

from consult.inference.model import Model
from consult.inference.state import State
from consult.planning import tuning
from consult.planning.budget import Budget, attempt
from consult.planning.planner import Planner, planner_for
from consult.planning.plans.unrolling import Unrolled, unroll, work_within
from consult.planning.strategies.guessing import greedy
from consult.planning.strategies.hybrid import both_heuristics
from consult.planning.strategies.optimal import exact_search
from consult.planning.strategy import Choice, Strategy
from consult.planning.table import TIE

Progress = Callable[[float | None, float | None], None]
"""Called often, with the cost of the best plan so far and the bound, where they are known."""


class _TimeUpError(Exception):
    pass


def proven_bound(model: Model, ceiling: float) -> float:
    """What a short search can prove of the least expected cost, which is at most `ceiling`."""
    proof = _Proof(model)
    with attempt(Budget(), tuning.QUICK_PROOF_WORK) as budget:
        proof.raise_bound(budget, ceiling)
    return proof.final_bound()


def best_within(model: Model, seconds: float, progress: Progress | None) -> tuple[Unrolled, float]:
    """The optimal plan; or, at the time limit or Ctrl-C, the best one found. And the bound."""
    deadline = time.monotonic() + seconds
    proof = _Proof(model)
    plans: list[Unrolled] = []

    def watch() -> None:
        if progress:
            progress(min((plan.figures.total for plan in plans), default=None), proof.bound)
        if time.monotonic() > deadline:
            raise _TimeUpError

    budget = Budget(watch=watch)
    quick = Planner(model, greedy(both_heuristics(proof.start)[0]), "quick")
    with suppress(_TimeUpError, KeyboardInterrupt):
        with attempt(budget, min(tuning.QUICK_PROOF_WORK, work_within(seconds))) as part:
            proof.solved = proof.search.solve(proof.start, part) is not None
        if not proof.solved:
            auto = planner_for(model.kb, "auto", model.options)
            plans.append(unroll(auto, budget, work_within(1.5 * seconds)))
            figures = plans[0].figures
            proof.raise_bound(budget, math.inf if figures.standard_error else figures.total)
    bound = proof.final_bound()
    if proof.solved:
        return unroll(Planner(model, proof.solve, "optimal"), Budget(), math.inf), bound
    if proof.search.best_so_far(proof.start, Budget()) or not plans:
        plans.append(
            unroll(Planner(model, proof.or_else(quick), "quick"), Budget(), tuning.QUICK_PROOF_WORK)
        )
    return min(plans, key=lambda plan: plan.figures.total), bound


class _Proof:
    """An exact search from the start, and how far it has got."""

    def __init__(self, model: Model) -> None:
        self.start = State.given(model, {})
        self.search = exact_search(self.start)
        self.bound = self.search.lower_bound(self.start, Budget())
        self.solved = False

    def raise_bound(self, budget: Budget, ceiling: float) -> None:
        """Search under a rising limit. Unlike one search without, each round proves something."""
        step = max(self.bound, max(self.start.costs, default=0) / 100, 1e-9) / 50
        last_work = 0.0
        while not self.solved:
            before = budget.spent
            limit = self.bound + step
            if self.bound < ceiling * (1 + TIE) < limit:
                limit = ceiling * (1 + 2 * TIE)
            self.solved = self.search.solve(self.start, budget, limit) is not None
            self.bound = self.final_bound()
            work = budget.spent - before
            step *= 2 if work <= 2 * last_work or work < 1000 else 1
            last_work = work

    def final_bound(self) -> float:
        return max(self.bound, self.search.lower_bound(self.start, Budget()))

    def solve(self, state: State, budget: Budget) -> Choice:
        return self.search.solve(state, budget) or Choice(None)

    def or_else(self, planner: Planner) -> Strategy:
        """Ask what the search has found to be best, and elsewhere what the planner does."""

        def choose(state: State, budget: Budget) -> Choice:
            return self.search.best_so_far(state, budget) or planner.choose(state, budget)

        return choose
