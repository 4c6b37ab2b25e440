"""The coded descriptions of a data set."""

import math
from collections import defaultdict

from consult.importers.cells import Cell, union
from consult.importers.keys.model import Description, Key
from consult.importers.xml_reader import Element
from consult.knowledge.intervals import Interval

_LOWER = ("Min", "UMethLower")
_UPPER = ("Max", "UMethUpper")
_CENTRAL = ("Mean", "Med", "Median", "Mode")


class DescriptionReader:
    """Reads descriptions that use the characters of one data set."""

    def __init__(self, dataset: Element, key: Key) -> None:
        self._key = key
        characters = dataset.all("Characters/*")
        self._declared = {character.get("id") for character in characters}
        self._ordered = {
            character.get("id")
            for character in characters
            if character.text_at("Assumptions/MeasurementScale") in ("Ordinal", "Interval", "Ratio")
        }

    def read(self, coded: Element) -> Description:
        """A character may have several elements, which add up."""
        elements = defaultdict(list)
        for element in coded.all("SummaryData/*"):
            name = element.get("ref")
            if name in self._key.characters:
                elements[name].append(element)
            elif name and name not in self._declared:
                raise element.error(f'there is no character "{name}". Mend or remove this cell.')
        self._key.tally["Samples of raw data skipped"] += len(coded.all("SampleData/*"))
        description = Description()
        for name, parts in elements.items():
            codes = {status.get("code") for part in parts for status in part.all("Status")}
            cell = self._cell(name, parts)
            description.cells[name] = None if codes - {"NotApplicable"} else cell or None
            if codes == {"NotApplicable"} and not cell:
                description.inapplicable.add(name)
            elif cell and not description.cells[name]:
                self._key.tally["Cells with values but marked unknown, read as unknown"] += 1
        return description

    def _cell(self, name: str, parts: list[Element]) -> Cell:
        if self._key.characters[name].states:
            return frozenset(state for part in parts for state in self._states(name, part))
        spans = [self._span(part) for part in parts if part.all("Measure") or part.all("PMeasure")]
        numbers = union(spans)
        return () if numbers == (Interval.between(None, None),) else numbers

    def _states(self, name: str, element: Element) -> list[str]:
        known = self._key.characters[name].states
        states = []
        for state in element.all("State"):
            if state.get("ref") not in known:
                message = f'character "{name}" has no state "{state.get("ref")}". Mend this cell.'
                raise state.error(message)
            states.append(state.get("ref"))
        if states and element.get("statemodel") == "Between" and name in self._ordered:
            places = [place for place, state in enumerate(known) if state in states]
            return list(known)[places[0] : places[-1] + 1]
        return states

    def _span(self, element: Element) -> Interval:
        """The widest bounds given. A side without a bound stays open."""
        measures = element.all("Measure")
        values = {m.get("type"): _number(m) for m in measures if m.get("value").strip()}
        numbers = [values[kind] for kind in _LOWER + _UPPER + _CENTRAL if kind in values]
        low = min(numbers) if values.keys() & _LOWER else None
        high = max(numbers) if values.keys() & _UPPER else None
        if low is None and high is None:
            self._key.tally[
                "Measurements without bounds, such as a lone mean, read as unknown"
            ] += 1
        elif low is None or high is None:
            self._key.tally["Ranges with one bound, left open on the other side"] += 1
        return Interval.between(low, high)


def _number(measure: Element) -> float:
    try:
        if math.isfinite(number := float(measure.get("value"))):
            return number
    except ValueError:
        pass
    raise measure.error(f'"{measure.get("value")[:40]}" is not a number. Write it as in 2.5.')
