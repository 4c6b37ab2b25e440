"""Choosing the screen for a dialogue, and giving a program its JSON."""

import os
import sys
from typing import TextIO

from consult.consultation.results import result_json
from consult.errors import ConsultError
from consult.terminal.dialogue import Dialogue
from consult.terminal.output import flush_output, say_json
from consult.terminal.plain import PlainScreen
from consult.terminal.turns import converse


def hold(dialogue: Dialogue, *, json: bool) -> None:
    """With `json`, the dialogue goes to standard error, and its outcome to standard output.

    The outcome is due at the end of the input, since any line may change it. But a program that
    keeps the pipe open is waiting for it, so a pause after a verdict brings it too.
    """
    outcome = _Outcome(dialogue)
    stream = sys.stderr if json else sys.stdout
    if is_typed() and _can_redraw(stream):
        from consult.terminal.screen import TerminalScreen

        converse(dialogue, TerminalScreen(dialogue, stream))
    else:
        on_pause = outcome.write_early if json and not is_typed() else None
        converse(dialogue, PlainScreen(dialogue, stream, is_typed(), on_pause))
    if json:
        outcome.write()


class _Outcome:
    """The line of JSON, written again only if it has changed."""

    def __init__(self, dialogue: Dialogue) -> None:
        self._dialogue = dialogue
        self._written: object = None
        self._failure: ConsultError | None = None

    def write(self) -> None:
        if self._failure:
            raise self._failure
        outcome = result_json(self._dialogue.position)
        if outcome != self._written:
            self._written = outcome
            say_json(outcome)
            flush_output()

    def write_early(self) -> None:
        """This runs on a timer's thread, so an error has to wait for the last `write`."""
        try:
            self.write()
        except ConsultError as error:
            self._failure = error


def is_typed() -> bool:
    """Whether the input comes from a terminal."""
    return sys.stdin.isatty()


def _can_redraw(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown")
