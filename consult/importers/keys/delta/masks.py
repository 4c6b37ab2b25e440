"""The directives that leave characters and items out."""

import re
from collections.abc import Iterator

from consult.errors import listed, quoted
from consult.importers.keys.delta.characters import RANGE, Column, numbers_within
from consult.importers.keys.delta.directives import Directives, Passage
from consult.importers.keys.delta.items import Item
from consult.importers.keys.delta.kinds import Kind
from consult.importers.keys.model import UNREAD, Key


def mask_characters(directives: Directives, columns: list[Column], key: Key) -> None:
    """An excluded character may control others, and a stored answer may name it. So it stays."""
    kinds = Kind.INCLUDE_CHARACTERS, Kind.EXCLUDE_CHARACTERS
    for kind, place, numbers in _masked(directives, kinds, len(columns), key):
        characters = [key.characters[str(n)] for n in sorted(numbers) if str(n) in key.characters]
        for character in characters:
            character.ask_last = True
        if characters:
            names = listed([quoted(character.name.full) for character in characters], 3)
            summary = f"what {kind} leaves out is still asked when nothing else helps: {names}."
            key.doubt(UNREAD, summary, 'Answer "unknown" to do without it.', place)


def mask_items(directives: Directives, items: list[Item], key: Key) -> None:
    """A taxon whose main item is left out goes by the name of a variant that is not."""
    excluded: set[int] = set()
    kinds = Kind.INCLUDE_ITEMS, Kind.EXCLUDE_ITEMS
    for kind, place, numbers in _masked(directives, kinds, len(items), key):
        excluded |= numbers
        if len(excluded) == len(items):
            raise place.error(f"{kind} leaves no item. Mend its numbers, or remove it.")
        if names := [items[number - 1].name.brief for number in sorted(numbers)]:
            count = f"{len(names):,} ({listed(names, 3)})"
            key.notes.append(f"Items left out by {kind} in {place.file.name}: {count}.")
    for number, (taxon, name, description) in enumerate(items, start=1):
        if number not in excluded:
            if not taxon.descriptions:
                taxon.name = name
                key.taxa.append(taxon)
            taxon.descriptions.append(description)


def _masked(
    directives: Directives, kinds: tuple[Kind, Kind], most: int, key: Key
) -> Iterator[tuple[Kind, Passage, set[int]]]:
    """The numbers that an *INCLUDE directive leaves out, and then those that an *EXCLUDE does."""
    for kind in (kind for kind in kinds if directives.get(kind)):
        words = [word for passage in directives[kind] for word in passage.words()]
        for word in (word for word in words if not re.fullmatch(RANGE, word.text)):
            raise word.error(f'{kind} cannot hold "{word.text[:40]}". Write it as in 3 5-7.')
        place = directives[kind][0]
        numbers = set().union(*numbers_within(kind, (w.text for w in words), most, place, key))
        others = set(range(1, most + 1)) - numbers
        yield kind, place, others if kind is kinds[0] and words else numbers
