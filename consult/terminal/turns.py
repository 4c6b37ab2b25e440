"""The dialogue itself: say where things stand, read a line, act on it."""

from typing import Protocol

from consult.consultation.explanations.changes import side_effects
from consult.consultation.typed_replies import named_in_full, read_reply, ways_to_reply
from consult.errors import ConsultError, nearest
from consult.knowledge.questions import Question
from consult.knowledge.replies import fold
from consult.terminal.changing import give
from consult.terminal.commands import BY_NAME, MARK, find_command
from consult.terminal.dialogue import Dialogue
from consult.wording.answers import answer_lines, misfit_lines, side_effect_lines
from consult.wording.helping import illustrated_menu
from consult.wording.lines import BLANK, Line
from consult.wording.offers import outcome_lines, shortcut_lines
from consult.wording.questions import menu_lines

MOST_BAD_LINES = 1_000
"""In a row. `yes | consult run` must come to an end."""

_LONG_MENU = 30
_SHORT_MENU = 8
"""A longer one is not repeated, so that what was just explained stays on the screen."""


class Screen(Protocol):
    def show(self, lines: list[Line]) -> None: ...

    def status(self) -> list[Line]:
        """What goes before each new question, on a screen that cannot keep it in view."""

    def read(self) -> str | None:
        """The next line; None at the end of the input."""


def converse(dialogue: Dialogue, screen: Screen) -> None:
    """Until the user quits or the input ends. A verdict ends nothing: commands go on working."""
    screen.show(_opening(dialogue))
    moment, bad_lines = None, 0
    while not dialogue.ended:
        events = sum(each.kind not in ("note", "actually") for each in dialogue.consultation.events)
        question = dialogue.question
        news = moment != (events, question)
        moment = events, question
        screen.show(_news(dialogue, screen) if news else _reminder(dialogue))
        if (text := screen.read()) is None:
            return
        try:
            screen.show(respond(dialogue, text))
            bad_lines = 0
        except ConsultError as error:
            screen.show([Line(str(error)[:1].upper() + str(error)[1:], "warning")])
            bad_lines += 1
        if bad_lines == MOST_BAD_LINES:
            screen.show(
                [Line(f"Stopping: {bad_lines:,} lines in a row were of no use.", "warning")]
            )
            return


def respond(dialogue: Dialogue, text: str) -> list[Line]:
    """Act on one line. An answer that is spelt out wins over a command. Raises `ConsultError`."""
    text, question, before = text.strip(), dialogue.question, dialogue.position
    found = find_command(text)
    if found and not (question and named_in_full(question, text)):
        command, words = found
        if command.takes[:1].isupper() and not words:
            raise ConsultError(f"say more: {command.usage}.")
        lines = command.run(dialogue, words)
    else:
        lines = _reply(dialogue, question, text)
    if dialogue.position is before:
        return lines
    return lines + side_effect_lines(side_effects(before, dialogue.position))


def _reply(dialogue: Dialogue, question: Question | None, text: str) -> list[Line]:
    if question is None:
        cause = f'"{text}" is not a command, and no' if text else "no"
        raise ConsultError(f"{cause} question is open.{_command_hint(text)}")
    if not text:
        raise ConsultError(ways_to_reply(question))
    try:
        answer = read_reply(question, text)
    except ConsultError as error:
        raise ConsultError(f"{error}{_command_hint(text)}") from None
    give(dialogue, answer)
    plainly = fold(str(answer)) == fold(text) or fold(text) + fold(str(answer)) in ("yyes", "nno")
    return [] if plainly else [Line(str(answer), "faint", "  = ")]


def _command_hint(text: str) -> str:
    word = text.lstrip(MARK).partition(" ")[0].lower()
    near = nearest(word, [name for name in BY_NAME if len(word) > 2 and name[0] == word[0]])
    return f' Did you mean the command "{near}"?' if near else ' "help" lists the commands.'


def _opening(dialogue: Dialogue) -> list[Line]:
    kb, position = dialogue.kb, dialogue.position
    lines = [Line(kb.title, "strong")]
    if kb.description:
        lines.append(Line(kb.description.strip()))
    if position.answers or position.skipped or position.rejected:
        lines += [BLANK, *answer_lines(position)]
    return lines + misfit_lines(dialogue.position.misfits)


def _news(dialogue: Dialogue, screen: Screen) -> list[Line]:
    lines = []
    if dialogue.position.verdict and not dialogue.requested:
        lines += [BLANK, *outcome_lines(dialogue.position)]
    if dialogue.question:
        lines += [
            BLANK,
            *screen.status(),
            *shortcut_lines(dialogue.position),
            *_question_lines(
                dialogue, illustrated_menu(dialogue.question, dialogue.kb, _LONG_MENU)
            ),
        ]
    return lines


def _reminder(dialogue: Dialogue) -> list[Line]:
    if dialogue.question is None:
        return []
    most = None if len(dialogue.question.answers) <= _SHORT_MENU else 0
    return [BLANK, *_question_lines(dialogue, menu_lines(dialogue.question, most))]


def _question_lines(dialogue: Dialogue, menu: list[Line]) -> list[Line]:
    question, position = dialogue.question, dialogue.position
    assert question is not None
    lines = []
    if setup := position.unpaid_setup(question):
        lines.append(Line(f"First: {setup}"))
    old = position.answers.get(question.id)
    aside = f"[{question.id}]" + (f" (you said {old})" if old else "")
    lines += [Line(question.ask, "question", aside=aside), *menu]
    if taken := [name for name in BY_NAME if named_in_full(question, name)]:
        hint = f'"{taken[0]}" is an answer here; {MARK}{taken[0]} is the command.'
        lines.append(Line(hint, "faint", "  "))
    return lines
