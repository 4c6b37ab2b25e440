"""The cells of a file as tidy text, before any of them has a meaning."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from consult.errors import ConsultError, counted, listed, quoted
from consult.importers.tables.words import unquoted
from consult.knowledge.source import Doubt

MAX_CELLS = 5_000_000
MAX_LINES = 500_000
MAX_COLUMNS = 20_000

_INVISIBLE = re.compile("[\x00\x1a\u200b\ufeff]")
_FORMULA = re.compile(r"'*[-=+@]")


class Row(NamedTuple):
    line: int
    cells: list[str]
    written: int
    """How many cells the line had, before it was padded to the width of the grid."""

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


class StoredNumber(str):
    """A workbook's numeric cell: its point is a decimal point, whatever the text cells use."""

    __slots__ = ()


class CellError(Exception):
    """A fault in some text of a column, before `Grid.placing` finds its cell."""

    def __init__(self, text: str, message: str) -> None:
        super().__init__(message)
        self.text = text


@dataclass
class Grid:
    """Rows of one width, none of them empty. Each step of the reading adds to its `notes`."""

    file: str
    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    separator: str | None = None
    sheet: str | None = None
    rearranged: bool = False
    """Whether the rows have been made out of lists, so that their columns are not the file's."""
    column_lines: list[int] | None = None
    """Once transposed, the line of each column. A row's `line` is then its column in the file."""
    from_records: bool = False
    """Whether the header is made of the keys of records, so that every other row is data."""
    units: dict[int, str] = field(default_factory=dict)
    """From a row of units, by the index of the column."""
    groups: dict[int, str] = field(default_factory=dict)
    """From the names above the header, by the index of the column."""
    doubts: list[Doubt] = field(default_factory=list)
    left_out: list[tuple[str, str]] = field(default_factory=list)
    """The title of each column that has been emptied, and why."""

    def error(
        self, message: str, row: Row | None = None, column: int | None = None
    ) -> ConsultError:
        """An error at a row, or at the cell with that index."""
        line, place = self._place(row, column)
        return ConsultError(message, file=self.file, line=line, column=place)

    def doubt(
        self, code: str, summary: str, remedy: str, row: Row | None, column: int | None = None
    ) -> None:
        """Note a doubt at a row, or at the cell with that index."""
        remedy = remedy[0].upper() + remedy[1:]
        self.doubts.append(Doubt(code, summary, remedy, *self._place(row, column), self.file))

    def _place(self, row: Row | None, column: int | None) -> tuple[int | None, int | None]:
        line = row.line if row else None
        place = None if column is None or self.rearranged or self.from_records else column + 1
        if self.column_lines:
            line, place = None if column is None else self.column_lines[column], line
        return line, place if line else None

    def title(self, column: int) -> str:
        return unquoted(self.rows[0].cells[column]) or f"column {column + 1}"

    def name_of(self, column: int) -> str:
        """What a flag may call the column: its header, or its number if that would not do."""
        header = self.rows[0].cells
        unique = header[column] and header.count(header[column]) == 1
        return unquoted(header[column]) if unique else str(column + 1)

    def leave_out(self, columns: Sequence[int], why: str) -> None:
        """Empty these columns, so that the others keep their places."""
        self.left_out += [(self.title(n), why) for n in columns]
        for row in self.rows:
            for n in columns:
                row.cells[n] = ""
        if not any(self.rows[0].cells):
            raise self.error("no column is left. Leave out fewer.", self.rows[0])
        self.rows[:] = [row for row in self.rows if any(row.cells)]

    @contextmanager
    def placing(self, rows: Sequence[Row], column: int) -> Iterator[None]:
        """Turn a `CellError` into an error at the first of the rows that has its text."""
        try:
            yield
        except CellError as fault:
            row = holder(rows, column, fault.text)
            message = f"under {quoted(self.rows[0].cells[column])}, {fault}"
            raise self.error(message, row, column) from None

    def note_skipped(self, rows: Sequence[Row], why: str) -> None:
        if rows:
            unit = "column" if self.column_lines else "line"
            places = listed([str(row.line) for row in rows])
            self.notes.append(f"Skipped {counted(len(rows), unit)} {why}: {places}.")

    def transpose(self, header_at: int) -> None:
        """The column with that index becomes the header."""
        self.column_lines = [row.line for row in self.rows]
        columns = enumerate(columns_of(self.rows), start=1)
        self.rows = [Row(n, list(cells), len(cells)) for n, cells in columns if any(cells)]
        self.rows.sort(key=lambda row: row.line != header_at + 1)
        self.units, self.groups = {}, {}


class _Tidied(dict[str, str]):
    """A large table has millions of cells, but few different ones."""

    def __missing__(self, text: str) -> str:
        self[text] = tidied = tidy(text)
        return tidied


def grid_of(lines: Iterable[tuple[int, Sequence[str]]], file: str) -> Grid:
    """The grid of some numbered lines of cells."""
    tidied = _Tidied().__getitem__
    rows: list[Row] = []
    width = 0
    for line, written in lines:
        width = max(width, len(written))
        check_size(len(rows) + 1, width, file, line)
        if any(cells := list(map(tidied, written))):
            rows.append(Row(line, cells, len(cells)))
    for row in rows:
        row.cells.extend([""] * (width - row.written))
    return Grid(file, rows)


def check_size(height: int, width: int, file: str, line: int | None = None) -> None:
    if height > MAX_LINES or width > MAX_COLUMNS or height * width > MAX_CELLS:
        raise ConsultError(
            f"the table is too large: it reaches row {height:,} and column {width:,}. The limits "
            f"are {MAX_LINES:,} rows, {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells. Delete "
            "stray cells beyond the table, or split it.",
            file=file,
            line=line,
        )


def tidy(text: str) -> str:
    """The text without padding, line breaks, or the apostrophe that `guarded` adds."""
    if isinstance(text, StoredNumber):
        return text
    text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
    return text.removeprefix("'") if _FORMULA.match(text) else text


def guarded(text: str) -> str:
    """The text in a form that no spreadsheet takes for a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def holder(rows: Sequence[Row], column: int, text: str) -> Row | None:
    """The row whose cell is most nearly that text."""
    holders = [row for row in rows if text in row.cells[column]]
    return min(holders, key=lambda row: len(row.cells[column]), default=None)


def columns_of(rows: Sequence[Row]) -> list[tuple[str, ...]]:
    return list(zip(*(row.cells for row in rows), strict=True))


def named(names: Iterable[str]) -> str:
    """The first few names, in quotes."""
    return listed(list(map(quoted, names)), most=5)
