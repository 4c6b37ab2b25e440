"""What a question is good for, and which questions are best now."""

from typing import NamedTuple

import numpy as np

from consult.consultation.position import Candidate, Position
from consult.inference.state import Branch, State
from consult.inference.stopping import contenders
from consult.knowledge.base import Class
from consult.knowledge.questions import Question
from consult.planning.budget import Budget
from consult.planning.lookahead.repairing import totals_until_fixed
from consult.planning.strategies.entropy import entropy_reductions
from consult.planning.table import Table

_MOST_OUTCOMES = 8


class Outcome(NamedTuple):
    """What would follow from any one of the `answers`, a mask."""

    answers: int
    probability: float
    against: tuple[Class, ...]
    """The candidates that have no rule left with it, most probable first."""
    left: int
    """How many candidates would be left."""
    verdict: tuple[Class, ...] | None
    """The classes that it would settle on, if it would end the consultation for certain."""
    favours: Candidate | None
    """Where answers weigh more than they rule out: the class that would gain most, as it would
    then stand."""


class Price(NamedTuple):
    total: float
    setup: str | None = None
    """The label of its set-up, if it has one."""
    setup_cost: float = 0
    paid: bool = False
    shared_with: tuple[Question, ...] = ()


class Repairing(NamedTuple):
    """Why a repair is worth trying now."""

    chance: float
    classes: tuple[Class, ...]
    """The candidates that it may fix, most probable first."""
    total: float | None
    """The expected cost until it works, beginning with this repair."""
    instead: tuple[Question, float] | None
    """The best question to begin with instead, and that cost then, where that is no less."""


class Purpose(NamedTuple):
    question: Question
    outcomes: tuple[Outcome, ...]
    outcomes_left_out: int
    unexpected: int
    """The mask of the answers that no candidate would give."""
    fallible: bool
    opens: tuple[Question, ...]
    """The questions that are relevant, and wait for this one's answer."""
    price: Price
    repairing: Repairing | None


class Prospect(NamedTuple):
    question: Question
    cost: float
    bits: float
    """The information that its answer is expected to give."""


def purpose_of(position: Position, question: Question) -> Purpose:
    """Of a question that can be asked now."""
    state = position.state
    branches = state.branches(question.index)
    likeliest = sorted(branches, key=lambda branch: -branch.probability)[:_MOST_OUTCOMES]
    return Purpose(
        question,
        tuple(_outcome(position, question, branch) for branch in branches if branch in likeliest),
        len(branches) - len(likeliest),
        question.any_answer & ~sum(branch.answers for branch in branches),
        bool(state.model.rates[question.index]),
        _opened(state, question),
        _price(position, question),
        _repairing(position, question) if question.kind == "repair" else None,
    )


def _repairing(position: Position, repair: Question) -> Repairing:
    state, questions = position.state, position.state.model.questions
    chance = float(state.weights @ state.chances(repair.index)[:, 0])
    classes = tuple(position.kb.classes[n] for n in position.candidates if repair.fixes.get(n))
    totals = totals_until_fixed(state, Budget()) if repair.index in state.repairs else {}
    total = totals.get(repair.index)
    asking = [(questions[q], cost) for q, cost in totals.items() if questions[q].kind != "repair"]
    instead = min(asking, key=lambda pair: pair[1], default=None)
    is_dearer = instead and total is not None and instead[1] >= total
    return Repairing(chance, classes, total, instead if is_dearer else None)


def best_questions(position: Position, most: int | None) -> list[Prospect]:
    """The planner's own choice first; then the others, by information per unit of cost."""
    state = position.state
    if not state.questions or (state.ending and state.ending.status != "guessed"):
        return []
    table = Table(state, Budget(), state.open)
    gains = entropy_reductions(table, Budget())
    prospects = [
        Prospect(state.model.questions[table.questions[n]], float(table.costs[n]), float(gains[n]))
        for n in np.argsort(-table.per_cost(gains), kind="stable").tolist()
    ]
    prospects.sort(key=lambda each: each.question.index in state.postponed)
    return sorted(prospects, key=lambda each: each.question is not position.question)[:most]


def _outcome(position: Position, question: Question, branch: Branch) -> Outcome:
    state, model = position.state, position.planner.model
    column = model.matrix.starts[question.index] + branch.answer
    agreeing = state.rows[model.matrix.part(state.rows, np.array([column]))[:, 0]]
    left = set(model.matrix.classes[agreeing].tolist())
    candidates = (position.kb.classes[name] for name in position.candidates)
    against = tuple(each for each in candidates if each.index not in left)
    after = state.after(question.index, branch.answer)
    ending = after.ending
    settled = ending is not None and ending.is_certain
    return Outcome(
        branch.answers,
        branch.probability,
        against,
        len(contenders(model, after.known, after.live)),
        tuple(model.classes[index] for index in ending.classes) if ending and settled else None,
        _favoured(position, after) if model.may_guess or model.signed else None,
    )


def _favoured(position: Position, after: State) -> Candidate | None:
    gains = (after.posteriors - position.state.posteriors)[:-1].round(9)
    best = int(gains.argmax())
    candidate = Candidate(after.model.classes[best], float(after.posteriors[best]), proven=False)
    return candidate if gains[best] > 0 else None


def _opened(state: State, question: Question) -> tuple[Question, ...]:
    model = state.model
    return tuple(
        model.questions[dependent]
        for dependent in state.relevant
        if question.index in model.prerequisites.get(dependent, ())
        and model.space.cell(state.heard, dependent) & model.questions[dependent].not_applicable
    )


def _price(position: Position, question: Question) -> Price:
    total = position.state.costs[question.index]
    if question.setup is None:
        return Price(total)
    setup = position.kb.document.setups[question.setup]
    siblings = tuple(
        each
        for each in position.kb.steps.values()
        if each.setup == question.setup and each is not question
    )
    paid = question.setup in position.state.paid
    return Price(total, position.kb.setup_label(question.setup), setup.cost, paid, siblings)
