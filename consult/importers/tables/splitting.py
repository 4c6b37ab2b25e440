"""Several answers in one cell."""

import re
from collections.abc import Collection

from consult.importers.tables.numbers import readings_of
from consult.importers.tables.qualifiers import QUALIFIER, plain_answers, unqualified
from consult.importers.tables.words import NO, UNKNOWN, YES, fold

_PART = re.compile(r'\s*("(?:[^"]|"")*"\s*(?=[|;]|$)|[^|;]+)')
_LOOSE = re.compile(r",| (?:or|ou|oder) |/")
_SLASH_IN_NAME = re.compile(r"(?i)\d/\d|\bw/|\bi/o\b")
"""As in "under-1/8", "brown-w/specks" and "I/O"."""
_LOOSE_AMONG_NUMBERS = re.compile(r", (?:or )?| or ")
_LIST = re.compile(r"\[([^][]*)\]|\{([^{}]*)\}|\(([^()]*[,;|][^()]*)\)")
_ITEM = re.compile(r"""\s*(?:'([^']*)'\s*(?=[,;|]|$)|("[^"]*")\s*(?=[,;|]|$)|([^,;|]+))""")
_STATES = re.compile(r"[({\[](\w(?: ?\w){1,9})[)}\]]|(\w(?: ?& ?\w)+)|0\d+")
_EXCEPTION = re.compile(
    rf"(?i)(?:, (?:or |but )?| or | but )(?={QUALIFIER} )| \(({QUALIFIER} [^()]+)\)"
)


def split_cells(texts: Collection[str]) -> dict[str, list[str]]:
    """The answers in each of a column's different cells.

    A bar or a semicolon always parts answers, and so does a comma in brackets. Any other comma, a
    slash or "or" may belong to a name, and so parts them only where the pieces look like answers.
    """
    bracketed = _bracketed_lists(texts) | {t: [r] for t, r in _bracketed_ranges(texts).items()}
    bracketed |= _several_states(texts)
    strict = {text: bracketed[text] if text in bracketed else strict_parts(text) for text in texts}
    alone = {fold(part) for parts in strict.values() for part in parts}
    # Beside 2,4,6 the cell 2,4 is a list too, and no decimal number.
    lists = any(re.fullmatch(r"\d+(,\d+){2,}", part) and not readings_of(part) for part in alone)
    cells = {
        text: [
            piece
            for part in parts
            for clause in _clauses(part)
            for piece in _loose_parts(clause, alone, lists=lists)
        ]
        for text, parts in strict.items()
    }
    return plain_answers(_without_stops(cells))


def _bracketed_lists(texts: Collection[str]) -> dict[str, list[str]]:
    """The cells such as [flat, convex], {flat} and ['flat', 'convex']."""
    lists = {}
    for text in texts:
        if found := _LIST.fullmatch(text):
            items = ("".join(item).strip() for item in _ITEM.findall("".join(found.groups(""))))
            lists[text] = list(filter(None, items))
    if len(lists) < sum(map(bool, texts)):  # In a laboratory's table, [+] is "most strains".
        lists |= {text: [f"({text[1]})"] for text in lists if text in ("[+]", "[-]", "[\u2212]")}
    return lists


def _several_states(texts: Collection[str]) -> dict[str, list[str]]:
    """Among states of one character each, (01), {0 1}, 0&1 and 01 are either of two."""
    several = {text: re.findall(r"\w", text) for text in texts if _STATES.fullmatch(text)}
    others = [text for text in texts if text not in several and text.isalnum()]
    if not others or any(len(text) > 1 for text in others):
        return {}
    return {
        text: states
        for text, states in several.items()
        if len(set(states)) == len(states) and not set(states).isdisjoint(others)
    }


def _clauses(text: str) -> list[str]:
    """There are two in "pale yellow, rarely pink", and in "white (rarely pink)"."""
    if text[0] == '"' or not _EXCEPTION.search(text):
        return [text]
    return [clause for part in _EXCEPTION.split(text) if (clause := (part or "").strip())]


def _without_stops(cells: dict[str, list[str]]) -> dict[str, list[str]]:
    """Take "oval." for "oval", where that occurs too."""
    known = {fold(part) for parts in cells.values() for part in parts} | YES | NO

    def bare(part: str) -> str:
        short = part.rstrip(".,: ")
        return (
            short if short != part and fold(part) not in UNKNOWN and fold(short) in known else part
        )

    return {text: list(map(bare, parts)) for text, parts in cells.items()}


def _bracketed_ranges(texts: Collection[str]) -> dict[str, str]:
    """The cells such as [10; 20] and (10, 20], each as it is to be read.

    Round brackets leave the ends out only beside square ones: alone they may be a mere pair.
    """
    pairs = [text for text in texts if text[:1] in ("[", "(", "]") and readings_of(text)]
    if any("[" in text or "]" in text or ".." in text for text in pairs):
        return {text: text for text in pairs}
    return {text: re.sub(r"^\(([^()]+[,;] [^()]+)\)", r"[\1]", text) for text in pairs}


def strict_parts(text: str) -> list[str]:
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
    known = [fold(unqualified(piece)).rstrip(".") in alone for piece in pieces]
    if all(map(readings_of, pieces)):
        parted = "/" not in text or all(known)  # 1/2 may be a half, and 1/2/2020 a date.
    else:
        words = not any(" " in unqualified(piece) for piece in pieces)
        parted = any(known) or (words and not _SLASH_IN_NAME.search(text))
    return pieces if parted and pieces else [text]
