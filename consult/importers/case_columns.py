"""From the cells of cases to answers. There may be millions of cells, but few different ones."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from consult.errors import ConsultError, Problem
from consult.importers.case_sample import shape_of
from consult.importers.cases import Case, CaseReader
from consult.importers.tables.delimited import Record
from consult.importers.tables.grid import Row, tidy
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.intervals import show_number
from consult.knowledge.questions import Question
from consult.knowledge.replies import UNKNOWN, Answer, read_answer

_MOST_PROBLEMS = 20
_MOST_TEXTS = 5_000
"""How many a column remembers from one block of rows to the next."""
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,20})(?:[.,][0-9]{1,30})?")


class Answered(NamedTuple):
    line: int
    answers: dict[str, Answer]
    """By question id. One that is missing is "I don't know"."""
    expected: str | None


def answers_of(cases: Iterable[Case], kb: KnowledgeBase, file: str) -> list[Answered]:
    """One error names every cell that is no answer, at the first line that has it."""
    known: dict[tuple[str, str], Answer] = {}
    problems, answered = [], []
    for line, cells, expected in cases:
        for name, text in sorted(cells.items() - known.keys()):
            try:
                known[name, text] = _read(kb.steps[name], text)
            except ConsultError as error:
                problems.append(Problem(str(error), file, line))
                known[name, text] = read_answer(kb.steps[name], UNKNOWN)
        answered.append(Answered(line, {cell[0]: known[cell] for cell in cells.items()}, expected))
    if problems:
        raise ConsultError.of(problems[:_MOST_PROBLEMS])
    return answered


def _read(question: Question, reply: str) -> Answer:
    """n/a needs no reading: if it is true, the question is never asked."""
    inapplicable = reply.lower() == NOT_APPLICABLE and reply not in question.masks
    return read_answer(question, UNKNOWN if inapplicable or not reply else reply)


class Column(dict[str, Answer]):
    """The answer for each text as it was written. A `KeyError` means that it must `learn` first."""

    def __init__(self, reader: CaseReader, name: str) -> None:
        self._index = reader.columns[name]
        self._reader, self._question = reader, reader.kb.steps[name]
        self._ends = [piece.end for piece in self._question.intervals]
        self._plain = self._plain_shapes()

    def __missing__(self, text: str) -> Answer:
        """A measurement may be different in every row, and so has a short cut."""
        if shape_of(text) in self._plain:
            question, number = self._question, float(text.replace(",", "."))
            at = bisect_right(self._ends, (number, False))
            within = at < len(self._ends) and question.intervals[at].start <= (number, False)
            if within and (number.is_integer() or not question.whole):
                answer = self[text] = Answer(question, (show_number(number),), 1 << at)
                return answer
        raise KeyError(text)

    def knows(self, cells: list[str]) -> bool:
        with suppress(KeyError):
            return bool(self[cells[self._index]])
        return False

    def learn(self, records: list[Record]) -> None:
        """Read the texts that are new. Raises `ConsultError` at the first that is no answer."""
        rows = self._with_new_texts(records)
        reader, name = self._reader, self._question.id
        replies = reader.replies[name]
        if any(row.cells[self._index] not in replies for row in rows.values()):
            replies = replies | reader.new_replies(name, list(rows.values()))
        for text, row in rows.items():
            try:
                self[text] = _read(self._question, replies[row.cells[self._index]])
            except ConsultError as error:
                raise reader.grid.error(str(error), row) from None

    def trim(self) -> None:
        while len(self) > _MOST_TEXTS:
            self.popitem()

    def _with_new_texts(self, records: list[Record]) -> dict[str, Row]:
        """For each, the first row that has it. Only this column's cell is filled in."""
        rows = {}
        for line, cells in records:
            if (
                (text := cells[self._index]) not in self
                and text not in rows
                and not self.knows(cells)
            ):
                rows[text] = Row(line, [""] * self._index + [tidy(text)], len(cells))
        return rows

    def _plain_shapes(self) -> set[str]:
        """Those of which every text in the sample was a number, and meant just what it says."""
        question, reader = self._question, self._reader
        if question.kind != "number" or reader.units[question.id] not in (None, question.unit):
            return set()
        plain: dict[str, bool] = {}
        for text, reply in reader.replies[question.id].items():
            if _PLAIN_NUMBER.fullmatch(text):
                literal = reply == show_number(float(text.replace(",", ".")))
                plain[shape_of(text)] = literal and plain.get(shape_of(text), True)
        return {shape for shape, literal in plain.items() if literal}
