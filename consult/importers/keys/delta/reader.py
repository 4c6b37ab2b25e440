"""A DELTA data set as a document."""

import re
from pathlib import Path

from consult.errors import listed
from consult.importers.imported import Imported
from consult.importers.keys.delta.characters import read_characters, scores
from consult.importers.keys.delta.directives import Directives
from consult.importers.keys.delta.folder import gather
from consult.importers.keys.delta.illustrations import read_illustrations
from consult.importers.keys.delta.items import read_items
from consult.importers.keys.delta.kinds import Kind
from consult.importers.keys.delta.masks import mask_characters, mask_items
from consult.importers.keys.delta.text import plain
from consult.importers.keys.document import import_key
from consult.importers.keys.model import Key


def read_delta(path: Path, encoding: str | None = None) -> Imported:
    """The data set in a folder, which may be named by any of its files."""
    key = Key(path)
    directives = gather(key, encoding)
    key.title = (
        _heading(directives) or directives[Kind.ITEM_DESCRIPTIONS][0].file.resolve().parent.name
    )
    columns = read_characters(directives, key)
    items = read_items(directives[Kind.ITEM_DESCRIPTIONS], columns, key)
    taxa = [item.taxon for item in items]
    for number, abundance in scores(directives, Kind.ITEM_WEIGHTS, Kind.ITEM_ABUNDANCES, len(taxa)):
        if number == 1 or taxa[number - 1] is not taxa[number - 2]:
            taxa[number - 1].prior = round(2 ** (abundance - 5), 3)
    read_illustrations(directives, columns, taxa, key)
    mask_characters(directives, columns, key)
    mask_items(directives, items, key)
    files = listed(sorted({p.file.name for passages in directives.values() for p in passages}))
    size = f"{len(items):,} items by {len(columns):,} characters"
    key.notes.insert(0, f"Read as DELTA, from {files}: {size}.")
    errors = " ".join(f"{number},10" for number in sorted(key.exact, key=int))
    key.exact_remedy = f"Give ranges, or add to the specs: *PERCENT ERROR {errors}"
    return import_key(key)


def _heading(directives: Directives) -> str:
    texts = [passage.text for passage in directives.get(Kind.HEADING, [])]
    return plain(re.sub("#(?:TIME|DATE)", "", " ".join(texts[:1])))
