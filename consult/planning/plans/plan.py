"""A plan: a strategy's choices as a graph, with their expected cost."""

import math
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from consult.errors import ConsultError, expect
from consult.inference.options import Options
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import members
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.planner import Planner, planner_for
from consult.planning.plans.anytime import Progress, best_within, proven_bound
from consult.planning.plans.saved import save_steps
from consult.planning.plans.unrolling import (
    Step,
    Unrolled,
    unroll,
    unroll_whole,
    work_within,
)
from consult.planning.table import TIE

if TYPE_CHECKING:
    import networkx


class Plan:
    """What a strategy asks in every case, and what that costs."""

    def __init__(self, planner: Planner, unrolled: Unrolled, bound: float | None = None) -> None:
        self._model = planner.model
        self._steps, figures = unrolled
        self._exact_total = figures.total if figures.standard_error is None else math.inf
        self._bound = bound
        self.strategy = planner.name
        self.expected_cost = figures.cost
        self.expected_questions = figures.questions
        self.expected_loss = figures.loss
        self.wrong_guess_probability = figures.wrong
        self.worst_cost = figures.worst_cost
        self.standard_error = figures.standard_error
        """That of the expected cost where it is an estimate; None where it is exact."""

    def __repr__(self) -> str:
        return f"<Plan {self.strategy}, expected cost {self.expected_cost:.6g}>"

    @property
    def lower_bound(self) -> float:
        """It is proven that no plan has a smaller expected cost plus loss."""
        if self._bound is None:
            self._bound = proven_bound(self._model, self._exact_total)
        return (
            self._exact_total if self._bound >= self._exact_total * (1 - 10 * TIE) else self._bound
        )

    @property
    def optimal(self) -> bool:
        """Whether the plan is proven to be the best."""
        return self.lower_bound == self._exact_total

    @cached_property
    def graph(self) -> "networkx.DiGraph[int]":
        """Numbered from 0, the start.

        Every node has `probability`, the chance of reaching it, and `question`, an id or None.
        A question's node has its `cost`; a verdict's has `status` and `classes`, and
        `confidence`; a node with neither was not unrolled. An edge has the `answers` that take it,
        and their `probability` once the question is asked.
        """
        import networkx

        graph: networkx.DiGraph[int] = networkx.DiGraph()
        graph.add_nodes_from((n, self._attributes(step)) for n, step in enumerate(self._steps))
        for number, step in enumerate(self._steps):
            for following, (mask, probability) in step.branches.items():
                names = self._model.questions[step.question or 0].answers
                answers = tuple(names[answer] for answer in members(mask))
                graph.add_edge(number, following, answers=answers, probability=probability)
        return graph

    def _attributes(self, step: Step) -> dict[str, Any]:
        attributes: dict[str, Any] = {"probability": step.probability, "question": None}
        if step.question is not None:
            attributes |= {"question": self._model.questions[step.question].id, "cost": step.cost}
        elif step.ending:
            classes = tuple(self._model.classes[index].id for index in step.ending.classes)
            attributes |= {
                "status": step.ending.status,
                "classes": classes,
                "confidence": 1 - step.wrong,
            }
            if step.ending.repair is not None:
                attributes["repair"] = self._model.questions[step.ending.repair].id
        return attributes


def plan(
    kb: KnowledgeBase,
    strategy: str = "auto",
    *,
    verify: bool = False,
    confidence: float | None = None,
    error_cost: float | None = None,
    error_rate: float | None = None,
    time_limit: float | None = None,
) -> Plan:
    """The plan of a strategy. At `time_limit` seconds, or Ctrl-C, `optimal` returns its best."""
    expect(time_limit, Real | None, "time_limit must be a number or None")
    planner = planner_for(kb, strategy, Options(verify, confidence, error_cost, error_rate))
    return make_plan(planner, time_limit=time_limit)


def make_plan(
    planner: Planner,
    *,
    depth: int | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The planner's plan, unrolled as far as the work allows, or only `depth` questions deep."""
    if time_limit is not None and not time_limit > 0:
        raise ConsultError("the time limit must be above 0 seconds, such as 10.")
    seconds = time_limit if time_limit and time_limit < 1e100 else math.inf
    if planner.name == "optimal" and depth is None:
        return Plan(planner, *best_within(planner.model, seconds, progress))
    budget = Budget(watch=progress and (lambda: progress(None, None)))
    return Plan(planner, unroll(planner, budget, work_within(seconds), depth or math.inf))


def whole_plan(planner: Planner) -> Plan | None:
    """The planner's plan; None, without the wait for an estimate, if it is too large to unroll."""
    unrolled = unroll_whole(planner, Budget(), tuning.PLAN_WORK)
    return unrolled and Plan(planner, unrolled)


def save_plan(plan: Plan, path: Path) -> None:
    save_steps(path, plan._model, plan.strategy, plan._steps)
