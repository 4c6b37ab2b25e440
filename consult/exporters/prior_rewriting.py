"""New priors and chances put into a YAML text, with all else left as its author wrote it."""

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
from consult.knowledge.questions import Question

_BREAK = re.compile(r"\r\n|\r|\n|\Z")
_MARK = "\ufeff"

Fixes = dict[str, float]


class Rewritten(NamedTuple):
    text: str
    kb: KnowledgeBase
    """The text, read back."""


@dataclass
class _Node:
    """PyYAML's own nodes forget where an alias stood. A mapping's parts are key, value, key..."""

    event: Any
    parts: list["_Node"] = field(default_factory=list)
    end: int = 0
    """For a list or a mapping: the place just after it."""

    def entries(self) -> Iterator[tuple[str, "_Node", "_Node"]]:
        for key, value in zip(self.parts[::2], self.parts[1::2], strict=False):
            yield unicodedata.normalize("NFC", getattr(key.event, "value", "")), key, value

    def get(self, name: str) -> "_Node | None":
        return next((value for key, _, value in self.entries() if key == name), None)


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def with_priors(
    kb: KnowledgeBase,
    priors: Mapping[str, float],
    chances: Mapping[tuple[str, str], float] | None = None,
) -> Rewritten:
    """The knowledge base as YAML, with a new prior for each class, and new chances by repair and
    class. Raises `ConsultError` unless reading the result shows that nothing else has changed."""
    written = {name: f"{prior:.{6 if prior > 999 else 4}g}" for name, prior in priors.items()}
    fixes = {name: _rounded(repair, chances or {}) for name, repair in kb.repairs.items()}
    original = _text_of(kb)
    body = original.lstrip(_MARK)
    top = _outline(body)
    text = _edited(body, [*_prior_edits(body, top, written), *_fixes_edits(body, top, kb, fixes)])
    try:
        plain = unicodedata.normalize("NFC", re.sub("\r\n?", "\n", text))
        after = compile_yaml(plain, kb.source.file)
    except ConsultError:
        after = None
    wanted = {name: float(prior) for name, prior in written.items()}, fixes
    if not after or _figures(after) != wanted or _all_else(after) != _all_else(kb):
        cause = "its figures cannot be changed without changing something else"
        remedy = "Write each class and repair out, and share no prior or chance through an anchor."
        raise ConsultError(f"{cause}. {remedy}", file=kb.source.file)
    return Rewritten(original.removesuffix(body) + text, after)


def _figures(kb: KnowledgeBase) -> tuple[dict[str, float], dict[str, Fixes]]:
    priors = {name: each.prior for name, each in kb.classes.items()}
    return priors, {name: _rounded(each, {}) for name, each in kb.repairs.items()}


def _all_else(kb: KnowledgeBase) -> object:
    figures = {"classes": {"__all__": {"prior"}}, "repairs": {"__all__": {"fixes"}}}
    return kb.document.model_dump(exclude=figures)


def _rounded(repair: Question, chances: Mapping[tuple[str, str], float]) -> Fixes:
    """A new chance has three digits, and rounding never makes it 0 or 1."""
    fixes = {}
    for name, old in repair.fixes.items():
        new = chances.get((repair.id, name), old)
        same = abs(new - old) < old / 2_000
        fixes[name] = round(old if same or not old else min(float(f"{new:.3g}"), 0.999), 12)
    return fixes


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


def _edited(text: str, edits: list[_Edit]) -> str:
    """Of those at one place, the rest of the line comes first, and a new section last."""
    pieces, done = [], 0
    for start, end, new in sorted(edits, key=lambda e: (e.start, e.end, _breaks_before(e.text))):
        pieces += [text[done:start], new]
        done = end
    return "".join(pieces) + text[done:]


def _breaks_before(text: str) -> int:
    return len(text) - len(text.lstrip("\r\n"))


def _prior_edits(text: str, top: _Node, priors: Mapping[str, str]) -> Iterator[_Edit]:
    entries = _entries_of(top, "classes")
    for name, (key, entry) in entries.items():
        if name in priors:
            yield _edit(text, key, entry, "prior", priors[name])
    lacking = {name: f"{{prior: {prior}}}" for name, prior in priors.items() if name not in entries}
    if top.get("table") and lacking:
        yield _new_entries(text, top, "classes", lacking)


def _fixes_edits(
    text: str, top: _Node, kb: KnowledgeBase, fixes: Mapping[str, Fixes]
) -> Iterator[_Edit]:
    entries, lacking = _entries_of(top, "repairs"), {}
    for name, chances in fixes.items():
        old = _rounded(kb.repairs[name], {})
        if not (
            changed := {subject: new for subject, new in chances.items() if new != old[subject]}
        ):
            continue
        key, entry = entries.get(name, (None, None))
        if not (key and entry):
            lacking[name] = f"{{fixes: {_in_braces(changed)}}}"
        elif not (node := entry.get("fixes")):
            yield _edit(
                text, key, entry, "fixes", _in_braces(changed if top.get("table") else chances)
            )
        elif isinstance(node.event, yaml.MappingStartEvent):
            yield from _chance_edits(text, entry, changed)
        elif isinstance(node.event, yaml.SequenceStartEvent):
            yield from _list_to_mapping(text, node, chances)
        else:
            yield _replacing(node, _in_braces(chances))
    if top.get("table") and lacking:
        yield _new_entries(text, top, "repairs", lacking)


def _entries_of(parent: _Node, section: str) -> dict[str, tuple[_Node, _Node]]:
    node = parent.get(section)
    return {name: (key, value) for name, key, value in node.entries()} if node else {}


def _chance_edits(text: str, repair: _Node, changed: Fixes) -> Iterator[_Edit]:
    written = _entries_of(repair, "fixes")
    for subject, (_, value) in written.items():
        if subject in changed:
            yield _replacing(value, _chance(changed[subject], getattr(value.event, "value", "")))
    if lacking := {name: _chance(new) for name, new in changed.items() if name not in written}:
        yield _new_entries(text, repair, "fixes", lacking)


def _in_braces(fixes: Fixes) -> str:
    cells = (f"{key_text(subject)}: {_chance(chance)}" for subject, chance in fixes.items())
    return f"{{{', '.join(cells)}}}"


def _list_to_mapping(text: str, node: _Node, fixes: Fixes) -> Iterator[_Edit]:
    """Each class stays where it is, with any comment beside it."""
    if node.event.flow_style:
        opening = node.event.end_mark.index
        yield from (_Edit(opening - 1, opening, "{"), _Edit(node.end - 1, node.end, "}"))
    for item, chance in zip(node.parts, fixes.values(), strict=False):
        start, end = item.event.start_mark.index, item.event.end_mark.index
        if not node.event.flow_style:
            dash = text.rfind("-", 0, start)
            yield _Edit(dash, dash + 1, " ")
        yield _Edit(end, end, f": {_chance(chance)}")


def _chance(chance: float, before: str = "") -> str:
    """A percentage, unless the author wrote a plain number."""
    return f"{chance:g}" if before[-1:].isdigit() else f"{100 * chance:g}%"


def _new_entries(text: str, parent: _Node, section: str, values: Mapping[str, str]) -> _Edit:
    """Entries for what only a linked table has, put first in their section."""
    entries = [f"{key_text(name)}: {value}" for name, value in values.items()]
    key, node = next(((k, v) for n, k, v in parent.entries() if n == section), (None, None))
    if node and getattr(node.event, "flow_style", False):
        return _inside(node, ", ".join(entries) + ", " * bool(node.parts))
    if parent.event.flow_style:
        return _inside(parent, f"{section}: {{{', '.join(entries)}}}, ")
    margin = " " * parent.event.start_mark.column
    indent = " " * node.parts[0].event.start_mark.column if node and node.parts else ""
    lines = [(indent or f"{margin}  ") + entry for entry in entries]
    if key is None:
        return _new_lines(text, len(text.rstrip()), ["", f"{margin}{section}:", *lines])
    return _new_lines(text, key.event.end_mark.index, lines)


def _outline(text: str) -> _Node:
    """The document's top node, with its parts down to the chances of a repair."""
    stack = [_Node(None)]
    for event in yaml.parse(text, Loader=LOADER):
        if isinstance(event, yaml.CollectionEndEvent):
            stack.pop().end = event.end_mark.index if event.end_mark else len(text)
        elif isinstance(event, yaml.NodeEvent):
            node = _Node(event)
            if len(stack) <= 5:
                stack[-1].parts.append(node)
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append(node)
    return stack[0].parts[0]


def _edit(text: str, key: _Node, entry: _Node, name: str, value: str) -> _Edit:
    """Give a class or a repair this key and value."""
    if isinstance(entry.event, yaml.AliasEvent):
        return _replacing(entry, f"{{<<: *{entry.event.anchor}, {name}: {value}}}")
    if old := entry.get(name):
        anchored = isinstance(old.event, yaml.ScalarEvent) and old.event.anchor
        after_colon = text[old.event.start_mark.index - 1] == ":"
        return _replacing(old, " " * after_colon + (f"&{anchored} " if anchored else "") + value)
    if not entry.parts:  # A linked table's entry, with nothing laid over it.
        bare = isinstance(entry.event, yaml.ScalarEvent)
        return (
            _replacing(entry, f" {{{name}: {value}}}")
            if bare
            else _inside(entry, f"{name}: {value}")
        )
    first = entry.parts[0].event
    line = f'"{name}": {value}' if getattr(first, "style", None) == '"' else f"{name}: {value}"
    if entry.event.flow_style:
        return _Edit(first.start_mark.index, first.start_mark.index, f"{line}, ")
    return _new_lines(text, _line_before(key, entry), [" " * first.start_mark.column + line])


def _replacing(node: _Node, text: str) -> _Edit:
    return _Edit(node.event.start_mark.index, node.event.end_mark.index, text)


def _inside(node: _Node, text: str) -> _Edit:
    """The text, put just after a mapping's opening brace."""
    return _Edit(node.event.end_mark.index, node.event.end_mark.index, text)


def _line_before(key: _Node, entry: _Node) -> int:
    """A place on the line that a new key should follow: the label's, or the entry's own."""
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
