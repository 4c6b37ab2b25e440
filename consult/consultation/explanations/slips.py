"""How easily one wrong answer would have changed a verdict that was reached by elimination."""

from typing import NamedTuple

from consult.consultation.explanations.nearest import contradictions
from consult.consultation.position import Position, Verdict
from consult.inference.state import consistent
from consult.inference.stopping import live_rows
from consult.knowledge.questions import Question

_MOST_ANSWERS = 100


class Fragility(NamedTuple):
    questions: tuple[Question, ...]
    """Those whose answer is all that stands against some other class."""
    answers: int
    classes: int
    """How many other classes would fit, if one of those answers were wrong."""


def fragility(position: Position, verdict: Verdict) -> Fragility | None:
    """None if the verdict does not rest on elimination, or on so many answers that it is moot."""
    model, answers = position.state.model, [each for each in position.applying if each.mask]
    if verdict.status != "concluded" or model.by_proof or not 0 < len(answers) <= _MOST_ANSWERS:
        return None
    masks = {answer.question.index: answer.mask for answer in answers}
    out = {position.kb.classes[name].index for name in position.rejected}
    out.update(model.matrix.classes[position.state.rows].tolist())
    # No change to one answer helps a row that goes against another.
    near = {
        row: set(model.space.questions_in(bits))
        for row, bits in enumerate(contradictions(position))
        if bits.bit_count() < 2 and model.matrix.class_of[row] not in out
    }
    questions, classes = [], set()
    for question in (each.question for each in answers if each.question.kind != "repair"):
        other = question.any_answer & ~masks[question.index]
        rivals = [row for row, against in near.items() if against <= {question.index}]
        if other and rivals:
            known = consistent(model.space, masks | {question.index: other})
            rows = live_rows(model, known, rivals)
            revived = {model.matrix.class_of[row] for row in rows}
            questions += [question] * bool(revived)
            classes |= revived
    return Fragility(tuple(questions), len(answers), len(classes))
