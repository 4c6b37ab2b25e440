"""Priors, weights and frequencies, turned into shares."""

from collections.abc import Sequence

NEGLIGIBLE = 1e-13
"""The share given to a prior, weight or frequency of 0, so that what it weighs stays reachable."""


def shares(weights: Sequence[float]) -> list[float]:
    """The weights scaled to sum to 1, with none quite 0."""
    most = max(weights, default=0) or 1
    raised = [weight / most or NEGLIGIBLE for weight in weights]
    total = sum(raised)
    return [weight / total for weight in raised]
