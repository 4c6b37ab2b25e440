"""How strongly each answer speaks for a class or against it, where signs weigh the answers."""

from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from consult.inference.model import Model
from consult.knowledge.base import Class
from consult.knowledge.matrix import Flags, Floats
from consult.knowledge.questions import Question, members
from consult.knowledge.replies import Answer

_SELDOM = 0.05
"""A class explains the answers badly if fewer of its own cases would fit it as badly."""
_STEPS_PER_BIT, _MOST_BITS = 8, 30

_Surprise = tuple[list[int], Floats | None]
"""The steps of surprise at each answer; and the chance of each number of steps, if not always 0."""
_SURPRISES: WeakKeyDictionary[Model, dict[int, dict[int, _Surprise]]] = WeakKeyDictionary()
"""By row and question. A batch of cases needs the same ones again and again."""


class Weight(NamedTuple):
    """The chance of an answer for a class, and for what that class is compared with."""

    answer: Answer
    own: float
    other: float

    @property
    def ratio(self) -> float:
        """The likelihood ratio: above 1, the answer speaks for the class."""
        return max(self.own, 1e-12) / max(self.other, 1e-12)


def weights_for(
    model: Model, answers: list[Answer], subject: Class, rival: Class | None
) -> tuple[Weight, ...]:
    """Against one rival, or else all the other classes by their priors. The strongest for the
    class come first, and the strongest against it last."""
    own = model.matrix.classes == subject.index
    others = ~own if rival is None else model.matrix.classes == rival.index
    if not ((model.signed or model.repairs) and own.any() and others.any()):
        return ()
    mine, theirs = (_mean(model, rows) for rows in (own, others))
    found = [
        Weight(answer, *(_chance(model, answer, chances) for chances in (mine, theirs)))
        for answer in _weighed(model, answers)
    ]
    return tuple(sorted(found, key=lambda weight: -weight.ratio))


def chances_for(model: Model, subject: Class, question: Question) -> list[float]:
    """The chance of each true answer, when the class is the true one."""
    rows = model.matrix.classes == subject.index
    table = model.likelihoods.true[rows, model.matrix.columns(question.index)]
    return list(np.average(table, axis=0, weights=model.matrix.weights[rows]).tolist())


def fits_badly(model: Model, answers: list[Answer], subject: Class) -> bool:
    """Whether the answers are, together, unusual for every row of a class that has signs."""
    rows = (model.matrix.classes == subject.index).nonzero()[0].tolist()
    if not any(model.matrix.signs[row] for row in rows):
        return False
    single = [answer for answer in answers if answer.mask]
    return all(_as_unusual(model, single, row) < _SELDOM * (1 - 1e-9) for row in rows)


def _as_unusual(model: Model, answers: list[Answer], row: int) -> float:
    """The share of the row's cases whose answers to these questions are at most as probable."""
    known = _SURPRISES.setdefault(model, {}).setdefault(row, {})
    spreads, observed = [], 0
    for answer in answers:
        if (question := answer.question.index) not in known:
            known[question] = _surprise(model, row, question)
        steps, spread = known[question]
        if answer.mask.bit_count() > 1:
            observed += min(steps[each] for each in members(answer.mask))
        else:
            observed += steps[answer.mask.bit_length() - 1]
        if spread is not None:
            spreads.append(spread)
    likelier = np.ones(1)  # The cases that have met fewer steps of surprise, by how many.
    for spread in spreads if observed else ():
        likelier = np.convolve(likelier, spread[:observed])[:observed]
    return 1 - float(likelier[:observed].sum())


def _surprise(model: Model, row: int, question: int) -> _Surprise:
    chances = model.likelihoods.of_question(np.array([row]), question)[0]
    bits = -np.log2(np.maximum(chances / chances.max(), 2.0**-_MOST_BITS))
    steps = (bits * _STEPS_PER_BIT).round().astype(int)
    spread = np.bincount(steps[chances > 0], chances[chances > 0]).astype(float)
    return steps.tolist(), spread if len(spread) > 1 else None


def _weighed(model: Model, answers: list[Answer]) -> Iterator[Answer]:
    for answer in answers:
        question = answer.question
        if answer.mask and (model.kb.weighs or question.fixes or question.index in model.signed):
            yield answer


def _mean(model: Model, rows: Flags) -> Floats:
    weights = model.matrix.weights * rows
    mean: Floats = weights @ model.likelihoods.heard / weights.sum()
    return mean


def _chance(model: Model, answer: Answer, chances: Floats) -> float:
    return float(
        chances[model.matrix.columns(answer.question.index)][[*members(answer.mask)]].sum()
    )
