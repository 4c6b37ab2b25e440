"""Format 1 as pydantic models: a knowledge base as its author wrote it.

Every importer produces a `Document`. Conditions stay as plain data here; `resolver.py` gives
them their meaning.
"""

import re
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from consult.knowledge.intervals import NUMBER

FORMAT = 1

_NUMBER = re.compile(NUMBER)


def _plain_number(value: object) -> object:
    """Pydantic would take True for 1, and accepts more spellings than a condition does."""
    if isinstance(value, bool) or (isinstance(value, str) and not _NUMBER.fullmatch(value.strip())):
        raise ValueError("not a plain number")
    return value


_Plain = BeforeValidator(_plain_number)

Amount = Annotated[float, Field(ge=0, le=1e100, allow_inf_nan=False), _Plain]
Finite = Annotated[float, Field(ge=-1e100, le=1e100, allow_inf_nan=False), _Plain]
Match = Literal["all", "first", "any"]

WrittenCondition = Any
"""An expression, a mapping from questions to cells, or a list of conditions."""


class _Entry(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


class SetupEntry(_Entry):
    """Work that is paid for once, by the first question that needs it."""

    cost: Amount
    label: str | None = None


class NumberEntry(_Entry):
    """What a numeric answer may be."""

    min: Finite | None = None
    max: Finite | None = None
    unit: str | None = None
    whole: bool = False


class QuestionEntry(_Entry):
    """A question: yes/no, unless it has `answers` or `number`."""

    ask: str | None = None
    help: str | None = None
    cost: Amount = 1
    answers: list[str] | dict[str, str] | None = None
    frequencies: dict[str, Amount] | None = None
    number: NumberEntry | None = None
    setup: str | None = None
    only_if: WrittenCondition = None
    error_rate: Annotated[float, Field(ge=0, lt=1), _Plain] | None = None

    @model_validator(mode="before")
    @classmethod
    def _expand_short_forms(cls, data: object) -> object:
        if isinstance(data, str):
            return {"ask": data}
        if isinstance(data, dict) and data.get("number", {}) is None:
            return {**data, "number": {}}
        return data


class RuleEntry(_Entry):
    """One way in which a class can fit."""

    when: WrittenCondition
    weight: Amount = 1
    note: str | None = None


class ClassEntry(_Entry):
    """A possible verdict. It has exactly one of `when`, `rules` and `otherwise`."""

    label: str | None = None
    prior: Amount = 1
    error_cost: Amount | None = None
    when: WrittenCondition = None
    rules: list[RuleEntry] | None = None
    otherwise: bool = False
    advice: str | None = None


class ExampleEntry(_Entry):
    """The author's own test: these answers lead to these classes."""

    given: dict[str, Any]
    expect: str | list[str]


class Document(_Entry):
    """A knowledge base for consult."""

    format: Annotated[int, Field(ge=1, le=FORMAT), _Plain] = FORMAT
    title: str | None = None
    description: str | None = None
    match: Match = "all"
    verify: bool = False
    setups: dict[str, SetupEntry] = {}
    questions: dict[str, QuestionEntry]
    terms: dict[str, WrittenCondition] = {}
    classes: dict[str, ClassEntry]
    examples: list[ExampleEntry] = []

    @model_validator(mode="before")
    @classmethod
    def _allow_empty_sections(cls, data: object) -> object:
        """An author who comments out the last entry of a section leaves its heading behind."""
        if not isinstance(data, dict):
            return data
        optional = ("setups", "terms", "examples")
        return {key: part for key, part in data.items() if part is not None or key not in optional}
