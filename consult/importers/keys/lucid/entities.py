"""The entities of a Lucid key as taxa, and the key as a document."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from consult.errors import quoted
from consult.importers.cells import Cell, is_exact, union
from consult.importers.imported import Imported
from consult.importers.keys.chances import range_chances, state_chances
from consult.importers.keys.document import import_key
from consult.importers.keys.lucid.features import read_features
from consult.importers.keys.lucid.matrix import ABSENT, NOT_SCOPED, WEIGHTS, Matrix, Measure
from consult.importers.keys.media import Media
from consult.importers.keys.model import UNREAD, Chances, Character, Description, Key, Name, Taxon
from consult.importers.keys.trees import ancestors
from consult.knowledge.intervals import Interval
from consult.knowledge.units import is_unit

_Scored = tuple[Cell | None, Chances]


def import_matrix(matrix: Matrix, media: Media, key: Key) -> Imported:
    """The player lets a dependency hide a feature, and matches each other feature on its own."""
    key.needs_only_hide = True
    read_features(matrix, media, key)
    key.check_size(len(matrix.entities))
    descriptions = {name: Description() for name in matrix.entities}
    for feature, character in key.characters.items():
        outside = matrix.out_of_scope.get(feature, ())
        column = (_choices if character.states else _numbers)(matrix, feature, character, key)
        for (name, description), (cell, chances) in zip(descriptions.items(), column, strict=True):
            if cell and name not in outside:
                description.cells[feature], description.chances[feature] = cell, chances
            else:
                key.tally["Cells without a score, read as unknown"] += 1
    key.taxa += _taxa(matrix, descriptions, media, key)
    size = f"{len(matrix.entities):,} entities by {len(key.characters):,} features"
    key.notes.insert(0, f"Read as Lucid: {size}.")
    return import_key(key, offer_sparse=False)


def _choices(matrix: Matrix, feature: str, character: Character, key: Key) -> Iterator[_Scored]:
    """The cell of each entity."""

    @cache
    def cell(scores: tuple[str, ...]) -> _Scored:
        pairs = zip(character.states, scores, strict=True)
        weights = {state: WEIGHTS.get(score, 1) for state, score in pairs if score != ABSENT}
        if not set(scores) <= {ABSENT, NOT_SCOPED, *WEIGHTS}:
            summary = f"{quoted(character.name.full)} has a score that is not known here."
            key.doubt(UNREAD, summary, "It is read as common.", matrix.features[feature].place)
        return (None, {}) if NOT_SCOPED in scores else (frozenset(weights), state_chances(weights))

    absent = ABSENT * len(matrix.entities)
    return map(cell, zip(*(matrix.scores.get(s, absent) for s in character.states), strict=True))


def _numbers(matrix: Matrix, feature: str, character: Character, key: Key) -> list[_Scored]:
    """The cell of each entity. Lucid has no type for counts, so they are told by their values."""
    column = [_ranges(matrix.measures.get(feature, {}).get(name, [])) for name in matrix.entities]
    cells = [cell for cell, _ in column if isinstance(cell, tuple)]
    whole = all(cut.number.is_integer() for cell in cells for span in cell for cut in span)
    if any(map(is_exact, cells)):
        character.whole = whole and not is_unit(character.unit or "count")
        if not character.whole:
            key.tally["Measurements without a range, widened by 10%"] += sum(map(is_exact, cells))
            return list(map(_widened, column))
    return column


def _widened(scored: _Scored) -> _Scored:
    """A flora's "about 5 mm" is scored as 5, and no specimen measures exactly that."""
    cell, _ = scored
    if not (isinstance(cell, tuple) and is_exact(cell)):
        return scored
    ends = (sorted(float(f"{span.start.number * by:.12g}") for by in (0.9, 1.1)) for span in cell)
    return union(Interval.between(*each) for each in ends), {}


def _ranges(measures: list[Measure]) -> _Scored:
    weights: dict[Interval, float] = {}
    for score, span in (each for each in measures if each[0] != ABSENT):
        if span is None or score == NOT_SCOPED:
            return None, {}
        weights[span] = max(WEIGHTS.get(score, 1), weights.get(span, 0))
    return union(weights), range_chances(weights)


def _taxa(
    matrix: Matrix, descriptions: dict[str, Description], media: Media, key: Key
) -> Iterator[Taxon]:
    """The leaves of the tree. A name such as "alba" is nothing without its parent's."""
    entities = matrix.entities
    parents = {name: each.parent for name, each in entities.items() if each.parent in entities}
    higher, uses = set(parents.values()), Counter(each.name for each in entities.values())
    key.tally["Entities that only group others, skipped"] += len(higher)
    for name, entity in entities.items():
        if name not in higher:
            label, repeated = entity.name or name, uses[entity.name] > 1
            for above in ancestors(name, parents, key):
                if repeated or not (label[0].isupper() or label.startswith(entities[above].name)):
                    label, repeated = f"{entities[above].name} {label}".strip(), False
            taxon = Taxon(Name(label, label), [descriptions[name]])
            taxon.link = media.link(a.address for a in entity.attachments if not a.is_picture)
            for each in (a for a in entity.attachments if a.is_picture):
                taxon.images += media.picture(each.address, each.caption, each.credit)
            yield taxon
