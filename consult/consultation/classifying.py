"""Consultations whose answers are looked up, not asked."""

from collections.abc import Iterable, Mapping

from consult.consultation.position import Position, Verdict
from consult.errors import ConsultError, Problem
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.questions import Question
from consult.knowledge.replies import UNKNOWN, Answer, read_answer
from consult.planning.planner import Planner

_MOST_PROBLEMS = 20


def read_cells(
    kb: KnowledgeBase, rows: Iterable[tuple[int, Mapping[str, str]]], file: str
) -> list[dict[str, Answer]]:
    """The answers in each row, given with its line. One error names every cell that is none."""
    known: dict[tuple[str, str], Answer] = {}
    problems = []
    cases = []
    for line, cells in rows:
        for name, text in cells.items() - known.keys():
            try:
                known[name, text] = _read_cell(kb.questions[name], text)
            except ConsultError as error:
                problems.append(Problem(str(error), file, line))
                known[name, text] = read_answer(kb.questions[name], UNKNOWN)
        cases.append({cell[0]: known[cell] for cell in cells.items()})
    if problems:
        problems.sort(key=lambda problem: (problem.line, problem.message))
        raise ConsultError.of(problems[:_MOST_PROBLEMS])
    return cases


def _read_cell(question: Question, text: str) -> Answer:
    """n/a needs no reading: if it is true, the question is never asked."""
    inapplicable = text.lower() == NOT_APPLICABLE and text not in question.masks
    return read_answer(question, UNKNOWN if inapplicable else text)


def classify(planner: Planner, case: Mapping[str, Answer]) -> Position:
    """Where the consultation ends."""
    return finish(Position(planner), case)[0]


def finish(position: Position, case: Mapping[str, Answer]) -> tuple[Position, Verdict]:
    while (verdict := position.verdict) is None:
        position = answer_next(position, case)
    return position, verdict


def answer_next(position: Position, case: Mapping[str, Answer]) -> Position:
    """An answer that the case lacks is "I don't know"."""
    question = position.question
    assert question is not None
    return position.answering(case.get(question.id) or read_answer(question, UNKNOWN))
