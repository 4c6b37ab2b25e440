"""Plain data from PyYAML's events, without recursion, so that no file can overflow the stack."""

import re
from array import array
from dataclasses import dataclass, field
from typing import Any

import yaml

from consult.importers.yaml.syntax import MAX_NESTING, NOT_FOR_BANG, TOO_DEEP, YamlProblem
from consult.knowledge.source import MAX_PROBLEMS

MAX_ALIASED_CHARACTERS = 5_000_000
MAX_ENTRIES = 200_000
"""Of one list or mapping. No more classes, rules or answers than this could be compiled."""

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)

_NO_KEY = object()
_HARMLESS_TAGS = {f"tag:yaml.org,2002:{t}" for t in ("str", "int", "float", "bool", "map", "seq")}
_COLON = re.compile(r"\s*:")
_BLOCK_OR_COMPARISON = re.compile(r">[-+]?\d+")


class CannotBuildError(Exception):
    """The last of the builder's problems leaves nothing worth reading on for."""


@dataclass(slots=True)
class _Open:
    """A mapping or list whose end has not been reached."""

    value: Any
    start: Any
    aliased_before: int
    key: Any = _NO_KEY
    key_event: Any = None
    key_offsets: dict[str, int] = field(default_factory=dict)
    merged: list[tuple[Any, int]] = field(default_factory=list)


class Builder:
    """Builds dicts, lists and strings. A value left empty is None."""

    def __init__(self, text: str, *, keep_places: bool = False) -> None:
        self.text = text
        self.problems: list[YamlProblem] = []
        self.places: dict[int, tuple[Any, array[int]]] = {}
        """By a container's id: the container, and the offsets of each key and value in turn."""
        self.last_scalar: Any = None
        self._keep_places = keep_places
        self._anchors: dict[str, tuple[Any, int]] = {}
        self._aliased = 0

    def build(self) -> list[Any]:
        """The documents: none, or one. Raises `yaml.YAMLError` or `CannotBuildError`."""
        stack = [_Open([], None, 0)]
        texts: dict[str, str] = {}
        event: Any
        for event in yaml.parse(self.text, Loader=LOADER):
            kind = type(event)
            if kind is yaml.ScalarEvent:
                self.last_scalar = event
                value = texts.setdefault(event.value, event.value)
                if not value or event.tag or event.anchor:
                    value = self._unusual_scalar(stack[-1], event)
                self._add(stack[-1], value, event)
            elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
                if len(stack) > MAX_NESTING:
                    self._stop(event, TOO_DEEP)
                self._check_tag(event)
                empty: Any = {} if kind is yaml.MappingStartEvent else []
                stack.append(_Open(empty, event, self._aliased))
            elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
                ended = self._end(stack.pop(), event)
                self._add(stack[-1], ended.value, ended.start)
            elif kind is yaml.AliasEvent:
                self._add(stack[-1], self._alias(event), event)
        documents: list[Any] = stack[0].value
        return documents

    def _unusual_scalar(self, parent: _Open, event: Any) -> Any:
        value = event.value if event.value or event.style else None
        self._check_tag(event)
        if event.anchor:
            self._anchors[event.anchor] = value, len(event.value)
        if value == "" and (found := _BLOCK_OR_COMPARISON.match(self.text, event.start_mark.index)):
            self._note(event, f'YAML takes ">" to begin a paragraph. Write "{found[0]}" in quotes.')
        elif value is None and self._lacks_colon(parent):
            self._note(parent.key_event, self._lone_key(parent.key, parent.key_event))
        return value

    def _lacks_colon(self, parent: _Open) -> bool:
        in_braces = parent.key is not _NO_KEY and parent.start.flow_style
        return bool(in_braces and not _COLON.match(self.text, parent.key_event.end_mark.index))

    def _lone_key(self, key: str, event: Any) -> str:
        """Why something between { and } has no colon after it."""
        before = self.text[max(0, event.start_mark.index - 30) : event.start_mark.index]
        if key[:1].isdigit() and (whole := re.search(r"(\d+),$", before)):
            return f"a comma ends the number here. Write {whole[1]}.{key}, with a decimal point."
        if ":" in key:
            return f'a colon needs a space after it. Write "{key.replace(":", ": ", 1)}".'
        if before.rstrip().endswith("{"):
            return f'between {{ and }}, "{key}" needs a colon and a value. A list goes in [ ].'
        return (
            f'between {{ and }} a comma ends the value, which leaves "{key}" on its own. '
            "Put quotes around a text that has a comma, or [ ] around a list."
        )

    def _check_tag(self, event: Any) -> None:
        if event.tag and event.tag not in _HARMLESS_TAGS:
            self._note(event, f'YAML takes "!" to begin a tag, and drops it. {NOT_FOR_BANG}')

    def _add(self, parent: _Open, value: Any, event: Any) -> None:
        container = parent.value
        if len(container) == MAX_ENTRIES:
            self._stop(event, f"there are over {MAX_ENTRIES:,} entries here. Split the file.")
        if type(container) is list:
            if parent.start is None and container:
                return self._second_document(value, event)
            container.append(value)
            if self._keep_places:
                self._place(container, event.start_mark.index, event.start_mark.index)
        elif parent.key is _NO_KEY:
            if type(value) is not str:
                self._stop(event, "a key must be plain text. Put it in quotes.")
            parent.key, parent.key_event = value, event
        else:
            key, offset = parent.key, parent.key_event.start_mark.index
            parent.key = _NO_KEY
            if parent.key_offsets.setdefault(key, offset) != offset:
                self._repeated(parent, key, value)
            elif key == "<<" and not parent.key_event.style:
                parent.merged = [(v, offset) for v in (value if type(value) is list else [value])]
            else:
                container[key] = value
                if self._keep_places:
                    self._place(container, offset, event.start_mark.index)
        return None

    def _second_document(self, value: Any, event: Any) -> None:
        if value is not None:
            self._stop(event, 'a second document begins here. Remove the "---" above it.')

    def _place(self, container: Any, key_offset: int, value_offset: int) -> None:
        if id(container) not in self.places:
            self.places[id(container)] = container, array("i")
        self.places[id(container)][1].extend((key_offset, value_offset))

    def _repeated(self, parent: _Open, key: str, value: Any) -> None:
        offset = parent.key_event.start_mark.index
        first, second = (self.text.count("\n", 0, n) + 1 for n in (parent.key_offsets[key], offset))
        where = f"line {first}" if first == second else f"lines {first} and {second}"
        message = f'the key "{key}" is repeated, on {where}. Rename one, or join the two.'
        self._note(parent.key_event, message, spoils_line=False)
        kept = parent.value.get(key)
        if type(kept) is dict and type(value) is dict and key in ("questions", "terms", "setups"):
            self._merge(kept, value)  # Or each use of a name in the second would be a problem too.

    def _merge(self, into: dict[str, Any], other: dict[str, Any]) -> None:
        for number, (key, value) in enumerate(other.items()):
            if key not in into:
                into[key] = value
                if self._keep_places:
                    self._place(into, *self.places[id(other)][1][2 * number : 2 * number + 2])

    def _end(self, ended: _Open, event: Any) -> _Open:
        for other, offset in ended.merged:
            if type(other) is dict:
                self._merge(ended.value, other)
            else:
                self.problems.append(
                    YamlProblem(offset, '"<<" merges mappings only. Give it an alias.')
                )
                break
        if ended.start.anchor:
            written = event.end_mark.index - ended.start.start_mark.index
            size = written + self._aliased - ended.aliased_before
            self._anchors[ended.start.anchor] = ended.value, size
        return ended

    def _alias(self, event: Any) -> Any:
        if event.anchor not in self._anchors:
            remedy = f'Put it in quotes if it is text, or mark a value above as "&{event.anchor}".'
            self._note(event, f'YAML takes "*{event.anchor}" for an alias of nothing. {remedy}')
            return f"*{event.anchor}"
        value, size = self._anchors[event.anchor]
        self._aliased += size
        if self._aliased > MAX_ALIASED_CHARACTERS:
            limit = f"{MAX_ALIASED_CHARACTERS:,} characters"
            self._stop(event, f"aliases expand to over {limit}. Use terms in their place.")
        return value

    def _note(self, event: Any, message: str, *, spoils_line: bool = True) -> None:
        self.problems.append(YamlProblem(event.start_mark.index, message, spoils_line=spoils_line))
        if len(self.problems) > MAX_PROBLEMS:
            raise CannotBuildError

    def _stop(self, event: Any, message: str) -> None:
        self._note(event, message)
        raise CannotBuildError
