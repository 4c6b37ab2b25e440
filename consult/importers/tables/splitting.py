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
    ranges = _bracketed_ranges(texts)
    strict = {text: [ranges[text]] if text in ranges else _strict_parts(text) for text in texts}
    alone = {fold(part) for parts in strict.values() for part in parts}
    # Beside 2,4,6 the cell 2,4 is a list too, and no decimal number.
    lists = any(re.fullmatch(r"\d+(,\d+){2,}", part) and not readings_of(part) for part in alone)
    return {
        text: [piece for part in parts for piece in _loose_parts(part, alone, lists=lists)]
        for text, parts in strict.items()
    }


def _bracketed_ranges(texts: Collection[str]) -> dict[str, str]:
    """The cells such as [10; 20] and (10, 20], each as it is to be read.

    Round brackets leave the ends out only beside square ones: alone they may be a mere pair.
    """
    pairs = [text for text in texts if text[:1] in ("[", "(", "]") and readings_of(text)]
    if any("[" in text or "]" in text or ".." in text for text in pairs):
        return {text: text for text in pairs}
    return {text: re.sub(r"^\(([^()]+[,;] [^()]+)\)", r"[\1]", text) for text in pairs}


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
