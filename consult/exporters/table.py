"""The canonical matrix as a CSV table, which the importer reads back to the same verdicts."""

import csv
import io
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from consult.errors import ConsultError
from consult.importers.keys.media import is_picture
from consult.importers.reading import Reading
from consult.importers.tables import read_table, words
from consult.importers.tables.body import FOOTNOTE
from consult.importers.tables.bounds import bound_in
from consult.importers.tables.columns import read_column
from consult.importers.tables.grid import CellError, Grid, guarded, named, tidy
from consult.importers.tables.numbers import Numbers, is_usual_unit
from consult.importers.tables.qualifiers import stated_chance
from consult.importers.tables.repairs import NO_FIX
from consult.importers.tables.roles import address_in, are_names, may_have_role
from consult.importers.tables.words import fold, in_quotes, is_quoted, keyword
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.intervals import show_number
from consult.knowledge.matrix import Matrix
from consult.knowledge.questions import Question, members

_RESERVED_CLASSES = words.COST_LABELS | words.TOTAL_LABELS | {"", "unit", "units", "class"}


def to_csv(kb: KnowledgeBase) -> tuple[str, list[str]]:
    """The table, and a sentence on each thing that it could not carry."""
    matrix = Matrix(kb)
    headers = _names(kb.questions, _is_reserved_header)
    columns = {"class": _class_cells(kb, matrix)} | _weight_columns(kb, matrix)
    costs = ["cost", *[""] * (len(columns) - 1)]
    blank_row = matrix.ruled if kb.otherwise else None
    unnamed = []
    for question in kb.questions.values():
        masks = [kb.space.cell(cube, question.index) & question.any_answer for cube in matrix.cubes]
        cells, complete = _cells(question, masks, blank_row)
        columns[headers[question.id]] = cells
        costs.append(show_number(question.cost))
        unnamed += [] if complete else [question.id]
    for header, cells in _class_columns(kb).items():
        if any(cells):
            columns[header] = [cells[index] for index in matrix.class_of]
            costs.append("")
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    if kb.questions:
        _mark_blank_rows(rows[1:], rows[0].index(next(iter(headers.values()))), blank_row)
    if any(question.cost != 1 for question in kb.questions.values()):
        rows.append(costs)
    return _plainest(rows, headers), list(_losses(kb, matrix, unnamed))


def _mark_blank_rows(rows: list[list[str]], first_question: int, otherwise: int | None) -> None:
    for number, row in enumerate(rows):
        if number == otherwise:
            row[first_question] = words.OTHERWISE
        elif not any(row[1:]):
            row[first_question] = "?"  # A name alone might pass for a heading.


def _plainest(rows: list[list[str]], headers: dict[str, str]) -> str:
    """A header such as "symptom" keeps its quotes only if these very cells need them."""
    text = _as_text(rows)
    ids = {header: name for name, header in headers.items() if header != name}
    if ids:
        plain = _as_text([[ids.get(cell, cell) for cell in rows[0]], *rows[1:]])
        with suppress(ConsultError):
            if _meaning(plain) == _meaning(text):
                return plain
    return text


def _meaning(text: str) -> object:
    imported = read_table(text.encode(errors="replace"), Path("matrix.csv"), Reading())
    return imported.document, len(imported.doubts)


def _as_text(rows: list[list[str]]) -> str:
    safe = {cell: guarded(" ".join(cell.split())) for cell in {c for row in rows for c in row}}
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(map(safe.__getitem__, row) for row in rows)
    text = stream.getvalue()
    return text if text.isascii() else f"\ufeff{text}"  # Without the mark, Excel reads a code page.


def _is_reserved_header(name: str) -> bool:
    heads_classes = keyword(name) in words.CLASS_HEADERS[0]
    return (
        heads_classes
        or may_have_role(name)
        or words.is_feature_header(name)
        or bool(bound_in(name))
    )


def _is_reserved_answer(text: str) -> bool:
    shown = is_picture(text) or address_in(text)
    return text == words.OTHERWISE or stated_chance(text) is not None or bool(shown)


def _is_reserved_class(name: str) -> bool:
    return keyword(name) in _RESERVED_CLASSES or bool(FOOTNOTE.match(name))


def _names(ids: Iterable[str], reserved: Callable[[str], bool]) -> dict[str, str]:
    """Each id as a cell: in quotes, where the importer would make something else of it."""
    alike = Counter(map(fold, ids))
    return {
        name: in_quotes(name)
        if reserved(name) or is_quoted(name) or alike[fold(name)] > 1 or name == words.OTHERWISE
        else name
        for name in ids
    }


def _class_cells(kb: KnowledgeBase, matrix: Matrix) -> list[str]:
    names = list(_names(kb.classes, _is_reserved_class).values())
    return [names[index] for index in matrix.class_of]


def _class_columns(kb: KnowledgeBase) -> dict[str, list[str]]:
    """What follows the questions, with a cell for each class."""
    fixes = [*map(_sole_repairs(kb).get, kb.classes)]
    return {
        "advice": [each.advice or "" for each in kb.classes.values()],
        "fix": [(each and each.action) or "" for each in fixes],
        "fix cost": [show_number(each.cost) if each else "" for each in fixes],
    }


def _sole_repairs(kb: KnowledgeBase) -> dict[str, Question]:
    """Each class's repair, if a table can hold them all: one a class, and sure to work."""
    repairs = kb.repairs.values()
    pairs = [(name, each) for each in repairs for name in each.fixes]
    plain = all(set(each.fixes.values()) == {1} and not each.only_if for each in repairs)
    texts = {fold(each.action or "").rstrip(".!") for each in repairs}
    distinct = len({text for text in texts - NO_FIX - words.DITTOS if words.is_word(text)}) == len(
        repairs
    )
    return dict(pairs) if plain and distinct and len(dict(pairs)) == len(pairs) else {}


def _weight_columns(kb: KnowledgeBase, matrix: Matrix) -> dict[str, list[str]]:
    """Without a prior column, the importer would count a class's rows."""
    priors = [each.prior for each in kb.classes.values()]
    rows = list(zip(matrix.class_of, matrix.weights.tolist(), strict=True))
    heaviest: dict[int, float] = defaultdict(float)
    for index, weight in rows:
        heaviest[index] = max(heaviest[index], weight)
    weights = [f"{weight / (heaviest[index] or 1):.12g}" for index, weight in rows]
    columns = {}
    if set(priors) != {1} or len(heaviest) < len(rows):
        columns["prior"] = [show_number(priors[index]) for index in matrix.class_of]
    if set(weights) - {"1"}:
        columns["rule weight"] = weights
    return columns


def _cells(question: Question, masks: list[int], blank_row: int | None) -> tuple[list[str], bool]:
    """A question's column, and whether it names every answer. A mask of 0 is n/a."""
    masks = [0 if mask == question.any_answer else mask for mask in masks]
    tested = set(masks) - {0}
    if question.kind == "number":
        texts = _number_texts(question, tested)
        return [texts.get(mask, "") for mask in masks], True
    if question.kind == "yes/no":
        texts = {mask: question.answers[next(members(mask))] for mask in tested}
        blank = "?" if list(texts.values()) == ["yes"] else ""  # Among yeses, a blank is no.
        return [texts.get(mask, blank) for mask in masks], True
    complete = not tested or len({n for mask in tested for n in members(mask)}) == len(
        question.answers
    )
    free = next((n for n, mask in enumerate(masks) if not mask and n != blank_row), None)
    if not complete and free is not None:
        masks[free] = question.any_answer  # It says what a blank says, and names all the answers.
    texts = _choice_texts(question, masks)
    return [texts.get(mask, "") for mask in masks], complete or free is not None


def _number_texts(question: Question, masks: set[int]) -> dict[int, str]:
    if not is_usual_unit(question.unit):
        question = replace(question, unit=None)
    spans = {mask: question.phrases(mask) for mask in masks}
    texts = {mask: "|".join(each) for mask, each in spans.items()}
    if _read_back(texts.values())[0] == "number":
        return texts
    # Small whole numbers alone would be taken for answers to choose from.
    return {mask: "|".join(f"{n}..{n}" for n in each) for mask, each in spans.items()}


def _choice_texts(question: Question, masks: list[int]) -> dict[int, str]:
    cells = {mask: tuple(question.answers[n] for n in members(mask)) for mask in set(masks) - {0}}
    texts = {mask: "|".join(answers) for mask, answers in cells.items()}
    meant = {texts[mask]: answers for mask, answers in cells.items()}
    plain = len(meant) == len(cells) and not any(map(_is_reserved_answer, meant))
    if plain and _read_back(meant) == ("choice", meant) and not are_names(list(meant)):
        return texts
    return {mask: "|".join(map(in_quotes, answers)) for mask, answers in cells.items()}


def _read_back(texts: Iterable[str]) -> tuple[str | None, object]:
    with suppress(CellError):
        column = read_column("", list(texts), Numbers(Grid("", [], separator=","), None))
        return column.kind, column.cells
    return None, None


def _losses(kb: KnowledgeBase, matrix: Matrix, unnamed: list[str]) -> Iterator[str]:
    questions, classes = kb.questions.values(), kb.classes.values()
    if kb.match != "all":
        yield (
            f"Not carried, and verdicts may change: match: {kb.match}. A table gives every class "
            "that fits."
        )
    if kb.document.verify and not kb.otherwise:
        yield "Not carried, and verdicts may change: verify: true. Give --verify with the table."
    if kb.document.error_rate:
        yield "Not carried, and verdicts may change: error_rate. Give --error-rate with the table."
    ids = [*kb.questions, *kb.classes, *(a for each in questions for a in each.answers)]
    rowed = set(matrix.class_of)
    signed = [c.id for c in classes if any(rule.signs for rule in (*c.rules, *c.fallbacks))]
    for what, names in (
        ("signs, so a class without a rule fits nearly every case", signed),
        ("repairs, so it ends at a verdict", [] if _sole_repairs(kb) else list(kb.repairs)),
        ("only_if, so n/a is now a blank", [each.id for each in questions if each.only_if]),
        ("the error rate", [each.id for each in questions if each.error_rate is not None]),
        ("the error cost", [each.id for each in classes if each.error_cost is not None]),
        ("answers that no rule names", unnamed),
        ("other_answer", [each.id for each in questions if each.other_answer is not None]),
        ("classes that can never fit", [each.id for each in classes if each.index not in rowed]),
        ("spaces and breaks in names", [name for name in ids if tidy(guarded(name)) != name]),
    ):
        if names:
            yield f"Not carried, and verdicts may change: {what}: {named(names)}."
    if lesser := [what for what, used in _trimmings(kb).items() if used]:
        yield f"Not carried, with no effect on verdicts: {', '.join(lesser)}."


def _trimmings(kb: KnowledgeBase) -> dict[str, object]:
    questions, classes = kb.document.questions, kb.classes.values()
    numbers = [entry.number for entry in questions.values() if entry.number]
    return {
        "the description": kb.description,
        "the wording of questions": any(e.ask not in (None, name) for name, e in questions.items()),
        "help": any(each.help for each in kb.steps.values()),
        "the ids of repairs": _sole_repairs(kb),
        "labels": any(each.label != each.id for each in classes)
        or any(isinstance(entry.answers, dict) for entry in questions.values()),
        "frequencies": any(entry.frequencies for entry in questions.values()),
        "the limits of numbers": any(n.whole or (n.min, n.max) != (None, None) for n in numbers),
        "some units": not all(is_usual_unit(n.unit or None) for n in numbers),
        "pictures and links": any(each.images or each.link for each in classes)
        or any(each.images or each.details for each in kb.steps.values()),
        "groups": kb.document.groups,
        "set-ups": kb.document.setups,
        "the names of terms": kb.terms,
        "line breaks in advice": any("\n" in (each.advice or "").strip() for each in classes),
        "notes on rules": any(rule.note for each in classes for rule in each.rules),
        "examples": kb.document.examples,
    }
