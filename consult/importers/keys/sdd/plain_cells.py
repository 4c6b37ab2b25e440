"""The cells that leave nothing to convert, count or doubt. They are nearly all of a large key."""

import math
from functools import lru_cache

from consult.importers.cells import Cell, Numbers
from consult.importers.keys.model import Character
from consult.importers.xml_reader import Node
from consult.knowledge.intervals import Interval

_RANGE = [("Measure", "Min"), ("Measure", "Max")]


class PlainCells:
    """Reads the cells of one character that are some of its states, or a minimum and a maximum."""

    def __init__(self, name: str, character: Character) -> None:
        self.name = name
        self._single = {state: frozenset([state]) for state in character.states}

    def read(self, node: Node) -> Cell | None:
        """None if there is more to it, or if something is wrong with it."""
        if len(node) == 1:
            state = node[0]
            return self._single.get(state.get("ref", "")) if state.tag == "State" else None
        if self._single:
            return self._several(node)
        if [(child.tag, child.get("type")) for child in node[:]] == _RANGE:
            return _range(node[0].get("value", ""), node[1].get("value", ""))
        return None

    def _several(self, node: Node) -> Cell | None:
        states = [child.get("ref", "") for child in node.findall("State")]
        if 0 < len(states) == len(node) and "Between" not in node.attrib.values():
            return frozenset(states) if all(map(self._single.__contains__, states)) else None
        return None


@lru_cache(maxsize=4096)
def _range(least: str, most: str) -> Numbers | None:
    try:
        low, high = float(least) + 0.0, float(most) + 0.0  # Adding turns -0 into 0.
    except ValueError:
        return None
    return (Interval.between(low, high),) if -math.inf < low < high < math.inf else None
