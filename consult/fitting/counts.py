"""How often each class gave each answer, and which of the differences are more than luck."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from consult.fitting.cuts import best_cuts, surprise, x_log_x
from consult.fitting.sample import BLANK, Feature, Sample
from consult.knowledge.matrix import Flags, Floats, Indices

_WORTH_A_SIGN = 0.25
"""In nats of evidence, for each answer and one more. Doubtful signs are kept, and shrunk."""
_LONG_MENU, _BEYOND_LUCK = 4, 2.0
"""A choice of so many answers must differ by class, by so many deviations of chi-squared."""
_ECHO = 0.35
"""Two questions echo each other if, within the classes, they share this much of their entropy."""
_ECHO_CASES, _ECHO_ANSWERS = 2_000, 1_000
"""Every pair of answers is compared, so only so many are looked at."""
_LEAK, _LEAK_CASES, _ONE_SIDED = 0.97, 3, 0.9
"""A leak is right so often by itself, with so many cases for each answer. That means nothing where
one class has nearly all the cases."""


@dataclass(frozen=True)
class Counted:
    """One question."""

    feature: Feature
    starts: list[int]
    """For each answer, its first step on the scale. For a choice, each is a step of its own."""
    counts: Floats
    """By class and answer."""
    signed: Flags
    """The classes that differ from the common run."""

    def answers(self, cases: Indices) -> Indices:
        """The answer of each of the cases, or `BLANK`."""
        return np.searchsorted(self.starts, self.feature.cells[cases], side="right") - 1

    @property
    def right_alone(self) -> float:
        """The share of its cases that are of the commonest class for their answer."""
        return float(self.counts.max(axis=0).sum() / self.counts.sum())

    @property
    def merit(self) -> float:
        told = surprise(self.counts.sum(axis=0)) - surprise(self.counts).sum()
        return round(float(told) / max(self.feature.cost, 1e-9), 9)


class Counts:
    """What some of the cases show. Questions on which no class stands out are left out."""

    def __init__(self, sample: Sample, cases: Indices) -> None:
        self.sample, self.cases = sample, cases
        self.sizes = np.bincount(sample.classes[cases], minlength=len(sample.names))
        counted = map(self._counted, sample.features)
        self.questions = [each for each in counted if each.signed.any() and not _is_noise(each)]

    @property
    def leaks(self) -> list[str]:
        """The questions that tell the class so well that they may have been filled in from it."""
        return [
            each.feature.name
            for each in self.questions
            if each.right_alone >= _LEAK and each.counts.sum() >= _LEAK_CASES * len(each.starts)
            if each.counts.sum(axis=1).max() < _ONE_SIDED * each.counts.sum()
        ]

    @cached_property
    def echoes(self) -> dict[str, str]:
        """The questions that mostly repeat a better one, each with that one."""
        ranked = sorted(self.questions, key=lambda each: -each.merit)
        widths = np.cumsum([len(each.starts) for each in ranked])
        ranked = ranked[: np.searchsorted(widths, _ECHO_ANSWERS)]
        if len(ranked) < 2:
            return {}
        shared, kept, echoes = self._shared(ranked), [0], {}
        for number, each in enumerate(ranked[1:], start=1):
            nearest = kept[shared[number, kept].argmax()]
            if shared[number, nearest] > _ECHO:
                echoes[each.feature.name] = ranked[nearest].feature.name
            else:
                kept.append(number)
        return echoes

    def _counted(self, feature: Feature) -> Counted:
        cases = self.cases[feature.cells[self.cases] != BLANK]
        counts = np.zeros((len(self.sizes), max(feature.width, 1)))
        np.add.at(counts, (self.sample.classes[cases], feature.cells[cases]), 1)
        starts = best_cuts(counts, feature.scale) if feature.scale else [*range(counts.shape[1])]
        counts = np.add.reduceat(counts, starts, axis=1)
        return Counted(feature, starts, counts, _standing_out(counts))

    def _shared(self, questions: list[Counted]) -> Floats:
        """For each pair: their mutual information within the classes, over their entropies."""
        cases = self.cases[:: 1 + len(self.cases) // _ECHO_CASES]
        widths = [len(each.starts) for each in questions]
        starts = np.cumsum([0, *widths[:-1]])
        gave = np.hstack([q.answers(cases)[:, None] == np.arange(len(q.starts)) for q in questions])
        mutual, own = np.zeros((2, len(questions), len(questions)))
        for index in np.unique(self.sample.classes[cases]):
            part = gave[self.sample.classes[cases] == index].astype(float)
            both = part.T @ part
            one = np.add.reduceat(both, starts, axis=1)
            total = x_log_x(np.add.reduceat(one, starts))
            single = total - np.add.reduceat(x_log_x(one), starts)
            joint = total - np.add.reduceat(np.add.reduceat(x_log_x(both), starts), starts, axis=1)
            freedom = np.maximum(np.add.reduceat(np.sign(one), starts) - 1, 0)
            mutual += single + single.T - joint - freedom * freedom.T / 2  # Less what luck gives.
            own += np.maximum(single, 0)
        shared: Floats = mutual / (np.sqrt(own * own.T) + 5)  # A handful of cases show nothing.
        return shared.round(9)


def _is_noise(question: Counted) -> bool:
    """In a long menu, such as who took the call, some class is sure to stand out by luck."""
    counts = question.counts
    if question.feature.scale or counts.shape[1] < _LONG_MENU:
        return False
    counts = counts[counts.any(axis=1)][:, counts.any(axis=0)]
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    freedom = (counts.shape[0] - 1) * (counts.shape[1] - 1)
    excess = ((counts - expected) ** 2 / expected).sum() - freedom
    return bool(excess <= _BEYOND_LUCK * np.sqrt(2 * freedom))


def _standing_out(counts: Floats) -> Flags:
    """Take out the class that differs most from the rest, until the rest are alike."""
    signed = np.zeros(len(counts), dtype=bool)
    own, least = surprise(counts), _WORTH_A_SIGN * (1 + counts.shape[1])
    while True:
        rest = counts[~signed].sum(axis=0)
        gains = np.where(signed, 0, surprise(rest) - own - surprise(np.maximum(rest - counts, 0)))
        if gains.max() < least:
            return signed
        signed[gains.round(9).argmax()] = True
