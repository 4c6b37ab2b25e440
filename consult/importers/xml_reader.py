"""XML read with line numbers, and without resolving entities or addresses."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from consult.errors import ConsultError, listed
from consult.files import Decoded, decode, read_bytes

MAX_DEPTH = 200
MAX_ELEMENTS = 1_000_000

_INLINE = {"i", "b", "u", "em", "strong", "sub", "sup"}
"""Markup whose text belongs to the element around it."""
_DECLARED = re.compile(rb"""<\?xml[^>]{0,100}?encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.IGNORECASE)


@dataclass(slots=True, eq=False)
class Element:
    """An element. Namespaces are left off its name and its attributes' names."""

    name: str
    attributes: dict[str, str]
    file: Path
    line: int
    column: int
    children: list["Element"]
    text: str = ""

    def get(self, attribute: str, path: str = "") -> str:
        """Its own attribute, or that of the first element at the path; empty if there is none."""
        owner = self.first(path) if path else self
        return owner.attributes.get(attribute, "") if owner else ""

    def all(self, path: str) -> list["Element"]:
        """The elements at a path such as "States/StateDefinition"; `*` is any name."""
        found = [self]
        for name in path.split("/"):
            found = [c for each in found for c in each.children if name in (c.name, "*")]
        return found

    def first(self, path: str) -> "Element | None":
        return next(iter(self.all(path)), None)

    def text_at(self, path: str) -> str:
        """The trimmed text of the first element at the path; empty if there is none."""
        found = self.first(path)
        return found.text.strip() if found else ""

    def error(self, message: str) -> ConsultError:
        return ConsultError(message, file=self.file, line=self.line, column=self.column)


def read_xml(path: Path, encoding: str | None) -> tuple[Element, list[str]]:
    """The root element of the file, and a note if its code page had to be guessed."""
    text, notes = _decoded(path, encoding)
    return _Builder(path, root_only=False).build(text), notes


def root_name(path: Path, encoding: str | None = None) -> str:
    """The name of the root element: "Datasets" for SDD, "definitions" for DMN."""
    return _Builder(path, root_only=True).build(_decoded(path, encoding).text).name


def choose(named: list[tuple[str, Element]], wanted: str | None, what: str, flag: str) -> Element:
    """The only one of the elements, or the one whose name or number the user gave to the flag."""
    chosen = [element for name, element in named if wanted in (None, name)]
    chosen = chosen or [each for n, (_, each) in enumerate(named, start=1) if str(n) == wanted]
    if len(chosen) == 1:
        return chosen[0]
    cause = f"it holds more than one {what}" if chosen else f'it has no {what} "{wanted}"'
    names = listed([f'{n} "{name}"' for n, (name, _) in enumerate(named, start=1)], 20)
    raise named[0][1].error(f"{cause}. Give {flag} one of these names or numbers: {names}.")


def _decoded(path: Path, encoding: str | None) -> Decoded:
    """A declared code page is believed, unless the user names one or the file is now UTF-8."""
    data = read_bytes(path)
    declared = None if encoding else _DECLARED.match(data.lstrip())
    if declared and (data.isascii() or data.decode("utf-8", "ignore").encode() != data):
        with suppress(LookupError, ValueError):
            return Decoded(data.decode(declared[1].decode()), [])
    return decode(data, path, encoding)


class _RootFoundError(Exception):
    """Stops the parser."""


class _Builder:
    """The parser's target."""

    def __init__(self, path: Path, *, root_only: bool) -> None:
        self._path = path
        self._root_only = root_only
        self._parser = DefusedXMLParser(target=self)
        self._top = Element("", {}, path, 1, 1, [])
        self._open: list[tuple[Element, list[str]]] = [(self._top, [])]
        self._skipped_lines = 0

    def build(self, text: str) -> Element:
        if text.count("<") - text.count("</") > MAX_ELEMENTS:
            message = f"there are over {MAX_ELEMENTS:,} elements. Export a part of it."
            raise ConsultError(message, file=self._path)
        body = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(body))
        try:
            self._parser.feed(body)
            self._parser.close()
        except _RootFoundError:
            pass
        except DefusedXmlException:
            message = "it declares entities, which are never resolved. Remove the DOCTYPE."
            raise ConsultError(message, file=self._path, line=self._place()[0]) from None
        except ParseError as error:
            message = f"this is not well-formed XML: {ErrorString(error.code)}. Export it again."
            line, column = error.position[0] + self._skipped_lines, error.position[1] + 1
            raise ConsultError(message, file=self._path, line=line, column=column) from None
        except UnicodeError:
            raise ConsultError("this is not text. Save it as UTF-8.", file=self._path) from None
        return self._top.children[0]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        # An attribute of another namespace must not hide the plain one of the same name.
        local = {name.rpartition("}")[2]: v for name, v in attributes.items() if "}" in name}
        local = local | attributes if local else attributes
        element = Element(tag.rpartition("}")[2], local, self._path, *self._place(), [])
        self._open[-1][0].children.append(element)
        self._open.append((element, []))
        if self._root_only:
            raise _RootFoundError
        if len(self._open) > MAX_DEPTH:
            raise element.error(f"elements are nested over {MAX_DEPTH} deep. Flatten them.")

    def data(self, text: str) -> None:
        self._open[-1][1].append(text)

    def end(self, tag: str) -> None:
        element, pieces = self._open.pop()
        if element.name in _INLINE and len(self._open) > 1:
            self.data("".join(pieces))
        else:
            element.text = "".join(pieces)

    def _place(self) -> tuple[int, int]:
        expat = self._parser.parser
        return expat.CurrentLineNumber + self._skipped_lines, expat.CurrentColumnNumber + 1
