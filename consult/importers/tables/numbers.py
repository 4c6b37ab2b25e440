"""Numbers and ranges as people write them in cells."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple

from consult.importers.reading import Decimal
from consult.importers.tables.grid import CellError, Grid, StoredNumber
from consult.knowledge.intervals import Interval, parse_interval

UNITS = "mm|cm|km|μm|nm|m|mg|kg|g|lbs|lb|oz|ft|in|ml|l|L|ms|s|min|h|mV|V|kW|W|kHz|Hz|°C|°F|°|%|€|£"

_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2014": "-", "≤": "<=", "≥": ">="})
_DIGITS = r"[-+]?(?:\d+(?:[.,' ]\d+)*|[.,]\d+)(?:[eE][-+]?\d+)?"
_OTHER_UNIT = r"(?<= )[^\W\d_]{1,20}(?:/[^\W\d_]{1,20})?[23]?"
_AMOUNT = rf"({_DIGITS}) ?({UNITS}|{_OTHER_UNIT})?"
_SINGLE = re.compile(rf"(<=|>=|<|>|=|) ?{_AMOUNT}(\+?)")
_RANGE = re.compile(rf"{_AMOUNT} ?(?:\.\.\.?|-|to|bis|à|tot|~) ?{_AMOUNT}")
_BOUNDS = re.compile(rf"(>=?) ?{_AMOUNT} and (<=?) ?{_AMOUNT}")
_BOUNDS_IN_WORDS = {
    "<=": re.compile(r"(?:up to|at most|bis) (.+)|(.+) or (?:less|fewer)", re.IGNORECASE),
    ">=": re.compile(r"(?:at least|ab) (.+)|(.+) or more", re.IGNORECASE),
    "<": re.compile(r"(?:under|below|less than|fewer than) (.+)", re.IGNORECASE),
    ">": re.compile(r"(?:over|above|more than) (.+)", re.IGNORECASE),
}
_STYLES: dict[Decimal, re.Pattern[str]] = {
    "point": re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:[,' ]\d{3})+|\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?"),
    "comma": re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:[.' ]\d{3})+|\d*)(?:,\d+)?(?:[eE][-+]?\d+)?"),
}
_MARKS: dict[Decimal, dict[int, int | None]] = {
    "point": str.maketrans("", "", ",' "),
    "comma": str.maketrans(",", ".", ".' "),
}
_LONGEST = 100


class Amount(NamedTuple):
    """A number or a range."""

    interval: Interval
    unit: str | None
    single: bool
    """Whether it was written as one number."""

    @property
    def value(self) -> float:
        return self.interval.start.number


class Numbers:
    """Reads the numbers of one grid, learning its decimal mark from those that allow only one."""

    def __init__(self, grid: Grid, decimal: Decimal | None) -> None:
        self.grid = grid
        self.decimal = decimal
        self._said = False

    def read(self, texts: Iterable[str]) -> dict[str, Amount]:
        """Those of a column's texts that are numbers. Raises `CellError`."""
        readings = _readings(texts)
        mark = self.decimal or _mark_shown(readings)
        amounts: dict[str, Amount] = {}
        for text, found in readings.items():
            if isinstance(text, StoredNumber):
                amounts[text] = found["point"]
            elif len(set(found.values())) == 1:
                amounts[text] = next(iter(found.values()))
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


def _readings(texts: Iterable[str]) -> dict[str, dict[Decimal, Amount]]:
    """Any word may be a unit, if it is the only one in a column of numbers that has a range."""
    readings = {text: readings_of(text) for text in texts}
    amounts = {text: next(iter(found.values())) for text, found in readings.items() if found}
    odd = {text: each for text, each in amounts.items() if not is_usual_unit(each.unit)}
    one_unit = len({unit_stem(each.unit) for each in odd.values()}) == 1
    measured = (
        one_unit and len(amounts) == len(readings) and not all(a.single for a in odd.values())
    )
    return {text: readings[text] for text in amounts if measured or text not in odd}


def is_usual_unit(unit: str | None) -> bool:
    return unit is None or re.fullmatch(UNITS, unit) is not None


def unit_stem(unit: str | None) -> str | None:
    """The same for "year" and "years", but not for "m" and "ms"."""
    return unit if is_usual_unit(unit) else re.sub("(?<=[a-z]{2})e?s?$", "", str(unit))


def _mark_shown(texts: Iterable[str]) -> Decimal | None:
    readings = (readings_of(text) for text in texts if not isinstance(text, StoredNumber))
    marks = {mark for found in readings if len(found) == 1 for mark in found}
    return marks.pop() if len(marks) == 1 else None


@lru_cache(maxsize=2**16)
def readings_of(text: str) -> dict[Decimal, Amount]:
    """What the text means under each decimal mark that it allows; empty if it is no number."""
    if len(text) > _LONGEST or not re.search(r"\d", text):
        return {}
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    for sign, wording in _BOUNDS_IN_WORDS.items():
        if found := wording.fullmatch(text):
            text = sign + (found[1] or found[2])
    if "." not in text and "," not in text:
        return dict.fromkeys(_STYLES, amount) if (amount := _amount(text, "point")) else {}
    return {mark: amount for mark in _STYLES if (amount := _amount(text, mark))}


def _amount(text: str, mark: Decimal) -> Amount | None:
    if found := _SINGLE.fullmatch(text):
        sign, digits, unit, or_more = found.groups()
        interval = None if sign and or_more else _compared(">=" if or_more else sign, digits, mark)
        return interval and Amount(interval, unit, single=not or_more and sign in ("", "="))
    if found := _RANGE.fullmatch(text):
        above, below = ">=", "<="
        low, low_unit, high, unit = found.groups()
    elif found := _BOUNDS.fullmatch(text):
        above, low, low_unit, below, high, unit = found.groups()
    else:
        return None
    lower, upper = _compared(above, low, mark), _compared(below, high, mark)
    if not (lower and upper and lower.start < upper.end) or low_unit not in (None, unit):
        return None
    return Amount(Interval(lower.start, upper.end), unit, single=False)


def _compared(sign: str, digits: str, mark: Decimal) -> Interval | None:
    if not _STYLES[mark].fullmatch(digits):
        return None
    return parse_interval(sign + digits.translate(_MARKS[mark]))


def is_cell(interval: Interval) -> bool:
    """Whether a cell of format 1 can state it: one that has two ends must include both."""
    start, end = interval
    return math.isinf(start.number) or math.isinf(end.number) or (end.after and not start.after)
