"""The answers so far, and what a change does to them."""

from collections.abc import Iterable

from consult.consultation.explanations.changes import SideEffects, implied
from consult.consultation.position import Misfit, Position
from consult.errors import counted
from consult.knowledge.replies import Answer
from consult.wording.figures import amount
from consult.wording.lines import Line, any_of, said


def answer_text(answer: Answer) -> str:
    return said(answer.question, answer)


def answer_lines(position: Position) -> list[Line]:
    heading = f"{counted(len(position.answers), 'answer')}, cost {amount(position.cost)}:"
    lines = [Line(heading if position.answers else "There are no answers yet.")]
    for name, answer in position.answers.items():
        remarks = [f"[{name}]"] + ["(volunteered)"] * (name in position.volunteered)
        remarks += ["(set aside: it does not apply now)"] * (name in position.set_aside)
        lines.append(Line(answer_text(answer), lead="  ", aside=" ".join(remarks)))
    for question, mask in implied(position):
        text = said(question, any_of(question, mask))
        lines.append(Line(text, lead="  ", aside=f"[{question.id}] (implied)"))
    return lines + [Line(text, lead="  ") for text in setting_texts(position)]


def setting_texts(position: Position) -> list[str]:
    """What the user has said, besides answers."""
    skipped = [f"Skipped: {position.kb.group_label(name)}" for name in position.skipped]
    return skipped + [f"Rejected: {position.kb.classes[name].label}" for name in position.rejected]


def side_effect_lines(effects: SideEffects) -> list[Line]:
    texts = [f"Implied: {said(each, any_of(each, mask))}" for each, mask in effects.implied]
    texts += [f"Set aside, as it does not apply: {answer_text(each)}" for each in effects.set_aside]
    texts += [f"Applies again: {answer_text(each)}" for each in effects.returned]
    return [Line(text, lead="  ") for text in texts]


def misfit_lines(misfits: Iterable[Misfit]) -> list[Line]:
    return [Line(f"Left out: {misfit}", "warning") for misfit in misfits]
