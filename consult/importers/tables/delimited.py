"""CSV and its relatives: find the separator, and split the text into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from consult.errors import ConsultError
from consult.importers.tables.grid import Grid, check_size, grid_of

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
    declared = _DECLARATION.match(text)
    if declared and declared[1] not in '" ':
        separator, text = declared[1], text[declared.end() :]
    else:
        sample = text[: 2**18]
        separator = max(SEPARATORS, key=lambda each: _fit(sample, each))
    # A spreadsheet may save a million rows of bare separators below the table.
    end = text.find("\n", len(text.rstrip(f"{separator} \n")))
    text = text if end < 0 else text[:end]
    check_size(text.count("\n") + 1, 1, file)
    grid = grid_of(_records(text, separator, file), file)
    grid.separator = separator
    return grid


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


def _records(text: str, separator: str, file: str) -> Iterator[tuple[int, list[str]]]:
    lines = [f"{line}\n" for line in text.split("\n")]
    reader = csv.reader([*lines, _END], delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            if start == len(lines):
                return
            if reader.line_num > start + 1:
                # A cell of several lines is closed properly; a stray quote swallows rows instead.
                spanned = lines[start : reader.line_num]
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
