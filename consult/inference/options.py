"""The choices that change what a consultation means."""

import math
from dataclasses import asdict, dataclass
from numbers import Real
from typing import Any

import numpy as np

from consult.errors import ConsultError, expect

DEFAULT_CONFIDENCE = 0.95
CONFIRMING_ERROR_RATE, CONFIRMING_CONFIDENCE, CONFIRMING_LOSS = 0.05, 0.99, 130
"""What `confirm` goes on under. The loss is in questions of average cost: it stops the asking
where classes are too alike ever to reach the confidence."""
LEAST_BITS = 0.04
"""Where classes rest on signs, a question that is expected to teach less than this is not worth
asking. Many cases never become sure, and a confidence alone would spend its questions on those."""
LEAST_BITS_IN_A_KEY = 0.07
"""The same, for a key with signs beside its rules, under an error rate. Its useful questions tell
far more than signs alone do."""


@dataclass(frozen=True)
class Options:
    verify: bool = False
    confidence: float | None = None
    error_cost: float | None = None
    error_rate: float | None = None

    def __post_init__(self) -> None:
        """Values from a program are made plain, since they are hashed and saved as JSON."""
        expect(self.verify, bool | np.bool_, "verify must be True or False")
        object.__setattr__(self, "verify", bool(self.verify))
        for name in ("confidence", "error_cost", "error_rate"):
            if (number := getattr(self, name)) is not None:
                expect(number, Real, f"{name} must be a number or None")
                object.__setattr__(self, name, _as_float(number))
        if self.confidence is not None and not 0 < self.confidence <= 1:
            raise ConsultError("the confidence must be above 0 and at most 1, such as 0.95.")
        if self.error_cost is not None and not 0 <= self.error_cost <= 1e100:
            raise ConsultError("the error cost must be a finite number, 0 or more, such as 50.")
        if self.error_rate is not None and not 0 <= self.error_rate < 1:
            raise ConsultError("the error rate must be at least 0 and below 1, such as 0.05.")

    def chosen(self) -> dict[str, Any]:
        """Those that are set, by name."""
        return {name: v for name, v in asdict(self).items() if v is not None and v is not False}

    @property
    def confidence_under_errors(self) -> float:
        """Where a consultation stops once it holds an answer that may be wrong."""
        return self.confidence or DEFAULT_CONFIDENCE


def _as_float(number: Real) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf
