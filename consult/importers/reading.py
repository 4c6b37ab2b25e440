"""How a file is to be read: what its first bytes say, and what the user says."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from consult.errors import ConsultError, listed
from consult.knowledge.source import Source

Layout = Literal["matrix", "lists", "long"]
Decimal = Literal["point", "comma"]

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How a zip archive and an older Office file begin."""


@dataclass(frozen=True)
class Reading:
    """The keywords of `load`. None is "find out from the file"."""

    class_column: str | None = None
    transpose: bool = False
    layout: Layout | None = None
    sheet: str | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    dataset: str | None = None
    decision: str | None = None

    def __post_init__(self) -> None:
        for name, kind in (("layout", Layout), ("decimal", Decimal)):
            if getattr(self, name) not in (None, *get_args(kind)):
                choices = listed(get_args(kind))
                raise ConsultError(
                    f'there is no {name} "{getattr(self, name)}". Give one of: {choices}.'
                )


@dataclass(frozen=True)
class TableSource(Source):
    """A table, and what it takes to read it in the same way again."""

    reading: Reading = field(default_factory=Reading)


@dataclass(frozen=True)
class DecisionSource(Source):
    """A DMN table, whose string inputs may take any text."""

    catch_alls: Mapping[str, str] = field(default_factory=dict)
    """For each such input, the answer that stands for the strings that no rule lists."""
