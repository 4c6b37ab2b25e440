"""Priors and the chances of repairs, from cases whose class may be in doubt.

This is expectation maximisation. Each case is shared among the classes by their posteriors, the
figures are worked out from those shares, and both steps are repeated until nothing moves. So a
failed repair counts against its chance only as far as the class was one that it might have fixed.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeVar

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.repairs import ALL
from consult.knowledge.weights import NEGLIGIBLE, shares

AUTHORS_TRIES = 5
"""The author's chance weighs as much as this many tries: one failure takes 90% to 75%."""
_MOST_ROUNDS = 200
_SETTLED = 1e-6

Key = TypeVar("Key")
Pair = tuple[str, str]
"""A repair, and a class."""


class Trial(NamedTuple):
    """A case in which repairs were tried."""

    fit: Mapping[str, float]
    """For each class that it may be, the likelihood of the answers apart from the repairs'."""
    worked: Mapping[str, bool]
    counts: bool
    """Whether it adds to the priors, as well as to the chances."""


class Estimate(NamedTuple):
    cases: dict[str, float]
    priors: dict[str, float]
    tries: dict[Pair, float]
    successes: dict[Pair, float]
    chances: dict[Pair, float]


def estimate(kb: KnowledgeBase, cases: Mapping[str, float], trials: Sequence[Trial]) -> Estimate:
    """`cases` holds the counts that are settled, and that no trial adds to again."""
    current = _from_shares(kb, cases, [])
    for _ in range(_MOST_ROUNDS):
        shared = [(trial, _posteriors(trial, current)) for trial in trials]
        previous, current = current, _from_shares(kb, cases, shared)
        moved = _moved(previous.priors, current.priors) + _moved(previous.chances, current.chances)
        if moved < _SETTLED:
            break
    return current


def _posteriors(trial: Trial, figures: Estimate) -> dict[str, float]:
    """The only possible class stays so, even if the author gave its outcomes no chance."""
    if len(trial.fit) == 1:
        return dict.fromkeys(trial.fit, 1)
    weights = {}
    for name, fit in trial.fit.items():
        chances = ((figures.chances.get((r, name), 0), yes) for r, yes in trial.worked.items())
        if outcomes := math.prod(chance if yes else 1 - chance for chance, yes in chances):
            weights[name] = max(figures.priors[name], NEGLIGIBLE) * fit * outcomes
    total = sum(weights.values())
    return {name: weight / total for name, weight in weights.items() if weight}


def _from_shares(
    kb: KnowledgeBase,
    settled: Mapping[str, float],
    shared: Sequence[tuple[Trial, Mapping[str, float]]],
) -> Estimate:
    cases = defaultdict(float, settled)
    tries: dict[Pair, float] = defaultdict(float)
    successes: dict[Pair, float] = defaultdict(float)
    for trial, posteriors in shared:
        for name, share in posteriors.items():
            cases[name] += share * trial.counts
            for repair, worked in trial.worked.items():
                tries[repair, name] += share
                successes[repair, name] += share * worked
    chances = _chances(kb, tries, successes)
    return Estimate(dict(cases), _priors(kb, cases), dict(tries), dict(successes), chances)


def _chances(
    kb: KnowledgeBase, tries: Mapping[Pair, float], successes: Mapping[Pair, float]
) -> dict[Pair, float]:
    """Which classes a repair may fix is one of the rules, and a last resort stays one."""
    chances = {}
    for repair, step in kb.repairs.items():
        is_last_resort = kb.document.repairs[repair].fixes == ALL
        for name in filter(step.fixes.get, step.fixes):
            pair, old = (repair, name), step.fixes[name]
            worked = AUTHORS_TRIES * old + successes.get(pair, 0)
            chances[pair] = old if is_last_resort else worked / (AUTHORS_TRIES + tries.get(pair, 0))
    return chances


def _priors(kb: KnowledgeBase, cases: Mapping[str, float]) -> dict[str, float]:
    """The counts, smoothed: the old priors weigh as much as one more case for each class.

    With equal priors that is Laplace's rule. The sum is a number of cases.
    """
    classes = kb.classes.values()
    old = shares([each.prior for each in classes])
    some = any(each.prior for each in classes)
    return {
        each.id: cases.get(each.id, 0) + (len(old) * share if each.prior or not some else 0)
        for each, share in zip(classes, old, strict=True)
    }


def _moved(before: Mapping[Key, float], after: Mapping[Key, float]) -> float:
    return max((abs(after[key] - before[key]) for key in after), default=0)
