"""Choosing the screen for a dialogue, and giving a program its JSON."""

import os
import sys
from contextlib import suppress
from typing import TextIO

from consult.shell.dialogue.plain import PlainScreen
from consult.shell.dialogue.state import Dialogue
from consult.shell.dialogue.turns import converse
from consult.shell.output import say_json
from consult.shell.results import result_json


def hold(dialogue: Dialogue, *, json: bool) -> None:
    """With `json`, the dialogue goes to standard error, and its outcome to standard output.

    The outcome is due at the end of the input, since any line may change it. But a program that
    keeps the pipe open is waiting for it, so a pause after a verdict brings it too.
    """
    written: list[object] = []

    def write_outcome() -> None:
        outcome = result_json(dialogue.position, dialogue.history.verdict)
        if written[-1:] != [outcome]:
            written.append(outcome)
            with suppress(BrokenPipeError):  # On the timer's thread, nothing else would catch it.
                say_json(outcome)
                sys.stdout.flush()

    stream = sys.stderr if json else sys.stdout
    if is_typed() and _can_redraw(stream):
        from consult.shell.dialogue.terminal import TerminalScreen

        converse(dialogue, TerminalScreen(dialogue, stream))
    else:
        on_pause = write_outcome if json and not is_typed() else None
        converse(dialogue, PlainScreen(dialogue, stream, is_typed(), on_pause))
    if json:
        write_outcome()


def is_typed() -> bool:
    """Whether the input comes from a terminal."""
    return sys.stdin is not None and sys.stdin.isatty()


def _can_redraw(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM", "").lower() not in ("dumb", "unknown")
