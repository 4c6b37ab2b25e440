"""The outcome of a consultation as JSON, the same for every command."""

from consult.consultation.position import Position, Verdict


def result_json(position: Position, verdict: Verdict | None = None) -> dict[str, object]:
    """A consultation that stopped short of a verdict is `undecided` between its candidates.

    `verdict` takes the place of the position's own, as a guess that the user asked for does.
    """
    verdict = verdict or position.verdict
    result: dict[str, object] = {
        "status": verdict.status if verdict else "undecided",
        "classes": verdict.classes if verdict else list(position.candidates),
        "asked": position.asked,
        "cost": position.cost,
    }
    if verdict and verdict.probability is not None:
        result["probability"] = verdict.probability
    return result
