"""The commands that only explain. Each returns what to say, or raises `ConsultError`."""

from consult.consultation.typed_replies import ways_to_reply
from consult.errors import ConsultError
from consult.terminal.dialogue import Dialogue
from consult.terminal.names import class_named, question_and_answer, two_classes
from consult.wording.answers import answer_lines, misfit_lines
from consult.wording.classes import candidate_lines
from consult.wording.helping import help_lines
from consult.wording.lines import Line, indented
from consult.wording.pictures import picture_lines

_CANDIDATES = 15
_QUESTIONS = 5


def authors_help(dialogue: Dialogue, _: str) -> list[Line]:
    question = dialogue.question
    if question is None:
        about = dialogue.kb.description or dialogue.kb.title
        closing = Line('No question is open. "help" lists the commands.')
        return [Line(about.strip()), *_verdicts_pictures(dialogue), closing]
    return [*help_lines(question, dialogue.kb), Line(ways_to_reply(question), "faint")]


def _verdicts_pictures(dialogue: Dialogue) -> list[Line]:
    kb, verdict, lines = dialogue.kb, dialogue.position.verdict, []
    for name in verdict.classes[:_CANDIDATES] if verdict else ():
        if pictures := picture_lines(kb.classes[name].images, kb.source):
            lines += [Line(kb.classes[name].label, "strong"), *indented(pictures)]
    return lines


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
