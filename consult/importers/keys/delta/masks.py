"""The directives that leave characters and items out."""

import re

from consult.errors import listed, quoted
from consult.importers.keys.delta.characters import RANGE, Column, numbers_in
from consult.importers.keys.delta.directives import Directives, Passage
from consult.importers.keys.delta.items import Item
from consult.importers.keys.delta.kinds import Kind
from consult.importers.keys.model import UNREAD, Key


def mask_characters(directives: Directives, columns: list[Column], key: Key) -> None:
    """An excluded character may control others, and a stored answer may name it. So it stays."""
    kinds = Kind.INCLUDE_CHARACTERS, Kind.EXCLUDE_CHARACTERS
    for kind, place, numbers in _masked(directives, *kinds, len(columns)):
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
    for kind, place, numbers in _masked(
        directives, Kind.INCLUDE_ITEMS, Kind.EXCLUDE_ITEMS, len(items)
    ):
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
    directives: Directives, include: Kind, exclude: Kind, most: int
) -> list[tuple[Kind, Passage, set[int]]]:
    """The numbers that each of the two directives leaves out."""
    found = []
    for kind in (include, exclude):
        if passages := directives.get(kind):
            words = {word.text: word for passage in passages for word in passage.words()}
            numbers = {n for word in words.values() for n in _numbers(kind, word, most)}
            others = set(range(1, most + 1)) - numbers
            found.append((kind, passages[0], others if kind is include and numbers else numbers))
    return found


def _numbers(kind: Kind, word: Passage, most: int) -> range:
    if not re.fullmatch(RANGE, word.text):
        raise word.error(f'{kind} cannot hold "{word.text[:40]}". Write it as in 3 5-7.')
    return numbers_in(word.text, most, word)
