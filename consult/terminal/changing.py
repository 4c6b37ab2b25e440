"""The commands that change the consultation. Each returns what to say, or raises `ConsultError`."""

from consult.consultation.explanations.verdict import explain
from consult.errors import ConsultError, counted
from consult.knowledge.replies import UNKNOWN, Answer, read_answer
from consult.terminal.dialogue import Dialogue
from consult.terminal.names import class_named, group_named, question_and_answer, question_named
from consult.terminal.output import describe_problem
from consult.wording.answers import answer_text, misfit_lines, setting_texts
from consult.wording.lines import Line
from consult.wording.reading import reading_notes


def give(dialogue: Dialogue, answer: Answer) -> None:
    """A reply to the consultation's own question is an answer. Any other is volunteered."""
    consultation = dialogue.consultation
    asked = answer.question is dialogue.position.question
    (consultation.answer if asked else consultation.volunteer)(answer.question, answer.values)
    waiting = [each for each in dialogue.requested if each is not answer.question]
    # One mended answer may clear the others that were to be rechecked.
    in_doubt = explain(dialogue.position).in_doubt if waiting else []
    dialogue.requested = [each for each in waiting if each in in_doubt]


def unknown(dialogue: Dialogue, _: str) -> list[Line]:
    if dialogue.question is None:
        raise ConsultError('no question is open. "set QUESTION unknown" changes an answer.')
    give(dialogue, read_answer(dialogue.question, UNKNOWN))
    return []


def set_answer(dialogue: Dialogue, words: str) -> list[Line]:
    question, answer = question_and_answer(dialogue.kb, words)
    if answer is None:
        dialogue.requested = [question]
        return []
    old = dialogue.position.answers.get(question.id)
    give(dialogue, answer)
    return [Line(answer_text(answer), lead="  ", aside=f"(was {old})" if old else "")]


def forget(dialogue: Dialogue, words: str) -> list[Line]:
    question = question_named(dialogue.kb, words)
    old = dialogue.position.answers.get(question.id)
    if old is None and all(each.event.subject != question.id for each in dialogue.position.misfits):
        raise ConsultError(f'"{question.id}" has no answer to forget. "answers" lists them.')
    dialogue.consultation.forget(question.id)
    return [Line(f"Forgotten: {answer_text(old) if old else question.ask}", lead="  ")]


def back(dialogue: Dialogue, _: str) -> list[Line]:
    if dialogue.requested:
        dialogue.requested = []
        return [Line("Left as it was.", lead="  ")]
    before, setting = dialogue.position.answers, setting_texts(dialogue.position)
    if not dialogue.consultation.back():
        raise ConsultError("there is nothing to go back to.")
    after = dialogue.position.answers
    restored = [answer for name, answer in after.items() if before.get(name) != answer]
    texts = [f"Taken back: {answer_text(before[name])}" for name in before if name not in after]
    texts += [f"Restored: {answer_text(answer)}" for answer in restored]
    texts += [
        f"Taken back: {text}" for text in setting if text not in setting_texts(dialogue.position)
    ]
    return [Line(text, lead="  ") for text in texts or ["Undone. The answers are as they were."]]


def restart(dialogue: Dialogue, _: str) -> list[Line]:
    dialogue.requested = []
    dialogue.consultation.restart()
    return [Line('Starting again. "back" undoes that.', lead="  ")]


def verify(dialogue: Dialogue, _: str) -> list[Line]:
    if dialogue.position.by_proof:
        return [Line("Classes already win by proof only.", lead="  ")]
    dialogue.consultation.verify()
    return [Line("From here on, a class wins only once its rule has been checked.", lead="  ")]


def guess(dialogue: Dialogue, _: str) -> list[Line]:
    dialogue.requested = []
    dialogue.consultation.guess()
    return []


def go_on(dialogue: Dialogue, _: str) -> list[Line]:
    verdict = dialogue.position.verdict
    if verdict is None or verdict.status != "guessed":
        raise ConsultError("there is no guess to go on from.")
    if not dialogue.position.can_go_on:
        raise ConsultError('no useful question is left. "set QUESTION" changes an answer.')
    dialogue.consultation.go_on()
    return [Line('Going on until it is settled. "guess" stops at any time.', lead="  ")]


def confirm(dialogue: Dialogue, _: str) -> list[Line]:
    dialogue.requested = []
    dialogue.consultation.confirm()
    return [Line('Going on as if any answer may be wrong. "back" undoes that.', lead="  ")]


def reject(dialogue: Dialogue, words: str) -> list[Line]:
    verdict = dialogue.position.verdict
    if not words and not (verdict and verdict.status != "undecided" and len(verdict.classes) == 1):
        raise ConsultError("say which: reject CLASS.")
    subject = class_named(dialogue.kb, words or (verdict.classes[0] if verdict else ""))
    dialogue.requested = []
    dialogue.consultation.reject(subject)
    return [Line(f'Going on without {subject.label}. "back" undoes that.', lead="  ")]


def skip(dialogue: Dialogue, words: str) -> list[Line]:
    if not words:
        return unknown(dialogue, words)
    dialogue.consultation.skip(group := group_named(dialogue.kb, words))
    dialogue.requested = [each for each in dialogue.requested if each.group != group]
    label = dialogue.kb.group_label(group)
    return [Line(f'No more questions about {label}. "unskip {group}" undoes that.', lead="  ")]


def unskip(dialogue: Dialogue, words: str) -> list[Line]:
    label = dialogue.kb.group_label(group := group_named(dialogue.kb, words))
    if group not in dialogue.position.skipped:
        raise ConsultError(f'"{label}" has not been skipped.')
    dialogue.consultation.unskip(group)
    return [Line(f"Questions about {label} may be asked again.", lead="  ")]


def note(dialogue: Dialogue, words: str) -> list[Line]:
    dialogue.consultation.note(words)
    return [_kept(dialogue, "Noted")]


def actually(dialogue: Dialogue, words: str) -> list[Line]:
    dialogue.consultation.actually(subject := class_named(dialogue.kb, words))
    return [_kept(dialogue, f"Noted that it was {subject.label}")]


def _kept(dialogue: Dialogue, what: str) -> Line:
    if dialogue.consultation.listeners:
        return Line(f"{what}.", lead="  ")
    return Line(
        f"{what}, but nothing is being recorded. To keep it, use --record.", "warning", "  "
    )


def recheck(dialogue: Dialogue, _: str) -> list[Line]:
    questions = explain(dialogue.position).in_doubt
    if not questions:
        raise ConsultError('no answer is in doubt. "set QUESTION" asks any question again.')
    dialogue.requested = questions
    return [Line(f'Asking {counted(len(questions), "question")} again; "back" stops.', lead="  ")]


def reload(dialogue: Dialogue, _: str) -> list[Line]:
    try:
        kb = dialogue.reread()
    except ConsultError as error:
        problems = [Line(describe_problem(problem), "verbatim") for problem in error.problems]
        return [
            *problems,
            Line("Not reloaded: the rules and the answers are as before.", "warning"),
        ]
    dialogue.requested = []
    dialogue.consultation.reload(kb)
    misfits = dialogue.position.misfits
    kept = counted(len(dialogue.position.answers), "answer")
    notes = [Line(note, "faint", "  ") for note in reading_notes(kb)]
    return [*notes, Line(f"Reloaded, with {kept} kept.", lead="  "), *misfit_lines(misfits)]


def leave(dialogue: Dialogue, _: str) -> list[Line]:
    dialogue.ended = True
    return []
