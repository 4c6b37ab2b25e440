"""The statements of a Clavis key, which a taxon shares with all that is under it."""

from collections import defaultdict
from collections.abc import Sequence

from consult.errors import quoted
from consult.importers.cells import Cell, Numbers, complement, is_exact, union
from consult.importers.keys.chances import range_chances, state_chances
from consult.importers.keys.clavis import records
from consult.importers.keys.json_reader import Spot
from consult.importers.keys.model import UNREAD, Chances, Description, Key
from consult.knowledge.intervals import Interval

LACKING = "lacking"
"""The second state that is given to a character with only one."""

_SOMETIMES = 0.5
_MOST_RANGES = 100
_NEARLY_ALL = 0.9
"""Authors write a third as 0.3."""

_Frequencies = dict[str | Interval, float]


class Statements:
    """What is stated of each taxon."""

    def __init__(self, file: records.File, taxa: set[str], top: Spot, key: Key) -> None:
        self._key = key
        self._exclusive = {each.id for each in file.characters if each.type == "exclusive"}
        self._stated: dict[str, dict[str, _Frequencies]] = defaultdict(lambda: defaultdict(dict))
        self._spoilt: set[tuple[str, str]] = set()
        for index, statement in enumerate(file.statements):
            place = top.at("statements", index)
            if statement.taxon in taxa and statement.character in key.characters:
                self._add(statement, place)
            else:
                summary = "a statement names a taxon or a character that is not there."
                key.doubt(UNREAD, summary, "It is skipped. Mend its ids.", place)

    def describe(self, line: Sequence[str]) -> Description:
        """The last of these taxa, each of which is under the one before."""
        merged: dict[str, _Frequencies] = {}
        for taxon in line:
            for name, own in self._stated[taxon].items():
                settled = name in self._exclusive and 1 in own.values()
                ranges = not self._key.characters[name].states and any(own.values())
                merged[name] = own if settled or ranges else merged.get(name, {}) | own
        description = Description()
        for name, frequencies in merged.items():
            if not any((taxon, name) in self._spoilt for taxon in line):
                description.cells[name], description.chances[name] = self._cell(name, frequencies)
        return description

    def _add(self, statement: records.Statement, place: Spot) -> None:
        name, frequency = statement.character, statement.frequency
        if (value := self._value(statement, place)) is None:
            self._spoilt.add((statement.taxon, name))
            title = quoted(self._key.characters[name].name.full)
            summary = f"a statement gives {title} a value that it does not have."
            self._key.doubt(UNREAD, summary, "The cell is read as unknown. Mend it.", place)
            return
        if frequency is None or statement.geography:
            frequency = frequency if frequency and frequency < 1 else _SOMETIMES
            summary = "a statement for one region, or without a frequency, is read as possible."
            remedy = "To rule anything out, give it a frequency and no geography."
            self._key.doubt(UNREAD, summary, remedy, place)
        stated = self._stated[statement.taxon][name]
        stated[value] = max(frequency, stated.get(value, 0))
        if isinstance(value, Interval) and len(stated) > _MOST_RANGES:
            raise place.error(f"this cell has over {_MOST_RANGES} ranges. Merge some.")

    def _value(self, statement: records.Statement, place: Spot) -> str | Interval | None:
        character, value = self._key.characters[statement.character], statement.value
        if character.states or isinstance(value, str):
            return value if isinstance(value, str) and value in character.states else None
        low, high = value if isinstance(value, tuple) else (value, value)
        bounds = sorted(each for each in (low, high) if each is not None)
        character.whole &= all(each.is_integer() for each in bounds)
        span = Interval.between(*(bounds if len(bounds) == 2 else (low, high)))
        if is_exact((span,)) and not character.whole:
            self._key.exact.setdefault(statement.character, place)
        return span if bounds else None

    def _cell(self, name: str, frequencies: _Frequencies) -> tuple[Cell | None, Chances]:
        """A state of which nothing is said stays possible, unless another is always there."""
        if not (states := self._key.characters[name].states):
            return _numbers({s: f for s, f in frequencies.items() if isinstance(s, Interval)})
        unstated = max(len(states) - len(frequencies), 1)
        rest = max(1 - sum(frequencies.values()), 1 - _NEARLY_ALL) / unstated
        if 1 in frequencies.values() and (name in self._exclusive or LACKING in states):
            rest = 0
        weights = {state: weight for state in states if (weight := frequencies.get(state, rest))}
        self._key.tally["Cells that deny every state, read as unknown"] += not weights
        return frozenset(weights) or None, state_chances(weights)


def _numbers(frequencies: dict[Interval, float]) -> tuple[Cell | None, Chances]:
    """Ranges that account for only some specimens leave room for whatever is not denied."""
    seen = {span: frequency for span, frequency in frequencies.items() if frequency}
    if sum(seen.values()) >= _NEARLY_ALL - 1e-9 and (len(seen) > 1 or 1 in seen.values()):
        return _bounded(union(seen)), range_chances(seen)
    others = complement(union(frequencies.keys() - seen.keys()))
    # A cell has no way to write a range without its ends, so a gap between two keeps them.
    closed = [Interval.between(a.number, b.number) for a, b in others[1:-1]]
    apart = len(union(seen)) == len(seen) and _bounded(union(seen))
    return _bounded(union([*others, *closed, *seen])), seen if apart else {}


def _bounded(numbers: Numbers) -> Numbers | None:
    return None if numbers == (Interval.between(None, None),) else numbers or None
