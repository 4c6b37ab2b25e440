"""How a file is to be read: what its first bytes say, and what the user says."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, get_args

from consult.errors import ConsultError, listed
from consult.knowledge.source import Source
from consult.knowledge.table_entry import ColumnEntry
from consult.knowledge.table_entry import Decimal as Decimal
from consult.knowledge.table_entry import Layout as Layout

Names = str | Sequence[str] | None
"""Of one column or of several."""

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How a zip archive and an older Office file begin."""


@dataclass(frozen=True)
class Reading:
    """The keywords of `load`. None is "find out from the file"."""

    class_column: Names = None
    transpose: bool = False
    layout: Layout | None = None
    sheet: str | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
    dataset: str | None = None
    decision: str | None = None
    question_column: Names = None
    ignore: Names = None
    language: str | None = None

    @property
    def transposed(self) -> bool:
        return self.transpose or bool(self.question_column)

    def __post_init__(self) -> None:
        for name, kind in (("layout", Layout), ("decimal", Decimal)):
            if getattr(self, name) not in (None, *get_args(kind)):
                choices = listed(get_args(kind))
                raise ConsultError(
                    f'there is no {name} "{getattr(self, name)}". Give one of: {choices}.'
                )


@dataclass(frozen=True)
class LinkedReading(Reading):
    """The key `table` of a YAML file, which can say more than flags can."""

    columns: Mapping[str, ColumnEntry] = field(default_factory=dict)


def names_in(names: Names) -> list[str]:
    if isinstance(names, list | tuple | set | frozenset):
        return list(map(str, names))
    return [str(names)] if names else []


class ColumnUse(NamedTuple):
    """How one column of a table was read."""

    header: str
    use: str


@dataclass(frozen=True)
class TableSource(Source):
    """A table, and what it takes to read it in the same way again."""

    reading: Reading = field(default_factory=Reading)
    columns: Sequence[ColumnUse] = ()
    choices: Mapping[str, object] = field(default_factory=dict)
    """What the importer found out by itself, as keys of `table`."""


def table_of(source: Source) -> TableSource | None:
    """The table that a knowledge base came from, directly or by way of a YAML file."""
    return source if isinstance(source, TableSource) else getattr(source, "table", None)
