"""The coded descriptions of a data set."""

import math
from fractions import Fraction

from consult.errors import quoted
from consult.importers.cells import Cell, is_exact, union
from consult.importers.keys.model import UNREAD, Description, Key
from consult.importers.keys.sdd.plain_cells import PlainCells
from consult.importers.keys.sdd.text import Texts
from consult.importers.keys.sdd.units import scale_of
from consult.importers.xml_reader import Element, Node
from consult.knowledge.intervals import Interval
from consult.knowledge.units import scaled

_LOWER = ("Min", "UMethLower")
_UPPER = ("Max", "UMethUpper")
_CENTRAL = ("Mean", "Med", "Median", "Mode")
_ORDERED = ("Ordinal", "Interval", "Ratio")


class DescriptionReader:
    """Reads descriptions that use the characters of one data set."""

    def __init__(self, dataset: Element, texts: Texts, key: Key) -> None:
        self._key = key
        self._texts = texts
        self._declared = {each.get("id"): each for each in dataset.all("Characters/*")}
        self._plain = {name: PlainCells(name, each) for name, each in key.characters.items()}

    def read(self, coded: Element) -> Description:
        """A character may have several elements, which add up."""
        description = Description()
        cells, firsts = description.cells, dict[str, Node]()
        others: dict[str, list[Node]] = {}
        for node in coded.nodes("SummaryData/*"):
            name = node.get("ref") or coded.beside(node).get("ref")
            if (plain := self._plain.get(name)) is None:
                if name and name not in self._declared:
                    message = f'there is no character "{name}". Mend or remove this cell.'
                    raise coded.beside(node).error(message)
            elif (first := firsts.setdefault(name, node)) is not node:
                others.setdefault(name, [first]).append(node)
            else:
                cell = cells[plain.name] = plain.read(node)
                if cell is None:
                    others[name] = [node]
        for name, nodes in others.items():
            self._add(name, list(map(coded.beside, nodes)), description)
        return description

    def _add(self, name: str, parts: list[Element], description: Description) -> None:
        codes = {status.get("code") for part in parts for status in part.all("Status")}
        cell = self._cell(name, parts)
        description.cells[name] = None if codes - {"NotApplicable"} else cell or None
        if codes == {"NotApplicable"} and not cell:
            description.inapplicable.add(name)
        elif cell and not description.cells[name]:
            self._key.tally["Cells with values but marked unknown, read as unknown"] += 1

    def _cell(self, name: str, parts: list[Element]) -> Cell:
        if self._key.characters[name].states:
            return frozenset(state for part in parts for state in self._states(name, part))
        measured = [part for part in parts if part.all("Measure") or part.all("PMeasure")]
        numbers = union(self._span(name, part) for part in measured)
        if is_exact(numbers) and self._assumed(name, "ValuesAreInteger") not in ("true", "1"):
            self._key.exact.setdefault(name, measured[0])
        return () if numbers == (Interval.between(None, None),) else numbers

    def _states(self, name: str, element: Element) -> list[str]:
        known = self._key.characters[name].states
        states = []
        for state in element.all("State"):
            if state.get("ref") not in known:
                message = f'character "{name}" has no state "{state.get("ref")}". Mend this cell.'
                raise state.error(message)
            states.append(state.get("ref"))
        if states and element.get("statemodel") == "Between":
            places = [place for place, state in enumerate(known) if state in states]
            if self._assumed(name, "MeasurementScale") in _ORDERED:
                return list(known)[places[0] : places[-1] + 1]
            if places[-1] - places[0] >= len(places):
                summary = f'"Between" allows only the states that it names in {self._name(name)}.'
                remedy = "If the states are in order, make its MeasurementScale Ordinal."
                self._key.doubt(UNREAD, summary, remedy, element)
        return states

    def _span(self, name: str, element: Element) -> Interval:
        """The widest bounds given. A side without a bound stays open."""
        if (scale := scale_of(element, self._declared[name], self._texts)) is None:
            summary = f"a cell of {self._name(name)} has an unknown prefix, and is read as unknown."
            self._key.doubt(UNREAD, summary, 'Write one such as "milli" or "noprefix".', element)
            return Interval.between(None, None)
        measures = [each for each in element.all("Measure") if each.get("value").strip()]
        values = {each.get("type"): _number(each, scale) for each in measures}
        numbers = [values[kind] for kind in _LOWER + _UPPER + _CENTRAL if kind in values]
        low = min(numbers) if values.keys() & _LOWER else None
        high = max(numbers) if values.keys() & _UPPER else None
        if low is None and high is None:
            self._key.tally[
                "Measurements without bounds, such as a lone mean, read as unknown"
            ] += 1
            summary = f"a cell of {self._name(name)} has no bounds, and is read as unknown."
            self._key.doubt(UNREAD, summary, 'Give it a "Min" and a "Max".', element)
        elif low is None or high is None:
            self._key.tally["Ranges with one bound, left open on the other side"] += 1
        return Interval.between(low, high)

    def _assumed(self, name: str, assumption: str) -> str:
        return self._declared[name].text_at(f"Assumptions/{assumption}")

    def _name(self, name: str) -> str:
        return quoted(self._key.characters[name].name.full)


def _number(measure: Element, scale: Fraction) -> float:
    try:
        number = float(measure.get("value"))
        if math.isfinite(number := number + 0.0 if scale == 1 else scaled(number, scale)):
            return number
    except ValueError:
        pass
    raise measure.error(f'"{measure.get("value")[:40]}" is not a number. Write it as in 2.5.')
