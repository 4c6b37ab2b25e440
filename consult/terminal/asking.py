"""The commands that only explain. Each returns what to say, or raises `ConsultError`."""

from consult.consultation.explanations.accounts import account_of
from consult.consultation.explanations.changes import side_effects
from consult.consultation.explanations.differences import differences
from consult.consultation.explanations.questions import best_questions, purpose_of
from consult.consultation.explanations.verdict import eliminations, explain
from consult.consultation.typed_replies import ways_to_reply
from consult.errors import ConsultError
from consult.terminal.dialogue import Dialogue
from consult.terminal.names import class_named, question_and_answer, two_classes
from consult.wording.answers import answer_lines, answer_text, misfit_lines, side_effect_lines
from consult.wording.classes import account_lines, candidate_lines, difference_lines, leaders
from consult.wording.lines import Line, indented
from consult.wording.questions import menu_lines, prospect_lines, purpose_lines
from consult.wording.verdict import elimination_lines, headline, verdict_lines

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
    if dialogue.question is None:
        return how(dialogue, words)
    return purpose_lines(purpose_of(dialogue.position, dialogue.question))


def how(dialogue: Dialogue, _: str) -> list[Line]:
    position, verdict = dialogue.position, dialogue.history.verdict
    lines = [] if verdict else [Line("There is no verdict yet. As things stand:")]
    lines += verdict_lines(explain(position, verdict))
    return lines + elimination_lines(eliminations(position))


def why_not(dialogue: Dialogue, words: str) -> list[Line]:
    position = dialogue.position
    return account_lines(account_of(position, class_named(dialogue.kb, words)), position)


def candidates(dialogue: Dialogue, words: str) -> list[Line]:
    return candidate_lines(dialogue.position, _how_many(words, _CANDIDATES))


def compare(dialogue: Dialogue, words: str) -> list[Line]:
    pair = (
        two_classes(dialogue.kb, words) if words else [c for c, _ in leaders(dialogue.position, 2)]
    )
    if len(pair) < 2:
        raise ConsultError("fewer than two candidates are left. Name two classes.")
    one, other = pair
    return difference_lines(one, other, differences(dialogue.position, one, other))


def questions(dialogue: Dialogue, words: str) -> list[Line]:
    position = dialogue.position
    most, verdict = _how_many(words, _QUESTIONS), position.verdict
    prospects = [] if verdict and verdict.status != "guessed" else best_questions(position, most)
    if not prospects:
        return [Line("No open question could change the verdict.")]
    return prospect_lines(prospects, position.question)


def answers(dialogue: Dialogue, _: str) -> list[Line]:
    return answer_lines(dialogue.position) + misfit_lines(dialogue.history.misfits)


def what_if(dialogue: Dialogue, words: str) -> list[Line]:
    question, answer = question_and_answer(dialogue.kb, words)
    if answer is None:
        raise ConsultError(f"add an answer after the question. {ways_to_reply(question)}")
    imagined = dialogue.position.answering(answer, volunteered=True)
    lines = [Line(f"Suppose: {answer_text(answer)}")]
    lines += side_effect_lines(side_effects(dialogue.position, imagined))
    if imagined.question is None:
        first, *others = headline(explain(imagined))
        outcome = [Line(f"Then: {first.text}", aside=first.aside), *others]
    else:
        outcome = [*candidate_lines(imagined, 5), Line(f"Next would be: {imagined.question.ask}")]
    return [*lines, *indented(outcome), Line("Nothing has been changed.", "faint")]


def _how_many(words: str, usual: int) -> int | None:
    """None for all."""
    if words.casefold() == "all":
        return None
    if words and not (words.isdecimal() and len(words) < 10 and int(words)):
        raise ConsultError(f'"{words}" is not a count. Give a number, or "all".')
    return int(words or usual)
