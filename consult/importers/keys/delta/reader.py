"""A DELTA data set as a document."""

import re
from pathlib import Path

from consult.errors import listed
from consult.importers.imported import Imported
from consult.importers.keys.delta.characters import entries, read_characters
from consult.importers.keys.delta.directives import Directives, Kind, gather
from consult.importers.keys.delta.items import read_items
from consult.importers.keys.delta.text import plain
from consult.importers.keys.document import import_key
from consult.importers.keys.model import Key


def read_delta(path: Path, encoding: str | None = None) -> Imported:
    """The data set in a folder, which may be named by any of its files."""
    key = Key(path)
    directives = gather(path, encoding, key.notes)
    key.title = (
        _heading(directives) or directives[Kind.ITEM_DESCRIPTIONS][0].file.resolve().parent.name
    )
    columns = read_characters(directives, key)
    items = read_items(directives[Kind.ITEM_DESCRIPTIONS], columns, key)
    for number, value, _ in entries(directives, Kind.ITEM_ABUNDANCES, len(items)):
        if number == 1 or items[number - 1] is not items[number - 2]:
            items[number - 1].prior = round(2 ** (float(value) - 5), 3)
    files = listed(sorted({passages[0].file.name for passages in directives.values()}))
    size = f"{len(items):,} items by {len(columns):,} characters"
    key.notes.insert(0, f"Read as DELTA, from {files}: {size}.")
    return import_key(key)


def _heading(directives: Directives) -> str:
    texts = [passage.text for passage in directives.get(Kind.HEADING, [])]
    return plain(re.sub("#(?:TIME|DATE)", "", " ".join(texts[:1])))
