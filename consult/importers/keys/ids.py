"""Ids that are short, distinct and easy to type, made from a key's own words."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from consult.importers.keys.model import Name

_SHORT, _LONG = 32, 56
"""An id is long only where the short one would not tell it from another."""
_FILLERS = {"a", "an", "the", "of", "whether"}
_JOINERS = {"and", "or", "in", "on", "at", "to", "by", "with", "from", "as", "than", "is", "not"}
"""An id that is cut short does not end in one of these."""
_SIGNS = {"<": "under", ">": "over", "≤": "up to", "≥": "from", "%": "percent", "*": "star"}
_SPELT_OUT = str.maketrans({sign: f" {word} " for sign, word in _SIGNS.items()})
_WORD = re.compile(r"[^\W_]+(?:(?<=\d)[./+-](?=\d)[^\W_]+)*")


def make_ids(names: Sequence[Name], fallback: str, taken: Iterable[str] = ()) -> list[str]:
    """An id for each name. Names that cannot be told apart are numbered."""
    ids = [_slug(name.brief, _SHORT) or _slug(name.full, _SHORT) for name in names]
    briefs, fulls = [name.brief for name in names], [name.full for name in names]
    for texts, length in ((briefs, _LONG), (fulls, _SHORT), (fulls, _LONG)):
        uses = Counter(ids)
        ids = [
            (_slug(text, length) or old) if uses[old] > 1 else old
            for old, text in zip(ids, texts, strict=True)
        ]
    return distinct([each or fallback for each in ids], taken)


def distinct(ids: Sequence[str], taken: Iterable[str] = ()) -> list[str]:
    """The ids, with a number after each that repeats an earlier or a taken one."""
    used = set(taken)
    reserved = used | set(ids)
    last: dict[str, int] = {}
    result = []
    for stem in ids:
        candidate = stem
        while candidate in (used if candidate == stem else reserved):
            last[stem] = last.get(stem, 1) + 1
            candidate = f"{stem}_{last[stem]}"
        used.add(candidate)
        reserved.add(candidate)
        result.append(candidate)
    return result


def _slug(text: str, length: int) -> str:
    if length == _SHORT and (reply := re.match(r"(yes|no)[,;:]", text, re.IGNORECASE)):
        return reply[1].lower()
    text = text[:300].casefold().translate(_SPELT_OUT)
    if not text.isascii():
        # Accents go from Latin letters only: in other scripts they make different letters.
        text = re.sub("(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFKD", text))
        text = unicodedata.normalize("NFC", text).replace("\N{EN DASH}", "-")
    words = _WORD.findall(text)
    words = [word for word in words[:-1] if word not in _FILLERS] + words[-1:]
    slug = "_".join(words)
    if len(slug) <= length:
        return slug
    words = slug[: length + 1].rsplit("_", 1)[0].split("_")
    while len(words) > 1 and words[-1] in _JOINERS:
        words.pop()
    return "_".join(words)
