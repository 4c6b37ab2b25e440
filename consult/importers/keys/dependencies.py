"""Dependencies between characters, applied so that they never rule out what a source allows.

A cell on a question with an `only_if` implies that condition, unless it lists n/a too. So a cell
lists n/a wherever the description leaves it open whether the character applies. Then no cell
implies anything new, and each description stays a single row.
"""

from graphlib import CycleError, TopologicalSorter
from itertools import chain, pairwise
from typing import NamedTuple

from consult.errors import ConsultError, quoted
from consult.importers.cells import Cell
from consult.importers.keys.model import UNREAD, Chances, Description, Key, Need


class Settled(NamedTuple):
    """A description without blanks, with its implicit values and dependencies worked in."""

    cells: dict[str, Cell]
    may_not_apply: set[str]
    """A cell of one of these characters must list n/a."""
    chances: dict[str, Chances]
    form: str | None


class Dependencies:
    """The usable needs of a key's characters."""

    def __init__(self, key: Key) -> None:
        self._key = key
        self._implicit = {name: c.implicit for name, c in key.characters.items() if c.implicit}
        self.needs = _in_order(_merged(key), key)
        """Each character comes after those that control it."""
        self._places = {name: place for place, name in enumerate(self.needs)}
        every_need = [need for needs in self.needs.values() for need in needs]
        self._controllers = {name for need in every_need for name in need if name in self.needs}
        """Those that are dependent themselves."""
        self._has_alternatives = any(len(need) > 1 for need in every_need)
        self._alike = _first_alike(self.needs)
        self._sizes = {name: len(character.states) for name, character in key.characters.items()}

    def settle(self, description: Description) -> Settled:
        cells = {name: c for name, c in (self._implicit | description.cells).items() if c}
        marked = set(description.inapplicable)
        names = self._that_matter(description)
        hidden, doubtful = self._judge(names, cells, marked)
        may_conflict = marked or self._has_alternatives or not hidden.isdisjoint(description.cells)
        if may_conflict and not self._key.needs_only_hide:
            self._make_room(description, names, cells, marked)
            hidden, doubtful = self._judge(names, cells, marked)
        tally = self._key.tally
        for name in hidden:
            if cells.pop(name, None) and self._key.needs_only_hide:
                tally["Cells dropped, as a dependency hides their character"] += 1
        unexplained = len(marked - hidden)
        tally["Inapplicable cells that no dependency explains, read as unknown"] += unexplained
        telling = {name: cell for name, cell in cells.items() if len(cell) != self._sizes[name]}
        never = marked | hidden
        chances = {name: c for name, c in description.chances.items() if c and name not in never}
        return Settled(telling, doubtful, chances, description.form)

    def _that_matter(self, description: Description) -> list[str]:
        """The dependent characters that a description mentions or that control others, in order.
        In a large key they are a small part of them all."""
        mentioned = chain(
            self._implicit, description.cells, description.inapplicable, description.chances
        )
        names = self._controllers.union(filter(self._places.__contains__, mentioned))
        return sorted(names, key=self._places.__getitem__)

    def _judge(
        self, names: list[str], cells: dict[str, Cell], marked: set[str]
    ) -> tuple[set[str], set[str]]:
        """The characters that these cells hide, and those of which they leave it open."""
        hidden, doubtful = set[str](), set[str]()
        judged: dict[str, bool | None] = {}
        for name in names:
            if (first := self._alike[name]) not in judged:
                judged[first] = _are_met(self.needs[name], cells, marked, hidden, doubtful)
            if (applies := judged[first]) is None:
                doubtful.add(name)
            elif not applies:
                hidden.add(name)
        return hidden, doubtful

    def _make_room(
        self, description: Description, names: list[str], cells: dict[str, Cell], never: set[str]
    ) -> None:
        """Where a recorded value contradicts its controller, allow both: either may be right.

        An inherited value is no such evidence against a controller that the description states.
        """
        own = description.cells.keys() - description.inherited
        applying = {name for name, cell in description.cells.items() if cell}
        certain = applying & own
        for name in reversed(names):
            for need in self.needs[name] if name in applying else ():
                controller = _best_placed(need, cells, never)
                if name in certain:
                    certain.add(controller)
                elif controller in own:
                    continue
                if not _allows(cells, controller, need):
                    cells[controller] = need[controller].union(_states(cells[controller]))
                    self._key.tally["Cells widened, as they rule out a recorded dependent"] += 1
                never.discard(controller)
                applying.add(controller)


def _first_alike(needs: dict[str, list[Need]]) -> dict[str, str]:
    """For each character, the first that has the same needs."""
    first: dict[object, str] = {}
    return {
        name: first.setdefault(tuple(tuple(need.items()) for need in own), name)
        for name, own in needs.items()
    }


def _states(cell: Cell) -> frozenset[str]:
    assert isinstance(cell, frozenset)
    return cell


def _allows(cells: dict[str, Cell], controller: str, need: Need) -> bool:
    return controller not in cells or not need[controller].isdisjoint(cells[controller])


def _best_placed(need: Need, cells: dict[str, Cell], never: set[str]) -> str:
    """The first controller that may meet the need; failing that, the first."""
    for name in need:
        if name not in never and _allows(cells, name, need):
            return name
    return next(iter(need))


def _are_met(
    needs: list[Need],
    cells: dict[str, Cell],
    marked: set[str],
    hidden: set[str],
    doubtful: set[str],
) -> bool | None:
    """None if the cells leave it open."""
    all_sure = True
    for need in needs:
        possible = sure = False
        for name, states in need.items():
            if name not in hidden:
                cell = cells.get(name)
                possible |= name not in marked and not (cell and states.isdisjoint(cell))
                sure |= cell is not None and name not in doubtful and states.issuperset(cell)
        if not possible:
            return False
        all_sure &= sure
    return all_sure or None


def _merged(key: Key) -> dict[str, list[Need]]:
    """Each character's needs, with those on the same controllers made one where they can be."""
    merged: dict[str, dict[object, Need]] = {}
    for name, need in key.needs:
        needs = merged.setdefault(name, {})
        if len(need) == 1:
            ((controller, states),) = need.items()
            needs[controller] = {controller: states & needs.get(controller, need)[controller]}
        else:
            needs[frozenset(need.items())] = need
    usable = {
        name: [need for need in needs.values() if name not in need and all(need.values())]
        for name, needs in merged.items()
    }
    for name, kept in usable.items():
        _ignore(name, len(merged[name]) - len(kept), "their character could never be asked", key)
    return {name: needs for name, needs in usable.items() if needs}


def _in_order(needs: dict[str, list[Need]], key: Key) -> dict[str, list[Need]]:
    """Characters that control each other in a circle lose those needs, and are freely asked."""
    for _ in range(100):
        graph = {name: [c for need in needs[name] for c in need] for name in needs}
        try:
            return {n: needs[n] for n in TopologicalSorter(graph).static_order() if needs.get(n)}
        except CycleError as error:
            circle = error.args[1]
        for controller, name in pairwise(circle):
            kept = [need for need in needs[name] if controller not in need]
            _ignore(name, len(needs[name]) - len(kept), "they run in a circle", key)
            needs[name] = kept
    message = (
        "the dependencies run in 100 circles or more. Let no character control its controller."
    )
    raise ConsultError(message, file=key.path)


def _ignore(name: str, count: int, reason: str, key: Key) -> None:
    if count:
        key.tally[f"Dependencies ignored, as {reason}"] += count
        summary = f"{quoted(key.characters[name].name.full)} is asked in spite of a dependency."
        key.doubt(UNREAD, summary, f"Dependencies are ignored if {reason}. Mend them in the key.")
