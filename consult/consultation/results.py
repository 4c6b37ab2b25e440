"""The outcome of a consultation as JSON, the same for every command."""

from typing import Any

from consult.consultation.position import Position, Verdict


def result_json(position: Position, verdict: Verdict | None = None) -> dict[str, Any]:
    """A consultation that stopped short of a verdict is `undecided` between its candidates.

    `verdict` takes the place of the position's own.
    """
    verdict = verdict or position.verdict or Verdict("undecided", list(position.candidates))
    result = verdict_json(verdict) | {"asked": position.asked, "cost": position.cost}
    cautions = {"rivals": position.rivals_of(verdict), "fits_badly": position.fits_badly(verdict)}
    return result | {"proven": list(position.proven)} | {k: v for k, v in cautions.items() if v}


def verdict_json(verdict: Verdict) -> dict[str, Any]:
    fields = vars(verdict) | {"classes": list(verdict.classes)}
    return {key: value for key, value in fields.items() if value is not None}
