"""Columns whose headers differ only by a number or a bound, and which may be one question."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations
from typing import NamedTuple

from consult.importers.tables.numbers import readings_of
from consult.importers.tables.words import fold, is_feature_header, is_quoted, is_word

_PIECE = re.compile(r"[A-Z]+(?![a-z])|[^\W\d_][^\W\d_A-Z]*|\d+")
_NUMBERED = re.compile(r"(.*?[^\W\d_])[ _.#-]*\(?(\d\d?)\)?")
_RANK = re.compile("[a-f]|first|second|third|primary|secondary|tertiary|main|alt|other")
_BOUNDS = {
    *[("low", "high"), ("lo", "hi"), ("lowest", "highest"), ("min", "max")],
    *[("minimum", "maximum"), ("from", "to"), ("von", "bis"), ("desde", "hasta")],
}
_LOOSE_BOUNDS = {("lower", "upper"), ("start", "end"), ("smallest", "largest"), ("1", "2")}
"""These may as well be two measurements, such as of the lower jaw and the upper."""

Texts = Mapping[str, Sequence[str]]
"""The cells under each header."""


class Siblings(NamedTuple):
    """Columns that may be one question."""

    name: str
    how: str
    """The key under `columns` that joins them."""
    headers: list[str]
    evident: bool
    """Whether the cells leave no other reading."""


def find_siblings(texts: Texts) -> list[Siblings]:
    found = []
    for name, by_word in _alike([header for header in texts if not is_quoted(header)]):
        pairs = [pair for pair in sorted(_BOUNDS | _LOOSE_BOUNDS) if by_word.keys() >= {*pair}]
        if len(by_word) == 2:
            pairs = pairs or list(permutations(by_word, 2))
        elif "1" in by_word:
            pairs = []
        ranges = (_range(name, texts, (by_word[a], a), (by_word[b], b)) for a, b in pairs)
        found += list(filter(None, ranges))[:1]
        ranked = [header for word, header in by_word.items() if _RANK.fullmatch(word)]
        if name and len(ranked) > 1 and _are_listed([texts[header] for header in ranked]):
            found.append(Siblings(name, "any_of", ranked, evident=False))
    return [*found, *_alternatives({h: cells for h, cells in texts.items() if not is_quoted(h)})]


def _alike(headers: Sequence[str]) -> Iterator[tuple[str, dict[str, str]]]:
    """Each set of headers that differ in one word: the rest of them, and each by its word."""
    alike: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for header in headers:
        for piece in _PIECE.finditer(header):
            before, after = header[: piece.start()], header[piece.end() :]
            alike[before.strip(" _-"), after.strip(" _-")][fold(piece[0])] = header
    for (before, after), by_word in alike.items():
        if len(by_word) > 1:
            yield re.sub(r" ?\( \)", "", f"{before} {after}".strip()), by_word


def _range(name: str, texts: Texts, low: tuple[str, str], high: tuple[str, str]) -> Siblings | None:
    """`low` and `high` are each a header, and the word in which it differs from the other."""
    words = low[1], high[1]
    pairs = {pair for pair in zip(texts[low[0]], texts[high[0]], strict=True) if all(pair)}
    ends = [(a, b) for pair in pairs for a in _value(pair[0]) for b in _value(pair[1])]
    if not ends or 2 * len(ends) < len(pairs):
        return None
    ordered = all(a <= b for a, b in ends)
    # Two different measurements seldom tie and never cross; the ends of a range do just that.
    ties = sum(a == b for a, b in ends)
    counts = all(a % 1 == b % 1 == 0 for a, b in ends)
    telling = (
        bool(name) and len(ends) > 4 and 1 < ties < len(ends) and not counts and max(ends)[0] > 1
    )
    loose = words in _LOOSE_BOUNDS and len(name) > 2
    if words in _BOUNDS or (ordered and (loose or telling)):
        evident = words in _BOUNDS and ordered and len(ends) == len(pairs)
        return Siblings(name or "value", "range", [low[0], high[0]], evident)
    return None


def _value(text: str) -> list[float]:
    return [amount.value for amount in readings_of(text).values() if amount.single][:1]


def _alternatives(texts: Texts) -> Iterator[Siblings]:
    numbered = defaultdict(list)
    for header in texts:
        found = _NUMBERED.fullmatch(header)
        stem, number = (found[1], int(found[2])) if found else (header, 0)
        numbered[fold(stem)].append((number, stem, header))
    for members in (sorted(each) for each in numbered.values() if len(each) > 1):
        name, headers = members[0][1], [header for _, _, header in members]
        columns = [texts[header] for header in headers]
        answers = {text for cells in columns for text in set(cells) if text}
        if 2 * sum(map(is_word, answers)) <= len(answers):
            continue
        evident = _are_listed(columns)
        if evident or (len(name) > 2 and not is_feature_header(name)):
            yield Siblings(name, "any_of", headers, evident)


def _are_listed(columns: Sequence[Sequence[str]]) -> bool:
    """Whether each row fills the columns from the left, with as many as it needs of one stock."""
    gaps = (
        right and not left for pair in pairwise(columns) for left, right in zip(*pair, strict=True)
    )
    if "" not in columns[-1] or any(gaps):
        return False
    rows = {tuple(map(fold, cells)) for cells in zip(*columns, strict=True)}
    filled = [list(filter(None, row)) for row in rows if row[0]]
    ragged = len(set(map(len, filled))) > 1
    repeats = any(len(set(row)) < len(row) for row in filled)
    shared = {row[0] for row in filled} & {text for row in filled for text in row[1:]}
    return ragged and not repeats and any(map(is_word, shared))
