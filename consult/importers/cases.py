"""A table of cases to classify: a row per case, a column per question."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from consult.errors import ConsultError, did_you_mean
from consult.files import read_bytes
from consult.importers.reading import Decimal, Reading, TableSource
from consult.importers.tables.body import clear_body
from consult.importers.tables.grid import Grid, Row, named, tidy
from consult.importers.tables.header import MAX_TITLE_ROWS
from consult.importers.tables.matrix import read_matrix
from consult.importers.tables.numbers import Numbers, unit_in
from consult.importers.tables.opening import main_grid, open_grids
from consult.importers.tables.replying import replies_to
from consult.importers.tables.roles import column_named
from consult.importers.tables.words import distinct_names, fold, keyword, unquoted
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.questions import Question
from consult.knowledge.replies import named_answers, read_answer
from consult.knowledge.units import factor

_MANY_CASES = 5

_Replies = dict[str, dict[str, str]]
"""By question: the reply that each different cell stands for."""


class Case(NamedTuple):
    line: int
    cells: dict[str, str]
    """The text under each question's id, as `read_answer` takes it. Blanks are left out."""
    expected: str | None


class Cases(NamedTuple):
    cases: list[Case]
    notes: list[str]


def read_cases(
    path: Path,
    kb: KnowledgeBase,
    expect: str | None = None,
    *,
    encoding: str | None = None,
    decimal: Decimal | None = None,
) -> Cases:
    """The cases in a table. `expect` is the header of the column of expected classes."""
    data = read_bytes(path)
    if isinstance(kb.source, TableSource) and _has_content(Path(str(kb.source.file)), data):
        reading = kb.source.reading
        return _own_rows(main_grid(open_grids(data, path, reading)), reading, kb, expect)
    question_of = _question_finder(kb)
    grids = open_grids(data, path, Reading(encoding=encoding))
    grid = _from_header(grids, question_of)
    clear_body(grid)
    expected_at = None if expect is None else column_named(grid, expect)
    columns = _question_columns(grid, kb, question_of, expected_at)
    rows = grid.rows[1:]
    if not rows:
        raise grid.error("there is a header, but no case below it. Add a row.", grid.rows[0])
    numbers = Numbers(grid, decimal)
    replies = {}
    for name, index in columns.items():
        question, texts = kb.questions[name], [row.cells[index] for row in rows]
        unit = _unit_of(question, grid, index)
        with grid.placing(rows, index):
            replies[name] = replies_to(question, texts, numbers, unit)
        grid.notes += _unlisted(question, replies[name].values())
    if kb.weighs:
        grid.notes += _forgive_novelties(kb, replies) + _read_ticks(kb, replies, len(rows))
    cells = (
        {name: reply for name, n in columns.items() if (reply := replies[name][row.cells[n]])}
        for row in rows
    )
    return Cases(_cases(rows, cells, kb, expected_at), grid.notes)


def _unit_of(question: Question, grid: Grid, index: int) -> str | None:
    """The unit that a column states below its header, or in it."""
    header = grid.rows[0].cells[index]
    below = grid.units.get(index, "").removeprefix("in ")
    in_header = None if header in (question.id, question.ask) else unit_in(header)[1]
    unit = in_header if keyword(below) in ("unit", "units") or not below else below
    if unit and question.unit and factor(unit, question.unit) not in (1, None):
        grid.notes.append(f'Converted "{header}" from {unit} to {question.unit}.')
    return unit


def _unlisted(question: Question, replies: Iterable[str]) -> list[str]:
    """A note on the texts that count as the `other_answer`, since a misspelling is one too."""
    if question.other_answer is None:
        return []
    texts = [text for text in replies if text and not named_answers(question, text)]
    note = f'No rule lists these for "{question.id}", so they are "{question.other_answer}"'
    return [f"{note}: {named(texts)}."] if texts else []


def _forgive_novelties(kb: KnowledgeBase, replies: _Replies) -> list[str]:
    """Signs come from a sample, so a new case may well have a value that none before it had."""
    notes = []
    for name, column in replies.items():
        if novel := [t for t, reply in column.items() if not _takes(kb.questions[name], reply)]:
            column |= dict.fromkeys(novel, "")
            notes.append(f'Counted as unknown, since "{name}" has no such answer: {named(novel)}.')
    return notes


def _takes(question: Question, reply: str) -> bool:
    with suppress(ConsultError):
        return reply.lower() in ("", NOT_APPLICABLE) or bool(read_answer(question, reply))
    return False


def _read_ticks(kb: KnowledgeBase, replies: _Replies, cases: int) -> list[str]:
    """Many cases without one no are a table of ticks. A rule still needs an answer in words."""
    ruled = {
        n for each in kb.classes.values() for cube in each.cubes for n in kb.space.tested(cube)
    }
    columns = {name: each for name, each in replies.items() if kb.questions[name].kind == "yes/no"}
    said = {
        read_answer(kb.questions[name], reply).values
        for name, column in columns.items()
        for reply in column.values()
        if reply.lower() not in ("", NOT_APPLICABLE)
    }
    gapped = [n for n, each in columns.items() if "" in each and kb.questions[n].index not in ruled]
    if cases < _MANY_CASES or said != {("yes",)} or not gapped:
        return []
    for name in gapped:
        replies[name][""] = "no"
    return [f'A blank among nothing but yeses is no (write "?" for unknown): {named(gapped)}.']


def _question_finder(kb: KnowledgeBase) -> Callable[[str], str | None]:
    """A header may add a unit to a number's name, or put another in place of its own."""
    exact = _finder({name: (name, each.ask) for name, each in kb.questions.items()})
    measured = [each for each in kb.questions.values() if each.unit]
    bare = _finder({each.id: (unit_in(each.id)[0], unit_in(each.ask)[0]) for each in measured})

    def find(header: str) -> str | None:
        name, unit = unit_in(header)
        return exact(header) or (bare(name) if unit else None)

    return find


def _has_content(path: Path, data: bytes) -> bool:
    with suppress(ConsultError):
        return path.is_file() and read_bytes(path) == data
    return False


def _own_rows(grid: Grid, reading: Reading, kb: KnowledgeBase, expect: str | None) -> Cases:
    """The table that the knowledge base came from means as cases what it meant then."""
    matrix = read_matrix(grid, reading)
    replies = {
        name: {text: "|".join(map(str, cell)) for text, cell in column.cells.items()}
        for name, column in matrix.questions.items()
    }
    cells = (
        {name: reply for name, texts in matrix.texts.items() if (reply := replies[name][texts[n]])}
        for n in range(len(matrix.rows))
    )
    expected_at = None if expect is None else column_named(grid, expect)
    note = "The cases are the knowledge base's own rows, and are read as they were for it."
    return Cases(_cases(matrix.rows, cells, kb, expected_at), [note])


def _cases(
    rows: list[Row], cells: Iterable[dict[str, str]], kb: KnowledgeBase, expected_at: int | None
) -> list[Case]:
    class_of = _finder({name: (name, each.label) for name, each in kb.classes.items()}, loose=False)
    texts = ["" if expected_at is None else unquoted(row.cells[expected_at]) for row in rows]
    return [
        Case(row.line, answers, None if expected_at is None else class_of(text) or text)
        for row, answers, text in zip(rows, cells, texts, strict=True)
    ]


def _finder(
    names: Mapping[str, tuple[str, str]], *, loose: bool = True
) -> Callable[[str], str | None]:
    """Finds an id by itself or by its label: as written, then in any case, then by its words."""
    spellings: list[Callable[[str], str]] = [str, fold, *([keyword] if loose else [])]
    levels = []
    for which in (0, 1):
        for spell in spellings:
            owners = defaultdict(list)
            for name, texts in names.items():
                owners[spell(tidy(texts[which]))].append(name)
            levels.append(
                (spell, {key: ids[0] for key, ids in owners.items() if key and len(ids) == 1})
            )
    return lambda text: next(filter(None, (ids.get(spell(text)) for spell, ids in levels)), None)


def _from_header(grids: list[Grid], question_of: Callable[[str], str | None]) -> Grid:
    """The grid with the row that names the most questions, from that row on."""

    def named_in(place: tuple[Grid, int]) -> int:
        grid, index = place
        return len({question_of(unquoted(text)) for text in set(grid.rows[index].cells)} - {None})

    places = [(grid, n) for grid in grids for n in range(min(MAX_TITLE_ROWS, len(grid.rows)))]
    grid, start = max(places, key=named_in)
    if len(grids) > 1:
        others = named(str(each.sheet) for each in grids if each is not grid)
        grid.notes.append(f'The cases are from sheet "{grid.sheet}". Not read: {others}.')
    grid.note_skipped(grid.rows[:start], "above the header")
    grid.rows = grid.rows[start:]
    return grid


def _question_columns(
    grid: Grid, kb: KnowledgeBase, question_of: Callable[[str], str | None], expected_at: int | None
) -> dict[str, int]:
    header = grid.rows[0]
    columns: dict[str, int] = {}
    ignored = []
    for index, text in enumerate(distinct_names(header.cells)):
        if index == expected_at:
            continue
        name = question_of(text) or question_of(unquoted(header.cells[index]))
        if name in columns:
            message = (
                f'this column and column {columns[name] + 1} both answer "{name}". Remove one.'
            )
            raise grid.error(message, header, index)
        if name is not None:
            columns[name] = index
        elif header.cells[index] or any(row.cells[index] for row in grid.rows):
            ignored.append(text if header.cells[index] else f"column {index + 1}")
    if not columns:
        hint = did_you_mean(header.filled[-1], kb.questions)
        remedy = hint or f" Head each column with one of: {named(kb.questions)}."
        raise grid.error(f"no column names a question.{remedy}", header)
    if ignored:
        grid.notes.append(f"Ignored, as naming no question: {named(ignored)}.")
    return columns
