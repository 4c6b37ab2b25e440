"""The columns that the user names: those to leave out, and those that hold the names."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase

from consult.errors import did_you_mean
from consult.importers.reading import Names, names_in
from consult.importers.tables.grid import Grid, named
from consult.importers.tables.roles import column_named
from consult.importers.tables.words import fold, tidy_name, unquoted


class Ignored:
    """The names and patterns of `--ignore`. A grid that is turned or rearranged has two headers
    in turn, and each name must be found in one of them."""

    def __init__(self, names: Names) -> None:
        self._names = names_in(names)
        self._found: set[str] = set()
        self._headers: list[str] = []

    def leave_out(self, grid: Grid) -> None:
        if not self._names:
            return
        headers = list(map(unquoted, grid.rows[0].cells))
        matches = {name: self._matches(name, headers) for name in self._names}
        self._headers += filter(None, headers)
        self._found.update(name for name, indices in matches.items() if indices)
        if indices := sorted({n for each in matches.values() for n in each}):
            grid.notes.append(f"Left out, as told: {named(map(grid.title, indices))}.")
            grid.leave_out(indices, "ignored")

    def check_found(self, grid: Grid) -> None:
        for name in (name for name in self._names if name not in self._found):
            hint = did_you_mean(name, self._headers) or f" The columns are: {named(self._headers)}."
            raise grid.error(f'there is no column "{name}" to ignore.{hint}')

    def _matches(self, name: str, headers: list[str]) -> list[int]:
        wanted = fold(tidy_name(name))
        pattern = wanted.replace("[", "[[]")  # Only * and ? are special: headers hold brackets.
        numbered = not self._headers and name in map(str, range(1, len(headers) + 1))
        return (
            [n for n, text in enumerate(headers) if fold(text) == wanted]
            or [n for n, text in enumerate(headers) if text and fnmatchcase(fold(text), pattern)]
            or ([int(name) - 1] if numbered else [])
        )


def column_of_names(grid: Grid, names: Names) -> int:
    """The index of the named column. Several are joined into the first, with spaces between."""
    first, *others = indices = list(dict.fromkeys(_indices(grid, names_in(names))))
    if others:
        for row in grid.rows:
            row.cells[first] = " ".join(unquoted(row.cells[n]) for n in indices if row.cells[n])
        grid.leave_out(others, "a part of the names")
    return first


def _indices(grid: Grid, names: Sequence[str]) -> list[int]:
    """One name may list several columns, as "genus,species" does."""
    headers = {fold(unquoted(text)) for text in grid.rows[0].cells}
    if len(names) == 1 and fold(tidy_name(names[0])) not in headers:
        pieces = [piece.strip() for piece in re.split("[,+]", names[0])]
        if all(piece and (fold(piece) in headers or piece.isdecimal()) for piece in pieces):
            names = pieces
    return [column_named(grid, name) for name in names]
