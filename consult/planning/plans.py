"""A plan: a strategy's choices as a graph, with their expected cost."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import members
from consult.planning.budget import Budget
from consult.planning.model import Model
from consult.planning.options import Options
from consult.planning.planner import Planner, planner_for
from consult.planning.unrolling import Step, Unrolled, unroll

if TYPE_CHECKING:
    import networkx

PLAN_WORK = 20_000_000


class Plan:
    """What a strategy asks in every case, and what that costs."""

    def __init__(self, model: Model, strategy: str, unrolled: Unrolled) -> None:
        self._model = model
        self._steps, figures = unrolled
        self.strategy = strategy
        self.expected_cost = figures.cost
        self.expected_questions = figures.questions
        self.expected_loss = figures.loss
        self.wrong_guess_probability = figures.wrong
        self.worst_cost = figures.worst_cost
        self.standard_error = figures.standard_error
        """That of the expected cost where it is an estimate; None where it is exact."""
        self.lower_bound = 0.0
        self.optimal = False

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
        return attributes


def plan(
    kb: KnowledgeBase,
    strategy: str = "auto",
    *,
    verify: bool = False,
    confidence: float | None = None,
    error_cost: float | None = None,
    error_rate: float | None = None,
) -> Plan:
    """The plan of a strategy."""
    planner = planner_for(kb, strategy, Options(verify, confidence, error_cost, error_rate))
    return make_plan(planner)


def make_plan(planner: Planner, *, depth: int | None = None) -> Plan:
    """The planner's plan, unrolled as far as the work allows, or only `depth` questions deep."""
    unrolled = unroll(planner, Budget(), PLAN_WORK, depth or float("inf"))
    return Plan(planner.model, planner.name, unrolled)
