"""The file that the Lucid player loads: `var key = {...};`."""

# ruff: noqa: RUF012 - pydantic copies a default that is a list or a mapping.

import math
import re
from collections.abc import Iterator
from pathlib import Path

from pydantic import Field

from consult.importers.imported import Imported
from consult.importers.keys.json_reader import Record, Several, Spot, read_json
from consult.importers.keys.lucid.entities import import_matrix
from consult.importers.keys.lucid.lz_string import unpack
from consult.importers.keys.lucid.matrix import Attachment, Item, Matrix, Measure, by_id
from consult.importers.keys.media import Media, is_picture
from consult.importers.keys.model import MAX_DEPENDENCIES, UNREAD, Key
from consult.importers.keys.text import plain
from consult.knowledge.intervals import NUMBER, Interval

_KINDS = ("features", "states", "entities")
_NUMERIC = 2
_OF_FEATURES = 1
_HIDES, _UNFOLDS = "1", "2"
_MEASURE = re.compile(rf"(\d)((?::{NUMBER})*):?")
_ROOM = 30
"""For each number that a packed text may hold, with its separators."""


class _Medium(Record):
    path: str = ""
    caption: str = ""
    comments: str = ""
    copyright: str = ""


class _Item(Record):
    id: str
    name: str = ""
    parent: str = ""
    feature: str = ""
    states: list[str] = []
    type: int = 0
    units: str = ""
    weight: float = Field(1, le=1e6)
    inc_best: bool = True
    images: list[_Medium] = []
    text: list[_Medium] = []


class _Subset(Record):
    name: str = ""
    type: int = _OF_FEATURES
    items: list[str] = []


class _File(Record):
    title: str = ""
    base_path: str = Field("", alias="basePath")
    retain_uncertain: bool = Field(True, alias="retainUncerts")
    allow_mistaken: bool = Field(True, alias="allowMisints")
    features: list[_Item]
    states: list[_Item] = []
    entities: list[_Item]
    subsets: list[_Subset] = Field([], max_length=1000)
    scores: dict[str, str] = {}
    measures: dict[str, dict[str, Several[str]]] = {}
    dependencies: dict[str, str] = {}
    scopes: dict[str, str] = {}


def read_player(path: Path, encoding: str | None = None) -> Imported:
    """The key, whether the file is JavaScript or only its JSON."""
    file, top, guesses = read_json(path, encoding, _File)
    key = Key(path, plain(file.title) or None, notes=guesses)
    features, states, entities = (by_id(_items(file, kind, top)) for kind in _KINDS)
    matrix = Matrix(features, states, entities)
    matrix.check_size(key)
    _read_scores(file, matrix, top)
    _read_measures(file, matrix, top)
    _read_dependencies(file, matrix, top, key)
    matrix.subsets = [(plain(s.name), set(s.items)) for s in file.subsets if s.type == _OF_FEATURES]
    key.tally["Subsets of entities skipped"] += len(file.subsets) - len(matrix.subsets)
    if not (file.retain_uncertain and file.allow_mistaken):
        summary = "uncertain and misinterpreted scores are allowed, unlike in the key's player."
        key.doubt(UNREAD, summary, "To rule them out, score them as absent.", top)
    return import_matrix(matrix, Media(key, ["Media", "", f"{file.base_path}/Media"]), key)


def _items(file: _File, kind: str, top: Spot) -> Iterator[tuple[str, Item]]:
    owners = {state: feature.id for feature in file.features for state in feature.states}
    records: list[_Item] = getattr(file, kind)
    for index, each in enumerate(records):
        parent = owners.get(each.id, each.feature) if kind == "states" else each.parent
        item = Item(plain(each.name), top.at(kind, index), parent, list(_attachments(each)))
        item.numeric, item.unit = each.type == _NUMERIC, plain(each.units)
        item.weight, item.in_best = each.weight, each.inc_best
        yield each.id, item


def _attachments(item: _Item) -> Iterator[Attachment]:
    """Some keys link to their pictures as if they were pages, under the caption "Image"."""
    for each in item.images:
        yield Attachment(
            each.path, True, plain(each.caption), plain(each.copyright or each.comments)
        )
    for each in item.text:
        served = each.caption.casefold() == "image" and "image" in each.path.casefold()
        caption = "" if served else plain(each.caption)
        yield Attachment(each.path, served or is_picture(each.path), caption)


def _unpacked(packed: str, most: int, place: Spot) -> str:
    try:
        return unpack(packed, most) if packed else ""
    except ValueError:
        raise place.error("this packed text is damaged. Deploy the key again.") from None


def _check_ids(names: list[str], items: dict[str, Item], what: str, place: Spot) -> None:
    for name in (name for name in names if name not in items):
        raise place.error(f'there is no {what} "{name[:40]}". Deploy the key again.')


def _read_scores(file: _File, matrix: Matrix, top: Spot) -> None:
    entities = len(matrix.entities)
    for state, packed in file.scores.items():
        _check_ids([state], matrix.states, "state", place := top.at("scores", state))
        matrix.scores[state] = scores = _unpacked(packed, entities + _ROOM, place)
        if len(scores) != entities or not re.fullmatch("[0-9]*", scores):
            raise place.error("this has no score for each entity. Deploy the key again.")
    for feature, packed in file.scopes.items():
        _check_ids([feature], matrix.features, "feature", place := top.at("scopes", feature))
        matrix.out_of_scope[feature] = set(_unpacked(packed, _ROOM * entities, place).split(":"))


def _read_measures(file: _File, matrix: Matrix, top: Spot) -> None:
    known: dict[str, Measure] = {}
    for feature, column in file.measures.items():
        _check_ids([feature], matrix.features, "feature", top.at("measures", feature))
        for entity, texts in column.items():
            place = top.at("measures", feature, entity)
            _check_ids([entity], matrix.entities, "entity", place)
            if len(texts) > _ROOM:
                raise place.error(f"this cell has over {_ROOM} ranges. Merge some.")
            known |= {text: _measure(text, place) for text in texts if text not in known}
            matrix.measures.setdefault(feature, {})[entity] = [known[text] for text in texts]


def _measure(packed: str, place: Spot) -> Measure:
    """From `score:outer min:usual min:usual max:outer max`, or a score alone."""
    found = _MEASURE.fullmatch(_unpacked(packed, 5 * _ROOM, place))
    numbers = [float(number) for number in found[2].split(":")[1:]] if found else []
    if not found or not all(map(math.isfinite, numbers)):
        raise place.error("this is no score with a range. Deploy the key again.")
    return found[1], Interval.between(min(numbers), max(numbers)) if numbers else None


def _read_dependencies(file: _File, matrix: Matrix, top: Spot, key: Key) -> None:
    """Each state's unpack to `feature:code::feature:code`."""
    count = 0
    for state, packed in file.dependencies.items():
        _check_ids([state], matrix.states, "state", place := top.at("dependencies", state))
        entries = _unpacked(packed, _ROOM * len(matrix.features), place).split("::")
        if (count := count + len(entries)) > MAX_DEPENDENCIES:
            raise place.error(f"there are over {MAX_DEPENDENCIES:,} dependencies. Drop some.")
        for feature, _, code in (entry.partition(":") for entry in entries if entry):
            if feature in matrix.features and code in (_HIDES, _UNFOLDS):
                (matrix.hiding if code == _HIDES else matrix.unfolding).append((state, feature))
            else:
                summary = "a dependency of an unknown kind, or on an unknown feature, is not read."
                key.doubt(UNREAD, summary, 'Answer "unknown" to what does not apply.', place)
