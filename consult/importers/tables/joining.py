"""The entries under `columns`, carried out on the grid: columns joined, and cells respelt."""

import re
from collections.abc import Mapping, Sequence

from consult.errors import quoted
from consult.importers.tables.grid import Grid, StoredNumber, columns_of, named
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.roles import column_named
from consult.importers.tables.siblings import find_siblings
from consult.importers.tables.splitting import strict_parts
from consult.importers.tables.words import (
    DASHES,
    UNKNOWN,
    distinct_names,
    fold,
    in_quotes,
    tidy_name,
    unquoted,
)
from consult.knowledge.table_entry import ColumnEntry

_NUMBER = re.compile(r"(?:(?<![\w.)])[-\u2212])?\d+(?:[.,]\d+)?")
_NOTHING = UNKNOWN | DASHES | {""}


def apply_entries(grid: Grid, entries: Mapping[str, ColumnEntry]) -> None:
    """Each entry's question takes the place of the first of its columns."""
    for name, entry in entries.items():
        if entry.range and entry.any_of:
            raise grid.error(f'{quoted(name)} has both "range" and "any_of". Remove one.')
        first, *others = indices = [
            column_named(grid, n) for n in entry.range or entry.any_of or [name]
        ]
        meanings = _meanings(entry)
        for row in grid.rows[1:]:
            texts = [_respelt(row.cells[n], meanings) for n in indices]
            row.cells[first] = _range(texts) if entry.range else _any_of(texts)
        if others:
            grid.left_out.append((grid.title(first), why := f"a part of {quoted(name)}"))
            grid.leave_out(others, why)
        if entry.range or entry.any_of or entry.keep:
            header = name if entry.range or entry.any_of else unquoted(grid.rows[0].cells[first])
            grid.rows[0].cells[first] = in_quotes(header)


def join_evident_siblings(grid: Grid, class_at: int) -> dict[str, dict[str, list[str]]]:
    """Join the columns that are plainly one question. Gives the entries that would do the same."""
    header, *rows = grid.rows
    if grid.rearranged or len({row.cells[class_at] for row in rows}) < len(rows):
        return {}  # The rows are cases, whose least and greatest are two measurements.
    texts = dict(zip(header.cells, columns_of(rows), strict=True))
    texts = {h: cells for h, cells in texts.items() if header.cells.count(h) == 1}
    texts.pop(header.cells[class_at], None)
    chosen = {}
    for name, how, headers, evident in find_siblings(texts):
        names = set(distinct_names(header.cells))
        if evident and names.issuperset(headers) and (name in headers or name not in names):
            chosen[name] = {how: headers}
            apply_entries(grid, {name: ColumnEntry.model_validate(chosen[name])})
            what = "the ends of a range" if how == "range" else "alternatives"
            grid.notes.append(f"{named(headers)} are one question, {quoted(name)}: {what}.")
    return chosen


def _meanings(entry: ColumnEntry) -> dict[str, str]:
    meanings = {text: "|".join(answers) or "?" for text, answers in entry.cells.items()}
    for texts, meaning in ((entry.yes, "yes"), (entry.no, "no"), (entry.either, "?")):
        meanings |= dict.fromkeys(texts, meaning)
    return {fold(tidy_name(text)): meaning for text, meaning in meanings.items()}


def _respelt(text: str, meanings: Mapping[str, str]) -> str:
    if not meanings or fold(text) in meanings:
        return meanings.get(fold(text), text)
    parts = strict_parts(text)
    respelt = [meanings.get(fold(part), part) for part in parts]
    return text if respelt == parts else "|".join(respelt)


def _any_of(texts: Sequence[str]) -> str:
    """A dash or "n/a" beside an answer says only that there is no further one."""
    given = [text for text in texts if text == "?" or fold(text) not in _NOTHING]
    return given[0] if len(given) == 1 else "|".join(given) or texts[0]


def _range(texts: Sequence[str]) -> str:
    if len(texts) == 1:
        numbers = [] if readings_of(texts[0]) else _NUMBER.findall(texts[0])
        if not numbers:
            return texts[0]
        numbers.sort(key=lambda text: float(text.replace(",", ".").replace("\u2212", "-")))
        return f"{numbers[0]}..{numbers[-1]}"
    low, high = ("" if fold(text) in _NOTHING else text for text in texts)
    joined = f"{low}..{high}" if low and high else f">= {low}" if low else high and f"<= {high}"
    return StoredNumber(joined) if any(isinstance(t, StoredNumber) for t in texts) else joined
