"""A list of records, from JSON or from a program, as a grid. A list holds alternatives."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import inf
from numbers import Real
from typing import Any

from consult.errors import ConsultError
from consult.importers.tables.columns import LARGEST_CODE
from consult.importers.tables.grid import Grid, StoredNumber, check_size, grid_of, named
from consult.importers.tables.words import in_quotes

_BETWEEN = re.compile(r"\s*,?\s*")
_MISSING = ("nan", "<NA>", "NaT", "None")
_MAX_DEPTH = 5
_SHAPE = 'Write a list of records, such as [{"name": "Robin", "swims": false}].'


def read_json_records(text: str, file: str) -> Grid:
    """The grid of a JSON list of objects."""
    try:
        json.loads(text)
        return grid_of_records(list(_placed(text)), file)
    except json.JSONDecodeError as error:
        message = f"this is not valid JSON: {error.msg.lower()}. {_SHAPE}"
        raise ConsultError(message, file=file, line=error.lineno, column=error.colno) from None
    except (RecursionError, ValueError):
        message = f"a value is nested too deeply, or a number is too long. {_SHAPE}"
        raise ConsultError(message, file=file) from None


def _placed(text: str) -> Iterator[tuple[int, object]]:
    """Each item of a list that is known to be valid, with the line that it begins on."""
    decoder, line, counted, at = json.JSONDecoder(), 1, 0, text.index("[") + 1
    while (gap := _BETWEEN.match(text, at)) and text[gap.end()] != "]":
        line, counted = line + text.count("\n", counted, gap.end()), gap.end()
        record, at = decoder.raw_decode(text, gap.end())
        yield line, record


def grid_of_records(records: Sequence[tuple[int, object]], file: str) -> Grid:
    """Each record comes with its line, or its number. Its keys are the headers."""
    rows = []
    for line, record in records:
        if not isinstance(record, Mapping):
            raise ConsultError(f"this item is no record. {_SHAPE}", file=file, line=line)
        rows.append(dict(_fields(record, "", 0)))
    header = list(dict.fromkeys(key for row in rows for key in row))
    if not any(map(str.strip, header)):
        raise ConsultError(f"there are no records. {_SHAPE}", file=file)
    check_size(len(rows), len(header), file)
    columns = {key: [row.get(key, []) for row in rows] for key in header}
    ranged = [key for key, lists in columns.items() if _hold_ranges(lists)]
    texts = [[_cell(each, key in ranged) for each in lists] for key, lists in columns.items()]
    lines = [line for line, _ in records]
    grid = grid_of([(lines[0], header), *zip(lines, zip(*texts, strict=True), strict=True)], file)
    grid.from_records = True
    if ranged:
        grid.notes.append(f"A list of numbers is a range, from least to greatest: {named(ranged)}.")
    return grid


def _fields(record: Mapping[Any, Any], lead: str, depth: int) -> Iterator[tuple[str, list[Any]]]:
    """The values under each key. {"length": {"min": 1}} gives the column "length min"."""
    for key, value in record.items():
        if isinstance(value, Mapping) and depth < _MAX_DEPTH:
            yield from _fields(value, f"{lead}{key} ", depth + 1)
            continue
        several = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
        items = sorted(value, key=str) if isinstance(value, set | frozenset) else value
        yield f"{lead}{key}", [v for v in (items if several else [value]) if not _is_missing(v)]


def _is_missing(value: object) -> bool:
    return not isinstance(value, str) and str(value) in _MISSING


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def _hold_ranges(lists: list[list[Any]]) -> bool:
    """Rising pairs are ranges, and so are lists of measurements. [2, 4, 6] is three counts."""
    several = [each for each in lists if len(each) > 1]
    if not several or not all(_is_number(value) for each in lists for value in each):
        return False
    measured = any(v % 1 or not 0 <= v <= LARGEST_CODE for each in lists for v in each)
    return measured or all(len(each) == 2 and each[0] <= each[1] for each in several)


def _cell(values: list[Any], ranged: bool) -> str:
    if len(values) == 1:
        return _text(values[0])
    if ranged and values:
        return StoredNumber(f"{_text(min(values))}..{_text(max(values))}")
    return "|".join(in_quotes(t) if re.search("[|;]", t) else t for t in map(_text, values))


def _text(value: Any) -> str:
    if not _is_number(value) or abs(value) == inf:
        # JSON can spell half of a character, which no terminal or file takes.
        return str(value).encode(errors="replace").decode()
    return str(int(value)) if value % 1 == 0 else StoredNumber(f"{float(value):.15g}")
