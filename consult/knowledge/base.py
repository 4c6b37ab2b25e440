"""A knowledge base, compiled and ready to consult."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from consult.errors import ConsultError, did_you_mean, quoted
from consult.knowledge.cache import Cache
from consult.knowledge.conditions import Condition, Term
from consult.knowledge.questions import Question
from consult.knowledge.schema import Document, ImageEntry, Match
from consult.knowledge.signs import Signs
from consult.knowledge.source import Doubt, Keys, Source
from consult.knowledge.space import Cube, Space

Thing = TypeVar("Thing")


@dataclass(frozen=True, eq=False)
class Rule:
    """One way in which a class can fit, and the cubes that it reduces to."""

    condition: Condition
    weight: float
    note: str | None
    keys: Keys
    cubes: tuple[Cube, ...]
    signs: Signs
    """Those with a chance of 0 are part of the condition too."""


@dataclass(frozen=True, eq=False, repr=False)
class Class:
    """A possible verdict."""

    id: str
    index: int
    label: str
    advice: str | None
    prior: float
    """As written: not normalised."""
    error_cost: float | None
    otherwise: bool
    rules: tuple[Rule, ...]
    fallbacks: tuple[Rule, ...]
    """The ways in which it can win without a proof, when no rule holds: by signs alone, or as the
    `otherwise` class."""
    link: str | None
    images: tuple[ImageEntry, ...]

    def __repr__(self) -> str:
        return f"Class({self.id!r})"

    @property
    def cubes(self) -> list[Cube]:
        """Those of its rules."""
        return [cube for rule in self.rules for cube in rule.cubes]


@dataclass(frozen=True, eq=False, repr=False)
class KnowledgeBase:
    """Questions, repairs and classes, each by id and in the order of the file."""

    document: Document
    source: Source
    questions: Mapping[str, Question]
    repairs: Mapping[str, Question]
    classes: Mapping[str, Class]
    terms: Mapping[str, Term]
    space: Space
    notes: tuple[str, ...] = ()
    """How an importer read the file, and what it dropped."""
    doubts: tuple[Doubt, ...] = ()
    cache: Cache = field(default_factory=Cache)
    """Planning work, which all consultations on this knowledge base share."""

    def __repr__(self) -> str:
        return f"<KnowledgeBase {self.title!r}>"

    @property
    def title(self) -> str:
        return self.document.title or self.source.file or "Untitled"

    @property
    def description(self) -> str | None:
        return self.document.description

    @property
    def match(self) -> Match:
        return self.document.match

    @cached_property
    def version(self) -> int:
        """The format that gives it its meaning."""
        return self.document.version

    @cached_property
    def otherwise(self) -> Class | None:
        """The class that fits when no other does."""
        return next((each for each in self.classes.values() if each.otherwise), None)

    @cached_property
    def weighs(self) -> bool:
        """Whether some class has no rule to prove it, but only signs or a prior."""
        return any(each.fallbacks and not each.otherwise for each in self.classes.values())

    @cached_property
    def steps(self) -> Mapping[str, Question]:
        """All that can be put to a person: the questions, and then the repairs."""
        return {**self.questions, **self.repairs}

    @cached_property
    def unheeded(self) -> list[Class]:
        """The classes with a rule and advice that nothing but a last resort fixes. They look like
        red flags, yet to prove one does not end the consultation."""
        fixes = [repair.fixes for repair in self.repairs.values()]
        aimed = [each for each in fixes if len(each) < len(self.classes)]
        if len(aimed) in (0, len(fixes)):
            return []
        named = set[str]().union(*aimed)
        return [c for c in self.classes.values() if c.rules and c.advice and c.id not in named]

    def question(self, name: str) -> Question:
        """The question or repair with this id. Raises `ConsultError` with a suggestion."""
        return _named(name, self.steps, "question")

    def keys_of(self, question: Question) -> Keys:
        return "repairs" if question.kind == "repair" else "questions", question.id

    def class_named(self, name: str) -> Class:
        return _named(name, self.classes, "class")

    def group_label(self, name: str) -> str:
        return _named(name, self.document.groups, "group").label or name

    def setup_label(self, name: str) -> str:
        return self.document.setups[name].label or name


def _named(name: str, things: Mapping[str, Thing], noun: str) -> Thing:
    if name not in things:
        raise ConsultError(f"there is no {noun} {quoted(name)}.{did_you_mean(name, things)}")
    return things[name]
