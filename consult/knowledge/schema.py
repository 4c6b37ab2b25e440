"""Format 1 as pydantic models: a knowledge base as its author wrote it.

Every importer produces a `Document`. Conditions stay as plain data here; `conditions.py` gives
them their meaning.
"""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, model_validator

FORMAT = 1

Amount = Annotated[float, Field(ge=0, le=1e100, allow_inf_nan=False)]
Finite = Annotated[float, Field(allow_inf_nan=False)]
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
    error_rate: Annotated[float, Field(ge=0, lt=1)] | None = None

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

    format: int = FORMAT
    title: str | None = None
    description: str | None = None
    match: Match = "all"
    verify: bool = False
    setups: dict[str, SetupEntry] = {}
    questions: dict[str, QuestionEntry]
    terms: dict[str, WrittenCondition] = {}
    classes: dict[str, ClassEntry]
    examples: list[ExampleEntry] = []
