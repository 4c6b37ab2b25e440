"""A Lucid key as both of its files give it. Features are characters, and entities taxa."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from consult.errors import ConsultError
from consult.importers.keys.model import Key, Place
from consult.knowledge.compiling.compiler import MAX_MATRIX_CELLS
from consult.knowledge.intervals import Interval

ABSENT, UNCERTAIN, NOT_SCOPED = "0", "3", "6"
WEIGHTS = {"1": 1, "2": 0.1, UNCERTAIN: 1, "4": 0.2, "5": 0.05}
"""How likely an answer is, by its score: common, rare, uncertain, and commonly or rarely seen by
mistake. Lucid gives only the order of these."""


class Attachment(NamedTuple):
    """A picture or a page."""

    address: str
    is_picture: bool
    caption: str = ""
    credit: str = ""


@dataclass
class Item:
    """A feature, a group of features, a state or an entity."""

    name: str
    place: Place
    parent: str = ""
    """For a state, its feature."""
    attachments: list[Attachment] = field(default_factory=list)
    numeric: bool = False
    unit: str = ""
    weight: float = 1
    in_best: bool = True
    """Whether the player may suggest it."""


Measure = tuple[str, Interval | None]
"""A score, and the range that it is for."""


@dataclass
class Matrix:
    """Each kind of item is by its id."""

    features: dict[str, Item]
    states: dict[str, Item]
    entities: dict[str, Item]
    scores: dict[str, str] = field(default_factory=dict)
    """By state: a digit for each entity."""
    measures: dict[str, dict[str, list[Measure]]] = field(default_factory=dict)
    """By feature and entity."""
    hiding: list[tuple[str, str]] = field(default_factory=list)
    """A state, and a feature or group that it removes."""
    unfolding: list[tuple[str, str]] = field(default_factory=list)
    """A state, and a feature or group that needs it, or another such state."""
    out_of_scope: dict[str, set[str]] = field(default_factory=dict)
    """By feature: the entities that it was not scored for."""
    subsets: list[tuple[str, set[str]]] = field(default_factory=list)
    """Named sets of features."""

    def check_size(self, key: Key) -> None:
        """To be called before the scores are read."""
        entities, states = len(self.entities), len(self.states)
        key.check_size(entities, len(self.features))
        if entities * states > MAX_MATRIX_CELLS:
            raise ConsultError(
                f"the key is too large: {entities:,} entities by {states:,} states, and the limit "
                f"for the product is {MAX_MATRIX_CELLS:,}. Export a part of the key.",
                file=key.path,
            )


def by_id(items: Iterable[tuple[str, Item]]) -> dict[str, Item]:
    """Refuses an id that is used twice."""
    found: dict[str, Item] = {}
    for name, item in items:
        if found.setdefault(name, item) is not item:
            raise item.place.error(f'two items have the id "{name[:40]}". Export the key again.')
    return found
