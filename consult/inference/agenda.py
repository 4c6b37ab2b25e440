"""What is worth asking in a state, and what should wait."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from consult.inference import relevance, stopping, weighing
from consult.inference.options import DEFAULT_CONFIDENCE, LEAST_BITS, LEAST_BITS_IN_A_KEY

if TYPE_CHECKING:
    from consult.inference.state import State


def relevant(state: "State") -> list[int]:
    """The steps that could change the verdict, the chances that lead to it, or how it ends."""
    model = state.model
    if state.repairs:
        decisive = relevance.relevant(model, state.known, state.live)
        return _with_informative(
            state, decisive + state.repairs, state.live, range(model.repairs[0])
        )
    if model.kb.weighs:
        if _signs_have_spoken(state, LEAST_BITS):
            return state.unproven
        decisive = relevance.relevant(model, state.known, state.live)
        return _with_informative(state, decisive, state.live, model.signed)
    is_weighed_key = model.signed and state.may_hold_errors and not model.by_proof
    if is_weighed_key and _signs_have_spoken(state, LEAST_BITS_IN_A_KEY):
        return []
    rows = _likely_rows(state) if state.may_hold_errors else state.live
    decisive = relevance.relevant(model, state.known, rows)
    if not decisive and state.may_hold_errors:
        decisive = relevance.relevant(model, state.known, state.live)
    if model.signed and (model.may_guess or state.askable(decisive)):
        return _with_informative(state, decisive, rows, model.signed)
    return decisive


def unproven(state: "State") -> list[int]:
    """The questions on which a rule still hangs, if the answers are taken at face value."""
    rows = state.live[: state.ruled]
    if state.may_hold_errors:
        rows = stopping.live_rows(state.model, state.heard, rows)
    return relevance.relevant(state.model, state.heard, rows) if rows else []


def postponed(state: "State") -> frozenset[int]:
    """The questions that wait while others can help: those that the author wants asked last, and
    before them the rest of a group in which one could not be answered."""
    last = state.model.last
    if last & state.model.free and state.posteriors.max(initial=0) >= DEFAULT_CONFIDENCE:
        last -= state.model.free  # Nothing is lost by asking it, once only a tail is left.
    others = [question for question in state.open if question not in last]
    if last and not _can_teach(state, others):
        last, others = frozenset(), state.open
    likely = [question for question in others if question not in state.setting.doubtful]
    only_weighs = state.model.kb.weighs or state.may_hold_errors
    if _can_teach(state, likely) if only_weighs else likely:
        return last | state.setting.doubtful
    return last


def _can_teach(state: "State", questions: list[int]) -> bool:
    """There may be a hundred questions that would each help a very little."""
    if not questions or state.repairs:
        return bool(questions)
    bits = weighing.bits_taught(state.model, state.rows, state.weights)
    awaited, askable = set(state.relevant).difference(state.open, state.skipped), set(questions)
    leading = [q for q in awaited if not askable.isdisjoint(state.model.prerequisites.get(q, ()))]
    return bool(bits[questions + leading].max() >= LEAST_BITS)


def _with_informative(
    state: "State", steps: list[int], rows: list[int], among: Iterable[int]
) -> list[int]:
    others = set(among).difference(steps, state.answered)
    return sorted(steps + weighing.informative(state.model, np.array(rows), others))


def _likely_rows(state: "State") -> list[int]:
    """Fallible answers rule out no row. But rows that together hold only a small part of the
    doubt that is allowed are not worth a question."""
    rising = np.sort(state.weights)
    allowed = (1 - state.model.options.confidence_under_errors) / 2
    likely = state.weights >= rising[np.searchsorted(rising.cumsum(), allowed)] * (1 - 1e-9)
    likely |= state.rows >= state.model.matrix.ruled
    return list(state.rows[likely].tolist())


def _signs_have_spoken(state: "State", least_bits: float) -> bool:
    """The default stop: one class is probable enough, or no question would teach enough."""
    if state.model.stops_early:
        return False
    if state.posteriors.max() >= DEFAULT_CONFIDENCE - 1e-12:
        return True
    bits = weighing.bits_taught(state.model, state.rows, state.weights)
    teaching = set(np.flatnonzero(bits >= least_bits).tolist())
    return not state.askable(sorted(teaching.difference(state.answered, state.model.repairs)))
