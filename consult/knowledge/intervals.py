"""Numbers in conditions, and the intervals into which they cut a numeric question."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

NUMBER = r"[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?"

_COMPARISON = re.compile(rf"(<=|>=|==|<|>|=|)\s*({NUMBER})")
_RANGE = re.compile(rf"([\[(]?)\s*({NUMBER})\s*\.\.\s*({NUMBER})\s*([\])]?)")
_ANY_NUMBER = "any number"


class Cut(NamedTuple):
    """A place on the number line: just before a number, or just after it."""

    number: float
    after: bool


LOWEST = Cut(-math.inf, after=True)
HIGHEST = Cut(math.inf, after=False)


class Interval(NamedTuple):
    """The numbers between two cuts."""

    start: Cut
    end: Cut

    @classmethod
    def between(cls, low: float | None, high: float | None) -> "Interval":
        """From `low` to `high`, both included. None is no bound."""
        start = LOWEST if low is None else Cut(low, after=False)
        return cls(start, HIGHEST if high is None else Cut(high, after=True))

    def overlaps(self, other: "Interval") -> bool:
        return max(self.start, other.start) < min(self.end, other.end)

    def example(self) -> float:
        """Some number inside."""
        (low, open_low), (high, closed_high) = self
        if not open_low:
            return low
        if closed_high:
            return high
        if math.isinf(low):
            return 0 if math.isinf(high) else high - max(1, abs(high))
        return low + max(1, abs(low)) if math.isinf(high) else (low + high) / 2

    def __str__(self) -> str:
        (low, open_low), (high, closed_high) = self
        if low == high:
            return show_number(low)
        if not open_low and closed_high:
            return f"{show_number(low)}..{show_number(high)}"
        above = f"{'>' if open_low else '>='} {show_number(low)}"
        below = f"{'<=' if closed_high else '<'} {show_number(high)}"
        bounds = [text for text, number in ((above, low), (below, high)) if math.isfinite(number)]
        return " and ".join(bounds) or _ANY_NUMBER


def show_number(number: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(number) + 0.0).removesuffix(".0")


def parse_interval(text: str) -> Interval | None:
    """The meaning of `3`, `< 11.8`, `20..100`, `[10..20)`, or whatever else `str` makes of an
    interval; None for any other text. For units and people's notations, see `amounts.py`."""
    if (text := text.strip()) == _ANY_NUMBER:
        return Interval(LOWEST, HIGHEST)
    parts = [_range(part) or _comparison(part) for part in map(str.strip, text.split(" and "))]
    if None in parts:
        return None
    starts, ends = zip(*filter(None, parts), strict=True)
    return Interval(max(starts), min(ends)) if max(starts) < min(ends) else None


def _range(text: str) -> Interval | None:
    found = _RANGE.fullmatch(text)
    if not found or bool(found[1]) != bool(found[4]):
        return None
    start, end = Cut(float(found[2]), found[1] == "("), Cut(float(found[3]), found[4] != ")")
    return None if math.isinf(start.number) or math.isinf(end.number) else Interval(start, end)


def _comparison(text: str) -> Interval | None:
    found = _COMPARISON.fullmatch(text)
    if not found or math.isinf(number := float(found[2])):
        return None
    if found[1].startswith("<"):
        return Interval(LOWEST, Cut(number, after=found[1] == "<="))
    if found[1].startswith(">"):
        return Interval(Cut(number, after=found[1] == ">"), HIGHEST)
    return Interval.between(number, number)


def cut_up(span: Interval, tested: Iterable[Interval], *, whole: bool) -> tuple[Interval, ...]:
    """The pieces of `span`, in order, within which no tested interval begins or ends."""
    cuts = {cut for interval in tested for cut in interval if span.start < cut < span.end}
    pieces = [Interval(*pair) for pair in pairwise([span.start, *sorted(cuts), span.end])]
    if whole:
        pieces = [whole_part(piece) for piece in pieces]
    return tuple(piece for piece in pieces if piece.start < piece.end)


def whole_part(interval: Interval) -> Interval:
    """From the first whole number in the interval to the last."""
    (low, open_low), (high, closed_high) = interval
    first = None if math.isinf(low) else math.floor(low) + 1 if open_low else math.ceil(low)
    last = None if math.isinf(high) else math.floor(high) if closed_high else math.ceil(high) - 1
    return Interval.between(first, last)


def lengths(pieces: Sequence[Interval], *, whole: bool) -> list[float]:
    """How much room each piece has. One without an end counts as the mean of the others."""
    spans = [piece.end.number - piece.start.number + whole for piece in pieces]
    bounded = [span for span in spans if 0 < span < math.inf]
    mean = sum(span / len(bounded) for span in bounded) or 1.0
    return [span if span < math.inf else mean for span in spans]
