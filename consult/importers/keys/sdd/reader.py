"""An SDD file as a document."""

import re
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from consult.importers.imported import Imported
from consult.importers.keys.document import import_key
from consult.importers.keys.model import Key
from consult.importers.keys.sdd.characters import read_characters, read_dependencies, read_headings
from consult.importers.keys.sdd.taxa import DESCRIPTIONS, read_taxa
from consult.importers.keys.sdd.text import Illustrations, Texts
from consult.importers.keys.sdd.unread import report_unread
from consult.importers.keys.text import language_note, paragraphs
from consult.importers.xml_reader import Element, choose, read_xml


def read_sdd(
    path: Path, name: str | None = None, encoding: str | None = None, language: str | None = None
) -> Imported:
    """The file's one data set that has coded descriptions, or the one of that name."""
    return import_key(_read_key(path, name, encoding, language))


def _read_key(path: Path, name: str | None, encoding: str | None, language: str | None) -> Key:
    """Once this returns, the elements are freed: they are most of the memory that is needed."""
    root, guesses = read_xml(path, encoding)
    dataset = _dataset(root, name)
    texts = Texts(dataset, language)
    # The rights statements stay with the key, wherever it is imported to.
    introduction = paragraphs(texts.detail(dataset), *texts.rights(dataset))
    key = Key(path, texts.label(dataset) or None, introduction)
    media = Illustrations(dataset, texts, key)
    read_characters(dataset, texts, media, key)
    read_dependencies(dataset, key)
    read_headings(dataset, texts, key)
    descriptions = dataset.all(DESCRIPTIONS)
    key.check_size(len(descriptions))
    read_taxa(dataset, texts, media, key)
    _read_ratings(dataset, key)
    size = f"{len(descriptions):,} descriptions by {len(dataset.all('Characters/*')):,} characters"
    key.notes += [f"Read as SDD{language_note(texts.language, texts.offered)}: {size}.", *guesses]
    report_unread(root, dataset, texts, key)
    return key


def _dataset(root: Element, name: str | None) -> Element:
    if root.name != "Datasets":
        raise root.error(f"this is not SDD: it begins with <{root.name}>, not <Datasets>.")
    coded = [dataset for dataset in root.all("Dataset") if dataset.all(DESCRIPTIONS)]
    if not coded:
        only = ", only branching keys" if root.all("Dataset/IdentificationKeys/*") else ""
        raise root.error(f"it has no coded descriptions{only}. Export the matrix as SDD 1.1.")
    named = [(Texts(dataset).label(dataset), dataset) for dataset in coded]
    return choose(named, name, "data set", "--dataset")


def _read_ratings(dataset: Element, key: Key) -> None:
    """A rating of convenience may stand on a character or in its cells: their mean counts."""
    ratings = defaultdict(list)
    for path, naming in (("Characters/*", "id"), (f"{DESCRIPTIONS}/SummaryData/*", "ref")):
        for element in dataset.holding(path, "Ratings"):
            for rating in element.all("Ratings/Rating"):
                found = re.fullmatch("Rating([1-5])of5", rating.get("rating"))
                if found and rating.get("context") == "ObservationConvenience":
                    ratings[element.get(naming)].append(int(found[1]))
    for name in ratings.keys() & key.characters.keys():
        key.characters[name].cost = round(2 ** (3 - fmean(ratings[name])), 2)
