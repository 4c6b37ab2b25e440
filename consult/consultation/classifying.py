"""Consultations whose answers are looked up, not asked."""

from collections.abc import Callable, Mapping
from functools import partial

from consult.consultation.position import Position, Verdict
from consult.inference.batches import Batch
from consult.knowledge.replies import UNKNOWN, Answer, read_answer
from consult.planning.planner import Planner


def classifier(planner: Planner, *, at_once: bool) -> Callable[[Mapping[str, Answer]], Position]:
    """From a case to where its consultation ends. `at_once`, all its answers are volunteered."""
    if at_once:
        return partial(
            _volunteering, planner, Batch(planner.model), frozenset(planner.model.kb.steps)
        )
    return lambda case: finish(Position(planner), case)[0]


def _volunteering(
    planner: Planner, batch: Batch, everything: frozenset[str], case: Mapping[str, Answer]
) -> Position:
    position = Position(planner, case, everything)
    vars(position)["state"] = batch.state(case.values())  # In place of the slower `State.given`.
    return position


def finish(position: Position, case: Mapping[str, Answer]) -> tuple[Position, Verdict]:
    while (verdict := position.verdict) is None:
        position = answer_next(position, case)
    return position, verdict


def answer_next(position: Position, case: Mapping[str, Answer]) -> Position:
    """An answer that the case lacks is "I don't know"."""
    question = position.question
    assert question is not None
    return position.answering(case.get(question.id) or read_answer(question, UNKNOWN))
