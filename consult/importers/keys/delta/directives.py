"""The directives in one file."""

import os
import re
from collections.abc import Iterator
from itertools import chain, pairwise
from pathlib import Path
from typing import NamedTuple

from consult.errors import ConsultError
from consult.files import decode, read_bytes, read_head
from consult.importers.keys.delta.kinds import READ, Kind

MAX_DIRECTIVES = 100_000

_READ_IN_ANY_CASE = re.compile(READ.pattern, re.IGNORECASE)
_START = re.compile(
    rf"(?<!\S)\* ?(?=[A-Z]{{3}})|^\*(?=[a-zA-Z]+ [a-zA-Z])(?=(?i:{READ.pattern}))", re.MULTILINE
)
"""Capitals, by the standard. Some programs also take small letters at the start of a line."""
_HEAD_BYTES = 4096


class Passage(NamedTuple):
    """A stretch of a file, which knows where it is."""

    file: Path
    whole: str
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.whole[self.start : self.end]

    def part(self, start: int, end: int | None = None) -> "Passage":
        """The stretch between two offsets into this one."""
        stop = self.end if end is None else self.start + end
        return Passage(self.file, self.whole, self.start + start, stop)

    def words(self) -> Iterator["Passage"]:
        return (self.part(*found.span()) for found in re.finditer(r"\S+", self.text))

    def error(self, message: str) -> ConsultError:
        line = self.whole.count("\n", 0, self.start) + 1
        column = self.start - self.whole.rfind("\n", 0, self.start)
        return ConsultError(message, file=self.file, line=line, column=column)


Directives = dict[Kind, list[Passage]]
"""The data of each directive."""


def holds_directives(path: Path) -> bool:
    """Whether the file begins as a file of DELTA directives does."""
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises where it may not look.
        return False
    head = read_head(path, _HEAD_BYTES).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return re.search(rb"(?:^|[\r\n])[ \t]*\* ?[A-Z]{3}", head) is not None


class DirectiveFile(NamedTuple):
    """What a file holds."""

    read: list[tuple[Kind, Passage]]
    """In order, each with its data."""
    others: list[Passage]
    """Each from its name on."""
    guesses: list[str]
    """A note, if its code page had to be guessed."""


def read_directives(file: Path, encoding: str | None) -> DirectiveFile:
    text, guesses = decode(read_bytes(file), file, encoding)
    text = text.rstrip("\x1a \n")  # DOS ended its files with Ctrl-Z.
    found = DirectiveFile([], [], guesses)
    for start, following in pairwise(chain(_START.finditer(text), [None])):
        assert start
        end = following.start() if following else len(text)
        if name := _READ_IN_ANY_CASE.match(text, start.end(), end):
            data = Passage(file, text, name.end() + text.startswith(":", name.end()), end)
            found.read.append((Kind[str(name.lastgroup)], data))
        else:
            found.others.append(Passage(file, text, start.end(), end))
        if len(found.read) + len(found.others) > MAX_DIRECTIVES:
            message = f"there are over {MAX_DIRECTIVES:,} directives. Remove repeats."
            raise ConsultError(message, file=file)
    return found
