"""A planner's choices unrolled from the start, likeliest states first, with equal states shared."""

import heapq
import math
import random
import statistics
from collections.abc import Hashable
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import NamedTuple

from consult.inference.endings import Ending
from consult.inference.state import Branch, State
from consult.planning import tuning
from consult.planning.budget import Budget, attempt
from consult.planning.planner import Planner


@dataclass
class Step:
    """A state in a plan. With neither a question nor an ending, it has not been unrolled."""

    question: int | None = None
    cost: float = 0
    branches: dict[int, Branch] = field(default_factory=dict)
    """By the number of the step that each leads to."""
    ending: Ending | None = None
    wrong: float = 0
    loss: float = 0
    probability: float = 0
    """The chance that a case comes this way."""


class Figures(NamedTuple):
    """What a plan comes to, on average over the cases unless said otherwise."""

    cost: float
    questions: float
    wrong: float
    loss: float
    worst_cost: float
    """For an estimate, the worst that was seen."""
    standard_error: float | None
    """That of `cost`; None where the figures are exact."""

    @property
    def total(self) -> float:
        return self.cost + self.loss


class Unrolled(NamedTuple):
    steps: list[Step]
    figures: Figures


def work_within(seconds: float) -> float:
    """The work for a plan that should take no longer than this, estimate and all."""
    return min(tuning.PLAN_WORK, seconds * tuning.PLAN_WORK_PER_SECOND)


def unroll(planner: Planner, budget: Budget, work: float, depth: float = math.inf) -> Unrolled:
    """As much of the plan as `work` allows. The rest is estimated from cases drawn with a seed."""
    steps, unopened = _open_up(planner, budget, work, depth)
    return Unrolled(steps, _figures(steps, unopened, planner, budget, work / 2))


def unroll_whole(planner: Planner, budget: Budget, work: float) -> Unrolled | None:
    """The whole plan; None if `work` is not enough."""
    steps, unopened = _open_up(planner, budget, work, math.inf)
    return None if unopened else Unrolled(steps, _figures(steps, unopened, planner, budget, 0))


def _open_up(
    planner: Planner, budget: Budget, work: float, depth: float
) -> tuple[list[Step], dict[int, State]]:
    """The steps, and the states of those that have not been unrolled."""
    steps = [Step()]
    unopened = {0: State.given(planner.model, {})}
    numbers: dict[Hashable, int] = {}
    queue = [(-1.0, 0, 0)]
    limit = budget.spent + work
    while (
        queue
        and len(steps) < tuning.PLAN_STEPS
        and (budget.spent < limit or len(queue) <= tuning.NARROW_PLAN)
    ):
        rank, number, level = heapq.heappop(queue)
        if level >= depth:
            continue
        state, step = unopened.pop(number), steps[number]
        _decide(step, state, planner, budget)
        for branch, after in _following(step, state, budget):
            if (following := numbers.setdefault(after.key, len(steps))) == len(steps):
                steps.append(Step())
                if after.ending:
                    _decide(steps[following], after, planner, budget)
                else:
                    unopened[following] = after
                    heapq.heappush(queue, (rank * branch.probability, following, level + 1))
            answers, chance = step.branches.get(following, (0, 0))
            step.branches[following] = Branch(answers | branch.answers, chance + branch.probability)
    return steps, unopened


def _decide(step: Step, state: State, planner: Planner, budget: Budget) -> None:
    step.question = planner.choose(state, budget).question
    if step.question is None:
        step.ending = state.ending or state.guess
        step.wrong, step.loss = state.risk(step.ending)
    else:
        step.cost = state.costs[step.question]


def _following(step: Step, state: State, budget: Budget) -> list[tuple[Branch, State]]:
    if step.question is None:
        return []
    branches = state.branches(step.question)
    budget.spend(len(branches) * state.work)
    return [(branch, state.after(step.question, branch.answer)) for branch in branches]


def _figures(
    steps: list[Step], unopened: dict[int, State], planner: Planner, budget: Budget, work: float
) -> Figures:
    dearest = _spread(steps)
    totals = [math.fsum(s.probability * _amounts(s)[n] for s in steps) for n in range(4)]
    if not unopened:
        cost, questions, wrong, loss = totals
        return Figures(cost, questions, wrong, loss, max(dearest), None)
    draw = random.Random(0)
    numbers = list(unopened)
    chances = [steps[number].probability for number in numbers]
    starts = (
        draw.choices(numbers, chances, k=tuning.MOST_SAMPLES) if any(chances) else numbers[:1] * 2
    )
    samples = [
        _sample(unopened[start], planner, budget, draw) for start in starts[: tuning.LEAST_SAMPLES]
    ]
    with attempt(budget, work) as part:
        for start in starts[tuning.LEAST_SAMPLES :]:
            samples.append(_sample(unopened[start], planner, part, draw))
    share = sum(chances)
    columns = list(zip(*samples, strict=True))
    cost, questions, wrong, loss = (
        total + share * statistics.fmean(column)
        for total, column in zip(totals, columns, strict=True)
    )
    worst = max(
        *dearest, *(dearest[start] + c for start, c in zip(starts, columns[0], strict=False))
    )
    error = share * statistics.stdev(columns[0]) / math.sqrt(len(samples))
    return Figures(cost, questions, wrong, loss, worst, error)


def _amounts(step: Step) -> tuple[float, float, float, float]:
    return step.cost, step.question is not None, step.wrong, step.loss


def _spread(steps: list[Step]) -> list[float]:
    """Set each step's probability. Return the cost of the dearest way to each."""
    dearest = [0.0] * len(steps)
    steps[0].probability = 1
    leaves_first = TopologicalSorter(
        {n: step.branches for n, step in enumerate(steps)}
    ).static_order()
    for number in reversed(list(leaves_first)):
        step = steps[number]
        for following, branch in step.branches.items():
            steps[following].probability += step.probability * branch.probability
            dearest[following] = max(dearest[following], dearest[number] + step.cost)
    return dearest


def _sample(state: State, planner: Planner, budget: Budget, draw: random.Random) -> list[float]:
    """What one drawn case comes to, from this state on."""
    path = []
    while True:
        path.append(step := Step())
        _decide(step, state, planner, budget)
        if step.question is None:
            return [sum(column) for column in zip(*map(_amounts, path), strict=True)]
        branches = state.branches(step.question)
        (branch,) = draw.choices(branches, [branch.probability for branch in branches])
        budget.spend(state.work)
        state = state.after(step.question, branch.answer)
