"""From a matrix to a document: equal rows become one rule, and their number its weight."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from consult.formats.tables.columns import Cell, Column
from consult.formats.tables.grid import counted, named
from consult.formats.tables.matrix import MAX_AMOUNT, Matrix
from consult.formats.tables.numbers import is_cell
from consult.knowledge.expressions import quote
from consult.knowledge.intervals import Interval
from consult.knowledge.schema import (
    ClassEntry,
    Document,
    NumberEntry,
    QuestionEntry,
    RuleEntry,
    WrittenCondition,
)

_Written = str | tuple[str, ...]
"""A cell as format 1 has it. Empty allows any answer."""


def document_of(matrix: Matrix) -> Document:
    """The knowledge base that the matrix describes."""
    columns = [
        map(
            {text: _written(cell) for text, cell in column.cells.items()}.__getitem__,
            matrix.texts[name],
        )
        for name, column in matrix.questions.items()
    ]
    rows = list(zip(*columns, strict=True))
    members = defaultdict(list)
    for index, name in enumerate(matrix.classes):
        members[name].append(index)
    priors = _priors(matrix, members)
    conditions = _Conditions(matrix)
    classes = {}
    for name, indices in members.items():
        weights: dict[tuple[_Written, ...], float] = defaultdict(float)
        for index, weight in zip(indices, _weights(matrix, indices), strict=True):
            weights[rows[index]] += weight
        rules = [(conditions.of(row), min(weight, MAX_AMOUNT)) for row, weight in weights.items()]
        advice = " ".join(dict.fromkeys(filter(None, (matrix.advice[n] for n in indices))))
        classes[name] = _class(rules, priors[name], advice or None)
    if matrix.otherwise is not None:
        entry = classes[matrix.otherwise]
        classes[matrix.otherwise] = ClassEntry(
            prior=entry.prior, advice=entry.advice, otherwise=True
        )
    blank = [name for name, row in zip(matrix.classes, rows, strict=True) if not any(row)]
    if blank := [name for name in dict.fromkeys(blank) if name != matrix.otherwise]:
        matrix.grid.notes.append(f"A row without answers fits every case: {named(blank)}.")
    questions = {
        name: _question(column, matrix.costs.get(name, 1))
        for name, column in matrix.questions.items()
    }
    return Document(title=Path(matrix.grid.file).stem, questions=questions, classes=classes)


def _question(column: Column, cost: float) -> QuestionEntry:
    if column.kind == "number":
        return QuestionEntry(cost=cost, number=NumberEntry(unit=column.unit))
    return QuestionEntry(cost=cost, answers=column.answers if column.kind == "choice" else None)


def _class(
    rules: list[tuple[WrittenCondition, float]], prior: float, advice: str | None
) -> ClassEntry:
    if len({weight for _, weight in rules}) > 1:
        weighted = [RuleEntry(when=when, weight=weight) for when, weight in rules]
        return ClassEntry(prior=prior, advice=advice, rules=weighted)
    when = rules[0][0] if len(rules) == 1 else [when for when, _ in rules]
    return ClassEntry(prior=prior, advice=advice, when=when)


def _written(cell: Cell) -> _Written:
    return str(cell[0]) if len(cell) == 1 and cell[0] else tuple(map(str, cell))


def _weights(matrix: Matrix, indices: Sequence[int]) -> list[float]:
    """How much each row of a class counts. Priors that differ within it are the rows' own."""
    by_prior = len({matrix.priors[n] for n in indices} - {None}) > 1
    amounts = [(matrix.priors if by_prior else matrix.counts)[n] for n in indices]
    return [1 if amount is None else amount for amount in amounts]


def _priors(matrix: Matrix, members: dict[str, list[int]]) -> dict[str, float]:
    given = {}
    for name, indices in members.items():
        stated = [prior for n in indices if (prior := matrix.priors[n]) is not None]
        if stated:
            given[name] = min(MAX_AMOUNT, stated[0] if len(set(stated)) == 1 else sum(stated))
    if not given:
        if len(members) < len(matrix.classes):
            matrix.grid.notes.append(
                f"Each row is a case: the {counted(len(matrix.classes), 'row')} give the priors "
                "and the weights."
            )
        return {
            name: min(MAX_AMOUNT, sum(_weights(matrix, each))) for name, each in members.items()
        }
    if lacking := [name for name in members if name not in given]:
        matrix.grid.notes.append(f"A class without a prior gets the mean one: {named(lacking)}.")
    return dict.fromkeys(lacking, min(MAX_AMOUNT, fmean(given.values()))) | given


class _Conditions:
    """Writes a row as a mapping, or as an expression if a mapping cannot state one of its cells."""

    def __init__(self, matrix: Matrix) -> None:
        self.questions = matrix.questions
        self.open_ended = {
            str(part)
            for column in matrix.questions.values()
            for cell in column.cells.values()
            for part in cell
            if isinstance(part, Interval) and not is_cell(part)
        }
        self.plain = not self.open_ended and all(
            len(cell) == 1 and cell[0]
            for column in matrix.questions.values()
            for cell in column.cells.values()
        )

    def of(self, row: tuple[_Written, ...]) -> WrittenCondition:
        pairs = zip(self.questions, row, strict=True)
        if self.plain:
            return dict(pairs)
        cells = {name: cell if type(cell) is str else list(cell) for name, cell in pairs if cell}
        if not self.open_ended:
            return cells
        parts = {name: [cell] if isinstance(cell, str) else cell for name, cell in cells.items()}
        if all(map(self.open_ended.isdisjoint, parts.values())):
            return cells
        return " and ".join(self._test(name, each) for name, each in parts.items())

    def _test(self, name: str, parts: list[str]) -> str:
        subject = quote(name)
        if self.questions[name].kind != "number":
            return f"{subject} in [{', '.join(map(quote, parts))}]"
        spans = [
            ">= {} and <= {}".format(*part.split("..")) if ".." in part else part for part in parts
        ]
        bounds = [[b if b[0] in "<>" else f"== {b}" for b in span.split(" and ")] for span in spans]
        tests = [" and ".join(f"{subject} {bound}" for bound in each) for each in bounds]
        return tests[0] if len(tests) == 1 else f"({' or '.join(tests)})"
