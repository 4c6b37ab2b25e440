"""The way out to the terminal. An author's text passes through here, and stays text.

A closed pipe stops no command: the rest of its output is dropped, so that it still writes its
files and ends with its true exit status.
"""

import io
import json
import os
import sys
from collections.abc import Callable, Iterable
from typing import TextIO

from consult.errors import ConsultError, Problem
from consult.wording.lines import Line, plain
from consult.wording.markup import harmless

_EXCERPT_WIDTH = 72


def prepare_streams() -> None:
    """After this, all three standard streams exist, and no character is too strange for them."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def say(text: str = "") -> bool:
    """A line of the result, on standard output. False if it finds that the pipe has closed."""
    return _send(sys.stdout, lambda: print(harmless(text)))


def say_lines(lines: Iterable[Line]) -> None:
    say("\n".join(plain(lines)))


def say_json(value: object) -> bool:
    """One line of JSON, as `say` writes it."""
    return say(json.dumps(value, allow_nan=False))


def say_document(text: str) -> None:
    """The content of a file: UTF-8 whatever the locale, and unchanged unless a terminal gets it."""
    if sys.stdout.isatty():
        say(text.replace("\r\n", "\n").removesuffix("\n"))
    else:
        _send(sys.stdout, lambda: sys.stdout.buffer.write(text.encode(errors="replace")))


def note(text: str) -> None:
    """A line about the work, on standard error."""
    _send(sys.stderr, lambda: print(harmless(text), file=sys.stderr))


def say_now(rows: Iterable[str], stream: TextIO) -> bool:
    """As `say`, for a reader who is waiting. Each row brings its own line break."""
    return _send(stream, lambda: print(harmless("".join(rows)), end="", file=stream, flush=True))


def flush_output() -> None:
    for stream in (sys.stderr, sys.stdout):
        _send(stream, stream.flush)


def _send(stream: TextIO, write: Callable[[], object]) -> bool:
    try:
        write()
    except OSError as error:
        # Python would meet the same error again when it flushes the stream on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            message = f"cannot write to standard output: {error.strerror}. Send it elsewhere."
            raise ConsultError(message) from None
        return False
    return True


def show_problems(problems: Iterable[Problem]) -> None:
    """Faults in the input, on standard error."""
    for problem in problems:
        note(describe_problem(problem))


def describe_problem(problem: Problem) -> str:
    """Its place and message; then its source line, if known, with a caret under the column."""
    if not (problem.excerpt and problem.excerpt.strip() and problem.line and problem.column):
        return str(problem)
    before, after = problem.excerpt[: problem.column - 1], problem.excerpt[problem.column - 1 :]
    if len(problem.excerpt) > _EXCERPT_WIDTH:
        half = _EXCERPT_WIDTH // 2
        before = before if len(before) <= half else "..." + before[3 - half :]
        room = _EXCERPT_WIDTH - len(before)
        after = after if len(after) <= room else after[: room - 3] + "..."
    before, after = (harmless(part).replace("\t", "\\t") for part in (before, after))
    number = f"{problem.line:>5}"
    caret = f"{' ' * len(number)} | {' ' * text_width(before)}^"
    return f"{problem}\n{number} | {before}{after}\n{caret}"


def text_width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    from prompt_toolkit.utils import get_cwidth

    return get_cwidth(text)
