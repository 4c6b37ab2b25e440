"""Whether a consultation ends in a state, and with what verdict."""

from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from consult.inference import repairs, stopping

if TYPE_CHECKING:
    from consult.inference.state import State

Status = Literal["concluded", "no_match", "undecided", "guessed", "fixed"]


class Ending(NamedTuple):
    """A verdict, by class index."""

    status: Status
    classes: tuple[int, ...]
    repair: int | None = None

    @property
    def is_certain(self) -> bool:
        return self.status in ("concluded", "no_match", "fixed")


def ending_of(state: "State") -> Ending | None:
    """None if there is more to ask."""
    if ending := _fixed(state) or _settled(state) or _flagged(state) or _confident(state):
        return ending
    if state.open:
        return None
    model = state.model
    if model.kb.weighs:  # Rules outrank signs.
        may_guess = (model.stops_early and model.options.confidence != 1) or not state.unproven
    else:
        may_guess = state.may_hold_errors or model.options.error_cost is not None
    return best_guess(state) if may_guess else Ending("undecided", ())


def best_guess(state: "State") -> Ending:
    """The guess of least expected loss: without error costs, the most probable class."""
    stakes = state.posteriors
    if state.model.options.error_cost is not None:
        stakes = stakes * np.maximum(state.model.error_costs, 1e-100)
    return _guessing(state, int((stakes >= stakes.max() * (1 - 1e-9)).argmax()))


def _fixed(state: "State") -> Ending | None:
    model = state.model
    for repair in repairs.with_outcome(model, state.heard, repairs.WORKED):
        classes = state.likeliest_first(stopping.contenders(model, state.known, state.live))
        return Ending("fixed", classes, repair)
    return None


def _settled(state: "State") -> Ending | None:
    model = state.model
    classes = stopping.settled(model, state.known, state.live)
    if classes is None:
        return None
    if state.repairs:
        final = [c for c in classes if repairs.beyond_repair(model, state.heard, state.repairs, c)]
        if not final or (len(final) < len(classes) and not model.matching.any_will_do):
            return None
        classes = tuple(final)
    ranked = state.likeliest_first(classes)[: 1 if model.matching.any_will_do else None]
    return Ending("concluded" if classes else "no_match", ranked)


def _flagged(state: "State") -> Ending | None:
    """A class whose rule holds, if no answer is wrong. It outranks those with signs alone."""
    model = state.model
    if not (model.kb.weighs and state.may_hold_errors) or model.stops_early or state.repairs:
        return None
    live = stopping.live_rows(model, state.heard, state.live)
    winners = stopping.settled(model, state.heard, live) if model.matrix.split(live)[0] else None
    return _guessing(state, state.likeliest_first(winners)[0]) if winners else None


def _confident(state: "State") -> Ending | None:
    """A class that is as probable as was asked for, or as wrong answers call for."""
    model = state.model
    by_default = state.may_hold_errors and (bool(state.repairs) or not model.kb.weighs)
    options = model.options
    confidence = options.confidence_under_errors if by_default else options.confidence or 1
    if confidence == 1 or state.posteriors.max() < confidence - 1e-12:
        return None
    guess = _guessing(state, int(state.posteriors.argmax()))
    if state.repairs and options.confidence is None:
        beyond = (
            repairs.beyond_repair(model, state.heard, state.repairs, c) for c in guess.classes
        )
        return guess if any(beyond) else None
    return guess


def _guessing(state: "State", index: int) -> Ending:
    return Ending("guessed", () if index == state.model.matrix.nothing else (index,))
