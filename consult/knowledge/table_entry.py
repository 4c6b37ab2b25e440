"""The key `table`, by which a YAML file takes its classes from a table."""

from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

Layout = Literal["matrix", "lists", "long", "chances"]
Decimal = Literal["point", "comma"]

Texts = Annotated[list[str], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]
"""A list, whose brackets may be left off around a single text."""
_OPTIONAL = BeforeValidator(lambda section: section or {})


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class ColumnEntry(_Entry):
    """How one question is made from the table's columns."""

    range: Annotated[Texts, Field(max_length=2)] = []
    any_of: Texts = []
    yes: Texts = []
    no: Texts = []
    either: Texts = []
    cells: dict[str, Texts] = {}
    keep: bool = False


class TableEntry(_Entry):
    """A table that gives the questions and classes, and how to read it."""

    file: str
    sheet: str | None = None
    encoding: str | None = None
    decimal: Decimal | None = None
    layout: Layout | None = None
    transpose: bool = False
    question_column: Texts = []
    class_column: Texts = []
    ignore: Texts = []
    columns: Annotated[dict[str, ColumnEntry], _OPTIONAL] = {}
