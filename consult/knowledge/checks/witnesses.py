"""A concrete case that shows a finding to be real."""

from typing import NamedTuple

from consult.knowledge.questions import Question
from consult.knowledge.space import Cube, SearchTooLongError, Space


class Witness(NamedTuple):
    case: dict[str, str | float]
    """An answer to every question that applies."""
    essential: list[str]
    """The questions on which the finding rests. The others could be answered in any way."""


def witness_in(space: Space, cases: Cube) -> Witness | None:
    """One real case in the cube; None if it is too hard to pick out."""
    try:
        found = space.find(cases)
    except SearchTooLongError:
        return None
    one = space.one_case(found)
    witness = Witness({}, [])
    for question in space.questions:
        if (mask := space.cell(one, question.index)) != question.not_applicable:
            witness.case[question.id] = _answer(question, mask.bit_length() - 1)
            if question.any_answer & ~space.cell(found, question.index):
                witness.essential.append(question.id)
    return witness


def _answer(question: Question, number: int) -> str | float:
    if question.kind != "number":
        return question.answers[number]
    value = float(question.intervals[number].example())
    return int(value) if value.is_integer() and abs(value) < 1e15 else value
