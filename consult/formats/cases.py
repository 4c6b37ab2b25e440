"""A table of cases to classify: a row per case, a column per question."""

import csv
from pathlib import Path
from typing import NamedTuple

from consult.files import read_text
from consult.formats.reading import Decimal
from consult.knowledge.base import KnowledgeBase


class Case(NamedTuple):
    line: int
    cells: dict[str, str]
    """The trimmed text under each question's id. Blanks are left out."""
    expected: str | None


class Cases(NamedTuple):
    cases: list[Case]
    notes: list[str]


def read_cases(
    path: Path,
    kb: KnowledgeBase,
    expect: str | None = None,
    *,
    encoding: str | None = None,
    decimal: Decimal | None = None,
) -> Cases:
    """The cases in a table. `expect` is the header of the column of expected classes."""
    rows = csv.DictReader(read_text(path).splitlines())
    cases = [
        Case(n, {q: t for q, t in row.items() if t and q in kb.questions}, row.get(expect))
        for n, row in enumerate(rows, start=2)
    ]
    return Cases(cases, [])
