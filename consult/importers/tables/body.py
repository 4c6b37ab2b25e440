"""Clear away the rows below the header that are no data: units, headings, totals and notes."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from consult.importers.tables.grid import Grid, Row, columns_of, named
from consult.importers.tables.header import SAMPLE_ROWS, doubt_skipped, unmerged
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.words import (
    DASHES,
    LEGEND_LABELS,
    STATISTIC_LABELS,
    TOTAL_LABELS,
    fold,
    is_word,
    keyword,
)

FOOTNOTE = re.compile(
    r"[#*] ?[^\W\d]|(?:sources?|notes?|legend|key)\s*:|\S{1,3} = \w", re.IGNORECASE
)

_REMARK = re.compile(r"(?: [^ ]*){4}|: |\b(?:19|20)\d\d\b")
"""Alone below a gap, a text is no class's name if it has five words, a colon or a year."""
_MAX_LEGEND_ROWS = 50


def clear_body(grid: Grid) -> None:
    """Leave only rows of data below the header, and see that they fit it."""
    skip_footers(grid)
    _skip_header_copies(grid)
    skip_units(grid)
    _check_widths(grid)


def skip_footers(grid: Grid) -> None:
    """Drop totals and footnotes from the end."""
    rows = grid.rows
    end = _legend_start(rows)
    for n in range(end - 1, max(1, end - SAMPLE_ROWS), -1):
        first, *others = rows[n].filled
        label = "" if any(map(is_word, others)) else keyword(first)
        is_total = label in TOTAL_LABELS
        if others and not is_total and label not in STATISTIC_LABELS:
            break
        is_apart = rows[n].line > rows[n - 1].line + 1
        if is_total or FOOTNOTE.match(first) or (is_apart and _REMARK.search(first)):
            end = n
    grid.note_skipped(rows[end:], "of totals or notes below the table")
    doubt_skipped(grid, [r for r in rows[end:] if not _is_total(r)], rows[1:end], "totals or notes")
    grid.rows = rows[:end]


def _is_total(row: Row) -> bool:
    return keyword(row.filled[0]) in TOTAL_LABELS | STATISTIC_LABELS


def _legend_start(rows: list[Row]) -> int:
    """The index of a heading such as "Legend" that stands apart, with only its entries below."""
    for n in range(len(rows) - 1, max(1, len(rows) - _MAX_LEGEND_ROWS), -1):
        first, *others = rows[n].filled
        apart = rows[n].line > rows[n - 1].line + 1 or first.endswith(":")
        if apart and not others and keyword(first) in LEGEND_LABELS:
            return n
        if len(others) > 1:
            break
    return len(rows)


def _skip_header_copies(grid: Grid) -> None:
    """Files that were joined end to end, or laid out in pages, repeat their header."""
    header, *rows = grid.rows
    names = list(map(fold, header.cells))
    copies: list[Row] = []
    kept = [header]
    for row in rows:
        is_copy = fold(row.cells[0]) == names[0] and list(map(fold, row.cells)) == names
        (copies if is_copy else kept).append(row)
    grid.note_skipped(copies, "repeating the header")
    grid.rows = kept


def skip_units(grid: Grid) -> None:
    if len(grid.rows) < 3:
        return
    header, first, *rest = grid.rows
    first = unmerged(header, first)
    pairs = zip(first.cells, columns_of(rest[:SAMPLE_ROWS]), strict=True)
    if first.filled and all(_names_unit(text, cells) for text, cells in pairs if text):
        grid.note_skipped([first], "of units below the header")
        grid.rows = [header, *rest]
        grid.units = {
            n: text.strip("()[]")
            for n, text in enumerate(first.cells)
            if is_word(text) or text == "%"
        }


def _names_unit(text: str, below: Sequence[str]) -> bool:
    """A unit stands above numbers. An answer such as "m", or a dash for no, would occur again."""
    if text in below:
        return False
    if text in DASHES or keyword(text) in ("unit", "units"):
        return True
    unit = is_word(text) and not re.search(r"\d", text)
    return unit and 2 * sum(map(bool, map(readings_of, below))) > len(below)


def _check_widths(grid: Grid) -> None:
    """A row longer than the header has most likely slipped, and every later cell is misplaced."""
    header, *rows = grid.rows
    # Where every line ends in a separator, a row that has slipped spills into that last cell.
    even = 2 * sum(row.written == header.written for row in rows) >= len(rows)
    width = header.written - (even and not header.cells[header.written - 1])
    for row in rows:
        if row.written > header.written and any(row.cells[width:]):
            raise grid.error(
                f"this row has {row.written:,} cells, and the header {header.written:,}. Put "
                "quotes around a cell that holds the separator, or add the missing header. If each "
                "row lists the features of a class, give --layout lists.",
                row,
            )
    if short := next((row for row in rows if any(header.cells[row.written :])), None):
        grid.notes.append(
            f"Rows shorter than the header end in blanks, first on line {short.line}."
        )


def check_one_table(grid: Grid) -> None:
    """The header of a second table would be taken for a class, and its rows misread."""
    rows = grid.rows[1:SAMPLE_ROWS]
    apart = [row for above, row in pairwise(rows) if row.line > above.line + 1]
    if not (apart := [row for row in apart if all(map(is_word, set(row.filled)))]):
        return
    words = [
        sum(count for text, count in Counter(cells).items() if is_word(text))
        for cells in columns_of(rows)
    ]
    for row in apart:
        only_words = sum(count == 1 for text, count in zip(row.cells, words, strict=True) if text)
        if only_words > 1 and 2 * only_words > len(row.filled):
            message = "a second table seems to begin here. Give each a file or a sheet."
            raise grid.error(message, row)


def skip_headings(grid: Grid) -> None:
    """Drop the rows that only name the group of classes below them, as "MAMMALS" does."""
    header, *rows = grid.rows
    if not rows or len(rows[0].filled) > 1 or len(rows[-1].filled) == 1:
        return
    headings = [row for row in rows if len(row.filled) == 1]
    others = [row for row in rows if len(row.filled) > 1]
    # In a table of ticks, a name alone is a class that has none of the features.
    full = all(len(row.filled) >= len(header.filled) > 2 for row in others)
    marked = all(map(_stands_out, headings)) and not any(map(_stands_out, others))
    if marked or (full and len(headings) > 1):
        grid.note_skipped(headings, "of headings within the table")
        grid.rows = [header, *others]
        if not marked:
            names = named(row.filled[0] for row in headings)
            grid.doubt(
                "dropped_rows",
                f"Rows with only a name are left out, as headings: {names}.",
                'If one is a class, write "?" in a cell of its row. If not, end it with a colon.',
                headings[0],
            )


def _stands_out(row: Row) -> bool:
    name = row.filled[0]
    return name.endswith(":") or (name.isupper() and len(name) > 4)
