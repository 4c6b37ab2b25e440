"""LIF3, the XML that the Lucid builder exports."""

from collections.abc import Iterator
from pathlib import Path

from consult.importers.imported import Imported
from consult.importers.keys.lucid.entities import import_matrix
from consult.importers.keys.lucid.matrix import ABSENT, Attachment, Item, Matrix, by_id
from consult.importers.keys.media import Media
from consult.importers.keys.model import UNREAD, Key
from consult.importers.keys.text import paragraphs, plain
from consult.importers.xml_reader import Element, read_xml

_KINDS = ("feature", "state", "entity")
_HARMLESS = {"filter": "Subsets skipped", "text": "Text features skipped"}
"""The kinds of container that have no bearing on a verdict."""


def read_lif3(path: Path, encoding: str | None = None) -> Imported:
    """The key's states and their scores. Its numbers and dependencies get a warning."""
    root, guesses = read_xml(path, encoding)
    about = {each.get("key"): plain(each.get("value")) for each in root.all("properties/property")}
    description = paragraphs(about.get("key_description"), about.get("key_authors"))
    key = Key(path, about.get("key_title") or None, description, notes=guesses)
    items = by_id(_items(root))
    kinds = {each.get("item_id"): each.get("item_type") for each in root.all("items/item")}
    order = _read_trees(root, items)
    features, states, entities = ({n: items[n] for n in order if kinds[n] == k} for k in _KINDS)
    matrix = Matrix(features, states, entities)
    matrix.check_size(key)
    _read_media(root, items, key)
    for container in root.all("descriptions/container"):
        if (kind := container.get("type")) == "normal":
            _read_scores(container, matrix)
        elif kind in _HARMLESS:
            key.tally[_HARMLESS[kind]] += len(container.children)
        elif container.children:
            remedy = "Deploy the key for the Lucid player, and use the .js or .json file of that."
            key.doubt(UNREAD, f'the "{kind[:40]}" scores are not read.', remedy, container)
    return import_matrix(matrix, Media(key, ["Media", ""]), key)


def _items(root: Element) -> Iterator[tuple[str, Item]]:
    for element in root.all("items/item"):
        item = Item(plain(element.get("name")), element)
        item.in_best = element.get("include_in_best") != "false"
        try:
            item.weight = min(float(element.get("score_weight") or 1), 1e6)
        except ValueError:
            raise element.error("its score_weight is no number. Write it as in 0.5.") from None
        yield element.get("item_id"), item


def _read_trees(root: Element, items: dict[str, Item]) -> list[str]:
    """Give the items their parents. Returns their ids in the order of the trees."""
    nodes = root.all("trees/tree/treenode")
    for node in nodes:
        items[_known(node, items)].parent = node.get("parent_id")
    return list(dict.fromkeys([*(node.get("item_id") for node in nodes), *items]))


def _read_media(root: Element, items: dict[str, Item], key: Key) -> None:
    for medium in root.all("media/media_item"):
        for use in medium.all("media_details"):
            if use.get("publish") != "false" and (item := items.get(use.get("item_id"))):
                texts = plain(use.get("caption")), plain(use.get("copyright"))
                is_picture = medium.get("type") == "image"
                item.attachments.append(Attachment(medium.get("path"), is_picture, *texts))
            else:
                key.tally["Pictures and pages that are not published, skipped"] += 1


def _read_scores(container: Element, matrix: Matrix) -> None:
    """The file leaves out the scores that say "absent"."""
    places = {name: place for place, name in enumerate(matrix.entities)}
    rows: dict[str, list[str]] = {}
    for scoring in container.all("scoring_item"):
        if (state := _known(scoring, matrix.states)) not in rows:
            rows[state] = list(matrix.scores.get(state, ABSENT * len(places)))
        for scored in scoring.all("scored_item"):
            score = scored.get("value")
            rows[state][places[_known(scored, matrix.entities)]] = score if len(score) == 1 else "?"
    matrix.scores |= {state: "".join(row) for state, row in rows.items()}


def _known(element: Element, items: dict[str, Item]) -> str:
    if (name := element.get("item_id")) not in items:
        raise element.error(f'there is no such item as "{name[:40]}" here. Export the key again.')
    return name
