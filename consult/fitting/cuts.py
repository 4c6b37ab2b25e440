"""Where to cut a number into ranges: at round numbers, and only where the classes change."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from consult.knowledge.intervals import Interval
from consult.knowledge.matrix import Floats

_MOST_STEPS = 100
_MOST_RANGES = 7
_WORTH_A_CUT = 1.0
"""In nats of evidence, for each class on the two sides, and one more."""
_WORTH_A_DIGIT = 1.0
"""In nats: how much better 37 must part the classes than 40, to be chosen."""


class Scale(NamedTuple):
    """The places at which a number may be cut. A step runs from one edge up to the next."""

    edges: list[float]
    digits: Floats
    """How many decimals each edge needs. A final 5 counts as half, and 300 has -2."""
    least: float
    most: float

    def step_of(self, amount: Interval) -> int:
        return bisect_right(self.edges, _value(amount))


def scale_of(amounts: Sequence[Interval]) -> Scale:
    """It does not look at the classes, so held-out cases may help to make it."""
    values = np.sort([_value(amount) for amount in amounts])
    marks = np.unique(values)
    if len(marks) > _MOST_STEPS:
        marks = np.unique(values[np.linspace(0, len(values) - 1, _MOST_STEPS).astype(int)])
    banded = 2 * sum(start.number != end.number for start, end in amounts) > len(amounts)
    starts = sorted({start.number for start, _ in amounts} - {-math.inf})
    if banded and len(starts) <= _MOST_STEPS:  # As 20-29 and 30-39 are: no band is cut in two.
        cuts = [(start, 0.0) for start in starts if start > values[0]]
    else:
        cuts = [roundest(low, high) for low, high in pairwise(marks.tolist())]
    ends = [cut.number for amount in amounts for cut in amount if math.isfinite(cut.number)]
    digits = np.array([each for _, each in cuts])
    return Scale([edge for edge, _ in cuts], digits, min(ends, default=0), max(ends, default=0))


def _value(amount: Interval) -> float:
    """A number inside, and close to the bound of a reading such as "< 0.5"."""
    (low, _), (high, closed) = amount
    if math.isinf(low) and not closed:
        return math.nextafter(high, -math.inf)
    return low if math.isfinite(low) else high


def roundest(low: float, high: float) -> tuple[float, float]:
    """The roundest number that is above `low` and at most `high`, and its digits."""
    middle = low / 2 + high / 2
    for decimals in count(-math.ceil(math.log10(max(abs(low), abs(high)))) - 1):
        for number, digits in (
            (round(middle, decimals), decimals),
            (round(high, decimals), decimals),
            (round(round(2 * middle, decimals) / 2, decimals + 1), decimals + 0.5),
        ):
            if low < number <= high:
                return number + 0.0, digits
    raise AssertionError


def best_cuts(counts: Floats, scale: Scale) -> list[int]:
    """The first step of each range, given the cases of each class on each step."""
    below = np.vstack([np.zeros(len(counts)), counts.T.cumsum(axis=0)])
    starts = [0]
    while len(starts) < _MOST_RANGES:
        spans = pairwise([*starts, counts.shape[1]])
        gain, step = max(_best_cut(below, scale, *span) for span in spans)
        if not step or (gain <= 0 and len(starts) > 1):
            break
        starts = sorted([*starts, step])
    return starts


def _best_cut(below: Floats, scale: Scale, start: int, end: int) -> tuple[float, int]:
    """What the best cut between two steps gains beyond its price, and its step; 0 if none."""
    whole, left = below[end] - below[start], below[start + 1 : end] - below[start]
    parts = (left.sum(axis=1) > 0) & (left.sum(axis=1) < whole.sum())
    if not parts.any():
        return -math.inf, 0
    gains = np.where(parts, surprise(whole) - surprise(left) - surprise(whole - left), -np.inf)
    best = int((gains - _WORTH_A_DIGIT * scale.digits[start : end - 1]).round(9).argmax())
    return gains[best] - _WORTH_A_CUT * (1 + np.count_nonzero(whole)), start + 1 + best


def surprise(counts: Floats) -> Floats:
    """Along the last axis: the entropy in nats, times the number of cases."""
    total: Floats = x_log_x(counts.sum(axis=-1)) - x_log_x(counts).sum(axis=-1)
    return total


def x_log_x(amounts: Floats) -> Floats:
    terms: Floats = amounts * np.log(np.maximum(amounts, 1e-300))
    return terms
