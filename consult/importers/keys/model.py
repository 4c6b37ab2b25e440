"""An identification key, in the field's words: taxa become classes, and characters questions."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Protocol

from consult.errors import ConsultError
from consult.importers.cells import Cell
from consult.knowledge.intervals import Interval
from consult.knowledge.schema import AnswerEntry, ImageEntry
from consult.knowledge.source import Doubt

MAX_DESCRIPTIONS = 20_000
MAX_DEPENDENCIES = 100_000
MAX_CELLS = 20_000_000
"""Descriptions times the characters and dependencies."""
LAST_RESORT = 100
"""The cost at a reliability or weight of 0, which authors give to what cannot be seen."""
UNREAD = "key_unread"
"""The code of a doubt about something in the key that is not honoured."""
_MOST_DOUBTS = 200

Headings = tuple[str, ...]
"""What a character stands under in the key's tree, outermost first."""
Chances = dict[str, float] | dict[Interval, float]
"""Of some states or ranges. The others that the cell allows share the rest."""


class Place(Protocol):
    """Somewhere in a key's files."""

    def error(self, message: str) -> ConsultError: ...


class Name(NamedTuple):
    """What something is called: briefly, for its id, and in full."""

    brief: str
    full: str


@dataclass
class Character:
    """Something to observe. It is numeric if it has no states."""

    name: Name
    states: dict[str, Name] = field(default_factory=dict)
    unit: str | None = None
    whole: bool = False
    help: str | None = None
    cost: float = 1
    implicit: Cell | None = None
    """The cell of a description that does not mention the character."""
    headings: Headings = ()
    images: list[ImageEntry] = field(default_factory=list)
    details: dict[str, AnswerEntry] = field(default_factory=dict)
    """The help and pictures of those states that have any."""
    ask_last: bool = False

    def explain(self, state: str, help: str | None, images: list[ImageEntry]) -> None:
        if help or images:
            self.details[state] = AnswerEntry(help=help or None, image=images)


@dataclass
class Description:
    """What is recorded of a taxon, by character. None is unknown."""

    cells: dict[str, Cell | None] = field(default_factory=dict)
    inapplicable: set[str] = field(default_factory=set)
    """Those of the unknown cells that are marked as inapplicable."""
    inherited: set[str] = field(default_factory=set)
    """The cells that come from a main item or a higher taxon."""
    chances: dict[str, Chances] = field(default_factory=dict)
    form: str | None = None
    """The sex, stage or the like that it is of."""

    def inherit(self, source: "Description") -> None:
        """Take whatever this description leaves out from the other."""
        missing = source.cells.keys() - self.cells.keys()
        self.inherited |= missing
        self.inapplicable |= source.inapplicable & missing
        self.cells = source.cells | self.cells


@dataclass
class Taxon:
    """A possible identification, which fits if any of its descriptions does."""

    name: Name
    descriptions: list[Description]
    advice: str | None = None
    prior: float = 1
    link: str | None = None
    images: list[ImageEntry] = field(default_factory=list)


Need = dict[str, frozenset[str]]
"""It is met when any one of these characters has one of its listed states."""


@dataclass
class Key:
    """Characters and states go by the source's own numbers or ids, as labels may repeat."""

    path: Path
    title: str | None = None
    description: str | None = None
    characters: dict[str, Character] = field(default_factory=dict)
    taxa: list[Taxon] = field(default_factory=list)
    needs: list[tuple[str, Need]] = field(default_factory=list)
    """A character applies only if all of its needs are met."""
    needs_only_hide: bool = False
    """Whether a taxon may be scored for a character that its own states keep from being asked."""
    notes: list[str] = field(default_factory=list)
    tally: Counter[str] = field(default_factory=Counter)
    """How often each thing was dropped or mended, by the words that tell of it."""
    doubts: dict[str, Doubt] = field(default_factory=dict)
    """What can change a verdict and was not honoured, by its summary."""
    exact: dict[str, Place] = field(default_factory=dict)
    """The characters in which a measurement has no range, and the first place of one."""
    exact_remedy: str = "Give ranges in the key."

    def doubt(self, code: str, summary: str, remedy: str, place: Place | None = None) -> None:
        """Warn of something, at the first place where it occurs."""
        if summary not in self.doubts and len(self.doubts) < _MOST_DOUBTS:
            at = place.error(summary) if place else ConsultError(summary)
            self.doubts[summary] = Doubt(code, summary, remedy, at.line, at.column, at.file)

    def add_need(self, dependent: str, need: Need) -> None:
        self.needs.append((dependent, need))
        if len(self.needs) > MAX_DEPENDENCIES:
            message = f"there are over {MAX_DEPENDENCIES:,} dependencies. Export a part of the key."
            raise ConsultError(message, file=self.path)

    def check_size(self, descriptions: int, characters: int = 0) -> None:
        """Refuse a key that is too large with this many descriptions, and characters yet to add."""
        columns = len(self.characters) + characters + len(self.needs)
        if descriptions > MAX_DESCRIPTIONS or descriptions * columns > MAX_CELLS:
            raise ConsultError(
                f"the key is too large: {descriptions:,} descriptions by {columns:,} characters "
                f"and dependencies. The limits are {MAX_DESCRIPTIONS:,} descriptions and "
                f"{MAX_CELLS:,} for the product. Export a part of the key.",
                file=self.path,
            )
