"""Several answers in one cell."""

import re
from collections.abc import Collection

from consult.importers.tables.numbers import readings_of
from consult.importers.tables.words import UNKNOWN, fold

_PART = re.compile(r'\s*("(?:[^"]|"")*"\s*(?=[|;]|$)|[^|;]+)')
_LOOSE = re.compile(r",| (?:or|ou|oder) |/")
_LOOSE_AMONG_NUMBERS = re.compile(r", (?:or )?| or ")


def split_cells(texts: Collection[str]) -> dict[str, list[str]]:
    """The answers in each of a column's different cells.

    A bar or a semicolon always parts answers. A comma, a slash or "or" may belong to a name, and
    so parts them only where the pieces look like answers.
    """
    strict = {text: _strict_parts(text) for text in texts}
    alone = {fold(part) for parts in strict.values() for part in parts}
    # Beside 2,4,6 the cell 2,4 is a list too, and no decimal number.
    lists = any(re.fullmatch(r"\d+(,\d+){2,}", part) and not readings_of(part) for part in alone)
    return {
        text: [piece for part in parts for piece in _loose_parts(part, alone, lists=lists)]
        for text, parts in strict.items()
    }


def _strict_parts(text: str) -> list[str]:
    if "|" not in text and ";" not in text:
        return [text] if text else []
    return [part for found in _PART.findall(text) if (part := found.strip())]


def _loose_parts(text: str, alone: set[str], *, lists: bool) -> list[str]:
    if text[0] == '"' or not _LOOSE.search(text) or fold(text) in UNKNOWN:
        return [text]
    if readings_of(text) and not lists:
        return [text]
    numbers = _LOOSE_AMONG_NUMBERS.split(text)
    if len(numbers) > 1 and all(map(readings_of, numbers)):
        return numbers
    pieces = [piece.strip() for piece in _LOOSE.split(text) if piece.strip()]
    known = [fold(piece) in alone for piece in pieces]
    if all(map(readings_of, pieces)):
        parted = "/" not in text or all(known)  # 1/2 may be a half, and 1/2/2020 a date.
    else:
        parted = any(known) or not any(" " in piece for piece in pieces)
    return pieces if parted and pieces else [text]
