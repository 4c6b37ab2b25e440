"""Find the header among titles, and clear away the rows below it that are no data."""

import re
from collections.abc import Sequence

from consult.formats.tables.grid import Grid, Row, columns_of
from consult.formats.tables.numbers import readings_of
from consult.formats.tables.words import DASHES, TOTAL_LABELS, fold, is_word, keyword

MAX_TITLE_ROWS = 50

_SAMPLE_ROWS = 200
FOOTNOTE = re.compile(r"[#*] ?[^\W\d]|(?:sources?|notes?|legend|key)\s*:", re.IGNORECASE)


def skip_titles(grid: Grid) -> None:
    """Leave the header as the first row."""
    rows = grid.rows[:_SAMPLE_ROWS]
    columns = columns_of(rows)
    # A column with a single cell, a remark in the margin perhaps, tells nothing.
    used = [n for n, cells in enumerate(columns) if len(cells) - cells.count("") > 1]
    widths = [sum(bool(row.cells[n]) for n in used) for row in rows]
    start = 0
    while start < min(MAX_TITLE_ROWS, len(rows) - 2) and _is_title(rows[start:], widths[start:]):
        start += 1
    grid.note_skipped(grid.rows[:start], "above the header")
    grid.rows = grid.rows[start:]


def _is_title(rows: list[Row], widths: list[int]) -> bool:
    this, following, *rest = rows
    columns = list(zip(following.cells, columns_of(rest), strict=True))
    names = all(is_word(text) and text not in cells for text, cells in columns if text)
    corner = next(n for n, text in enumerate(following.cells) if text)
    if 2 * widths[0] <= max(widths):
        lacks_only_corner = not this.cells[corner] and widths[0] + 1 == max(widths)
        return names or not lacks_only_corner
    heads_values = any(
        text and any(cells) and not any(map(is_word, cells)) for text, cells in columns
    )
    set_apart = following.line > this.line + 1 or this.filled[0].endswith(":")
    repeats = len(set(this.filled)) < len(this.filled)
    narrower = widths[0] < widths[1] and (bool(this.cells[corner]) or heads_values)
    commented = this.filled[0].startswith("#")
    return names and (narrower or (heads_values and (set_apart or repeats or commented)))


def skip_footers(grid: Grid) -> None:
    """Drop totals and footnotes from the end."""
    rows = grid.rows
    end = len(rows)
    for n in range(len(rows) - 1, 1, -1):
        first, *others = rows[n].filled
        is_total = keyword(first) in TOTAL_LABELS and not any(map(is_word, others))
        if others and not is_total:
            break
        sentence_apart = rows[n].line > rows[n - 1].line + 1 and first.count(" ") > 3
        if is_total or sentence_apart or FOOTNOTE.match(first):
            end = n
    grid.note_skipped(rows[end:], "of totals or notes below the table")
    grid.rows = rows[:end]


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


def check_header(grid: Grid) -> None:
    """Without a header, the first class would be lost, and its answers taken for questions."""
    header, *rows = grid.rows[:_SAMPLE_ROWS]
    pairs = zip(header.cells, columns_of(rows), strict=False)
    if 2 * sum(text in cells for text, cells in pairs if text) > len(header.filled):
        message = "this row reads like data. Add a header above it, with a name for each column."
        raise grid.error(message, header)


def clear_body(grid: Grid) -> None:
    """Leave only rows of data below the header, and see that they fit it."""
    skip_footers(grid)
    _skip_header_copies(grid)
    skip_units(grid)
    _check_widths(grid)


def skip_units(grid: Grid) -> None:
    if len(grid.rows) < 3:
        return
    header, first, *rest = grid.rows
    pairs = zip(first.cells, columns_of(rest[:_SAMPLE_ROWS]), strict=True)
    if all(_is_unit(text, cells) for text, cells in pairs if text):
        grid.note_skipped([first], "of units below the header")
        grid.rows = [header, *rest]


def _is_unit(text: str, below: Sequence[str]) -> bool:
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
    if short := [row for row in rows if any(header.cells[row.written :])]:
        grid.notes.append(
            f"Rows shorter than the header end in blanks: {len(short):,}, the first on line "
            f"{short[0].line}."
        )
