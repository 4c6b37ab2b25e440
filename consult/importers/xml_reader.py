"""XML read with line numbers, and without resolving entities or addresses.

A large key has a million elements, so ElementTree builds the tree at its own speed. An `Element`
is made only for what a reader asks for, and its line is looked up only for a message.
"""

import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree as ET
from xml.parsers.expat import ErrorString

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from consult.errors import ConsultError, listed
from consult.files import Decoded, decode, read_bytes, read_head

MAX_DEPTH = 200
MAX_ELEMENTS = 4_000_000

Node = ET.Element
"""An element as the parser made it, but for the namespace of its tag."""

_HEAD_BYTES = 1024
_INLINE = {"i", "b", "u", "em", "strong", "sub", "sup"}
"""Markup whose text belongs to the element around it."""
_DECLARED = re.compile(rb"""<\?xml[^>]{0,100}?encoding\s*=\s*["'](?!utf)([\w.-]+)""", re.IGNORECASE)


class Element(NamedTuple):
    """An element. Namespaces are left off its name and its attributes' names."""

    node: Node
    tree: "_Tree"

    @property
    def name(self) -> str:
        return self.node.tag

    @property
    def text(self) -> str:
        return _text(self.node)

    @property
    def children(self) -> list["Element"]:
        return self.all("*")

    @property
    def file(self) -> Path:
        return self.tree.markup.path

    @property
    def line(self) -> int:
        return self.tree.start_of(self.node).line

    @property
    def column(self) -> int:
        return self.tree.start_of(self.node).column

    def get(self, attribute: str, path: str = "") -> str:
        """Its own attribute, or that of the first element at the path; empty if there is none."""
        for node in self.nodes(path) if path else (self.node,):
            if (value := node.get(attribute)) is not None:
                return value
            for name, value in node.items():
                if name[0] == "{" and _local(name) == attribute:
                    return value
            break
        return ""

    def all(self, path: str) -> list["Element"]:
        """The elements at a path such as "States/StateDefinition"; `*` is any name."""
        nodes = self.nodes(path)
        return [Element(node, self.tree) for node in nodes] if nodes else []

    def nodes(self, path: str) -> list[Node]:
        """As `all`, but bare: for going through every cell of a key."""
        names = path.split("/") if path else ()
        if not self.tree.names.issuperset(names):
            return []
        found = [self.node]
        for name in names:
            if name == "*":
                found = _children(found)
            elif len(found) == 1:
                found = found[0].findall(name)
            else:
                found = [child for parent in found for child in parent.findall(name)]
        return found

    def beside(self, node: Node) -> "Element":
        """The element for another node of the same file."""
        return Element(node, self.tree)

    def first(self, path: str) -> "Element | None":
        return next(iter(self.all(path)), None)

    def text_at(self, path: str) -> str:
        """The trimmed text of the first element at the path; empty if there is none."""
        found = self.nodes(path)
        return _text(found[0]).strip() if found else ""

    def holding(self, path: str, name: str) -> list["Element"]:
        """The elements at the path that have a child of this name."""
        nodes = self.nodes(path) if name in self.tree.names else ()
        return [Element(node, self.tree) for node in nodes if node.find(name) is not None]

    def unexpected(self, path: str, names: Collection[str]) -> Iterator[tuple[str, "Element"]]:
        """The children, of the elements at the path, that have none of the names. Each comes
        after the name of its parent."""
        for parent in self.nodes(path):
            for child in parent[:]:
                if child.tag not in names:
                    yield parent.tag, Element(child, self.tree)

    def error(self, message: str) -> ConsultError:
        return ConsultError(message, file=self.file, line=self.line, column=self.column)


def read_xml(path: Path, encoding: str | None) -> tuple[Element, list[str]]:
    """The root element of the file, and a note if its code page had to be guessed."""
    text, notes = _decoded(path, encoding)
    if text.count("<") - text.count("</") > MAX_ELEMENTS:
        message = f"there are over {MAX_ELEMENTS:,} elements. Export a part of it."
        raise ConsultError(message, file=path)
    tree = _Tree(_Markup(text, path))
    level = [tree.root]
    for _ in range(MAX_DEPTH - 1):
        level = _children(level)
    if level:
        message = f"elements are nested over {MAX_DEPTH} deep. Flatten them."
        raise Element(level[0], tree).error(message)
    return Element(tree.root, tree), notes


def root_name(path: Path, encoding: str | None = None) -> str:
    """The name of the root element: "Datasets" for SDD, "definitions" for DMN."""
    with suppress(UnicodeError, ConsultError):  # The start nearly always tells.
        return _Markup(read_head(path, _HEAD_BYTES).decode("ascii"), path).root_name()
    return _Markup(_decoded(path, encoding).text, path).root_name()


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


class _Start(NamedTuple):
    """A start tag."""

    name: str
    line: int
    column: int


class _Markup:
    """The text of a file, and the two ways of parsing it."""

    def __init__(self, text: str, path: Path) -> None:
        self.path = path
        self._body = text.lstrip()
        self._skipped_lines = text.count("\n", 0, len(text) - len(self._body))

    def root_name(self) -> str:
        return _local(next(self.starts()).name)

    def parse(self) -> Node:
        self.root_name()  # This refuses entities, which can only be declared before the root.
        with self._wording_errors():
            return ET.fromstring(self._body)

    def starts(self) -> Iterator[_Start]:
        """In order. The text is parsed little further than they are taken."""
        parser = DefusedXMLParser(target=object())
        expat = parser.parser
        found: list[_Start] = []

        def line() -> int:
            return int(expat.CurrentLineNumber) + self._skipped_lines

        def note(name: str, attributes: object) -> None:
            expat.DefaultHandlerExpand = None
            found.append(_Start(name, line(), expat.CurrentColumnNumber + 1))

        expat.StartElementHandler = note
        at = 0
        with self._wording_errors():
            try:
                while at < len(self._body):
                    parser.feed(self._body[at : (at := 2 * at + 1024)])
                    yield from found
                    found.clear()
                parser.close()
            except DefusedXmlException:
                message = "it declares entities, which are never resolved. Remove the DOCTYPE."
                raise ConsultError(message, file=self.path, line=line()) from None
            except ET.ParseError:
                yield from found
                raise
            yield from found

    @contextmanager
    def _wording_errors(self) -> Iterator[None]:
        try:
            yield
        except ET.ParseError as error:
            message = f"this is not well-formed XML: {ErrorString(error.code)}. Export it again."
            line, column = error.position[0] + self._skipped_lines, error.position[1] + 1
            raise ConsultError(message, file=self.path, line=line, column=column) from None
        except UnicodeError:
            raise ConsultError("this is not text. Save it as UTF-8.", file=self.path) from None


class _Tree:
    """The nodes of one file."""

    def __init__(self, markup: _Markup) -> None:
        self.markup = markup
        self.root = markup.parse()
        local: dict[str, str] = {}
        for node in self.root.iter():
            node.tag = local.get(node.tag) or local.setdefault(node.tag, _local(node.tag))
        self.names = {"*", *local.values()}
        """A path with any other step leads nowhere."""
        self._placed: dict[Node, _Start] = {}
        self._unplaced = zip(self.root.iter(), markup.starts(), strict=True)

    def start_of(self, node: Node) -> _Start:
        while node not in self._placed:
            earlier, start = next(self._unplaced)
            self._placed[earlier] = start
        return self._placed[node]


def _children(parents: list[Node]) -> list[Node]:
    return [child for parent in filter(len, parents) for child in parent[:]]


def _text(node: Node) -> str:
    if not len(node):
        return node.text or ""
    pieces = [node.text]
    for child in node[:]:
        pieces += [_text(child) if child.tag in _INLINE else None, child.tail]
    return "".join(filter(None, pieces))


def _local(name: str) -> str:
    """Without its namespace."""
    return name.rpartition("}")[2]
