"""A document as tidy YAML, fit for editing.

PyYAML's emitter is not used: it takes a minute over a large table, and cannot be told to keep a
short entry on one line and spread a long one.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from consult.knowledge.compiling.resolver import as_text
from consult.knowledge.intervals import show_number
from consult.knowledge.schema import Document

WIDTH = 100

_PLAIN = re.compile(r"[^\W\d](?:[^:#,?\[\]{}]*[^:#,?\[\]{} ])?|-?(?:0|[1-9]\d*)(?:\.\.?\d+)*%?")
_PLAIN_IN_BLOCK = re.compile(r"[^\W\d](?:[^:#]*[^:# ])?")
_OTHER_TYPES = {"true", "false", "null", "on", "off", "yes", "no"}
"""Text to consult, but not to editors and other readers of YAML."""
_ESCAPES = {"\n": "\\n", "\t": "\\t", '"': '\\"', "\\": "\\\\"}
_LONGEST_KEY = 250
"""Beyond 1,024 bytes a key needs a question mark before it."""


def to_yaml(document: Document) -> str:
    """The text that reads back as the same knowledge base."""
    data: dict[str, Any] = {"format": 0} | document.model_dump(exclude_defaults=True)
    data["format"] = document.version
    _shorten_images(data)
    for section, key in (("questions", "ask"), ("groups", "label")):
        for name, entry in data.get(section, {}).items():
            data[section][name] = _short(entry, key)
    return data_as_yaml(data)


def _short(entry: dict[str, Any], key: str) -> Any:
    return entry[key] if entry.keys() == {key} else entry


def _shorten_images(data: dict[str, Any]) -> None:
    """A picture without a caption is its path, and a single one needs no list."""
    questions = data.get("questions", {})
    choices = (entry.get("answers") for entry in questions.values())
    for entries in (questions, data["classes"], data.get("repairs"), *choices):
        for entry in entries.values() if isinstance(entries, dict) else ():
            if isinstance(entry, dict) and "image" in entry:
                images = [_short(image, "file") for image in entry["image"]]
                entry["image"] = images[0] if len(images) == 1 else images


def data_as_yaml(data: dict[str, Any]) -> str:
    lines = []
    for key, value in data.items():
        if isinstance(value, dict | list) and value:
            lines += ["", f"{key}:", *_block(value, "  ")]
        else:
            lines += _entry(f"{key}:", value, "")
    return "\n".join(lines) + "\n"


def key_text(name: str) -> str:
    """A name as the key of a mapping, in braces or not."""
    return _scalar(name)


def _block(collection: Any, indent: str) -> Iterator[str]:
    if not isinstance(collection, dict):
        for item in collection:
            first, *rest = _entry(f"{indent}-", item, indent)
            if rest and first == f"{indent}-":
                first = f"{first} {rest.pop(0).lstrip(' ')}"
            yield from (first, *rest)
        return
    for key, value in collection.items():
        name = _scalar(as_text(key), in_block=True)
        if len(name) > _LONGEST_KEY:
            yield f"{indent}? {name}"
            name = ""
        yield from _entry(f"{indent}{name}:", value, indent)


def _entry(lead: str, value: object, indent: str) -> list[str]:
    """The lines of a value, after its key or its dash."""
    if value is None:
        return [lead]
    if not isinstance(value, dict | list | tuple):
        return [f"{lead} {_atom(value, in_block=True)}"]
    items = _flow_items(value, depth=2)
    opening, closing = "{}" if isinstance(value, dict) else "[]"
    if items is not None:
        line = f"{lead} {opening}{', '.join(items)}{closing}"
        if len(line) <= WIDTH or not items:
            return [line]
        if len(items) > 8 and len(line) < len(items) * WIDTH / 3:
            return [f"{lead} {opening}", *_wrapped(items, f"{indent}    "), f"{indent}  {closing}"]
    return [lead, *_block(value, f"{indent}  ")]


def _flow_items(collection: Any, depth: int) -> list[str] | None:
    """The items as they are written between brackets; None if they are better spread out."""
    keyed = isinstance(collection, dict)
    items = []
    for key, value in collection.items() if keyed else enumerate(collection):
        text = _scalar(value) if type(value) is str else _flow(value, depth - 1)
        if text is None or (keyed and len(name := _scalar(as_text(key))) > _LONGEST_KEY):
            return None
        items.append(f"{name}: {text}" if keyed else text)
    return items


def _flow(value: object, depth: int) -> str | None:
    if not isinstance(value, dict | list | tuple):
        return None if value is None else _atom(value)
    items = _flow_items(value, depth) if depth else None
    if items is None or (isinstance(value, dict) and len(items) > 4):
        return None
    return ("{%s}" if isinstance(value, dict) else "[%s]") % ", ".join(items)


def _wrapped(items: list[str], indent: str) -> Iterator[str]:
    line = indent
    for item in items:
        if line != indent and len(line) + len(item) >= WIDTH:
            yield line[:-1]
            line = indent
        line += f"{item}, "
    yield line[:-2]


def _atom(value: object, *, in_block: bool = False) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return show_number(value)
    return _scalar(str(value), in_block=in_block)


@lru_cache(maxsize=2**16)
def _scalar(text: str, *, in_block: bool = False) -> str:
    composed = unicodedata.is_normalized("NFC", text)
    plain = _PLAIN.fullmatch(text) or (in_block and _PLAIN_IN_BLOCK.fullmatch(text))
    typed = text.lower() in _OTHER_TYPES and text not in ("yes", "no")
    if plain and composed and text.isprintable() and not typed:
        return text
    # Files are composed as they are read, which would change text that was not.
    return '"' + "".join(_escaped(c, ascii_only=not composed) for c in text) + '"'


def _escaped(character: str, *, ascii_only: bool) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isprintable() and (character.isascii() or not ascii_only):
        return character
    code = 0xFFFD if "\ud800" <= character <= "\udfff" else ord(character)
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
