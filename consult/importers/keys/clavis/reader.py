"""A Clavis file as a document."""

from collections.abc import Iterator
from pathlib import Path

from consult.errors import quoted
from consult.importers.imported import Imported
from consult.importers.keys.clavis import records
from consult.importers.keys.clavis.premises import parse_premise
from consult.importers.keys.clavis.statements import LACKING, Statements
from consult.importers.keys.clavis.text import Texts
from consult.importers.keys.document import import_key
from consult.importers.keys.json_reader import Spot, read_json
from consult.importers.keys.model import UNREAD, Character, Description, Key, Name, Taxon
from consult.importers.keys.text import language_note, named, paragraphs
from consult.importers.keys.trees import MAX_LEVELS

_SEXES = str.maketrans({"♂": "male", "♀": "female"})
_RECENT = 20
"""So many earlier forms are searched for one with the same description."""

_Line = tuple[records.Taxon, ...]
"""A taxon, after all those above it."""


def read_clavis(path: Path, encoding: str | None = None, language: str | None = None) -> Imported:
    """The key in this language, or else in its first."""
    file, top, guesses = read_json(path, encoding, records.File)
    key = Key(path, needs_only_hide=True)
    texts = Texts(file, language, key)
    key.title = texts.text(file.title) or None
    key.description = paragraphs(texts.help(file), texts.credit(file.creator, file.license))
    _read_characters(file, texts, key)
    _read_premises(file, top, key)
    lines = list(_lines(file.taxa, (), top.at("taxa")))
    key.check_size(len(lines))
    statements = Statements(file, {line[-1].id for line in lines}, top, key)
    _read_taxa(lines, statements, texts, key)
    size = f"{len(key.taxa):,} taxa by {len(key.characters):,} characters"
    key.notes += [
        f"Read as Clavis{language_note(texts.language, texts.offered)}: {size}.",
        *guesses,
    ]
    return import_key(key, offer_sparse=False)


def _read_characters(file: records.File, texts: Texts, key: Key) -> None:
    """What a character requires, such as a microscope, is its group."""
    requirements = {each.id: each for each in file.user_requirements}
    for record in file.characters:
        if not (record.states or record.type == "numerical"):
            key.tally["Characters without states skipped"] += 1
            continue
        key.tally["Characters that repeat an id, merged"] += record.id in key.characters
        needed = requirements.get(record.user_requirement, records.Requirement())
        character = key.characters.setdefault(record.id, Character(named(texts.text(record.title))))
        character.help = paragraphs(texts.help(record), texts.text(needed.warning))
        character.images, character.unit = texts.pictures(record), texts.text(record.unit) or None
        character.headings = tuple(filter(None, [texts.text(needed.title)]))
        character.whole = record.step_size >= 1 and record.step_size.is_integer()
        for number, state in enumerate(record.states, start=1):
            character.states[state.id] = named(texts.text(state.title) or f"Picture {number}")
            character.explain(state.id, texts.help(state), texts.pictures(state))
    for character in key.characters.values():
        if len(character.states) == 1:
            ((only, name),) = character.states.items()
            character.name = Name(character.name.brief, f"{character.name.full}: {name.full}")
            character.states = {only: named("yes"), LACKING: named("no")}


def _read_premises(file: records.File, top: Spot, key: Key) -> None:
    owners = {state: name for name, each in key.characters.items() for state in each.states}
    for index, record in enumerate(file.characters):
        if record.logical_premise and record.id in key.characters:
            try:
                for need in parse_premise(record.logical_premise, owners, key):
                    key.add_need(record.id, need)
            except ValueError:
                summary = (
                    f"the premise of {quoted(key.characters[record.id].name.full)} is not read."
                )
                remedy = "It is asked in any case. Use only ids of states, !, &&, || and brackets."
                key.doubt(UNREAD, summary, remedy, top.at("characters", index, "logicalPremise"))


def _lines(taxa: list[records.Taxon], above: _Line, place: Spot) -> Iterator[_Line]:
    """Every taxon, each before its children."""
    if taxa and len(above) >= MAX_LEVELS:
        raise place.error(f"the taxa are over {MAX_LEVELS} levels deep. Flatten them.")
    for index, taxon in enumerate(taxa):
        yield (*above, taxon)
        yield from _lines(taxon.children, (*above, taxon), place.at(index, "children"))


def _read_taxa(lines: list[_Line], statements: Statements, texts: Texts, key: Key) -> None:
    """A result is an end point, or else a leaf. The leaves under an end point are its forms."""
    last = None
    for line in (line for line in lines if not line[-1].children):
        depth = next((n for n, each in enumerate(line, 1) if each.is_end_point), len(line))
        if line[depth - 1] is not last:
            last = line[depth - 1]
            key.taxa.append(_taxon(line[:depth], texts))
        description = statements.describe([taxon.id for taxon in line])
        forms = key.taxa[-1].descriptions
        if twin := next((each for each in forms[-_RECENT:] if _alike(each, description)), None):
            twin.form = None
        else:
            labels = (texts.text(each.label) or each.scientific_name for each in line[depth:])
            description.form = ", ".join(filter(None, labels)) or None
            forms.append(description)


def _alike(this: Description, that: Description) -> bool:
    return (this.cells, this.chances) == (that.cells, that.chances)


def _taxon(line: _Line, texts: Texts) -> Taxon:
    record = line[-1]
    further = texts.address(record.follow_up)
    advice = paragraphs(
        texts.description(record), further and f"A key that goes further: {further}"
    )
    name, images = _name(line, texts), texts.pictures(record)
    return Taxon(name, [], advice, link=texts.link(record), images=images)


def _name(line: _Line, texts: Texts) -> Name:
    """As in "Parus major (great tit)". A form, such as "male", takes the name of its parent."""
    record = line[-1]
    common, label = texts.text(record.vernacular_name), texts.text(record.label)
    brief = texts.text(record.scientific_name) or common or texts.text(record.placeholder_name)
    name = Name(brief, f"{brief} ({common})" if common not in ("", brief) else brief)
    if not brief and label and len(line) > 1:
        name = _name(line[:-1], texts)
    full = ", ".join(filter(None, [name.full, label])) or record.id
    return Name(f"{name.brief} {label.translate(_SEXES)}".strip() or record.id, full)
