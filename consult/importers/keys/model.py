"""An identification key, in the field's words: taxa become classes, and characters questions."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from consult.errors import ConsultError
from consult.importers.cells import Cell

MAX_DESCRIPTIONS = 20_000
MAX_DEPENDENCIES = 100_000
MAX_CELLS = 5_000_000
"""Descriptions times the characters and dependencies."""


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


@dataclass
class Description:
    """What is recorded of a taxon, by character. None is unknown."""

    cells: dict[str, Cell | None] = field(default_factory=dict)
    inapplicable: set[str] = field(default_factory=set)
    """Those of the unknown cells that are marked as inapplicable."""


@dataclass
class Taxon:
    """A possible identification, which fits if any of its descriptions does."""

    name: Name
    descriptions: list[Description]
    advice: str | None = None
    prior: float = 1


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
    notes: list[str] = field(default_factory=list)
    tally: Counter[str] = field(default_factory=Counter)
    """How often each thing was dropped or mended, by the words that tell of it."""

    def add_need(self, dependent: str, need: Need) -> None:
        self.needs.append((dependent, need))
        if len(self.needs) > MAX_DEPENDENCIES:
            message = f"there are over {MAX_DEPENDENCIES:,} dependencies. Export a part of the key."
            raise ConsultError(message, file=self.path)

    def check_size(self, descriptions: int) -> None:
        """Refuse a key that is too large with this many descriptions."""
        columns = len(self.characters) + len(self.needs)
        if descriptions > MAX_DESCRIPTIONS or descriptions * columns > MAX_CELLS:
            raise ConsultError(
                f"the key is too large: {descriptions:,} descriptions by {columns:,} characters "
                f"and dependencies. The limits are {MAX_DESCRIPTIONS:,} descriptions and "
                f"{MAX_CELLS:,} for the product. Export a part of the key.",
                file=self.path,
            )
