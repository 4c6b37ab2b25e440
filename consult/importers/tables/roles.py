"""What each column of a matrix is for: classes, a question, more about a class, or nothing."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from consult.errors import did_you_mean
from consult.importers.keys.media import is_picture, web_address
from consult.importers.tables import words
from consult.importers.tables.grid import Grid, named
from consult.importers.tables.header import SAMPLE_ROWS
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.words import action_word, fold, is_word, keyword

NO_HEADER = "cells without a header"

_USES = {"priors", "counts", "advice", "pictures", "links"}
"""These show in a column's own header and cells."""
_PICTURE_TEXT = re.compile(
    r"(?:image |picture |photo )?(?:(caption)|credit|photographer|copyright|attribution)s?"
)
_INNER_ADDRESS = re.compile(r'^=\w+\("(https?://[^"]+)"|^[^(]*\((https?://\S+)\)$')
_BARE_ADDRESS = re.compile(r"www\.\S+|(?:[a-z\d-]+\.)+(?:com|org|net|edu|gov|info|[a-z]{2})/\S+")

_MANY_NAMES = 12
"""So many different words, none of them repeated, are names rather than answers."""
_DATE = re.compile(r"(?:\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-./]\d\d?[-./]\d{2,4})(?:[ T].*)?|")
_DATE_WORDS = {"date", "timestamp", "datum", "fecha"}

Columns = Sequence[Sequence[str]]


@dataclass
class Roles:
    """The indices of the columns."""

    classes: int
    others: dict[str, int] = field(default_factory=dict)
    """Those that are used, but are no questions, by what they hold, such as "priors"."""
    questions: list[int] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    """What each of the rest holds."""


def column_named(grid: Grid, name: str) -> int:
    """The index of the column with this header, or with this number counting from 1."""
    header = grid.rows[0]
    names = [words.unquoted(text) for text in header.cells]
    wanted = words.tidy_name(name)
    found = [n for n, text in enumerate(names) if text == wanted] or [
        n for n, text in enumerate(names) if fold(text) == fold(wanted)
    ]
    if len(found) == 1:
        return found[0]
    if wanted in map(str, range(1, len(names) + 1)):
        return int(wanted) - 1
    if found:
        raise grid.error(f'several columns are headed "{name}". Give the number of one.', header)
    hint = did_you_mean(name, names) or f" The columns are: {named(filter(None, names))}."
    raise grid.error(f'there is no column "{name}".{hint}', header)


def find_roles(grid: Grid, columns: Columns, classes: int, kept: Collection[int]) -> Roles:
    """The roles of the columns beside the classes. The user has made questions of those `kept`."""
    headers = {n: action_word(h) for n, h in enumerate(grid.rows[0].cells) if n != classes}
    roles = Roles(classes, _repair_columns(headers, columns) | _legend_columns(headers, columns))
    repeats = len(set(columns[classes])) < len(columns[classes])
    for n, (header, cells) in enumerate(zip(grid.rows[0].cells, columns, strict=True)):
        if n == classes or n in roles.others.values() or not (header or any(cells)):
            continue
        role = role_of(header, cells)
        if role == "question" and repeats and n not in kept and _names_cases(header, cells):
            role = "a different name on each row"
        if role == "question":
            role = _role_beside_classes(header, cells)
        if role == "question":
            roles.questions.append(n)
        elif role not in _USES:
            roles.left_out[n] = role
        elif roles.others.setdefault(role, n) != n:
            roles.left_out[n] = f"the {role} a second time"
    for n in [n for n in roles.questions if keyword(grid.rows[0].cells[n]) in words.TOTAL_LABELS]:
        if _adds_up(columns[n], [columns[other] for other in roles.questions if other != n]):
            roles.questions.remove(n)
            roles.left_out[n] = "the sum of each row"
    dropped = defaultdict(list)
    for n, why in roles.left_out.items():
        dropped[why].append(grid.title(n))
    grid.notes += [f"Left out, as holding {why}: {named(each)}." for why, each in dropped.items()]
    return roles


def _repair_columns(headers: Mapping[int, str], columns: Columns) -> dict[str, int]:
    """A fix is advice, unless it has a cost: under "fix cost", or under "cost" just after it."""
    fixes = {
        w: n for n, w in headers.items() if w in words.FIX_HEADERS and any(map(is_word, columns[n]))
    }
    for n, word in headers.items():
        if not fixes or words.COST_LABELS.isdisjoint(word.split()):
            continue
        own = [fixes.get(w, min(fixes.values())) for w in word.split() if w in words.FIX_HEADERS]
        amounts = [amount for text in set(columns[n]) for amount in readings_of(text).values()]
        follows = n - 1 in fixes.values() and word.split()[0] in words.COST_LABELS
        if amounts and (own or (follows and all(amount.single for amount in amounts))):
            return {"fixes": own[0] if own else n - 1, "costs of the fixes": n}
    return {}


def _legend_columns(headers: Mapping[int, str], columns: Columns) -> dict[str, int]:
    found = {n: _PICTURE_TEXT.fullmatch(word) for n, word in headers.items()}
    texts = {"captions" if each[1] else "credits": n for n, each in found.items() if each}
    pictured = texts and any(role_of(w, columns[n]) == "pictures" for n, w in headers.items())
    return texts if pictured else {}


def role_of(header: str, cells: Sequence[str]) -> str:
    """Either "question", or what the column holds instead."""
    word = keyword(header)
    if not any(cells):
        return "nothing"
    if _numbers_rows(word, cells):
        return "row numbers"
    if _DATE_WORDS.intersection(word.split()) and all(map(_DATE.fullmatch, cells)):
        return "dates"
    if not header:
        return NO_HEADER
    if word in words.PRIOR_HEADERS | words.COUNT_HEADERS and any(map(_is_weight, cells)):
        return "priors" if word in words.PRIOR_HEADERS else "counts"
    if word in words.ADVICE_HEADERS and any(map(is_word, cells)):
        return "advice"
    of_pictures = words.PICTURE_HEADERS.intersection(word.split())
    if of_pictures and any(is_picture(text) or address_in(text) for text in cells):
        return "pictures"
    if word in words.LINK_HEADERS and any(map(address_in, cells)):
        return "links"
    if words.is_remark(header) and any(map(is_word, cells)):
        return "remarks"
    return "question"


def may_have_role(header: str) -> bool:
    """Whether some cells under this header would keep it from being a question."""
    word = action_word(header)
    lists = (
        words.PRIOR_HEADERS,
        words.COUNT_HEADERS,
        words.ADVICE_HEADERS,
        words.ACTION_HEADERS,
        words.FIX_HEADERS,
        words.LINK_HEADERS,
        words.REMARK_HEADERS,
        words.SERIAL_HEADERS,
        words.TOTAL_LABELS,
    )
    telling = _DATE_WORDS | words.PICTURE_HEADERS | {"id", "name", "rule"}
    return any(word in each for each in lists) or not telling.isdisjoint(word.split())


def _role_beside_classes(header: str, cells: Sequence[str]) -> str:
    """These columns could have held the classes. As questions they would give the verdict away."""
    word = action_word(header)
    if word in words.ACTION_HEADERS | words.FIX_HEADERS and 2 * sum(
        " " in text for text in cells
    ) > len(cells):
        return "advice"
    if _all_filled(is_picture, cells):
        return "pictures"
    if _all_filled(address_in, cells):
        return "links"
    named_so = word.endswith(" id") or (word.endswith(" name") and all(map(is_word, cells)))
    names = named_so and len(set(cells)) == len(cells)
    return "another name for each row" if names else "question"


def address_in(text: str) -> str | None:
    """The web address in a cell, also in a formula, in brackets, or without "https://"."""
    if not (whole := web_address(text)) and (found := _INNER_ADDRESS.search(text)):
        return web_address(found[1] or found[2])
    return web_address(f"https://{text}") if _BARE_ADDRESS.fullmatch(text) else whole


def _all_filled(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    """Whether the cells pass the test, gaps aside, and no two are the same, as answers would be."""
    filled = [text for text in cells[:SAMPLE_ROWS] if is_word(text)]
    return len(set(filled)) == len(filled) > 1 and all(map(test, filled))


def _is_weight(text: str) -> bool:
    """A frequency of "50 Hz" is something to measure."""
    return any(amount.unit in (None, "%") for amount in readings_of(text).values())


def _numbers_rows(word: str, cells: Sequence[str]) -> bool:
    is_id = word.split()[-1:] == ["id"] and not words.names_classes(word.removesuffix("id"))
    if not (is_id or word == "rule" or word in words.SERIAL_HEADERS):
        return False
    serial = r"(?i)(?:r|rule)? ?\d+" if word == "rule" else r"\d+(?:\.0)?"
    return len(set(cells)) == len(cells) and (is_id or all(re.fullmatch(serial, c) for c in cells))


def _adds_up(totals: Sequence[str], columns: Columns) -> bool:
    """Whether each total is the sum of the numbers and the yeses in its row."""
    return len(columns) > 1 and all(
        math.isclose(_worth(total), sum(map(_worth, cells)))
        for total, *cells in zip(totals, *columns, strict=True)
    )


def _worth(text: str) -> float:
    return next((amount.value for amount in readings_of(text).values()), fold(text) in words.YES)


def _names_cases(header: str, cells: Sequence[str]) -> bool:
    return are_names(cells) or (keyword(header) == "name" and len(set(cells)) == len(cells))


def are_names(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells) >= _MANY_NAMES and all(
        text[:1].isalpha() and not {"|", ";", ","} & set(text) for text in cells
    )
