"""Which characters the cells of a description hide, and of which they leave it open.

A *clause* is one controller with the states that it must have. The clauses of a key are numbered,
so that those which a description may meet, and those which it surely meets, are two masks.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain, count
from typing import NamedTuple

from consult.importers.cells import Cell
from consult.importers.keys.model import Need
from consult.knowledge.questions import members
from consult.knowledge.space import hull


class _Character(NamedTuple):
    all_of: int
    """The clauses that must each be met for it to apply."""
    one_of: list[int]
    """For each need that has alternatives, its clauses."""
    controls: int
    """The clauses that test it."""
    lineage: int
    """The places of itself and of all that it depends on."""


class Applicability:
    def __init__(self, needs: Mapping[str, list[Need]]) -> None:
        """Each character in `needs` comes after the dependent ones that control it."""
        self._clauses: dict[str, dict[frozenset[str], int]] = defaultdict(dict)
        numbers = count()
        for need in chain.from_iterable(needs.values()):
            for name, states in need.items():
                if states not in self._clauses[name]:
                    self._clauses[name][states] = next(numbers)
        self._names = [*(name for name in self._clauses if name not in needs), *needs]
        self._characters: dict[str, _Character] = {}
        for place, name in enumerate(self._names):
            self._characters[name] = self._character(name, place, needs.get(name, []))
        self._effects: dict[tuple[str, Cell], tuple[int, int]] = {}

    def _character(self, name: str, place: int, needs: list[Need]) -> _Character:
        masks = [hull(1 << self._clauses[q][s] for q, s in need.items()) for need in needs]
        return _Character(
            all_of=hull(mask for mask in masks if mask.bit_count() == 1),
            one_of=[mask for mask in masks if mask.bit_count() != 1],
            controls=hull(1 << number for number in self._clauses[name].values()),
            lineage=1 << place | hull(self._characters[q].lineage for need in needs for q in need),
        )

    def with_controllers(self, names: Iterable[str]) -> list[str]:
        """Those of these characters that have a part in a dependency, with all that they depend on,
        controllers first. In a large key they are few of them all."""
        places = hull(each.lineage for each in map(self._characters.get, names) if each)
        return [self._names[place] for place in members(places)]

    def judge(
        self, names: list[str], cells: Mapping[str, Cell], marked: set[str]
    ) -> tuple[set[str], set[str]]:
        """Of names that come with their controllers: those that are hidden, and those that may be.

        The `marked` characters are said not to apply.
        """
        hidden, doubtful = set(), set()
        failed, unsure = 0, -1
        for name in names:
            all_of, one_of, controls, _ = self._characters[name]
            if all_of & failed or (one_of and any(mask & failed == mask for mask in one_of)):
                hidden.add(name)
                failed |= controls
                continue
            if all_of & unsure or (one_of and any(mask & unsure == mask for mask in one_of)):
                doubtful.add(name)
            if controls and name in cells:
                fails, meets = self._effect(name, cells[name])
                failed |= fails
                unsure ^= 0 if name in doubtful else meets
            if name in marked:
                failed |= controls
        return hidden, doubtful

    def _effect(self, name: str, cell: Cell) -> tuple[int, int]:
        """The clauses that a controller's cell fails, and those that it surely meets."""
        if (effect := self._effects.get((name, cell))) is None:
            clauses = self._clauses[name].items()
            effect = self._effects[name, cell] = (
                hull(1 << number for states, number in clauses if states.isdisjoint(cell)),
                hull(1 << number for states, number in clauses if states.issuperset(cell)),
            )
        return effect
