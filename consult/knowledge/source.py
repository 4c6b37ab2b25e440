"""Where a knowledge base came from, so that a problem can be pointed at."""

from dataclasses import dataclass
from typing import NamedTuple

from consult.errors import Problem, quoted

MAX_PROBLEMS = 100
"""Reading stops after this many problems."""

Keys = tuple[str | int, ...]
"""The way to a value in a document, such as ("classes", "no_fuel", "when")."""


@dataclass(frozen=True)
class Source:
    """A file whose lines are not known. The YAML reader's subclass knows them."""

    file: str | None = None

    def problem(
        self, keys: Keys, message: str, *, at_key: bool = False, offset: int = 0
    ) -> Problem:
        """A problem at the value under `keys`, `offset` characters in; or at its key."""
        return Problem(message, self.file)


class Doubt(NamedTuple):
    """A place where an importer may have misread its file, or left out something that could
    change a verdict. It is a warning of `consult check`."""

    code: str
    """Programs rely on it: never rename one."""
    summary: str
    """What is in doubt, in a line."""
    remedy: str
    """The flag, or the line to write, that settles it."""
    line: int | None = None
    column: int | None = None
    file: str | None = None
    """Where that is not the knowledge base's own."""


class ProblemError(Exception):
    """A problem at some place in a document, before the place is turned into a line."""

    def __init__(self, message: str, keys: Keys = (), *, at_key: bool = False, offset: int = 0):
        super().__init__(message)
        self.keys = keys
        self.at_key = at_key
        self.offset = offset

    def located(self, source: Source) -> Problem:
        """The problem, led by the name of the entry that it is in."""
        message = f"{subject_of(self.keys)}{self}"
        return source.problem(self.keys, message, at_key=self.at_key, offset=self.offset)


_SUBJECTS = {
    "classes": "class",
    "questions": "question",
    "terms": "term",
    "setups": "set-up",
    "groups": "group",
    "repairs": "repair",
}


def subject_of(keys: Keys) -> str:
    """How a message about this place begins, such as 'class "no_fuel": '."""
    match keys:
        case ("examples", int(index), *_):
            return f"example {index + 1}: "
        case (str(section), name, *_) if section in _SUBJECTS:
            return f"{_SUBJECTS[section]} {quoted(str(name))}: "
    return ""
