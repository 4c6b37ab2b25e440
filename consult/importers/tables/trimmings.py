"""What a table gives besides rules: groups of questions, and pictures and links of classes."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from consult.importers.keys.ids import make_ids
from consult.importers.keys.media import Media
from consult.importers.keys.model import Key, Name
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.roles import address_in
from consult.importers.tables.words import DASHES, UNKNOWN, fold, unquoted
from consult.knowledge.schema import GroupEntry


def group_labels(matrix: Matrix) -> dict[str, str]:
    """The name above each question that has one. A name above all of them is a title."""
    above = {name: matrix.grid.groups.get(matrix.places[name]) for name in matrix.questions}
    several = len(set(above.values())) > 1
    return {name: unquoted(label) for name, label in above.items() if label and several}


def groups_of(matrix: Matrix) -> tuple[dict[str, GroupEntry], dict[str, str]]:
    """The groups by id, and the group of each question that has one."""
    above = group_labels(matrix)
    if not (labels := list(dict.fromkeys(above.values()))):
        return {}, {}
    ids = dict(zip(labels, make_ids([Name(each, each) for each in labels], "group"), strict=True))
    matrix.grid.notes.append(f"Took groups from the names above the header: {named(labels)}.")
    groups = {ids[label]: GroupEntry(label=label) for label in labels}
    return groups, {name: ids[label] for name, label in above.items()}


def illustrations_of(matrix: Matrix, members: dict[str, list[int]]) -> dict[str, dict[str, Any]]:
    """The `image` and `link` of each class. `members` has the indices of its rows."""
    key = Key(Path(matrix.grid.file))
    media = Media(key)
    files, captions, credits, links = map(
        matrix.cells_for, ("pictures", "captions", "credits", "links")
    )
    found: dict[str, dict[str, Any]] = {}
    for name, rows in members.items():
        pictures = {file: (captions[n], credits[n]) for n in rows for file in _names(files[n])}
        images = [each for file, texts in pictures.items() for each in media.picture(file, *texts)]
        link = media.link(dict.fromkeys(each for n in rows for each in _names(links[n])))
        found[name] = {"image": images, "link": link}
    matrix.grid.notes += [f"{what}: {count:,}." for what, count in key.tally.items() if count]
    return found


def _names(cell: str) -> Sequence[str]:
    """An address may hold a comma or a semicolon, but no space after it."""
    names = re.split(r" ?\| ?|[,;] (?=https?:)|(?<=\.\w{3})[,;] ?|(?<=\.\w{4})[,;] ?", cell)
    given = [unquoted(name) for name in names if name and fold(name) not in UNKNOWN | DASHES]
    return [address_in(name) or name for name in given]
