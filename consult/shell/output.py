"""The way out to the terminal. An author's text passes through here, and stays text."""

import json
import re
import sys
from collections.abc import Iterable

from consult.errors import Problem

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_EXCERPT_WIDTH = 72


def harmless(text: str) -> str:
    """The text with each character that could steer a terminal spelt out, as in \\x1b."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def say(text: str = "") -> None:
    """A line of the result, on standard output."""
    print(harmless(text))


def note(text: str) -> None:
    """A line about the work, on standard error."""
    print(harmless(text), file=sys.stderr)


def say_json(value: object) -> None:
    """One line of JSON on standard output."""
    print(json.dumps(value, allow_nan=False))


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
