"""The numbers of a table: which cells are numbers, with which decimal mark, and in which unit."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property, lru_cache
from itertools import pairwise

from consult.errors import quoted
from consult.importers.reading import Decimal
from consult.importers.tables.grid import CellError, Grid, StoredNumber
from consult.knowledge.amounts import Amount, readings, smallest_unit
from consult.knowledge.intervals import Interval
from consult.knowledge.units import CURRENCY_SIGNS, converted, factor, is_unit

UNITS = "mm|cm|km|μm|nm|m|mg|kg|g|lbs|lb|oz|ft|in|ml|l|L|ms|s|min|h|mV|V|kW|W|kHz|Hz|°C|°F|°|%|€|£"
"""After a number, these make it a measurement even in a column that has no range."""

_ORNATE = re.compile(rf"[][(±]|\+/?-|[{CURRENCY_SIGNS}] ?-?\d")
_IN_HEADER = re.compile(r"\s*[(\[](?:in )?([^()\[\]]+)[)\]]|(?: in |, |[ _])([^\s_]{2,}|%)$")


class Numbers:
    """Reads the numbers of one grid, learning its decimal mark from those that allow only one."""

    def __init__(self, grid: Grid, decimal: Decimal | None) -> None:
        self.grid = grid
        self.decimal = decimal
        self._said = False

    def read(self, texts: Iterable[str], *, expected: bool = False) -> dict[str, Amount]:
        """Those of a column's texts that are numbers. Unless numbers are `expected` there, some
        may be taken for names. Raises `CellError`."""
        every = {text: readings_of(text) for text in texts}
        names = () if expected else _names_among(every)
        numbers = {text: found for text, found in every.items() if found and text not in names}
        mark = self.decimal or _mark_shown(numbers)
        amounts: dict[str, Amount] = {}
        for text, found in numbers.items():
            if isinstance(text, StoredNumber):
                amounts[text] = found["point"]
            elif len(set(found.values())) == 1:
                amounts[text] = next(iter(found.values()))
            elif not mark and found["point"].unit in ("£", "$"):
                amounts[text] = found["point"]
            else:
                amounts[text] = found[mark or self._mark_elsewhere(text)]
        return amounts

    def _mark_elsewhere(self, text: str) -> Decimal:
        if self._mark_of_grid:
            if self.grid.separator != "," and not self._said:
                self._said = True
                self.grid.notes.append(
                    f'Read "{text}" with a decimal {self._mark_of_grid}, like the numbers in other '
                    "columns. If that is wrong, give --decimal."
                )
            return self._mark_of_grid
        # Files with semicolons come from countries where 1.200 may be twelve hundred.
        if "," in text or self.grid.separator == ";":
            raise CellError(
                text,
                f'the mark in "{text}" may come before a fraction or between thousands. Give '
                "--decimal point or --decimal comma.",
            )
        return "point"

    @cached_property
    def _mark_of_grid(self) -> Decimal | None:
        texts = {text for row in self.grid.rows for text in row.cells}
        mark = _mark_shown(text for text in texts if "." in text or "," in text)
        return None if mark == "comma" and self.grid.separator == "," else mark


def _names_among(every: Mapping[str, Mapping[Decimal, Amount]]) -> Collection[str]:
    """Cells such as "2 legs", "$10" and "[3]" are answers to choose, unless their column has
    nothing but numbers, a range among them, and one kind of unit."""
    amounts = {text: next(iter(found.values())) for text, found in every.items() if found}
    odd = {t: a for t, a in amounts.items() if not is_usual_unit(a.unit) or _ORNATE.search(t)}
    units = list({each.unit for each in odd.values() if each.unit})
    ranged = amounts if all(map(is_unit, units)) else odd
    measured = (
        len(amounts) == len(every)
        and all(factor(unit, units[0]) for unit in units)
        and not all(each.single for each in ranged.values())
    )
    return () if measured and not _are_worded_bands(amounts.values()) else odd


def _are_worded_bands(amounts: Collection[Amount]) -> bool:
    """Cells such as "2-3 days" and "1-2 weeks" make a good menu, so long as no two overlap."""
    units = [each.unit or "" for each in amounts]
    if not all(unit.isalpha() and len(unit) > 2 for unit in units) or not any(
        factor(unit, units[0]) != 1 for unit in units
    ):
        return False
    bands = sorted(filter(None, (converted(a.interval, a.unit, units[0]) for a in amounts)))
    return not any(this.overlaps(that) for this, that in pairwise(bands))


def are_bands(amounts: Collection[Amount]) -> bool:
    """Whether they are ranges that at most touch, as those of a menu do."""
    spans = sorted(each.interval for each in amounts)
    apart = all(this.end.number <= that.start.number for this, that in pairwise(spans))
    return apart and bool(spans) and not any(each.single for each in amounts)


def is_usual_unit(unit: str | None) -> bool:
    return unit is None or re.fullmatch(UNITS, unit) is not None


def unit_in(header: str) -> tuple[str, str | None]:
    """The header less its unit, and that unit: as in "length (mm)" and "length_mm"."""
    for found in _IN_HEADER.finditer(header):
        unit = found[1] or found[2]
        is_word = (len(unit) == 1 and unit.isascii() and unit.isalpha()) or unit in ("in", "min")
        if (found[1] and is_usual_unit(unit)) or (is_unit(unit) and not is_word):
            return header[: found.start()] + header[found.end() :], unit
    return header, None


def column_unit(header: str, stated: str | None, amounts: Mapping[str, Amount]) -> str | None:
    """The unit of a column's question, given the one `stated` below its header, if any."""
    written = {each.unit: text for text, each in amounts.items()}
    units = [unit for unit in written if unit]
    named = unit_in(header)[1]
    if named and (f"({named})" in header or f"[{named}]" in header) and is_usual_unit(named):
        return named
    if stated and not is_unit(stated) and units and not factor(units[0], stated):
        stated = None
    if (stated or named) and (None in written or len(units) > 1):
        return stated or named
    if None in written and any(factor(unit, units[0]) not in (1, None) for unit in units):
        message = f"{quoted(written[None])} has no unit, and the others have several. Add its unit."
        raise CellError(written[None], message)
    return smallest_unit(units) if units else None


def in_unit(text: str, amount: Amount, unit: str | None) -> Interval:
    """Raises `CellError` if the amount cannot be converted."""
    if interval := converted(amount.interval, amount.unit, unit):
        return interval
    message = f"the units differ: {quoted(text)} cannot be converted to {unit}. Give it in {unit}."
    raise CellError(text, message)


def _mark_shown(texts: Iterable[str]) -> Decimal | None:
    every = (readings_of(text) for text in texts if not isinstance(text, StoredNumber))
    marks = {mark for found in every if len(found) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None


@lru_cache(maxsize=2**16)
def readings_of(text: str) -> dict[Decimal, Amount]:
    """The `readings` of a cell, which is looked at many times while its table is read."""
    return readings(text)


def is_cell(interval: Interval) -> bool:
    """Whether a cell of format 1 can state it: one that has two ends must include both."""
    start, end = interval
    return math.isinf(start.number) or math.isinf(end.number) or (end.after and not start.after)
