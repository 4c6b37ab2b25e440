"""The format as pydantic models: a knowledge base as its author wrote it.

Every importer produces a `Document`. Conditions stay as plain data here; `resolver.py` gives
them their meaning.
"""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from consult.knowledge.intervals import NUMBER
from consult.knowledge.source import Keys

FORMAT = 2
"""The newest that is known here."""

_NUMBER = re.compile(NUMBER)


def _plain_number(value: object) -> object:
    """Pydantic would take True for 1, and accepts more spellings than a condition does."""
    if isinstance(value, bool) or (isinstance(value, str) and not _NUMBER.fullmatch(value.strip())):
        raise ValueError("not a plain number")
    return value


_Plain = BeforeValidator(_plain_number)

Amount = Annotated[float, Field(ge=0, le=1e100, allow_inf_nan=False), _Plain]
Finite = Annotated[float, Field(ge=-1e100, le=1e100, allow_inf_nan=False), _Plain]
Rate = Annotated[float, Field(ge=0, lt=1), _Plain]
Match = Literal["all", "first", "any"]

WrittenCondition = Any
"""An expression, a mapping from questions to cells, or a list of conditions."""

WrittenSigns = dict[str, Any]
"""By question: the chance of yes, or a mapping from answers to chances."""


class _Entry(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, defer_build=True
    )


class SetupEntry(_Entry):
    """Work that is paid for once, by the first question that needs it."""

    cost: Amount
    label: str | None = None


class GroupEntry(_Entry):
    """Questions about one part of the case, which may be missing as a whole."""

    label: str | None = None
    help: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _expand_short_form(cls, data: object) -> object:
        return {"label": data} if isinstance(data, str) else data


class ImageEntry(_Entry):
    """A picture: a path in or below the knowledge base's folder, or an https address."""

    file: str
    caption: str | None = None
    credit: str | None = None

    @model_validator(mode="before")
    @classmethod
    def _expand_short_form(cls, data: object) -> object:
        return {"file": data} if isinstance(data, str) else data


Images = Annotated[
    list[ImageEntry], BeforeValidator(lambda one: one if isinstance(one, list) else [one])
]


class AnswerEntry(_Entry):
    """An answer that has more to show than its label."""

    label: str | None = None
    help: str | None = None
    image: Images = []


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
    answers: list[str] | dict[str, str | AnswerEntry] | None = None
    frequencies: dict[str, Amount] | None = None
    number: NumberEntry | None = None
    setup: str | None = None
    only_if: WrittenCondition = None
    error_rate: Rate | None = None
    group: str | None = None
    image: Images = []
    ask_last: bool = False
    other_answer: str | None = None

    @property
    def labels(self) -> dict[str, str]:
        """Those that are written, by answer."""
        written = self.answers.items() if isinstance(self.answers, dict) else ()
        labels = {name: each if isinstance(each, str) else each.label for name, each in written}
        return {name: label for name, label in labels.items() if label}

    @property
    def details(self) -> dict[str, AnswerEntry]:
        """The answers that are written in the long form."""
        written = self.answers.items() if isinstance(self.answers, dict) else ()
        return {name: each for name, each in written if not isinstance(each, str)}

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

    when: WrittenCondition = None
    signs: WrittenSigns | None = None
    weight: Amount = 1
    note: str | None = None


class ClassEntry(_Entry):
    """A possible verdict. It has at most one of `when`, `rules` and `otherwise`."""

    label: str | None = None
    prior: Amount = 1
    error_cost: Amount | None = None
    when: WrittenCondition = None
    rules: list[RuleEntry] | None = None
    otherwise: bool = False
    advice: str | None = None
    signs: WrittenSigns | None = None
    link: str | None = None
    image: Images = []

    @model_validator(mode="before")
    @classmethod
    def _allow_a_bare_name(cls, data: object) -> object:
        """A class that a repair names needs nothing else."""
        return {} if data is None else data


class RepairEntry(_Entry):
    """Something to do that may make the thing work."""

    do: str | None = None
    fixes: Any
    """A mapping from classes to chances, a list of classes, one class, or "all"."""
    help: str | None = None
    cost: Amount = 1
    setup: str | None = None
    only_if: WrittenCondition = None
    group: str | None = None
    image: Images = []


class ExampleEntry(_Entry):
    """The author's own test: these answers lead to these classes."""

    given: dict[str, Any]
    expect: str | list[str]


class Document(_Entry):
    """A knowledge base for consult."""

    format: Annotated[int, Field(ge=1, le=FORMAT), _Plain] = 1
    title: str | None = None
    description: str | None = None
    match: Match = "all"
    verify: bool = False
    error_rate: Rate | None = None
    setups: dict[str, SetupEntry] = {}
    groups: dict[str, GroupEntry] = {}
    questions: dict[str, QuestionEntry]
    terms: dict[str, WrittenCondition] = {}
    classes: dict[str, ClassEntry]
    repairs: dict[str, RepairEntry] = {}
    examples: list[ExampleEntry] = []

    @property
    def version(self) -> int:
        """The format that gives it its meaning: as stated, or the lowest that holds its keys."""
        return 2 if self.format > 1 or next(self.new_keys(), None) else 1

    def new_keys(self) -> Iterator[Keys]:
        """The places where it uses what format 1 does not have."""
        yield from _new_keys(self, ())
        for name, question in self.questions.items():
            yield from _new_keys(question, ("questions", name))
            yield from (("questions", name, "answers", answer) for answer in question.details)
            if question.number and question.frequencies:
                yield "questions", name, "frequencies"
        for name, entry in self.classes.items():
            yield from _new_keys(entry, ("classes", name))
            for number, rule in enumerate(entry.rules or ()):
                yield from _new_keys(rule, ("classes", name, "rules", number))

    @model_validator(mode="before")
    @classmethod
    def _allow_empty_sections(cls, data: object) -> object:
        """An author who comments out the last entry of a section leaves its heading behind."""
        if not isinstance(data, dict):
            return data
        optional = ("setups", "groups", "terms", "repairs", "examples")
        kept = {key: part for key, part in data.items() if part is not None or key not in optional}
        if kept.get("repairs") and kept.get("questions") is None:
            kept["questions"] = {}
        return kept


NEW_IN_FORMAT_2: dict[type[BaseModel], tuple[str, ...]] = {
    Document: ("error_rate", "groups", "repairs"),
    QuestionEntry: ("group", "image", "ask_last", "other_answer"),
    RuleEntry: ("signs",),
    ClassEntry: ("signs", "link", "image"),
}


def _new_keys(entry: BaseModel, keys: Keys) -> Iterator[Keys]:
    defaults = type(entry).model_fields
    for key in NEW_IN_FORMAT_2[type(entry)]:
        if key in entry.model_fields_set and getattr(entry, key) != defaults[key].default:
            yield *keys, key
