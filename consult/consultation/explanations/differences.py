"""The questions that tell two classes apart."""

from typing import NamedTuple

from consult.consultation.position import Position
from consult.errors import ConsultError
from consult.knowledge.base import Class
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer
from consult.knowledge.space import hull


class Difference(NamedTuple):
    """`one` and `other` are the masks of the answers that some rule of each class allows."""

    question: Question
    one: int
    other: int
    cost: float
    answer: Answer | None

    @property
    def decisive(self) -> bool:
        """Whether every answer rules out one of the two."""
        return not self.one & self.other

    @property
    def spent(self) -> bool:
        """Whether it has had an answer that suits both, and so told nothing."""
        return bool(
            self.answer and self.answer.mask and not self.answer.mask & ~(self.one & self.other)
        )


def differences_between(position: Position, one: Class, other: Class) -> list[Difference]:
    """Decisive ones first; among those, the unanswered and the cheap. Raises `ConsultError`."""
    space = position.kb.space
    for each in (one, other):
        if not (each.otherwise or each.cubes):
            raise ConsultError(f'no case fits {each.label}. "why not {each.id}" shows its rules.')
    hulls = [hull(each.cubes) or space.everything for each in (one, other)]
    found = [
        Difference(
            space.questions[index],
            space.cell(hulls[0], index),
            space.cell(hulls[1], index),
            position.state.costs[index],
            position.answers.get(space.questions[index].id),
        )
        for index in space.questions_in(hulls[0] ^ hulls[1])
    ]
    found = [each for each in found if not each.spent]
    return sorted(found, key=lambda each: (not each.decisive, bool(each.answer), each.cost))
