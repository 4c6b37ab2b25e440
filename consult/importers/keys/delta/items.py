"""The item descriptions."""

import re
from typing import NamedTuple

from consult.importers.cells import Cell, is_exact, union
from consult.importers.keys.delta.characters import Column
from consult.importers.keys.delta.directives import Passage
from consult.importers.keys.delta.text import Scanner, name_in
from consult.importers.keys.model import Description, Key, Name, Taxon
from consult.knowledge.intervals import Interval

_ITEM_START = re.compile(r"#(\+?)")
_UNCOMMENTED = re.compile(r"[^\s<>]*")
_BRACKETS = re.compile("[<>]")
_ATTRIBUTE = re.compile(r"(\d{1,6})(?:,(.+))?")
_STATES = re.compile(r"\d{1,6}(?:-\d{1,6})*")
_NUMBER = r"-?(?:\d{1,30}(?:\.\d{0,30})?|\.\d{1,30})"
_NUMBERS = re.compile(
    rf"(?:\(({_NUMBER})-\))?({_NUMBER})(?:-({_NUMBER}))?(?:-({_NUMBER}))?(?:\(-({_NUMBER})\))?"
)
_NO_VALUES = {"U", "V"}
_INAPPLICABLE = "-"


class Item(NamedTuple):
    """A main item or a variant. A variant's taxon is its main item's."""

    taxon: Taxon
    name: Name
    description: Description


def read_items(passages: list[Passage], columns: list[Column], key: Key) -> list[Item]:
    """The items in order. Their taxa are still without descriptions."""
    reader = _AttributeReader(columns, key)
    items: list[Item] = []
    key.check_size(sum(passage.text.count("\n#") for passage in passages))
    main = None
    for scanner in map(Scanner, passages):
        while scanner.more():
            place = scanner.here()
            start = scanner.take(_ITEM_START)
            if not start or (start[1] and not main):
                raise place.error('expected an item here. Begin it with "#" and its name.')
            key.check_size(len(items) + 1)  # The count above misses indented items.
            name, description = name_in(scanner.piece()), reader.description(scanner)
            if main and start[1]:
                description.inherit(main.description)
                key.tally["Variant items, each read as one more rule of its main item"] += 1
            else:
                main = Item(Taxon(name, []), name, description)
            items.append(Item(main.taxon, name, description))
    return items


class _AttributeReader:
    def __init__(self, columns: list[Column], key: Key) -> None:
        self._columns = columns
        self._key = key
        self._cells: dict[tuple[int, str], Cell | None] = {}

    def description(self, scanner: Scanner) -> Description:
        """The attributes up to the next item."""
        description = Description()
        for number, values in self._attributes(scanner).items():
            column, value = self._columns[number - 1], "/".join(values)
            cell = self._cell(number, value, scanner.here()) if value else column.bare
            description.cells[str(number)] = cell
            if value == _INAPPLICABLE:
                description.inapplicable.add(str(number))
        return description

    def _attributes(self, scanner: Scanner) -> dict[int, list[str]]:
        """The values written for each character, each checked where it stands."""
        written: dict[int, list[str]] = {}
        room = 10 * len(self._columns) + 100
        while scanner.more() and not scanner.sees("#"):
            place, start = scanner.here(), scanner.at
            if (room := room - 1) < 0:
                raise place.error("this item has far more attributes than characters. Split it.")
            if not (text := _without_comments(scanner)):
                continue
            number, value = self._split(text, place)
            column = self._columns[number - 1]
            if column.empty and re.search(r"\d", value or ""):
                raise column.wrong_type(number)
            if not column.asked:
                continue
            self._key.tally["Comments on values dropped"] += scanner.at - start > len(text)
            if number in written:
                self._key.tally["Characters given twice in an item, read as either value"] += 1
            values = written.setdefault(number, [])
            if value:
                self._cell(number, value, place)
                values.append(value)
        return written

    def _split(self, text: str, place: Passage) -> tuple[int, str | None]:
        found = _ATTRIBUTE.fullmatch(text.removesuffix(","))
        if not found:
            raise place.error(f'"{text[:40]}" is not an attribute. Write it as in 12,1/3.')
        if not 1 <= int(found[1]) <= len(self._columns):
            raise place.error(f"there is no character {found[1]}. Mend the number.")
        return int(found[1]), found[2]

    def _cell(self, number: int, value: str, place: Passage) -> Cell | None:
        """Values that occur together are read as alternatives: a specimen may show either."""
        if (number, value) not in self._cells:
            column = self._columns[number - 1]
            parts = set(re.split("[/&]", value))
            known = sorted(parts - _NO_VALUES - {_INAPPLICABLE})
            cell: Cell
            if column.character.states:
                cell = frozenset(state for part in known for state in _states(part, column, place))
            else:
                cell = union(_interval(part, column, place) for part in known)
                if column.type == "RN" and is_exact(cell):
                    self._key.exact.setdefault(str(number), place)
            self._cells[number, value] = None if parts & _NO_VALUES else cell or None
        return self._cells[number, value]


def _without_comments(scanner: Scanner) -> str:
    """The attribute that begins here. Within one, every angle bracket counts."""
    pieces = []
    while True:
        start = scanner.at
        scanner.take(_UNCOMMENTED)
        pieces.append(scanner.text[start : scanner.at])
        if scanner.sees(">"):
            raise scanner.here().error('this ">" closes no comment. Remove it, or add a "<".')
        if not scanner.sees("<"):
            return "".join(pieces)
        _skip_comment(scanner)
        if pieces[-1][-1:].isdigit() and scanner.text[scanner.at : scanner.at + 1].isdigit():
            return "".join(pieces)  # The blank before the next attribute is missing.


def _skip_comment(scanner: Scanner) -> None:
    depth = 0
    for bracket in _BRACKETS.finditer(scanner.text, scanner.at):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            scanner.at = bracket.end()
            return
    raise scanner.here().error('this comment is never closed. Add its ">".')


def _states(text: str, column: Column, place: Passage) -> list[str]:
    count = len(column.character.states)
    numbers = [int(part) for part in text.split("-")] if _STATES.fullmatch(text) else [0]
    if not 1 <= min(numbers) <= max(numbers) <= count:
        raise place.error(f'"{text[:40]}" is not a state here. Use 1 to {count}, U, V or -.')
    between = range(min(numbers), max(numbers) + 1)
    return [str(number) for number in (between if column.type == "OM" else numbers)]


def _interval(text: str, column: Column, place: Passage) -> Interval:
    """From one extreme to the other, so that an unusual specimen still fits."""
    found = _NUMBERS.fullmatch(text)
    if not found:
        raise place.error(f'"{text[:40]}" is not a number or a range. Write it as in (1-)3-9(-12).')
    numbers = [float(number) for number in found.groups() if number]
    column.character.whole &= all(number.is_integer() for number in numbers)
    if len(usual := {float(number) for number in found.groups()[1:-1] if number}) == 1:
        numbers += _with_error(usual.pop(), column)
    return Interval.between(min(numbers), max(numbers))


def _with_error(value: float, column: Column) -> list[float]:
    """The ends of the range that a single value stands for."""
    error, factor = column.absolute_error, 1 + column.percent_error / 100
    ends = [value - error, value + error] if error else [value / factor, value * factor]
    return [float(f"{end:.12g}") for end in ends if end != value]
