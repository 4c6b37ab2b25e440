"""Columns and characters that nearly name the class: codes, citations, ranks and remarks.

A planner asks them first, as they split the classes best, but nobody can observe them on a case.
They are told by the shape of their answers, and by how those are spread over the classes.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import chain, compress, islice
from typing import NamedTuple

CODE = "names_the_class"
"""The code of the doubt that an importer raises for each."""

_MANY_CLASSES = 12
"""Among fewer, each class may well have a colour or a shape of its own."""

_SAMPLE = 200
_ROWS_PER_ANSWER = 50

_IDENTIFIER = re.compile(
    r"[^\W\d][\w:./-]*\d{3}[\w./-]*"  # XK0001, COL:3F5J204
    r"|[A-Z]{2,}[-_]?\d\d|\d{5,}(?<!00)|[0-9a-f-]{32,}"  # SP-01; a key, but no round number
    r"|\w+://\S+|\S+\.[a-z]{3,4}"  # An address, or the name of a file
)
_CITATION = re.compile(r"[^\W\d_]{2}[.)]?,? \(?(?:1[7-9]|20)\d\d[a-z]?\b")
_AUTHOR = re.compile(r"(?:\(?[A-Z][^\W\d_]*\.?\)?(?:,? | & | ex |f\.)?){1,6}+")
_INITIALS = re.compile(r"\b[A-Z][a-z]?\.|\.\) [A-Z]")
_RANK_ENDING = re.compile(r"[A-Z][a-z]+(?:aceae|idae|inae|ales|formes|oidea|ptera)")
_NAMING = re.compile(r"(?i)(?:.*[ _])?(?:name|synonym|author|authority|citation|reference)s?")
_RANKS = re.compile(
    r"(?i)(?:sub|super)?(?:kingdom|phylum|order|family|tribe|genus)|familie|famille|familia|gattung"
)

Cells = Sequence[Collection[str]]
"""For each row, the answers that it allows. Empty is a blank."""


class Giveaway(NamedTuple):
    """A column that nearly names the class."""

    column: str
    holds: str
    """What it seems to hold, such as "codes"."""
    row: int
    """The index of a row that shows it."""
    example: str

    @property
    def summary(self) -> str:
        return (
            f'"{self.column}" seems to hold {self.holds}, such as "{self.example[:60]}", which '
            "nobody can observe. It is asked last."
        )


def find_giveaways(classes: Sequence[str], columns: Mapping[str, Cells]) -> list[Giveaway]:
    """`classes` has the name of each row's class; a class may have many rows. `columns` has the
    cells under each header, as the texts that a person would be offered."""
    found = []
    count = len(set(classes))
    for header, cells in columns.items():
        allowing = defaultdict(list)
        for row in _telling_rows(cells) if count == len(classes) else range(len(cells)):
            for answer in cells[row]:
                allowing[answer].append(row)
        found.append(find_giveaway(header, allowing, classes, count))
    return list(filter(None, found))


def _telling_rows(cells: Cells) -> list[int]:
    """Where thousands of classes share a few answers, an even sample shows as much as all do."""
    filled = list(compress(range(len(cells)), cells))
    enough = _SAMPLE + _ROWS_PER_ANSWER * len(set(chain.from_iterable(cells)))
    return filled[:: max(1, len(filled) // enough)]


def find_giveaway(
    header: str, allowing: Mapping[str, list[int]], classes: Sequence[str], count: int
) -> Giveaway | None:
    """For one column, given as the rows that allow each answer. There are `count` classes."""
    owners = {answer: set(map(classes.__getitem__, rows)) for answer, rows in allowing.items()}
    if len(owners) > 1 and (holds := _holds(header, owners, count)):
        return Giveaway(header, holds, *min((min(rows), text) for text, rows in allowing.items()))
    return None


def _holds(header: str, owners: Mapping[str, set[str]], classes: int) -> str | None:
    """`owners` has the classes that allow each answer."""
    answered = set().union(*owners.values())
    sharing = set().union(*(names for names in owners.values() if len(names) > 1))
    own_answers = len(answered) > 2 and 5 * len(sharing) <= len(answered)
    if own_answers and (_most(_IDENTIFIER, owners) or _are_abbreviations(owners)):
        return "codes"
    if own_answers and _NAMING.fullmatch(header):
        return "a name or a source for each class"
    if _are_citations(owners, one_each=sum(map(len, owners.values())) < 1.5 * len(answered)):
        return "authorities or citations"
    if len(answered) > 2 and _repeat_names(owners):
        return "a part of each class's name"
    named_rank = _RANKS.fullmatch(header.strip()) and all(text[:1].isupper() for text in owners)
    if named_rank or _most(_RANK_ENDING, owners):
        return "the groups that the classes belong to"
    worded = 2 * sum(text[:1].isalpha() for text in owners) > len(owners)
    remarks = sum(len(names) == 1 and text.count(" ") > 1 for text, names in owners.items())
    if (
        worded
        and (own_answers or 3 * remarks > 2 * max(len(owners), len(answered)))
        and len(answered) >= max(_MANY_CLASSES, classes / 2)
    ):
        return "a name or a remark for each class"
    return None


def _most(shape: re.Pattern[str], answers: Collection[str]) -> bool:
    return 5 * sum(bool(shape.fullmatch(text[:200])) for text in answers) >= 4 * len(answers)


def _are_abbreviations(owners: Mapping[str, set[str]]) -> bool:
    """As AUSALB is of "Aus alba": capitals of one length, which begin as their classes do."""
    return len(set(map(len, owners))) == 1 and all(
        len(answer) > 2 and answer.isupper() and answer[0] == min(names)[:1].upper()
        for answer, names in owners.items()
    )


def _are_citations(answers: Collection[str], *, one_each: bool) -> bool:
    """As in "Smith 1990", "(L.) Mill." and "Hook.f.". A class has one authority: where it has
    many abbreviations, such as "B.C." and "Ont.", they are places."""
    dated = sum(bool(_CITATION.search(text)) and not text.islower() for text in answers)
    if 2 * dated > len(answers):
        return True
    abbreviated = one_each and 2 * sum("." in text for text in answers) >= len(answers)
    return abbreviated and any(map(_INITIALS.search, answers)) and _most(_AUTHOR, answers)


def _repeat_names(owners: Mapping[str, set[str]]) -> bool:
    """Whether nearly every class has its answer in its name, as a species has its genus."""
    if all(map(str.islower, owners)):
        return False
    pairs = list(islice(((a, name) for a, names in owners.items() for name in names), _SAMPLE))
    within = sum(
        len(answer) > 2 and answer[0].isalpha() and f" {answer} " in f" {name} ".replace("_", " ")
        for answer, name in pairs
    )
    return 10 * within >= 9 * len(pairs)
