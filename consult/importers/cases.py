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
from consult.importers.tables.words import distinct_names, fold, keyword, unpunctuated, unquoted
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.questions import Question
from consult.knowledge.replies import named_answers, read_answer
from consult.knowledge.units import factor

_MANY_CASES = 5

_Finder = Callable[[str], str | None]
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
    return cases_in(read_bytes(path), path, kb, expect, Reading(encoding=encoding, decimal=decimal))


def cases_in(
    data: bytes, path: Path, kb: KnowledgeBase, expect: str | None, reading: Reading
) -> Cases:
    if isinstance(kb.source, TableSource) and _has_content(Path(str(kb.source.file)), data):
        reading = kb.source.reading
        return _own_rows(main_grid(open_grids(data, path, reading)), reading, kb, expect)
    return CaseReader(open_grids(data, path, reading), kb, expect, reading.decimal).cases()


class CaseReader:
    """Reads the cases of a table, and can then read more texts of its columns in the same way."""

    def __init__(
        self, grids: list[Grid], kb: KnowledgeBase, expect: str | None, decimal: Decimal | None
    ) -> None:
        self.kb = kb
        self.grid = grid = _from_header(grids, kb)
        clear_body(grid)
        self.expected_at = None if expect is None else column_named(grid, expect)
        self.columns = columns = _question_columns(grid, kb, self.expected_at)
        if not (rows := grid.rows[1:]):
            raise grid.error("there is a header, but no case below it. Add a row.", grid.rows[0])
        self._numbers = Numbers(grid, decimal)
        self.units = {name: _unit_of(kb.steps[name], grid, n) for name, n in columns.items()}
        self.replies: _Replies = {}
        for name in columns:
            self.replies[name] = self.new_replies(name, rows)
        if kb.weighs:
            grid.notes += _read_ticks(kb, self.replies, len(rows))

    def new_replies(self, name: str, rows: list[Row]) -> dict[str, str]:
        """For the texts of these rows that have none yet. They are read beside those that have."""
        question, index, known = self.kb.steps[name], self.columns[name], self.replies.get(name, {})
        texts = [*known, *(row.cells[index] for row in rows)]
        with self.grid.placing(rows, index):
            replies = replies_to(question, texts, self._numbers, self.units[name])
        replies = {text: reply for text, reply in replies.items() if text not in known}
        self.grid.notes += _unlisted(question, replies.values())
        if self.kb.weighs:
            self.grid.notes += _forgive_novelties(question, replies)
        return replies

    def cases(self) -> Cases:
        rows, replies, columns = self.grid.rows[1:], self.replies, self.columns
        cells = (
            {name: reply for name, n in columns.items() if (reply := replies[name][row.cells[n]])}
            for row in rows
        )
        return Cases(_cases(rows, cells, self.kb, self.expected_at), self.grid.notes)


def header_of(grid: Grid, kb: KnowledgeBase) -> tuple[Row, set[int]]:
    """And the indexes of the cells in it that name questions."""
    header, question_of = _from_header([grid], kb).rows[0], _question_finder(kb)
    return header, {n for n, text in enumerate(header.cells) if question_of(unquoted(text))}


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


def _forgive_novelties(question: Question, replies: dict[str, str]) -> list[str]:
    """Signs come from a sample, so a new case may well have a value that none before it had."""
    answer_of = _finder({a: (a, question.labels[a]) for a in question.answers}, unpunctuated)
    unread = [text for text, reply in replies.items() if not _takes(question, reply)]
    replies |= {text: answer_of(text) or "" for text in unread}
    novel = [text for text in unread if not replies[text]]
    note = f'Counted as unknown, since "{question.id}" has no such answer: {named(novel)}.'
    return [note] if novel else []


def _takes(question: Question, reply: str) -> bool:
    with suppress(ConsultError):
        return reply.lower() in ("", NOT_APPLICABLE) or bool(read_answer(question, reply))
    return False


def _read_ticks(kb: KnowledgeBase, replies: _Replies, cases: int) -> list[str]:
    """Many cases without one no are a table of ticks. A rule still needs an answer in words."""
    ruled = {
        n for each in kb.classes.values() for cube in each.cubes for n in kb.space.tested(cube)
    }
    columns = {name: each for name, each in replies.items() if kb.steps[name].kind == "yes/no"}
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


def _question_finder(kb: KnowledgeBase) -> _Finder:
    """A header may add a unit to a number's name, or put another in place of its own."""
    exact = _finder({name: (name, each.action or each.ask) for name, each in kb.steps.items()})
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
    class_of = class_finder(kb)
    return [
        Case(row.line, answers, None if expected_at is None else class_of(row.cells[expected_at]))
        for row, answers in zip(rows, cells, strict=True)
    ]


def class_finder(kb: KnowledgeBase) -> Callable[[str], str]:
    """From a cell to the id of the class that it names; or else to its text."""
    find = _finder({name: (name, each.label) for name, each in kb.classes.items()}, unpunctuated)
    return lambda cell: find(unquoted(cell)) or unquoted(cell)


def _finder(
    names: Mapping[str, tuple[str, str]], loosest: Callable[[str], str] = keyword
) -> _Finder:
    """Finds an id by itself or by its label: as written, then in any case, then by its words."""
    spellings: list[Callable[[str], str]] = [str, fold, loosest]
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


def _from_header(grids: list[Grid], kb: KnowledgeBase) -> Grid:
    """The grid with the row that names the most questions, from that row on."""
    question_of = _question_finder(kb)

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


def _question_columns(grid: Grid, kb: KnowledgeBase, expected_at: int | None) -> dict[str, int]:
    header, question_of = grid.rows[0], _question_finder(kb)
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
        hint = did_you_mean(header.filled[-1], kb.steps)
        remedy = hint or f" Head each column with one of: {named(kb.steps)}."
        raise grid.error(f"no column names a question.{remedy}", header)
    if ignored:
        grid.notes.append(f"Ignored, as naming no question: {named(ignored)}.")
    return columns
