"""CSV and its relatives: find the separator, and split the text into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, tee

from consult.errors import ConsultError
from consult.importers.tables.grid import Grid, check_size, grid_of

Record = tuple[int, list[str]]
"""A row's line, and its cells as they were written."""

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
"""Of two that fit equally well the earlier wins: it is the less likely to be part of a cell."""

_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_MARKDOWN = re.compile(r"^(?:```\w*|\|(?: *:?---+:? *\|)+) *$", re.MULTILINE)
_SAMPLE_ROWS = 200
_END = "\uffff"
"""A last line, which goes missing if a quote is left open."""


def read_delimited(text: str, file: str) -> Grid:
    """The cells of a text."""
    if "```" in text or "---" in text:
        text = _MARKDOWN.sub("", text)
    separator, text = _separator_of(text)
    # A spreadsheet may save a million rows of bare separators below the table.
    end = text.find("\n", len(text.rstrip(f"{separator} \n")))
    text = text if end < 0 else text[:end]
    check_size(text.count("\n") + 1, 1, file)
    grid = grid_of(_records((f"{line}\n" for line in text.split("\n")), separator, file), file)
    grid.separator = separator
    return grid


def stream_delimited(lines: Iterator[str], file: str) -> tuple[str, Iterator[Record]]:
    """The separator, and the cells of each row as it is read."""
    head = "".join(islice(lines, 5 * _SAMPLE_ROWS))
    if _MARKDOWN.search(head):
        head, lines = _MARKDOWN.sub("", head), (_MARKDOWN.sub("", line) for line in lines)
    separator, head = _separator_of(head)
    return separator, _records(chain(io.StringIO(head), lines), separator, file)


def _separator_of(text: str) -> tuple[str, str]:
    """And the text, less any declaration of it."""
    declared = _DECLARATION.match(text)
    if declared and declared[1] not in '" ':
        return declared[1], text[declared.end() :]
    sample = text[: 2**18]
    return max(SEPARATORS, key=lambda each: _fit(sample, each)), text


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How many lines the separator splits, and splits alike; then into how many cells."""
    widths: Counter[int] = Counter()
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        widths.update(len(cells) for cells in islice(reader, _SAMPLE_ROWS) if len(cells) > 1)
    if not widths:
        return 0, separator == ","
    width, alike = widths.most_common(1)[0]
    return widths.total() + alike, width


def _records(lines: Iterable[str], separator: str, file: str) -> Iterator[Record]:
    lines, again = tee(lines)
    reader = csv.reader(chain(lines, [_END]), delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            if (first := next(again, None)) is None:
                return
            if reader.line_num > start + 1:
                # A cell of several lines is closed properly; a stray quote swallows rows instead.
                spanned = [first, *islice(again, reader.line_num - start - 1)]
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            yield start + 1, cells
            start = reader.line_num
    except csv.Error:
        raise ConsultError(
            f"a quote opens here and is not closed, or a cell has over {csv.field_size_limit():,} "
            'characters. Close the quote; within a quoted cell, write " as "".',
            file=file,
            line=start + 1,
        ) from None
