"""From counts to the rounded chances that are written."""

from typing import NamedTuple

import numpy as np

from consult.fitting.counts import Counted, Counts
from consult.knowledge.matrix import Flags, Floats

_IMAGINED_CASES, _IMAGINED_ANSWERS = 1.0, 0.2
"""Each class gets one more case, which answers as all cases do, and a little of every answer. So
none is impossible, and one that is rare everywhere does not pass for a strong sign."""
_SLIGHT = 1.15
"""A sign is not worth its line unless it makes some answer so many times more, or less, usual."""


class Caution(NamedTuple):
    """Signs are weighed as if they were independent. These two make up for their not being so."""

    shrinkage: float
    """How far each chance is moved towards that among all cases: from 0, to 1 for all the way."""
    drops_echoes: bool


class Chances(NamedTuple):
    """One question, in percent."""

    counted: Counted
    frequencies: Floats
    by_class: Floats
    signed: Flags
    """The classes that do not go by the frequencies."""


def chances_of(counts: Counts, caution: Caution) -> list[Chances]:
    """Those of the questions that are left with a sign."""
    dropped = counts.echoes if caution.drops_echoes else {}
    kept = (each for each in counts.questions if each.feature.name not in dropped)
    found = (_chances(each, caution.shrinkage) for each in kept)
    return [each for each in found if each.signed.any()]


def priors_of(counts: Counts) -> Floats:
    """The cases of each class, unless the table states every class's prior."""
    matrix, sizes = counts.sample.matrix, np.maximum(counts.sizes, 0.5)
    stated = {pair for pair in zip(matrix.classes, matrix.priors, strict=True) if pair[1]}
    priors = dict(stated)
    if len(stated) == len(priors) and priors.keys() >= set(counts.sample.names):
        return np.array([priors[name] for name in counts.sample.names])
    return sizes


def _chances(counted: Counted, shrinkage: float) -> Chances:
    counts, signed = counted.counts, counted.signed
    overall = _shares(counts.sum(axis=0) + 0.5)
    groups = np.vstack([counts[~signed].sum(axis=0), counts])
    smoothed = _shares(groups + _IMAGINED_CASES * overall + _IMAGINED_ANSWERS)
    shrunk = percentages(_shares(smoothed ** (1 - shrinkage) * overall**shrinkage))
    frequencies, own = shrunk[0], shrunk[1:]
    signed = signed & (np.maximum(own / frequencies, frequencies / own).max(axis=1) >= _SLIGHT)
    by_class = np.where(signed[:, None], own, frequencies)
    if signed.any() and np.count_nonzero(~signed) == 1:  # One class alone is no common run.
        return Chances(counted, percentages(overall[None])[0], by_class, np.ones_like(signed))
    return Chances(counted, frequencies, by_class, signed)


def percentages(shares: Floats) -> Floats:
    """Each row in whole percent, or in tenths below 1. None is 0, and they add up to 100."""
    fine = 10 if shares.shape[1] <= 20 else 1_000
    exact = (100 * shares).round(9)
    coarse = (exact >= 0.75) & (fine == 10)
    rounded = np.where(coarse, exact.round(), np.maximum((exact * fine).round(), 1) / fine)
    rounded[np.arange(len(exact)), exact.argmax(axis=1)] += 100 - rounded.sum(axis=1)
    return rounded.round(3)


def _shares(amounts: Floats) -> Floats:
    shares: Floats = amounts / amounts.sum(axis=-1, keepdims=True)
    return shares
