"""Scores that say how usual a value is, as the chances that signs take."""

import math
from collections.abc import Mapping

from consult.importers.cells import union
from consult.importers.keys.model import Chances
from consult.knowledge.intervals import Interval

_LEAST_WEIGHT = 1e-6


def state_chances(weights: Mapping[str, float]) -> Chances:
    """The share of each state but the likeliest, which are left to share the rest."""
    total, most = sum(weights.values()), max(weights.values(), default=0)
    return {state: rounded(weight / total) for state, weight in weights.items() if weight < most}


def range_chances(weights: Mapping[Interval, float]) -> Chances:
    """Likewise for ranges of a number. Those that overlap are one, as likely as its likeliest."""
    merged = {
        whole: max(weight for part, weight in weights.items() if part.overlaps(whole))
        for whole in (union(weights) if len(set(weights.values())) > 1 else ())
    }
    total, most = sum(merged.values()), max(merged.values(), default=0)
    return {whole: rounded(weight / total) for whole, weight in merged.items() if weight < most}


def rounded(chance: float) -> float:
    """To two digits. Never up, lest the chances pass 1, and never to 0, which rules out."""
    scale = 10 ** (1 - math.floor(math.log10(max(chance, _LEAST_WEIGHT))))
    return float(math.floor(max(chance, _LEAST_WEIGHT) * scale + 1e-9) / scale)
