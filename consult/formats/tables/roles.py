"""What each column of a matrix is for: classes, priors, counts, advice, a question, or nothing."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from consult.errors import did_you_mean
from consult.formats.tables import words
from consult.formats.tables.grid import Grid, named
from consult.formats.tables.numbers import readings_of
from consult.formats.tables.words import fold, is_word, keyword

NO_HEADER = "cells without a header"

_MANY_NAMES = 12
"""So many different words, none of them repeated, are names rather than answers."""

Columns = Sequence[Sequence[str]]


@dataclass
class Roles:
    """The indices of the columns."""

    classes: int
    prior: int | None = None
    count: int | None = None
    advice: int | None = None
    questions: list[int] = field(default_factory=list)


def column_named(grid: Grid, name: str) -> int:
    """The index of the column with this header, or with this number counting from 1."""
    header = grid.rows[0]
    names = [words.unquoted(text) for text in header.cells]
    wanted = " ".join(name.split())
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


def find_roles(grid: Grid, columns: Columns, classes: int) -> Roles:
    """The roles of the other columns, given the one that holds the classes."""
    roles = Roles(classes)
    repeats = len(set(columns[classes])) < len(columns[classes])
    dropped = defaultdict(list)
    for n, (header, cells) in enumerate(zip(grid.rows[0].cells, columns, strict=True)):
        if n == classes or not (header or any(cells)):
            continue
        role = role_of(header, cells)
        if role == "question" and repeats and _names_cases(header, cells):
            role = "a different name on each row"
        if role == "question":
            roles.questions.append(n)
        elif role not in ("prior", "count", "advice"):
            dropped[role].append(header or f"column {n + 1}")
        elif getattr(roles, role) is None:
            setattr(roles, role, n)
        else:
            dropped[f"the {role} a second time"].append(header)
    grid.notes += [f"Left out, as holding {why}: {named(each)}." for why, each in dropped.items()]
    return roles


def role_of(header: str, cells: Sequence[str]) -> str:
    """One of question, prior, count and advice; or else what the column holds instead."""
    word = keyword(header)
    if not any(cells):
        return "nothing"
    if word in words.SERIAL_HEADERS and _is_serial(cells, by_name=word == "id"):
        return "row numbers"
    if not header:
        return NO_HEADER
    if word in words.PRIOR_HEADERS | words.COUNT_HEADERS and any(map(readings_of, cells)):
        return "prior" if word in words.PRIOR_HEADERS else "count"
    if word in words.ADVICE_HEADERS and any(map(is_word, cells)):
        return "advice"
    if words.is_remark(header) and any(map(is_word, cells)):
        return "remarks"
    return "question"


def _is_serial(cells: Sequence[str], *, by_name: bool) -> bool:
    if len(set(cells)) < len(cells):
        return False
    return by_name or all(text.removesuffix(".0").isdecimal() for text in cells)


def _names_cases(header: str, cells: Sequence[str]) -> bool:
    return are_names(cells) or (keyword(header) == "name" and len(set(cells)) == len(cells))


def are_names(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells) >= _MANY_NAMES and all(
        text[:1].isalpha() and not {"|", ";", ","} & set(text) for text in cells
    )
