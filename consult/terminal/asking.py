"""The commands that only explain. Each returns what to say, or raises `ConsultError`."""

from consult.consultation.typed_replies import ways_to_reply
from consult.errors import ConsultError
from consult.terminal.dialogue import Dialogue
from consult.terminal.names import class_named, question_and_answer, two_classes
from consult.wording.answers import answer_lines, misfit_lines
from consult.wording.classes import candidate_lines
from consult.wording.lines import Line
from consult.wording.questions import menu_lines

_CANDIDATES = 15
_QUESTIONS = 5


def authors_help(dialogue: Dialogue, _: str) -> list[Line]:
    question = dialogue.question
    if question is None:
        about = dialogue.kb.description or dialogue.kb.title
        return [Line(about.strip()), Line('No question is open. "help" lists the commands.')]
    lines = [Line((question.help or "The author gave no help for this question.").strip())]
    if question.kind == "choice":
        lines += menu_lines(question, None)
    return [*lines, Line(ways_to_reply(question), "faint")]


def why(dialogue: Dialogue, words: str) -> list[Line]:
    if words:
        return why_not(dialogue, words)
    if dialogue.requested:
        return [Line('You asked for this question. "back" leaves it.')]
    return dialogue.consultation.why().lines


def how(dialogue: Dialogue, _: str) -> list[Line]:
    return dialogue.consultation.how().lines


def why_not(dialogue: Dialogue, words: str) -> list[Line]:
    return dialogue.consultation.why_not(class_named(dialogue.kb, words)).lines


def candidates(dialogue: Dialogue, words: str) -> list[Line]:
    return candidate_lines(dialogue.position, _how_many(words, _CANDIDATES))


def compare(dialogue: Dialogue, words: str) -> list[Line]:
    pair = two_classes(dialogue.kb, words) if words else ()
    return dialogue.consultation.differences(*pair).lines


def questions(dialogue: Dialogue, words: str) -> list[Line]:
    return dialogue.consultation.questions(_how_many(words, _QUESTIONS)).lines


def answers(dialogue: Dialogue, _: str) -> list[Line]:
    return answer_lines(dialogue.position) + misfit_lines(dialogue.position.misfits)


def what_if(dialogue: Dialogue, words: str) -> list[Line]:
    question, answer = question_and_answer(dialogue.kb, words)
    if answer is None:
        raise ConsultError(f"add an answer after the question. {ways_to_reply(question)}")
    return dialogue.consultation.what_if(question, answer.values).lines


def _how_many(words: str, usual: int) -> int | None:
    """None for all."""
    if words.casefold() == "all":
        return None
    if words and not (words.isdecimal() and len(words) < 10 and int(words)):
        raise ConsultError(f'"{words}" is not a count. Give a number, or "all".')
    return int(words or usual)
