"""What one change did to the other answers."""

from typing import NamedTuple

from consult.consultation.position import Position
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer

Implied = tuple[Question, int]
"""A question, and the mask of the answers that the other answers leave it."""


class SideEffects(NamedTuple):
    set_aside: tuple[Answer, ...]
    returned: tuple[Answer, ...]
    implied: tuple[Implied, ...]


def side_effects(before: Position, after: Position) -> SideEffects:
    """Questions are matched by id, so the knowledge base may have changed in between."""
    was, now = set(before.set_aside), set(after.set_aside)
    known = {(question.id, mask) for question, mask in implied(before)}
    return SideEffects(
        tuple(after.answers[name] for name in after.set_aside if name not in was),
        tuple(answer for name, answer in after.answers.items() if name in was - now),
        tuple(each for each in implied(after) if (each[0].id, each[1]) not in known),
    )


def implied(position: Position) -> list[Implied]:
    """What follows from answers having been given to questions that have an `only_if`."""
    space, heard = position.kb.space, position.state.heard
    found = []
    for index in space.tested(heard):
        question = space.questions[index]
        left = space.cell(heard, index) & question.any_answer
        answer = position.answers.get(question.id)
        if left and left != ((answer and answer.mask) or question.any_answer):
            found.append((question, left))
    return found
