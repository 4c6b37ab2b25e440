"""Find the header among titles and the names of groups."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from consult.errors import counted
from consult.importers.tables.grid import Grid, Row, columns_of, named
from consult.importers.tables.words import is_word

MAX_TITLE_ROWS = 50

SAMPLE_ROWS = 200

_OF_A_TITLE = re.compile(r"(?i)\b(?:19|20)\d\d\b|: |^(?:v|version|rev|table|page)\W*\d")
"""A date, a version, or a field such as "Site: north"."""


def skip_titles(grid: Grid) -> None:
    """Leave the header as the first row."""
    rows = grid.rows[:SAMPLE_ROWS]
    columns = columns_of(rows)
    # A column with a single cell, a remark in the margin perhaps, tells nothing.
    used = [n for n, cells in enumerate(columns) if len(cells) - cells.count("") > 1]
    widths = [sum(bool(row.cells[n]) for n in used) for row in rows]
    start = 0
    while start < min(MAX_TITLE_ROWS, len(rows) - 2) and _is_title(rows[start:], widths[start:]):
        start += 1
    start = next((n for n in range(start) if _heads_data(rows, n, start)), start)
    if len(rows) > start + 2 and _is_subheader(rows[start:]):
        start += 1
    grid.note_skipped(grid.rows[:start], "above the header")
    doubt_skipped(grid, rows[:start], rows[start + 1 :], "titles")
    if start and rows[start].line == rows[start - 1].line + 1:
        header = _under_groups(rows[start - 1], rows[start], rows[start + 1])
        grid.groups = _groups(rows[start - 1], unmerged(rows[start - 1], rows[start]))
        grid.rows = [header, *grid.rows[start + 1 :]]
    else:
        grid.rows = grid.rows[start:]


def _heads_data(rows: list[Row], index: int, start: int) -> bool:
    """Whether this row is the header, and the one at `start` only a row of data that remarks in
    the margin have made wider."""
    header, wider, below = rows[index], rows[start], rows[index + 1 :]
    columns = [(name, cells) for name, cells in zip(header.cells, columns_of(below), strict=True)]
    under = [cells for name, cells in columns if name]
    margin = [cells for name, cells in columns if not name]
    if len(under) < 2 or not any(
        text and not name for name, text in zip(header.cells, wider.cells, strict=True)
    ):
        return False
    if any(4 * cells.count("") < len(cells) for cells in margin):
        return False
    if any(4 * cells.count("") > len(cells) for cells in under) or not all(
        map(is_word, header.filled)
    ):
        return False
    at = start - index - 1
    like_data = any(
        not is_word(cells[at]) or cells.count(cells[at]) > 1 for cells in under if cells[at]
    )
    return (
        like_data
        and all(row.cells[header.cells.index(header.filled[0])] for row in below[: at + 1])
        and _run_on(rows[index : start + 1])
    )


def _run_on(rows: Sequence[Row]) -> bool:
    return rows[-1].line - rows[0].line == len(rows) - 1


def doubt_skipped(grid: Grid, skipped: Sequence[Row], data: Sequence[Row], taken_for: str) -> None:
    """Doubt the rows that are left out, and yet are filled in as the rows of data are."""
    columns = [set(cells) - {""} for cells in columns_of(data[:SAMPLE_ROWS])] if skipped else []
    numeric = [bool(texts) and not any(map(is_word, texts)) for texts in columns]

    def is_like_data(row: Row) -> bool:
        cells = [(t, c, n) for t, c, n in zip(row.cells, columns, numeric, strict=False) if t][1:]
        alike = sum(
            text in texts or (number and not is_word(text)) for text, texts, number in cells
        )
        return 2 * alike >= len(cells) > 0 and 3 * len(row.filled) > 2 * sum(map(bool, columns))

    if lost := list(filter(is_like_data, skipped)):
        grid.doubt(
            "dropped_rows",
            f"Left out as {taken_for}, though filled in like data: {counted(len(lost), 'row')}, "
            f"{named(row.filled[0] for row in lost)}.",
            "Move a class to just below the header, and clear stray cells beside the table. "
            "Delete a row that is no class.",
            lost[0],
        )


def unmerged(above: Row, row: Row) -> Row:
    """The row less what it has from cells that are merged with those above."""
    cells = ["" if text == up else text for text, up in zip(row.cells, above.cells, strict=True)]
    return row._replace(cells=cells)


def _is_subheader(rows: list[Row]) -> bool:
    """Whether the second row names the columns that a merged cell of the first stood over."""
    above, row, *rest = rows
    row = unmerged(above, row)
    if row.cells[above.cells.index(above.filled[0])]:
        return False
    pairs = [pair for pair in zip(above.cells, row.cells, columns_of(rest), strict=True) if pair[1]]
    names = all(is_word(text) and text not in cells and any(cells) for _, text, cells in pairs)
    return (
        names
        and len(pairs) > 1
        and bool(pairs[0][0])
        and len({up for up, _, _ in pairs} - {""}) < len(pairs)
    )


def _under_groups(groups: Row, header: Row, first: Row) -> Row:
    """The header, with the name from above wherever its own is missing or repeated."""
    if len(groups.filled) < 2 or not all(map(is_word, groups.filled)):
        return header
    copies = Counter(header.cells)
    spread = list(accumulate(groups.cells, _carried))
    cells = [
        f"{group} {text}".strip() if text and copies[text] > 1 else text or above
        for text, above, group in zip(header.cells, groups.cells, spread, strict=True)
    ]
    if not is_word(first.cells[0]):
        cells[0] = header.cells[0]  # A title over the row numbers must not make them a question.
    return Row(header.line, cells, max(header.written, groups.written))


def _groups(above: Row, header: Row) -> dict[int, str]:
    """A name reaches as far as the next one, or a column that has no header of its own."""
    names = [text for text, own in zip(above.cells, header.cells, strict=True) if text and own]
    titled = any(map(_OF_A_TITLE.search, above.filled)) or not all(map(is_word, names))
    if len(set(above.filled)) < 2 or titled:
        return {}
    groups, name = {}, ""
    for n, (text, own) in enumerate(zip(above.cells, header.cells, strict=True)):
        if name := (text or name) if own else "":
            groups[n] = name
    return groups


def _carried(left: str, text: str) -> str:
    return text or left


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


def check_header(grid: Grid) -> None:
    """Without a header, the first class would be lost, and its answers taken for questions."""
    header, *rows = grid.rows[:SAMPLE_ROWS]
    pairs = zip(header.cells, columns_of(rows), strict=False)
    if 2 * sum(text in cells for text, cells in pairs if text) > len(header.filled):
        message = "this row reads like data. Add a header above it, with a name for each column."
        raise grid.error(message, header)
