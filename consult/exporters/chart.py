"""A plan laid out for readers: numbered in reading order, and with a way on for every answer."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from consult.errors import ConsultError, counted
from consult.inference import stopping
from consult.inference.endings import Status
from consult.inference.model import Model
from consult.inference.state import State
from consult.knowledge.base import Class, KnowledgeBase
from consult.knowledge.questions import Question, members
from consult.planning.planner import Planner
from consult.planning.plans.plan import Plan, make_plan, whole_plan
from consult.wording.figures import amount, percent

if TYPE_CHECKING:
    from networkx import DiGraph

NOTHING_FITS = "Nothing fits"
NOT_FIXED = "Not fixed, and no listed cause fits"
CUT_SHORT = "More questions follow"


@dataclass(frozen=True)
class Arrow:
    """Some answers to a question, as a mask; their chance; and the node that they lead to."""

    answers: int
    probability: float
    target: int


@dataclass
class Node:
    """A question or a repair; a verdict; or, with neither, a place where the plan was cut short.

    Such a place has a class only if signs give a best guess there.
    """

    probability: float
    question: Question | None = None
    cost: float = 0
    arrows: list[Arrow] = field(default_factory=list)
    status: Status | None = None
    classes: list[Class] = field(default_factory=list)
    confidence: float = 1
    red_flags: list[Class] = field(default_factory=list)
    """Proven classes whose advice must not wait for the repairs to be over."""

    @property
    def dead_ends(self) -> int:
        """The mask of the answers that no class allows here."""
        answers = self.question.any_answer if self.question else 0
        return answers & ~sum(arrow.answers for arrow in self.arrows)

    def headline(self, most: int = 8) -> str:
        """The question or the verdict, naming at `most` so many classes."""
        if self.question:
            return self.question.ask
        if self.status is None and not self.classes:
            return CUT_SHORT
        if self.status == "undecided":
            return "Undecided"
        names = "; ".join(each.label for each in self.classes[:most]) or NOTHING_FITS
        if len(self.classes) > most:
            names += f"; and {len(self.classes) - most:,} more"
        if self.status == "fixed":
            return f"Fixed. The cause{' may have been' * (len(self.classes) > 1)}: {names}"
        probable = f"{percent(min(self.confidence, 0.999))} probable: {names}"
        if self.status is None:
            return f"{CUT_SHORT}. The best guess so far, {probable}"
        return f"A guess, {probable}" if self.status == "guessed" else names


@dataclass(frozen=True)
class Chart:
    """Node 0 is the start, and every arrow leads to a later node."""

    model: Model
    plan: Plan
    nodes: list[Node]

    @property
    def kb(self) -> KnowledgeBase:
        return self.model.kb

    @property
    def questions(self) -> list[Question]:
        """Those that it asks, with the repairs that it offers, as they first occur."""
        return list(dict.fromkeys(node.question for node in self.nodes if node.question))

    @property
    def classes(self) -> list[Class]:
        """Those that it names, in the order of the file."""
        named = {each for node in self.nodes for each in node.classes + node.red_flags}
        return [each for each in self.kb.classes.values() if each in named]

    @property
    def summary(self) -> str:
        """What the whole plan costs, as a sentence."""
        plan = self.plan
        about = "" if plan.standard_error is None else "an estimated "
        count = amount(plan.expected_questions)
        verb, noun = ("takes", "step") if self.kb.repairs else ("asks", "question")
        figures = f"{verb} {about}{count} {noun}{'s' * (count != '1')}"
        cost = f"On average, the plan {figures}, at a cost of {amount(plan.expected_cost)}."
        wrong = plan.wrong_guess_probability
        return f"{cost} It guesses wrongly in {about}{percent(wrong)} of cases." if wrong else cost


def chart_of(planner: Planner, depth: int | None = None) -> Chart:
    """The planner's plan to a depth, or whole. Raises `ConsultError` if the whole is too large.

    With signs or repairs it seldom can be, so the least likely branches are cut short.
    """
    kb = planner.model.kb
    if depth is None and not (kb.weighs or kb.repairs):
        plan = whole_plan(planner)
    else:
        plan = make_plan(planner, depth=depth or len(kb.steps) + 1)
    if plan is None:
        message = "the plan is too large to export whole. Export its top, as with --depth 4."
        raise ConsultError(message, file=kb.source.file)
    graph = plan.graph
    order = _reading_order(graph, kb)
    numbers = {name: number for number, name in enumerate(order)}
    nodes = [_node(graph, name, numbers, kb) for name in order]
    if kb.weighs or kb.unheeded:
        for node, state in _with_states(planner.model, nodes):
            _add_findings(node, state)
    return Chart(planner.model, plan, nodes)


def _with_states(model: Model, nodes: list[Node]) -> Iterator[tuple[Node, State]]:
    """Each node that is not a verdict, with the state on one of the ways to it."""
    states = {0: State.given(model, {})}
    for number, node in enumerate(nodes):
        state = states.pop(number)
        if node.question:
            for arrow in node.arrows:
                answer = next(members(arrow.answers))
                states[arrow.target] = state.after(node.question.index, answer)
        if node.status is None:
            yield node, state


def _add_findings(node: Node, state: State) -> None:
    """A guess waits while a rule could still be proven, since rules outrank signs."""
    model = state.model
    if model.kb.unheeded:
        proven = stopping.proven(model, state.known, state.live)
        node.red_flags = [each for each in model.kb.unheeded if each.index in proven]
    if model.kb.weighs and not node.question and (model.stops_early or not state.unproven):
        node.classes = [model.classes[index] for index in state.guess.classes]
        node.confidence = 1 - state.risk(state.guess)[0]


def depth_notes(chart: Chart, depth: int | None) -> list[str]:
    """A node that is cut short above the depth means that the work allowed for a plan ran out."""
    levels = [0] * len(chart.nodes)
    for number, node in enumerate(chart.nodes):
        for arrow in node.arrows:
            levels[arrow.target] = max(levels[arrow.target], levels[number] + 1)
    early = [
        node.probability
        for node, level in zip(chart.nodes, levels, strict=True)
        if (depth is None or level < depth) and not node.question and not node.status
    ]
    if not early:
        return []
    extent = "whole" if depth is None else f"{counted(depth, 'question')} deep everywhere"
    return [
        f"The plan is too large to export {extent}. Its least likely "
        f'branches, which hold {percent(sum(early))} of the cases, end sooner in "{CUT_SHORT}".'
    ]


def _leads(graph: "DiGraph[int]", name: int, kb: KnowledgeBase) -> list[tuple[int, int]]:
    """The mask and the target of each edge, in the order of the question's answers."""
    leads = [
        (sum(kb.steps[graph.nodes[name]["question"]].masks[a] for a in edge["answers"]), target)
        for target, edge in graph[name].items()
    ]
    return sorted(leads, key=lambda lead: lead[0] & -lead[0])


def _reading_order(graph: "DiGraph[int]", kb: KnowledgeBase) -> list[int]:
    """Depth first, as keys are printed; a shared node waits for the last way to it."""
    waiting = dict(graph.in_degree)
    order, stack = [], [0]
    while stack:
        order.append(name := stack.pop())
        for _, target in reversed(_leads(graph, name, kb)):
            waiting[target] -= 1
            if not waiting[target]:
                stack.append(target)
    return order


def _node(graph: "DiGraph[int]", name: int, numbers: dict[int, int], kb: KnowledgeBase) -> Node:
    facts = graph.nodes[name]
    if facts["question"] is not None:
        arrows = [
            Arrow(mask, graph[name][target]["probability"], numbers[target])
            for mask, target in _leads(graph, name, kb)
        ]
        return Node(facts["probability"], kb.steps[facts["question"]], facts["cost"], arrows)
    return Node(
        facts["probability"],
        status=facts.get("status"),
        classes=[kb.classes[each] for each in facts.get("classes", ())],
        confidence=facts.get("confidence", 1),
    )
