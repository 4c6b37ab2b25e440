"""The way out to the terminal. An author's text passes through here, and stays text.

A closed pipe stops no command: the rest of its output is dropped, so that it still writes its
files and ends with its true exit status.
"""

import codecs
import io
import json
import os
import stat
import sys
from collections.abc import Callable, Iterable
from typing import TextIO

from consult.errors import ConsultError, Problem
from consult.files import is_closed_pipe
from consult.terminal.windows import NullDevice, only_seems_a_terminal
from consult.wording.lines import Line, plain
from consult.wording.markup import harmless

_EXCERPT_WIDTH = 72


def prepare_streams() -> None:
    """After this, all three standard streams exist, and no character is too strange for them.

    A pipe or a file is in UTF-8. Windows would use a code page, which lacks most scripts.
    """
    for name in ("stdin", "stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None or only_seems_a_terminal(stream):
            setattr(sys, name, stream := NullDevice())
        if not isinstance(stream, io.TextIOWrapper):
            continue
        if stream.isatty():
            stream.reconfigure(errors="replace")
        else:
            errors = _falling_back_on(stream.encoding) if name == "stdin" else "replace"
            stream.reconfigure(encoding="utf-8", errors=errors)


def _falling_back_on(encoding: str) -> str:
    """The name of an error handler that reads in this encoding what is not UTF-8."""

    def read(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeDecodeError)
        return error.object[error.start : error.end].decode(encoding, "replace"), error.end

    codecs.register_error(name := f"consult-{encoding}", read)
    return name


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
    if not _is_a_file(sys.stdout):
        text = text.removeprefix("\ufeff")  # Excel needs the mark; a program would trip on it.
    if sys.stdout.isatty():
        say(text.replace("\r\n", "\n").removesuffix("\n"))
    else:
        _send(sys.stdout, lambda: sys.stdout.buffer.write(text.encode(errors="replace")))


def _is_a_file(stream: TextIO) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:
        return False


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
        if stream is sys.stdout and not is_closed_pipe(error):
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
