"""Probabilities and costs as a reader sees them."""


def percent(probability: float) -> str:
    """Rounding never makes a chance look like a certainty."""
    if 0.995 <= probability < 1 - 1e-9:
        return ">99%"
    return "<1%" if probability <= 0.005 else f"{probability:.0%}"


def amount(cost: float) -> str:
    return f"{cost:.2g}" if cost < 0.01 else f"{cost:,.2f}".rstrip("0").removesuffix(".")
