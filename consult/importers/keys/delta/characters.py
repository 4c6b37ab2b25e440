"""The character list, and the directives that say more about its characters."""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from consult.errors import ConsultError
from consult.importers.cells import Cell
from consult.importers.keys.delta.directives import Directives, Passage
from consult.importers.keys.delta.kinds import Kind
from consult.importers.keys.delta.text import Scanner, name_in
from consult.importers.keys.model import LAST_RESORT, MAX_DEPENDENCIES, Character, Key, Name

MAX_CHARACTERS = 10_000
_MOST_ENTRIES = 100_000

RANGE = r"\d{1,6}(?:-\d{1,6})?"
_AMOUNT = r"(?:10(?:\.0*)?|0?\d(?:\.\d*)?|\.\d+)"
_SIZE = r"(?:\d{1,15}(?:\.\d{0,15})?|\.\d{1,15})"
_FORMS = {
    Kind.CHARACTER_TYPES: ("E?[UO]M|IN|RN|TE", "3-5,RN"),
    Kind.NUMBERS_OF_STATES: (r"\d{1,6}", "3-5,4"),
    Kind.IMPLICIT_VALUES: (r"\d{1,6}(?::\d{1,6})?", "3-5,2"),
    Kind.CHARACTER_RELIABILITIES: (_AMOUNT, "3-5,7, with a value from 0 to 10"),
    Kind.ITEM_ABUNDANCES: (_AMOUNT, "3-5,7, with a value from 0 to 10"),
    Kind.CHARACTER_WEIGHTS: (_SIZE, "3-5,2"),
    Kind.ITEM_WEIGHTS: (_SIZE, "3-5,2"),
    Kind.ABSOLUTE_ERROR: (_SIZE, "3-5,0.5"),
    Kind.PERCENT_ERROR: (_SIZE, "3-5,10"),
}
_DEPENDENCY = (rf"{RANGE}(?:/{RANGE})*(?::{RANGE})+", "4,1/2:5-7")
_CHARACTER_START = re.compile(r"#\s*(\d{1,6})\.")
_STATE_START = re.compile(r"(\d{1,6})\.(?!\d)")


@dataclass
class Column:
    """A character, with what is needed to read its values."""

    character: Character
    place: Passage
    type: str = "UM"
    bare: Cell | None = None
    """The value that its number alone stands for."""
    absolute_error: float = 0
    percent_error: float = 0

    @property
    def empty(self) -> bool:
        """Whether it should have states, and has none."""
        return self.type.endswith("M") and not self.character.states

    @property
    def asked(self) -> bool:
        return self.type != "TE" and not self.empty

    def wrong_type(self, number: int) -> ConsultError:
        has = "has states" if self.character.states else "has no states"
        return self.place.error(
            f"character {number} {has}, but its type is {self.type}. Give its type under "
            f"{Kind.CHARACTER_TYPES}, which is usually in the file specs."
        )


def read_characters(directives: Directives, key: Key) -> list[Column]:
    """All the characters in order. Those that can be asked are added to the key."""
    columns = _character_list(directives[Kind.CHARACTER_LIST])
    _check_count(directives, columns)
    for number, value, _ in entries(directives, Kind.CHARACTER_TYPES, len(columns)):
        columns[number - 1].type = value.removeprefix("E")
    for number, column in enumerate(columns, start=1):
        if len(column.character.states) == 1 and column.type in ("IN", "RN"):
            column.type = "UM"  # DELTA's programs want two states, so authors call it a number.
        if column.character.states and not column.type.endswith("M"):
            raise column.wrong_type(number)
        column.character.whole = column.type == "IN"
        if column.asked:
            key.characters[str(number)] = column.character
    key.tally["Text characters skipped"] += sum(column.type == "TE" for column in columns)
    key.tally["Characters without states skipped"] += sum(column.empty for column in columns)
    _read_settings(directives, columns)
    _read_dependencies(directives, columns, key)
    return columns


def entries(directives: Directives, kind: Kind, most: int) -> Iterator[tuple[int, str, Passage]]:
    """The number and value of each entry such as `3-5,RN`, and its place."""
    form, example = _FORMS.get(kind, _DEPENDENCY)
    count = 0
    for entry in (word for passage in directives.get(kind, []) for word in passage.words()):
        found = re.fullmatch(rf"({RANGE}),({form})", entry.text)
        if not found:
            raise entry.error(f'{kind} cannot hold "{entry.text[:40]}". Write it as in {example}.')
        numbers = _numbers(found[1], most, entry)
        if (count := count + len(numbers)) > _MOST_ENTRIES:
            raise entry.error(f"{kind} has over {_MOST_ENTRIES:,} entries. Remove repeats.")
        yield from ((number, found[2], entry) for number in numbers)


def scores(
    directives: Directives, weights: Kind, logarithms: Kind, most: int
) -> Iterator[tuple[int, float]]:
    """Reliabilities or abundances, from 0 to 10. A weight is 2 to the power of that, less 5."""
    for number, value, _ in entries(directives, weights, most):
        yield number, 5 + math.log2(min(32, max(1 / 32, float(value))))
    for number, value, _ in entries(directives, logarithms, most):
        yield number, float(value)


def numbers_within(
    kind: Kind, ranges: Iterable[str], most: int, place: Passage, key: Key
) -> list[range]:
    """For directives that often outlive an edit of the data, and run past its end."""
    spans = [[int(end) for end in text.split("-")] for text in ranges]
    numbers = [range(max(1, min(ends)), min(most, max(ends)) + 1) for ends in spans]
    if sum(map(len, numbers)) > _MOST_ENTRIES:
        raise place.error(f"{kind} has over {_MOST_ENTRIES:,} entries. Remove repeats.")
    beyond = sum(max(ends) > most for ends in spans)
    key.tally[f"Entries of {kind} that run past the last number, cut short"] += beyond
    return numbers


def _numbers(text: str, most: int, place: Passage) -> range:
    first, _, last = text.partition("-")
    if not 1 <= int(first) <= int(last or first) <= most:
        raise place.error(f'"{text}" is not within 1-{most}. Mend the number.')
    return range(int(first), int(last or first) + 1)


def _character_list(passages: list[Passage]) -> list[Column]:
    columns: list[Column] = []
    for scanner in map(Scanner, passages):
        while scanner.more():
            place, number = scanner.here(), len(columns) + 1
            start = scanner.take(_CHARACTER_START)
            if not start or int(start[1]) != number:
                raise place.error(f'expected "#{number}." here. Number the characters from 1.')
            if number > MAX_CHARACTERS:
                raise place.error(f"there are over {MAX_CHARACTERS:,} characters. Export fewer.")
            columns.append(Column(_character(scanner), place))
    return columns


def _character(scanner: Scanner) -> Character:
    text = name_in(scanner.piece()).full
    character = Character(Name(text, text[:1].upper() + text[1:]))
    while scanner.more() and not scanner.sees("#"):
        place, number = scanner.here(), len(character.states) + 1
        start = scanner.take(_STATE_START)
        if start and int(start[1]) == number:
            character.states[str(number)] = name_in(scanner.piece())
        elif start or character.states or character.unit:
            raise place.error(f'expected state "{number}." or the next character here. Mend it.')
        else:
            character.unit = name_in(scanner.piece()).brief or None
    return character


def _check_count(directives: Directives, columns: list[Column]) -> None:
    for passage in directives.get(Kind.NUMBER_OF_CHARACTERS, []):
        if passage.text.strip().lstrip("0") != str(len(columns)):
            raise passage.error(
                f"{Kind.NUMBER_OF_CHARACTERS} does not agree with the character list, which has "
                f"{len(columns):,}. Mend the number, or complete the list."
            )


def _read_settings(directives: Directives, columns: list[Column]) -> None:
    for number, value, place in entries(directives, Kind.NUMBERS_OF_STATES, len(columns)):
        if (listed := len(columns[number - 1].character.states)) not in (0, int(value)):
            raise place.error(f"character {number} lists {listed} states, not {value}. Mend one.")
    for number, value, place in entries(directives, Kind.IMPLICIT_VALUES, len(columns)):
        if (column := columns[number - 1]).empty:
            continue
        absent, _, bare = value.partition(":")
        column.character.implicit = _states(absent, column, place)
        column.bare = _states(bare, column, place) if bare else None
    kinds = Kind.CHARACTER_WEIGHTS, Kind.CHARACTER_RELIABILITIES
    for number, reliability in scores(directives, *kinds, len(columns)):
        cost = round(2 ** ((5 - reliability) / 2), 2)
        columns[number - 1].character.cost = cost if reliability else LAST_RESORT
    for number, value, _ in entries(directives, Kind.ABSOLUTE_ERROR, len(columns)):
        columns[number - 1].absolute_error = float(value)
    for number, value, _ in entries(directives, Kind.PERCENT_ERROR, len(columns)):
        columns[number - 1].percent_error = float(value)


def _states(text: str, column: Column, place: Passage) -> frozenset[str]:
    if not (count := len(column.character.states)):
        raise place.error("this names a state of a character that has none. Remove the entry.")
    return frozenset(str(n) for part in text.split("/") for n in _numbers(part, count, place))


def _read_dependencies(directives: Directives, columns: list[Column], key: Key) -> None:
    for kind in (Kind.DEPENDENT_CHARACTERS, Kind.INAPPLICABLE_CHARACTERS):
        for controller, states, dependent in _dependencies(directives, kind, columns):
            allowed = frozenset(key.characters[controller].states) - states
            key.add_need(dependent, {controller: allowed})
    enabling: dict[tuple[str, str], frozenset[str]] = {}
    for controller, states, dependent in _dependencies(
        directives, Kind.APPLICABLE_CHARACTERS, columns
    ):
        enabling[controller, dependent] = states | enabling.get((controller, dependent), states)
    for (controller, dependent), states in enabling.items():
        key.add_need(dependent, {controller: states})


def _dependencies(
    directives: Directives, kind: Kind, columns: list[Column]
) -> Iterator[tuple[str, frozenset[str], str]]:
    count = 0
    for controller, value, place in entries(directives, kind, len(columns)):
        written, *ranges = value.split(":")
        states = _states(written, columns[controller - 1], place)
        for number in (n for text in ranges for n in _numbers(text, len(columns), place)):
            if (count := count + 1) > MAX_DEPENDENCIES:
                raise place.error(f"there are over {MAX_DEPENDENCIES:,} dependencies. Drop some.")
            if columns[number - 1].asked:
                yield str(controller), states, str(number)
