"""New priors put into a YAML text, with every other character left as its author wrote it."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from consult.errors import ConsultError
from consult.exporters.yaml_writer import key_text, to_yaml
from consult.files import read_bytes
from consult.importers.yaml import compile_yaml
from consult.importers.yaml.builder import LOADER
from consult.importers.yaml.reader import YamlSource
from consult.knowledge.base import KnowledgeBase

_BREAK = re.compile(r"\r\n|\r|\n|\Z")
_MARK = "\ufeff"


class Rewritten(NamedTuple):
    text: str
    kb: KnowledgeBase
    """The text, read back."""


@dataclass
class _Node:
    """PyYAML's own nodes forget where an alias stood. A mapping's parts are key, value, key..."""

    event: Any
    parts: list["_Node"] = field(default_factory=list)

    def entries(self) -> Iterator[tuple[str, "_Node", "_Node"]]:
        for key, value in zip(self.parts[::2], self.parts[1::2], strict=False):
            yield unicodedata.normalize("NFC", getattr(key.event, "value", "")), key, value

    def get(self, name: str) -> "_Node | None":
        return next((value for key, _, value in self.entries() if key == name), None)


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def with_priors(kb: KnowledgeBase, priors: Mapping[str, float]) -> Rewritten:
    """The knowledge base as YAML, with a new prior for each class. Raises `ConsultError` unless
    reading the result shows that the priors, and nothing else, have changed."""
    written = {name: f"{prior:.{6 if prior > 999 else 4}g}" for name, prior in priors.items()}
    original = _text_of(kb)
    body = original.lstrip(_MARK)
    text = _edited(body, written)
    classes = {
        name: entry.model_copy(update={"prior": float(written[name])})
        for name, entry in kb.document.classes.items()
    }
    try:
        plain = unicodedata.normalize("NFC", re.sub("\r\n?", "\n", text))
        after = compile_yaml(plain, kb.source.file)
    except ConsultError:
        after = None
    if not after or after.document != kb.document.model_copy(update={"classes": classes}):
        cause = "its priors cannot be changed without changing something else"
        remedy = 'Write each class out under "classes", and share no prior through an anchor.'
        raise ConsultError(f"{cause}. {remedy}", file=kb.source.file)
    return Rewritten(original.removesuffix(body) + text, after)


def _text_of(kb: KnowledgeBase) -> str:
    """As it was saved, line endings and all. A file in another format becomes YAML."""
    if not isinstance(kb.source, YamlSource):
        return to_yaml(kb.document)
    path = Path(kb.source.file or "")
    data = read_bytes(path) if path.is_file() else kb.source.text.encode()
    if b"\0" not in data:
        with suppress(UnicodeDecodeError):
            return data.decode()
    crlf = b"\r\n" in data.replace(b"\0", b"")
    return kb.source.text.replace("\n", "\r\n") if crlf else kb.source.text


def _edited(text: str, priors: Mapping[str, str]) -> str:
    top = _outline(text)
    classes = top.get("classes")
    entries = list(classes.entries()) if classes else []
    edits = [
        _edit(text, key, entry, priors[name]) for name, key, entry in entries if name in priors
    ]
    written = {name for name, _, _ in entries}
    if top.get("table") and (lacking := {n: p for n, p in priors.items() if n not in written}):
        edits = sorted([_new_classes(text, top, lacking), *edits])
    pieces, done = [], 0
    for start, end, new in edits:
        pieces += [text[done:start], new]
        done = end
    return "".join(pieces) + text[done:]


def _new_classes(text: str, top: _Node, priors: Mapping[str, str]) -> _Edit:
    """Entries for the classes that only a linked table has, put first under "classes"."""
    entries = [f"{key_text(name)}: {{prior: {prior}}}" for name, prior in priors.items()]
    key, classes = next(((k, v) for n, k, v in top.entries() if n == "classes"), (None, None))
    if classes and getattr(classes.event, "flow_style", False):
        return _inside(classes, ", ".join(entries) + ", " * bool(classes.parts))
    if top.event.flow_style:
        return _inside(top, f"classes: {{{', '.join(entries)}}}, ")
    margin = " " * top.event.start_mark.column
    indent = " " * classes.parts[0].event.start_mark.column if classes and classes.parts else ""
    lines = [(indent or f"{margin}  ") + entry for entry in entries]
    if key is None:
        return _new_lines(text, len(text.rstrip()), ["", f"{margin}classes:", *lines])
    return _new_lines(text, key.event.end_mark.index, lines)


def _outline(text: str) -> _Node:
    """The document's top node, with its parts down to the values of a class."""
    stack = [_Node(None)]
    for event in yaml.parse(text, Loader=LOADER):
        if isinstance(event, yaml.CollectionEndEvent):
            stack.pop()
        elif isinstance(event, yaml.NodeEvent):
            node = _Node(event)
            if len(stack) <= 4:
                stack[-1].parts.append(node)
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append(node)
    return stack[0].parts[0]


def _edit(text: str, key: _Node, entry: _Node, prior: str) -> _Edit:
    if isinstance(entry.event, yaml.AliasEvent):
        return _replacing(entry, f"{{<<: *{entry.event.anchor}, prior: {prior}}}")
    if old := entry.get("prior"):
        anchored = isinstance(old.event, yaml.ScalarEvent) and old.event.anchor
        after_colon = text[old.event.start_mark.index - 1] == ":"
        return _replacing(old, " " * after_colon + (f"&{anchored} " if anchored else "") + prior)
    if not entry.parts:  # A linked table's class, with nothing laid over it.
        bare = isinstance(entry.event, yaml.ScalarEvent)
        return (
            _replacing(entry, f" {{prior: {prior}}}") if bare else _inside(entry, f"prior: {prior}")
        )
    first = entry.parts[0].event
    line = f'"prior": {prior}' if getattr(first, "style", None) == '"' else f"prior: {prior}"
    if entry.event.flow_style:
        return _Edit(first.start_mark.index, first.start_mark.index, f"{line}, ")
    return _new_lines(text, _line_before(key, entry), [" " * first.start_mark.column + line])


def _replacing(node: _Node, text: str) -> _Edit:
    return _Edit(node.event.start_mark.index, node.event.end_mark.index, text)


def _inside(node: _Node, text: str) -> _Edit:
    """The text, put just after a mapping's opening brace."""
    return _Edit(node.event.end_mark.index, node.event.end_mark.index, text)


def _line_before(key: _Node, entry: _Node) -> int:
    """A place on the line that a new prior should follow: the label's, or the class's own."""
    label = entry.get("label")
    if label and label.event.start_mark.line == label.event.end_mark.line:
        return int(label.event.end_mark.index)
    marked = entry.event.anchor or entry.event.tag
    return int((entry if marked else key).event.start_mark.index)


def _new_lines(text: str, after: int, lines: list[str]) -> _Edit:
    end, usual = _BREAK.search(text, after), _BREAK.search(text)
    assert end and usual
    return _Edit(
        end.start(), end.start(), "".join((end[0] or usual[0] or "\n") + line for line in lines)
    )
