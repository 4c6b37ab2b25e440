"""The directives that explain characters and items: notes, headings, pictures and links."""

import re
from collections.abc import Iterator, Sequence

from consult.importers.keys.delta.characters import RANGE, Column, numbers_within
from consult.importers.keys.delta.directives import Directives
from consult.importers.keys.delta.kinds import Kind
from consult.importers.keys.delta.text import name_in, plain
from consult.importers.keys.media import Media
from consult.importers.keys.model import Character, Headings, Key, Taxon
from consult.knowledge.schema import ImageEntry

_NUMBERED = re.compile(rf"(?<!\S)#\s*({RANGE}(?::{RANGE})*)\.")
_ITEM = re.compile(r"(?:^|(?<=\s))#\s*(?:(\d{1,6})\.(?!\S)|([^#]{0,500}?)/(?!\S))")
_FILE_OR_BRACKET = re.compile(r"[<>]|[^\s<>]+")
_SUBJECT = re.compile(r"<@subject\s+([^<>]*)")
_REMARK = re.compile(r"<@(?:text|imagenotes)\b[^<>]{0,200}?\bt=([^<>]*)")


def read_illustrations(
    directives: Directives, columns: list[Column], items: Sequence[Taxon], key: Key
) -> None:
    """Add them to the characters and the taxa."""
    named = [each.text.strip() for each in directives.get(Kind.IMAGE_DIRECTORY, [])]
    media = Media(key, [*named[:1], "", "images"])
    for characters, text in _by_character(directives, Kind.CHARACTER_NOTES, columns, key):
        note = plain(text) or None
        for character in characters:
            character.help = note
    for characters, text in _by_character(directives, Kind.CHARACTER_IMAGES, columns, key):
        pictures = _pictures(text, media)
        for character in characters:
            character.images = pictures
    _read_headings(directives, columns, key)
    for taxon, text in _by_item(directives, Kind.TAXON_IMAGES, items, key):
        taxon.images += _pictures(text, media)
    for taxon, text in _by_item(directives, Kind.TAXON_LINKS, items, key):
        taxon.link = taxon.link or media.link(file for file, _ in _files(text))


def _read_headings(directives: Directives, columns: list[Column], key: Key) -> None:
    """A heading holds from its character up to the next heading."""
    headed = Kind.CHARACTER_HEADINGS in directives
    kind = Kind.CHARACTER_HEADINGS if headed else Kind.ITEM_SUBHEADINGS
    for characters, text in _by_character(directives, kind, columns, key):
        heading = plain(re.sub("<[^<>]*>", " ", text)).strip(" .:/")
        for character in characters[:1]:
            character.headings = (heading,)
    last: Headings = ()
    for column in columns:
        last = column.character.headings or last
        column.character.headings = tuple(filter(None, last))


def _by_character(
    directives: Directives, kind: Kind, columns: list[Column], key: Key
) -> Iterator[tuple[list[Character], str]]:
    """The entries such as `#3:5-7. text`. A sign before the first may enclose each text."""
    entries = []
    for passage in directives.get(kind, []):
        lead, *pieces = _NUMBERED.split(passage.text)
        fence = lead.strip() if len(lead.strip()) == 1 else ""
        for ranges, text in zip(pieces[::2], pieces[1::2], strict=True):
            fenced = text.split(fence)[1] if fence and text.count(fence) > 1 else text
            entries.append((ranges.split(":"), fenced))
    if entries:
        written = (part for ranges, _ in entries for part in ranges)
        spans = iter(numbers_within(kind, written, len(columns), directives[kind][0], key))
        for ranges, text in entries:
            yield [columns[n - 1].character for _ in ranges for n in next(spans)], text


def _by_item(
    directives: Directives, kind: Kind, items: Sequence[Taxon], key: Key
) -> Iterator[tuple[Taxon, str]]:
    """The entries such as `# Name/ text` and `#3. text`."""
    taxa = {taxon.name.brief.casefold(): taxon for taxon in reversed(items)}
    taxa |= {str(number): taxon for number, taxon in enumerate(items, start=1)}
    for passage in directives.get(kind, []):
        _, *pieces = _ITEM.split(passage.text)
        for number, name, text in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
            if taxon := taxa.get(number or name_in(name).brief.casefold()):
                yield taxon, text
            else:
                key.tally[f"Entries of {kind} that name no item, skipped"] += 1


def _pictures(text: str, media: Media) -> list[ImageEntry]:
    """A picture's subject is its caption. The text laid over it is where authors give credit."""
    pictures = []
    for file, overlays in _files(text):
        caption, credit = (plain(" ".join(each.findall(overlays))) for each in (_SUBJECT, _REMARK))
        pictures += media.picture(file, caption, credit)
    return pictures


def _files(text: str) -> Iterator[tuple[str, str]]:
    """Each file's name, with the comments that follow it."""
    names, depth = [], 0
    for found in _FILE_OR_BRACKET.finditer(text):
        if found[0] in "<>":
            depth = depth + 1 if found[0] == "<" else max(0, depth - 1)
        elif depth == 0:
            names.append(found)
    for name, end in zip(names, [*(each.start() for each in names[1:]), len(text)], strict=False):
        yield name[0], text[name.end() : end]
