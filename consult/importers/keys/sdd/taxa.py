"""The taxa of a data set: its coded descriptions, less those of the taxa above others."""

from collections import defaultdict
from collections.abc import Iterator

from consult.errors import quoted
from consult.importers.cells import Cell, shared, union
from consult.importers.keys.model import UNREAD, Description, Key, Name, Taxon
from consult.importers.keys.sdd.descriptions import DescriptionReader
from consult.importers.keys.sdd.text import Illustrations, Texts
from consult.importers.keys.trees import ancestors
from consult.importers.xml_reader import Element

DESCRIPTIONS = "CodedDescriptions/CodedDescription"


def read_taxa(dataset: Element, texts: Texts, media: Illustrations, key: Key) -> None:
    """Add the taxa to the key. Each inherits what the taxa above it have, and it leaves out."""
    parents = _parents(dataset)
    entries = list(_entries(dataset, texts, media, key))
    key.check_size(len(entries))
    lines = {name: ancestors(name, parents, key) for name, _, _ in entries}
    higher = {above for line in lines.values() for above in line}
    descriptions: dict[str, list[Description]] = defaultdict(list)
    members: dict[str, list[Description]] = defaultdict(list)
    for name, taxon, _ in entries:
        descriptions[name] += taxon.descriptions
    common = {name: _covering(descriptions[name]) for name in higher}
    for name, taxon, _ in entries:
        if name not in higher:
            key.taxa.append(taxon)
            for above in lines[name]:
                taxon.descriptions[0].inherit(common[above])
                members[above] += taxon.descriptions
    for name, taxon, element in entries:
        if name in higher and taxon.descriptions[0].cells:
            key.tally["Higher taxa in the hierarchy, whose members inherit their data"] += 1
            _check_members(taxon, _covering(members[name]), element, key)


def _entries(
    dataset: Element, texts: Texts, media: Illustrations, key: Key
) -> Iterator[tuple[str, Taxon, Element]]:
    """Each description, then each name that has none. They are led by the id of their name."""

    def taxon(sources: list[Element], description: Description) -> Taxon:
        label = next(filter(None, map(texts.label, sources)), sources[0].get("id"))
        detail = next(filter(None, map(texts.detail, sources)), None)
        link, images = media.link(*sources), media.pictures(*sources)
        return Taxon(Name(label, label), [description], detail, link=link, images=images)

    reader = DescriptionReader(dataset, texts, key)
    names = {name.get("id"): name for name in dataset.all("TaxonNames/TaxonName")}
    by_label = {texts.label(name): ref for ref, name in names.items()}
    used = {each.get("ref") for each in dataset.all("TaxonHierarchies/*/Nodes/Node/Synonyms/*")}
    for coded in dataset.all(DESCRIPTIONS):
        links = [ref for each in coded.all("Scope/TaxonName") if (ref := each.get("ref")) in names]
        refs = links or [by_label.get(texts.label(coded), "")]
        used.update(refs)
        yield refs[0], taxon([coded, *(names[ref] for ref in links)], reader.read(coded)), coded
    used |= {each.get("ref") for each in dataset.all("Scope/TaxonName")}
    for ref in (ref for ref in names if ref not in used):
        yield ref, taxon([names[ref]], Description()), names[ref]


def _parents(dataset: Element) -> dict[str, str]:
    """Of the names, by id. The first hierarchy that gives a name a parent counts."""
    parents: dict[str, str] = {}
    for hierarchy in dataset.all("TaxonHierarchies/TaxonHierarchy"):
        nodes = hierarchy.all("Nodes/Node")
        # A node without a name stands for itself.
        names = {n.get("id"): n.get("ref", "TaxonName") or f"#{n.line}:{n.column}" for n in nodes}
        for node in nodes if hierarchy.text_at("TaxonHierarchyType") != "SubsetFilter" else ():
            name = node.get("ref", "TaxonName") or names[node.get("id")]
            if (above := node.get("ref", "Parent")) and names.get(above, name) != name:
                parents.setdefault(name, names[above])
    return parents


def _covering(descriptions: list[Description]) -> Description:
    """The description that allows whatever any of these does."""
    cells: dict[str, Cell | None] = {}
    for name in descriptions[0].cells if descriptions else ():
        parts = [each.cells.get(name) for each in descriptions]
        states = frozenset(s for part in parts if isinstance(part, frozenset) for s in part)
        numbers = union(i for part in parts if isinstance(part, tuple) for i in part)
        cells[name] = (states or numbers) if all(parts) else None
    return Description(cells)


def _check_members(taxon: Taxon, members: Description, place: Element, key: Key) -> None:
    """A species above its only described variety has specimens that no class would fit."""
    for name, cell in taxon.descriptions[0].cells.items():
        if cell and (allowed := members.cells.get(name)) and shared(cell, allowed) != cell:
            summary = (
                f"{quoted(taxon.name.full)} is no verdict, being above others in the hierarchy, "
                f"but it allows more than they do for {quoted(key.characters[name].name.full)}."
            )
            key.doubt(UNREAD, summary, "Describe its other members too.", place)
            return
