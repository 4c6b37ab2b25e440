"""The questions that tell two classes apart."""

from typing import NamedTuple

from consult.consultation.explanations.evidence import chances_for
from consult.consultation.position import Position
from consult.errors import ConsultError
from consult.inference.model import Model
from consult.knowledge.base import Class
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer
from consult.knowledge.space import Cube, hull

_LEAST_CONTRAST = 0.15


class Contrast(NamedTuple):
    """The answer, as a mask, whose chances for the two classes are furthest apart."""

    answer: int
    one: float
    other: float


class Difference(NamedTuple):
    """`one` and `other` are the masks of the answers that some rule of each class allows."""

    question: Question
    one: int
    other: int
    cost: float
    answer: Answer | None
    contrast: Contrast | None
    """Where signs make some answer much more usual for one of the two."""

    @property
    def decisive(self) -> bool:
        """Whether every answer rules out one of the two."""
        return not self.one & self.other

    @property
    def spent(self) -> bool:
        """Whether it has had an answer that suits both, and so told nothing."""
        return not self.contrast and bool(
            self.answer and self.answer.mask and not self.answer.mask & ~(self.one & self.other)
        )


def differences_between(position: Position, one: Class, other: Class) -> list[Difference]:
    """Decisive ones first; among those, the unanswered and the cheap. Raises `ConsultError`."""
    model, space = position.state.model, position.kb.space
    hulls = [_hull(each) for each in (one, other)]
    contrasts = {q: _contrast(model, one, other, space.questions[q]) for q in model.signed}
    differing = {*space.questions_in(hulls[0] ^ hulls[1]), *filter(contrasts.get, contrasts)}
    found = [
        Difference(
            space.questions[index],
            space.cell(hulls[0], index),
            space.cell(hulls[1], index),
            position.state.costs[index],
            position.answers.get(space.questions[index].id),
            contrasts.get(index),
        )
        for index in sorted(differing)
    ]
    return sorted((each for each in found if not each.spent), key=_rank)


def _hull(subject: Class) -> Cube:
    rules = (*subject.rules, *subject.fallbacks)
    if not (found := hull(cube for rule in rules for cube in rule.cubes)):
        raise ConsultError(f'no case fits {subject.label}. "why not {subject.id}" shows its rules.')
    return found


def _contrast(model: Model, one: Class, other: Class, question: Question) -> Contrast | None:
    pairs = zip(chances_for(model, one, question), chances_for(model, other, question), strict=True)
    contrasts = [Contrast(1 << answer, *pair) for answer, pair in enumerate(pairs)]
    best = max(contrasts, key=lambda each: round(abs(each.one - each.other), 9))
    return best if abs(best.one - best.other) >= _LEAST_CONTRAST else None


def _rank(each: Difference) -> tuple[bool, bool, float, float]:
    gap = abs(each.contrast.one - each.contrast.other) if each.contrast and not each.decisive else 0
    return not each.decisive, bool(each.answer), -gap, each.cost
