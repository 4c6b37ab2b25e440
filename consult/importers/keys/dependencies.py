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
from consult.importers.keys.applicability import Applicability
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
        self._applicability = Applicability(self.needs)
        self._has_alternatives = any(len(need) > 1 for own in self.needs.values() for need in own)
        self._sizes = {name: len(character.states) for name, character in key.characters.items()}

    def settle(self, description: Description) -> Settled:
        cells = {name: c for name, c in (self._implicit | description.cells).items() if c}
        marked = set(description.inapplicable)
        mentioned = chain(self._implicit, description.cells, marked, description.chances)
        names = self._applicability.with_controllers(mentioned)
        hidden, doubtful = self._applicability.judge(names, cells, marked)
        may_conflict = marked or self._has_alternatives or not hidden.isdisjoint(description.cells)
        if may_conflict and not self._key.needs_only_hide:
            self._make_room(description, names, cells, marked)
            hidden, doubtful = self._applicability.judge(names, cells, marked)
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
            for need in self.needs.get(name, ()) if name in applying else ():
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
