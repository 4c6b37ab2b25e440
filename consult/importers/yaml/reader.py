"""YAML read as its author typed it: every scalar stays text, and every value has a position."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import yaml

from consult.errors import Problem
from consult.importers.yaml.builder import LOADER, Builder, CannotBuildError
from consult.importers.yaml.syntax import explain, hidden_character
from consult.knowledge.source import MAX_PROBLEMS, Keys, Source

_MAX_REREAD_CHARACTERS = 4_000_000
"""Each syntax error that is mended costs another reading of the text."""
_HASH_IN_TEXT = re.compile(r" #[^\s#]")


@dataclass(frozen=True)
class YamlSource(Source):
    """A YAML text. Positions take memory, so they are found only when one is asked for."""

    text: str = field(default="", repr=False)

    def problem(
        self, keys: Keys, message: str, *, at_key: bool = False, offset: int = 0
    ) -> Problem:
        documents, places = self._places
        value, start = documents[0], places[id(documents)][1][0]
        for key in keys:
            number = self._number_of(key, value)
            if number is None:
                return self.at(start, message)
            start = places[id(value)][1][2 * number + (not at_key)]
            value = value[key]
        if (
            isinstance(value, str)
            and not at_key
            and (offset or self.text.startswith((">", "|"), start))
        ):
            start = self._within(value, start, offset)
        return self.at(start, message)

    def at(self, offset: int, message: str) -> Problem:
        """A problem at one character of the text."""
        line = min(bisect_right(self._line_starts, offset), len(self._lines))
        column = offset - self._line_starts[line - 1] + 1
        return Problem(message, self.file, line, column, self._lines[line - 1])

    def cut_texts(self) -> Iterator[int]:
        """The offset of each "#" that ends an unquoted text, yet does not look like a comment."""
        if _HASH_IN_TEXT.search(self.text):
            event: Any
            for event in yaml.parse(self.text, Loader=LOADER):
                plain = type(event) is yaml.ScalarEvent and not event.style
                if plain and _HASH_IN_TEXT.match(self.text, event.end_mark.index):
                    yield event.end_mark.index + 1

    def _within(self, value: str, start: int, offset: int) -> int:
        """Where a scalar's character was typed, whatever its quotes and however it was folded."""
        found, beyond = start, start + (self.text[start : start + 1] in "\"'>|")
        for character in "".join(value[: offset + 1].split()):
            if (found := self.text.find(character, beyond, beyond + 200)) < 0:
                return start
            beyond = found + 1
        return beyond if offset >= len(value.rstrip()) else found

    def _number_of(self, key: str | int, container: Any) -> int | None:
        if isinstance(container, list):
            return key if isinstance(key, int) and key < len(container) else None
        if not isinstance(container, dict):
            return None
        if id(container) not in self._key_numbers:
            self._key_numbers[id(container)] = {name: n for n, name in enumerate(container)}
        return self._key_numbers[id(container)].get(key)

    @cached_property
    def _key_numbers(self) -> dict[int, dict[object, int]]:
        return {}

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _line_starts(self) -> list[int]:
        return list(accumulate((len(line) + 1 for line in self._lines), initial=0))

    @cached_property
    def _places(self) -> tuple[list[Any], dict[int, tuple[Any, Any]]]:
        builder = Builder(self.text, keep_places=True)
        return builder.build(), builder.places


class Parsed(NamedTuple):
    """What could be read of a text."""

    data: Any
    """Dicts, lists and strings; None if the `problems` leave nothing to go on."""
    source: YamlSource
    problems: list[Problem]
    spoilt_lines: set[int | None]
    """Further problems on these lines would be mere consequences of the `problems`."""


def read_yaml(text: str, file: str | None = None) -> Parsed:
    """Read the text, going on past each problem whose mending can be guessed."""
    source = YamlSource(file, text.removeprefix("\ufeff"))
    problems: dict[int | None, Problem] = {}
    sure = True
    for _ in range(min(MAX_PROBLEMS, 2 + _MAX_REREAD_CHARACTERS // (len(text) + 1))):
        builder = Builder(source.text)
        if not (found := hidden_character(source.text)):
            try:
                documents = builder.build()
            except yaml.MarkedYAMLError as error:
                found = explain(source.text, error, builder.last_scalar)
            except CannotBuildError:
                break
            else:
                return _parsed(documents if sure else None, source, problems, builder)
        problem = source.at(found.offset, found.message)
        if sure or found.mended is not None:
            problems.setdefault(problem.line, problem)
        if found.mended in (None, source.text):
            break
        source, sure = YamlSource(file, str(found.mended)), sure and found.sure
    return _parsed(None, YamlSource(file, builder.text), problems, builder)


def _parsed(
    documents: list[Any] | None,
    source: YamlSource,
    syntax: dict[int | None, Problem],
    builder: Builder,
) -> Parsed:
    problems, spoilt = list(syntax.values()), set(syntax)
    for found in builder.problems:
        problem = source.at(found.offset, found.message)
        if problem.line not in spoilt:
            problems.append(problem)
        if found.spoils_line:
            spoilt.add(problem.line)
    if documents in ([], [None]) and not problems:
        message = 'the file is empty. It needs questions and classes; "consult new" writes a start.'
        problems.append(source.at(0, message))
    return Parsed(documents[0] if documents else None, source, problems, spoilt)
