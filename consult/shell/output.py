"""The way out to the terminal. An author's text passes through here, and stays text."""

import json
import re
import sys
from collections.abc import Iterable

from consult.errors import Problem

_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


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
        note(str(problem))
