"""What `consult plan` prints."""

import heapq
import time
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from consult.errors import listed
from consult.knowledge.base import KnowledgeBase
from consult.planning.planner import Planner
from consult.planning.plans.plan import Plan, make_plan
from consult.terminal.output import say
from consult.terminal.progress import ProgressLine
from consult.wording.figures import amount, percent
from consult.wording.lines import named_answers

_MOST_LINES = 120
_MOST_LINES_WITH_DEPTH = 20_000

Way = tuple[int, ...]
"""The nodes from the start to some node. A shared node is printed once for each way to it."""


class Timed(NamedTuple):
    plan: Plan
    seconds: float


def plan_with_progress(planner: Planner, time_limit: float | None) -> Timed:
    started = time.monotonic()
    with ProgressLine(planner.name) as progress:
        plan = make_plan(planner, time_limit=time_limit, progress=progress)
    return Timed(plan, time.monotonic() - started)


def plan_json(timed: Timed, bounding: Plan) -> dict[str, object]:
    """The lower bound is that of `bounding`, which is the plan that has the best one."""
    plan = timed.plan
    return {
        "strategy": plan.strategy,
        "expected_cost": plan.expected_cost,
        "lower_bound": bounding.lower_bound,
        "optimal": _is_optimal(plan, bounding),
        "estimated": plan.standard_error is not None,
        "standard_error": plan.standard_error,
        "expected_questions": plan.expected_questions,
        "worst_cost": plan.worst_cost,
        "wrong_guess_probability": plan.wrong_guess_probability,
        "expected_loss": plan.expected_loss,
        "seconds": round(timed.seconds, 3),
    }


def show_plan(kb: KnowledgeBase, plan: Plan, depth: int | None) -> None:
    opened = _ways_to_open(plan, depth)
    lines = list(_tree(kb, plan, opened))
    for line, _ in lines:
        say(line)
    if not all(whole for _, whole in lines):
        say('Only the top of the plan is shown. For more, use --depth N or "consult export".')
    say()
    say(f"Strategy: {plan.strategy}")
    if plan.standard_error is None:
        say(f"Expected cost: {plan.expected_cost:.6g} (worst case {plan.worst_cost:.6g})")
    else:
        say(f"Expected cost: about {_cost(plan)} (worst case seen {plan.worst_cost:.6g})")
        say("  That is an estimate, with its standard error: the plan is too large to unroll.")
    say(f"Expected questions{' and repairs' * bool(kb.repairs)}: {plan.expected_questions:.4g}")
    if plan.wrong_guess_probability:
        say(f"Chance of a wrong guess: {100 * plan.wrong_guess_probability:.3g}%")
    if plan.expected_loss:
        say(f"Expected loss: {plan.expected_loss:.6g} (with the cost, {_total(plan):.6g})")
    say(f"Lower bound: {plan.lower_bound:.6g}{_gap(plan)}")


def show_comparison(plans: list[Timed], bounding: Plan) -> None:
    guessing = any(plan.wrong_guess_probability for plan, _ in plans)
    rows = [["strategy", "expected cost", "worst case", "seconds"]]
    rows[0] += ["wrong guess", "cost + loss"] * guessing + [""]
    for plan, seconds in plans:
        row = [plan.strategy, _cost(plan), f"{plan.worst_cost:.6g}", f"{seconds:.2f}"]
        row += [f"{plan.wrong_guess_probability:.2%}", f"{_total(plan):.6g}"] * guessing
        rows.append([*row, "optimal" * _is_optimal(plan, bounding)])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        say("  ".join(map(str.ljust, row, widths)).rstrip())
    say(f"Lower bound: {bounding.lower_bound:.6g}")
    if any(plan.standard_error is not None for plan, _ in plans):
        say("+/- marks an estimate, with its standard error. Its worst case is the worst seen.")


def _total(plan: Plan) -> float:
    return plan.expected_cost + plan.expected_loss


def _is_optimal(plan: Plan, bounding: Plan) -> bool:
    return plan.standard_error is None and _total(plan) <= bounding.lower_bound * (1 + 1e-8)


def _cost(plan: Plan) -> str:
    if plan.standard_error is None:
        return f"{plan.expected_cost:.6g}"
    return f"{plan.expected_cost:.4g} +/- {plan.standard_error:.2g}"


def _gap(plan: Plan) -> str:
    if plan.optimal:
        return ", so this plan is optimal"
    if _total(plan) > 2 * plan.lower_bound or plan.standard_error is not None:
        return ""
    return f", so this plan is at most {_total(plan) / plan.lower_bound - 1:.2%} above optimal"


def _ways_to_open(plan: Plan, depth: int | None) -> set[Way]:
    """The likeliest ways whose questions' answers fit the lines."""
    graph = plan.graph
    room = _MOST_LINES if depth is None else _MOST_LINES_WITH_DEPTH
    opened: set[Way] = set()
    queue: list[tuple[float, Way]] = [(-1.0, (0,))]
    while queue and room > 0:
        rank, way = heapq.heappop(queue)
        opened.add(way)
        room -= len(graph[way[-1]])
        if depth is None or len(way) < depth:
            for node, edge in graph[way[-1]].items():
                heapq.heappush(queue, (rank * edge["probability"], (*way, node)))
    return opened


def _tree(kb: KnowledgeBase, plan: Plan, opened: set[Way]) -> Iterator[tuple[str, bool]]:
    """Each line, and whether all that follows from it is shown."""
    graph = plan.graph
    stack: list[tuple[Way, str]] = [((0,), "")]
    while stack:
        way, lead = stack.pop()
        node = graph.nodes[way[-1]]
        whole = "status" in node or (node["question"] is not None and way in opened)
        text = " ".join(f"{lead} {_node_text(kb, node)} {'' if whole else '...'}".split())
        yield "  " * (len(way) - 1) + text, whole
        if whole and node["question"] is not None:
            question = kb.steps[node["question"]]
            for following, edge in reversed(list(graph[way[-1]].items())):
                answers = named_answers(question, edge["answers"])
                stack.append(((*way, following), f"{answers} ({percent(edge['probability'])}):"))


def _node_text(kb: KnowledgeBase, node: Mapping[str, Any]) -> str:
    if node["question"] is not None:
        question = kb.steps[node["question"]]
        return f"{question.ask} [{question.id}, cost {amount(node['cost'])}]"
    if "status" not in node:
        return ""
    classes = listed([kb.classes[name].label for name in node["classes"]]) or "no match"
    if node["status"] == "fixed":
        return f"=> fixed: {classes}"
    if node["status"] == "guessed":
        return f"=> guess: {classes} ({percent(node['confidence'])} sure)"
    return "=> undecided" if node["status"] == "undecided" else f"=> {classes}"
