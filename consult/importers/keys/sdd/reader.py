"""An SDD file as a document."""

import re
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from consult.importers.imported import Imported
from consult.importers.keys.document import import_key
from consult.importers.keys.model import Key, Name, Taxon
from consult.importers.keys.sdd.characters import read_characters, read_dependencies
from consult.importers.keys.sdd.descriptions import DescriptionReader
from consult.importers.keys.sdd.text import best_text, detail_of, label_of
from consult.importers.xml_reader import Element, choose, read_xml

_DESCRIPTIONS = "CodedDescriptions/CodedDescription"


def read_sdd(path: Path, name: str | None = None, encoding: str | None = None) -> Imported:
    """The file's one data set that has coded descriptions, or the one of that name."""
    root, guesses = read_xml(path, encoding)
    dataset = _dataset(root, name)
    language = dataset.get("lang")
    key = Key(path, label_of(dataset, language) or None, _introduction(dataset, language))
    read_characters(dataset, language, key)
    read_dependencies(dataset, key)
    descriptions = dataset.all(_DESCRIPTIONS)
    key.check_size(len(descriptions))
    _read_taxa(dataset, language, key)
    _read_ratings(dataset, key)
    size = f"{len(descriptions):,} descriptions by {len(dataset.all('Characters/*')):,} characters"
    key.notes.append(f"Read as SDD{f', in the language {language}' * bool(language)}: {size}.")
    key.notes += guesses
    key.tally["Other data sets skipped"] += len(root.all("Dataset")) - 1
    key.tally["Branching keys skipped"] += len(dataset.all("IdentificationKeys/*"))
    modifiers = dataset.all(f"{_DESCRIPTIONS}/SummaryData/*/State/Modifier")
    key.tally['Modifiers such as "rarely" dropped, and their states kept'] += len(modifiers)
    return import_key(key)


def _dataset(root: Element, name: str | None) -> Element:
    if root.name != "Datasets":
        raise root.error(f"this is not SDD: it begins with <{root.name}>, not <Datasets>.")
    coded = [dataset for dataset in root.all("Dataset") if dataset.all(_DESCRIPTIONS)]
    if not coded:
        only = ", only branching keys" if root.all("Dataset/IdentificationKeys/*") else ""
        raise root.error(f"it has no coded descriptions{only}. Export the matrix as SDD 1.1.")
    named = [(label_of(dataset, dataset.get("lang")), dataset) for dataset in coded]
    return choose(named, name, "data set", "--dataset")


def _introduction(dataset: Element, language: str) -> str | None:
    """The rights statements stay with the key, wherever it is imported to."""
    rights = [best_text(each.all("Label"), language) for each in dataset.all("IPRStatements/*")]
    return "\n\n".join(filter(None, [detail_of(dataset, language), *rights])) or None


def _read_taxa(dataset: Element, language: str, key: Key) -> None:
    reader = DescriptionReader(dataset, key)
    names = {name.get("id"): name for name in dataset.all("TaxonNames/TaxonName")}
    for coded in dataset.all(_DESCRIPTIONS):
        links = [link.get("ref") for link in coded.all("Scope/TaxonName")]
        sources = [coded, *(names[link] for link in links if link in names)]
        label = next(filter(None, (label_of(each, language) for each in sources)), coded.get("id"))
        detail = next(filter(None, (detail_of(each, language) for each in sources)), None)
        key.taxa.append(Taxon(Name(label, label), [reader.read(coded)], detail))


def _read_ratings(dataset: Element, key: Key) -> None:
    """A rating of convenience may stand on a character or in its cells: their mean counts."""
    rated = [(each.get("id"), each) for each in dataset.all("Characters/*")]
    rated += [(each.get("ref"), each) for each in dataset.all(f"{_DESCRIPTIONS}/SummaryData/*")]
    ratings = defaultdict(list)
    for name, element in rated:
        for rating in element.all("Ratings/Rating"):
            found = re.fullmatch("Rating([1-5])of5", rating.get("rating"))
            if found and rating.get("context") == "ObservationConvenience":
                ratings[name].append(int(found[1]))
    for name in ratings.keys() & key.characters.keys():
        key.characters[name].cost = round(2 ** (3 - fmean(ratings[name])), 2)
