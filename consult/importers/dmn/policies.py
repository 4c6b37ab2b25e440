"""Hit policies: what to do about rules that hold together."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from consult.importers.cells import overlaps
from consult.importers.dmn.table import Outputs, TableRule
from consult.knowledge.questions import members

MAX_EXCEPTIONS = 50_000

Exceptions = dict[int, list[TableRule]]
"""By a rule's number, the earlier rules that it must give way to."""


class Rivals:
    """The overlaps among a table's rules."""

    def __init__(self, rules: Sequence[TableRule], path: Path) -> None:
        self._rules = rules
        self._overlaps = overlaps([rule.cells for rule in rules], path)
        self._giving: dict[Outputs, int] = defaultdict(int)
        for place, rule in enumerate(rules):
            self._giving[rule.outputs] |= 1 << place

    def clashes(self, *, same_outputs: bool) -> Iterator[tuple[TableRule, TableRule]]:
        """Overlapping pairs whose outputs agree, or differ: at most one for each later rule."""
        for place, rule in enumerate(self._rules):
            alike = self._giving[rule.outputs]
            for other in self._earlier(place, alike if same_outputs else ~alike):
                yield other, rule
                break

    def for_first(self, default: Outputs | None) -> tuple[list[Outputs], Exceptions] | None:
        """An order of the classes under which the first that fits is that of the first rule.

        Gathering rules by their outputs can move a rule ahead of an earlier one, to which it must
        then give way. Ordering classes by their last rules keeps a closing catch-all in its place.
        None if either order takes too many exceptions.
        """
        outputs = [rule.outputs for rule in self._rules]
        orders = [list(dict.fromkeys(outputs)), list(dict.fromkeys(outputs[::-1]))[::-1]]
        orders = [sorted(order, key=lambda each: each == default) for order in orders]
        tried = [(order, self._exceptions(order)) for order in orders]
        usable = [(order, found) for order, found in tried if found is not None]
        return min(usable, key=lambda pair: _tangle(pair[1]), default=None)

    def _exceptions(self, order: list[Outputs]) -> Exceptions | None:
        behind, mask = {}, 0
        for outputs in reversed(order):
            behind[outputs] = mask
            mask |= self._giving[outputs]
        exceptions, count = {}, 0
        for place, rule in enumerate(self._rules):
            exceptions[rule.number] = list(self._earlier(place, behind[rule.outputs]))
            if (count := count + len(exceptions[rule.number])) > MAX_EXCEPTIONS:
                return None
        return exceptions

    def _earlier(self, place: int, among: int) -> Iterator[TableRule]:
        return (self._rules[n] for n in members(self._overlaps[place] & among & (1 << place) - 1))


def _tangle(exceptions: Exceptions) -> int:
    """A rule's rows grow faster than its exceptions do, so long lists weigh more."""
    return sum(len(rules) ** 2 for rules in exceptions.values())
