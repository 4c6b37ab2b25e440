"""How cautious the chances must be, for a guess to be right as often as it claims.

Each setting is tried on held-out cases. Real consultations would take minutes, so these trials
ask by information for cost, for all cases at once. They stop where a real consultation would.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from consult.fitting.chances import Caution, chances_of, priors_of
from consult.fitting.counts import Counts
from consult.fitting.sample import BLANK, Sample
from consult.inference.likelihoods import entropies
from consult.inference.options import DEFAULT_CONFIDENCE, LEAST_BITS
from consult.knowledge.matrix import Floats, Indices

FOLDS = 5

_SHRINKAGES = (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8)
_TOO_SURE = 0.015
"""Shrinking costs questions, so it ends once the claims are at most this far above the truth."""
_TRIALS, _MOST_ROUNDS = 2_000, 4
"""Held-out cases for each setting. A small table is dealt into folds several times over."""

_Fold = tuple[Counts, Indices]


class _Trial(NamedTuple):
    caution: Caution
    too_sure: float
    log_loss: float

    @property
    def badness(self) -> float:
        """Honesty alone is no merit: signs shrunk until nothing is asked are honest too."""
        return round(self.log_loss + max(self.too_sure - _TOO_SURE, 0), 6)


def choose_caution(sample: Sample, tick: Callable[[], None]) -> Caution:
    """The best, with the echoes or without, of the shrinkages up to the first that is honest."""
    rounds = min(max(_TRIALS // len(sample.classes), 1), _MOST_ROUNDS)
    folds = []
    for seed in range(1, rounds + 1):
        for known, held_out in sample.folds(FOLDS, seed):
            folds.append((Counts(sample, known), held_out[: _TRIALS // FOLDS]))
            tick()
    choices = (False, True) if any(counts.echoes for counts, _ in folds) else (False,)
    trials = [trial for drops in choices for trial in _until_honest(folds, drops, tick)]
    return min(trials, key=lambda trial: trial.badness).caution


def _until_honest(
    folds: Sequence[_Fold], drops_echoes: bool, tick: Callable[[], None]
) -> Iterator[_Trial]:
    for shrinkage in _SHRINKAGES:
        yield (trial := _trial(folds, Caution(shrinkage, drops_echoes)))
        tick()
        if trial.too_sure <= _TOO_SURE:
            return


def _trial(folds: Sequence[_Fold], caution: Caution) -> _Trial:
    posteriors = np.vstack([_posteriors(*fold, caution) for fold in folds])
    truths = np.concatenate([counts.sample.classes[cases] for counts, cases in folds])
    too_sure = posteriors.max(axis=1).mean() - (posteriors.argmax(axis=1) == truths).mean()
    of_truths = np.maximum(posteriors[np.arange(len(truths)), truths], 1e-9)
    return _Trial(caution, float(too_sure), float(-np.log(of_truths).mean()))


def _posteriors(counts: Counts, cases: Indices, caution: Caution) -> Floats:
    """For each case, where its consultation ends."""
    priors, questions = priors_of(counts), chances_of(counts, caution)
    posteriors = np.tile(priors / priors.sum(), (len(cases), 1))
    if not questions:
        return posteriors
    chances = np.hstack([each.by_class for each in questions]) / 100
    starts = np.cumsum([0, *(len(each.frequencies) for each in questions[:-1])])
    noise = np.add.reduceat(entropies(chances), starts, axis=1)
    costs = np.maximum([each.counted.feature.cost for each in questions], 1e-9)
    answers = np.column_stack([each.counted.answers(cases) for each in questions])
    unasked, live = np.ones(answers.shape, dtype=bool), np.arange(len(cases))
    while len(live):
        now = posteriors[live]
        bits = np.add.reduceat(entropies(now @ chances), starts, axis=1) - now @ noise
        bits = bits.round(9) * unasked[live]
        going = (bits.max(axis=1) >= LEAST_BITS) & (now.max(axis=1) < DEFAULT_CONFIDENCE)
        live, asked = live[going], (bits / costs).argmax(axis=1)[going]
        unasked[live, asked] = False
        heard = answers[live, asked]
        now = now[going] * np.where(heard[:, None] == BLANK, 1, chances.T[starts[asked] + heard])
        posteriors[live] = now / now.sum(axis=1, keepdims=True)
    return posteriors
