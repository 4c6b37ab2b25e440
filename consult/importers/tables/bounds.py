"""A range that is kept in two columns, such as "Length min" and "Length max"."""

import re
from collections import defaultdict

from consult.importers.tables.grid import Grid, named
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.words import DASHES, UNKNOWN, fold, is_quoted

_BOUND = re.compile(r"(?<![^\W_])(?<![(\[/])(min|max)(?:imum)?(?![^\W_])\.?", re.IGNORECASE)
"""After a bracket or a slash, "min" is minutes."""
_BRACKETED = re.compile(r"\((min|max)\.?\)", re.IGNORECASE)


def bound_in(header: str) -> tuple[str, str] | None:
    """What the header measures, and whether it is the "min" or the "max" of that."""
    found = None if is_quoted(header) else _BOUND.search(header) or _BRACKETED.search(header)
    if not found:
        return None
    rest = f"{header[: found.start()].strip(' _-,')} {header[found.end() :].strip(' _-,')}"
    return rest.strip() or "value", found[1].lower()


def join_bounds(grid: Grid, class_at: int) -> None:
    """Make one column of each pair, and leave the other empty."""
    header, *rows = grid.rows
    if len({row.cells[class_at] for row in rows}) < len(rows):
        return  # The rows are cases, whose least and greatest are two measurements.
    places: dict[str, dict[str, int]] = defaultdict(dict)
    names = {}
    for index, text in enumerate(header.cells):
        if index != class_at and (bound := bound_in(text)):
            names[index], side = bound
            places[fold(names[index])][side] = index
    joined = []
    for low, high in ((pair["min"], pair["max"]) for pair in places.values() if len(pair) == 2):
        ranges = [_range(row.cells[low], row.cells[high]) for row in rows]
        if all(not text or readings_of(text) for text in ranges):
            for row, text in zip(grid.rows, [names[low], *ranges], strict=True):
                row.cells[low], row.cells[high] = text, ""
            joined.append(names[low])
    if joined:
        grid.notes.append(f"A column of min and one of max make a range: {named(joined)}.")


def _range(low: str, high: str) -> str:
    low, high = ("" if fold(text) in UNKNOWN or text in DASHES else text for text in (low, high))
    if low and high:
        return f"{low}..{high}"
    return f">= {low}" if low else high and f"<= {high}"
