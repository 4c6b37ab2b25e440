"""YAML read as its author typed it: every scalar stays text, and every value has a position."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import yaml

from consult.errors import ConsultError, Problem
from consult.knowledge.source import Keys, Source

MAX_NESTING = 100
MAX_ALIASED_VALUES = 2_000_000

_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NO_KEY = object()


@dataclass(frozen=True)
class YamlSource(Source):
    """A YAML text. Positions take memory, so they are found only when one is asked for."""

    text: str = field(default="", repr=False)

    def read(self) -> Any:
        """The text as dicts, lists and strings. A value left empty is None."""
        try:
            return _Builder(self).build()
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            cause = getattr(error, "problem", None) or getattr(error, "reason", "")
            raise ConsultError.of([self.at(mark, f"this is not valid YAML: {cause}.")]) from None

    def problem(
        self, keys: Keys, message: str, *, at_key: bool = False, offset: int = 0
    ) -> Problem:
        value, places = self._places
        event = None
        for key in keys:
            if (id(value), key) not in places:
                break
            key_event, event = places[id(value), key]
            value = value[key]
            if at_key and key_event:
                event = key_event
        if isinstance(event, yaml.ScalarEvent) and offset and _on_one_line(event):
            return self.at(event.start_mark, message, offset + bool(event.style))
        return self.at(event and event.start_mark, message)

    def at(self, mark: Any, message: str, offset: int = 0) -> Problem:
        """A problem at one of PyYAML's marks, or at the top of the file if there is none."""
        line, column = (mark.line, mark.column + offset) if mark else (0, 0)
        excerpt = self._lines[line] if line < len(self._lines) else None
        return Problem(message, self.file, line + 1, column + 1, excerpt)

    @cached_property
    def _lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _places(self) -> tuple[Any, dict[tuple[int, object], tuple[Any, Any]]]:
        builder = _Builder(self, keep_places=True)
        return builder.build(), builder.places


def _on_one_line(event: Any) -> bool:
    return bool(event.start_mark.line == event.end_mark.line)


@dataclass
class _Open:
    """A mapping or list whose end has not been reached."""

    value: Any
    start: Any
    values_before: int
    key: Any = _NO_KEY
    key_events: dict[str, Any] = field(default_factory=dict)
    merged: list[Any] = field(default_factory=list)


class _Builder:
    """Builds from events, without recursion, so that no file can overflow the stack."""

    def __init__(self, source: YamlSource, *, keep_places: bool = False) -> None:
        self.source = source
        self.keep_places = keep_places
        self.places: dict[tuple[int, object], tuple[Any, Any]] = {}
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0
        self.aliased_values = 0
        self.problems: list[Problem] = []

    def build(self) -> Any:
        documents: list[Any] = []
        stack = [_Open(documents, None, 0)]
        texts: dict[str, str] = {}
        event: Any
        for event in yaml.parse(self.source.text, Loader=_Loader):
            kind = type(event)
            self.values += 1
            if kind is yaml.ScalarEvent:
                text = texts.setdefault(event.value, event.value)
                value = text if text or event.style else None
                if event.anchor:
                    self.anchors[event.anchor] = value, 1
                self._add(stack[-1], value, event)
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                if len(stack) > MAX_NESTING:
                    self._stop(event, f"this is nested over {MAX_NESTING} deep. Flatten it.")
                stack.append(
                    _Open({} if kind is yaml.MappingStartEvent else [], event, self.values)
                )
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                ended = self._end(stack.pop())
                self._add(stack[-1], ended.value, ended.start)
            elif kind is yaml.AliasEvent:
                self._add(stack[-1], self._aliased(event), event)
            elif kind is yaml.DocumentStartEvent and documents:
                self._stop(event, 'a second document begins here. Remove the "---".')
        if self.problems:
            raise ConsultError.of(self.problems)
        return documents[0] if documents else None

    def _add(self, parent: _Open, value: Any, event: Any) -> None:
        if type(parent.value) is list:
            if self.keep_places:
                self.places[id(parent.value), len(parent.value)] = None, event
            parent.value.append(value)
        elif parent.key is _NO_KEY:
            self._add_key(parent, value, event)
        else:
            key, parent.key = parent.key, _NO_KEY
            if key == "<<" and not parent.key_events[key].style:
                parent.merged = value if isinstance(value, list) else [value]
                return
            if self.keep_places:
                self.places[id(parent.value), key] = parent.key_events[key], event
            parent.value[key] = value

    def _add_key(self, parent: _Open, key: Any, event: Any) -> None:
        if not isinstance(key, str):
            self._stop(event, "a key must be plain text. Put it in quotes.")
        if key in parent.key_events:
            lines = f"{parent.key_events[key].start_mark.line + 1} and {event.start_mark.line + 1}"
            message = f'the key "{key}" is repeated, on lines {lines}. Rename or remove one.'
            self.problems.append(self.source.at(event.start_mark, message))
        parent.key = key
        parent.key_events[key] = event

    def _end(self, ended: _Open) -> _Open:
        for other in ended.merged:
            if not isinstance(other, dict):
                self._stop(ended.key_events["<<"], '"<<" merges mappings only.')
            for key, value in other.items():
                ended.value.setdefault(key, value)
        if ended.start.anchor:
            self.anchors[ended.start.anchor] = ended.value, self.values - ended.values_before
        return ended

    def _aliased(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            self._stop(event, f'"*{event.anchor}" names no earlier anchor. Quote it if it is text.')
        value, size = self.anchors[event.anchor]
        self.values += size
        self.aliased_values += size
        if self.aliased_values > MAX_ALIASED_VALUES:
            limit = f"{MAX_ALIASED_VALUES:,}"
            self._stop(event, f"aliases expand to over {limit} values. Use terms in their place.")
        return value

    def _stop(self, event: Any, message: str) -> None:
        raise ConsultError.of([*self.problems, self.source.at(event.start_mark, message)])
