"""A concrete case that shows a finding to be real."""

from typing import NamedTuple

from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.questions import Question
from consult.knowledge.space import Cube, SearchTooLongError, Space


class Witness(NamedTuple):
    case: dict[str, str | float]
    """An answer to every question that applies."""
    essential: dict[str, str | float]
    """The answers on which the finding rests. The other questions could have any answer."""


def witness_in(space: Space, cases: Cube) -> Witness | None:
    """One real case in the cube; None if it is too hard to pick out."""
    try:
        found = space.find(cases)
    except SearchTooLongError:
        return None
    one = space.one_case(found)
    witness = Witness({}, {})
    for question in (each for each in space.questions if each.kind != "repair"):
        mask, allowed = space.cell(one, question.index), space.cell(found, question.index)
        answer: str | float = NOT_APPLICABLE
        if mask != question.not_applicable:
            answer = witness.case[question.id] = _answer(question, mask.bit_length() - 1)
        # That a question must apply, or must not, follows from the other essential answers.
        if allowed & question.any_answer not in (0, question.any_answer):
            witness.essential[question.id] = answer
    return witness


def _answer(question: Question, number: int) -> str | float:
    if question.kind != "number":
        return question.answers[number]
    value = float(question.intervals[number].example())
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
