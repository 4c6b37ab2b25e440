"""From a matrix to a document: equal rows become one rule, and their number its weight."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import compress
from pathlib import Path
from typing import Any

from consult.errors import counted
from consult.importers.tables.columns import Cell, Column
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import MAX_AMOUNT, Matrix
from consult.importers.tables.numbers import is_cell
from consult.importers.tables.repairs import repairs_of
from consult.importers.tables.signs import RowSigns
from consult.importers.tables.size import most_rows, too_many_rows
from consult.importers.tables.trimmings import groups_of, illustrations_of
from consult.knowledge.compiling.expressions import quote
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
    rows = _written_rows(matrix)
    _check_size(matrix, rows)
    members = defaultdict(list)
    for index, name in enumerate(matrix.classes):
        members[name].append(index)
    weights = {
        n: w for each in members.values() for n, w in zip(each, _weights(matrix, each), strict=True)
    }
    signs = RowSigns(matrix)
    classes = _classes(matrix, members, rows, weights, signs)
    groups, group_of = groups_of(matrix)
    questions = {
        name: _question(
            column,
            cost=matrix.costs.get(name, 1),
            group=group_of.get(name),
            frequencies=signs.frequencies(name),
        )
        for name, column in matrix.questions.items()
    }
    return Document(
        title=Path(matrix.grid.file).stem,
        groups=groups,
        questions=questions,
        classes=classes,
        repairs=repairs_of(matrix, weights),
    )


def _classes(
    matrix: Matrix,
    members: dict[str, list[int]],
    rows: list[tuple[_Written, ...]],
    weights: Mapping[int, float],
    signs: RowSigns,
) -> dict[str, ClassEntry]:
    priors, advice = _priors(matrix, members), matrix.cells_for("advice")
    conditions, illustrations = _Conditions(matrix), illustrations_of(matrix, members)
    classes = {}
    for name, indices in members.items():
        alike = defaultdict(list)
        for n in indices:
            alike[rows[n], signs.texts[n]].append(n)
        rules = [
            RuleEntry(
                when=None if signs.stand_alone else conditions.of(row),
                signs=signs.of(each[0]),
                weight=min(sum(map(weights.__getitem__, each)), MAX_AMOUNT),
            )
            for (row, _), each in alike.items()
        ]
        told = " ".join(dict.fromkeys(filter(None, (advice[n] for n in indices))))
        meaning: dict[str, Any] = {"otherwise": True} if name == matrix.otherwise else _rules(rules)
        classes[name] = ClassEntry(
            prior=priors[name], advice=told or None, **meaning, **illustrations[name]
        )
    blank = [name for name, row in zip(matrix.classes, rows, strict=True) if not any(row)]
    blank = [name for name in dict.fromkeys(blank) if name != matrix.otherwise]
    if blank and not signs.stand_alone:
        matrix.grid.notes.append(f"A row without answers fits every case: {named(blank)}.")
    return classes


def _written_rows(matrix: Matrix) -> list[tuple[_Written, ...]]:
    columns = []
    for name, column in matrix.questions.items():
        written = {text: _written(cell) for text, cell in column.cells.items()}
        columns.append(map(written.__getitem__, matrix.texts[name]))
    return list(zip(*columns, strict=True)) or [()] * len(matrix.rows)


def _check_size(matrix: Matrix, rows: list[tuple[_Written, ...]]) -> None:
    answers = {
        name: len(column.answers) or len(set(column.cells.values()))
        for name, column in matrix.questions.items()
    }
    most = most_rows(answers)
    if len(rows) > most and len(set(zip(matrix.classes, rows, strict=True))) > most:
        raise too_many_rows(matrix.grid, answers)


def _question(column: Column, **keys: Any) -> QuestionEntry:
    if column.kind == "number":
        return QuestionEntry(number=NumberEntry(unit=column.unit), ask_last=column.ask_last, **keys)
    answers: Any = column.answers if column.kind == "choice" else column.labels or None
    return QuestionEntry(answers=answers, ask_last=column.ask_last, **keys)


def _rules(rules: list[RuleEntry]) -> dict[str, Any]:
    """The shortest way to give a class these rules."""
    if len(rules) == 1:
        return {"when": rules[0].when, "signs": rules[0].signs}
    if len({rule.weight for rule in rules}) > 1 or any(rule.signs is not None for rule in rules):
        return {"rules": rules}
    return {"when": [rule.when for rule in rules]}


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
    return dict.fromkeys(lacking, min(MAX_AMOUNT, sum(given.values()) / len(given))) | given


class _Conditions:
    """Writes a row as a mapping, or as an expression if a mapping cannot state one of its cells."""

    def __init__(self, matrix: Matrix) -> None:
        self.questions = matrix.questions
        cells = {cell for column in matrix.questions.values() for cell in column.cells.values()}
        self.plain_data = {w: w if isinstance(w, str) else list(w) for w in map(_written, cells)}
        self.unfit = {
            _written(cell)
            for cell in cells
            if any(isinstance(part, Interval) and not is_cell(part) for part in cell)
        }

    def of(self, row: tuple[_Written, ...]) -> WrittenCondition:
        pairs = zip(self.questions, map(self.plain_data.__getitem__, row), strict=True)
        cells = dict(compress(pairs, row))
        if not self.unfit or self.unfit.isdisjoint(row):
            return cells
        return " and ".join(
            self._test(name, [cell] if isinstance(cell, str) else cell)
            for name, cell in cells.items()
        )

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
