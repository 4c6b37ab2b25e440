"""The characters of a data set, and the groups and dependencies in its character trees."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from consult.importers.keys.model import UNREAD, Character, Headings, Key, Need
from consult.importers.keys.sdd.text import Illustrations, Texts
from consult.importers.keys.sdd.units import unit_of
from consult.importers.keys.trees import ancestors
from consult.importers.xml_reader import Element


def read_characters(dataset: Element, texts: Texts, media: Illustrations, key: Key) -> None:
    """Add the characters that can be asked to the key."""
    concepts = dataset.all("DescriptiveConcepts/DescriptiveConcept/ConceptStates/StateDefinition")
    shared = {state.get("id"): state for state in concepts}
    for element in dataset.all("Characters/*"):
        states = element.all("States/*") if element.name == "CategoricalCharacter" else []
        if not (states or element.name == "QuantitativeCharacter"):
            key.tally["Text characters and others without states, skipped"] += 1
            continue
        if element.get("id") in key.characters:
            raise element.error(f'two characters have the id "{element.get("id")}". Change one.')
        character = Character(texts.name(element), help=texts.detail(element) or None)
        character.unit, character.images = unit_of(element, texts), media.pictures(element)
        key.characters[element.get("id")] = character
        for state in states:
            definition = shared.get(state.get("ref"), state)
            if (name := state.get("id") or state.get("ref")) in character.states:
                raise state.error(f'two states have the id "{name}". Change one.')
            character.states[name] = texts.name(definition)
            character.explain(name, texts.detail(definition), media.pictures(definition))


def read_headings(dataset: Element, texts: Texts, key: Key) -> None:
    """From the tree that is meant for identifying, or else the one that groups most characters."""
    concepts = {c.get("id"): texts.label(c) for c in dataset.all("DescriptiveConcepts/*")}
    offers = []
    for tree in dataset.all("CharacterTrees/CharacterTree"):
        roles = [role.text.strip() for role in tree.all("DesignedFor/Role")]
        if headings := _headings(tree, concepts, texts, key):
            offers.append((("InteractiveIdentification" in roles, len(headings)), headings))
    for name, path in max(offers, key=lambda offer: offer[0])[1].items() if offers else ():
        key.characters[name].headings = path


def _headings(
    tree: Element, concepts: dict[str, str], texts: Texts, key: Key
) -> dict[str, Headings]:
    groups = {node.get("id"): node for node in tree.all("Nodes/Node") if node.get("id")}
    parents = {name: node.get("ref", "Parent") for name, node in groups.items()}
    labels = {
        name: texts.label(node) or concepts.get(node.get("ref", "DescriptiveConcept"))
        for name, node in groups.items()
    }
    found: dict[str, Headings] = {}
    for node in tree.all("Nodes/CharNode"):
        name, parent = node.get("ref", "Character"), node.get("ref", "Parent")
        line = [parent, *ancestors(parent, parents, key)]
        if name in key.characters and (path := tuple(filter(None, map(labels.get, line[::-1])))):
            found.setdefault(name, path)
    return found


def read_dependencies(dataset: Element, key: Key) -> None:
    """Add the rules of all trees to the key. A group's rules hold for all that is under it."""
    owners = {state: name for name, each in key.characters.items() for state in each.states}
    uses = Counter(state for each in key.characters.values() for state in each.states)
    for state in dataset.all("CharacterTrees/*/Nodes/*/DependencyRules/*/State"):
        if uses[state.get("ref")] > 1:
            summary = (
                f'a dependency names the state "{state.get("ref")}", which several characters have.'
            )
            key.doubt(UNREAD, summary, "The last is taken. Give each an id of its own.", state)
    for tree in dataset.all("CharacterTrees/CharacterTree"):
        nodes = tree.all("Nodes/*")
        children = defaultdict(list)
        for node in nodes:
            for parent in node.all("Parent"):
                children[parent.get("ref")].append(node)
        for node in nodes:
            needs = list(_needs(node, owners, key))
            for name in _characters_under(node, children) if needs else ():
                for need in needs if name in key.characters else ():
                    key.add_need(name, need)


def _needs(node: Element, owners: dict[str, str], key: Key) -> Iterator[Need]:
    for owner, states in _by_owner(
        node.all("DependencyRules/InapplicableIf/State"), owners
    ).items():
        yield {owner: frozenset(key.characters[owner].states) - states}
    if need := _by_owner(node.all("DependencyRules/OnlyApplicableIf/State"), owners):
        yield need


def _by_owner(states: list[Element], owners: dict[str, str]) -> Need:
    grouped = defaultdict(set)
    for state in states:
        if (name := state.get("ref")) not in owners:
            raise state.error(f'no character has the state "{name}". Mend or remove this rule.')
        grouped[owners[name]].add(name)
    return {owner: frozenset(names) for owner, names in grouped.items()}


def _characters_under(top: Element, children: dict[str, list[Element]]) -> Iterator[str]:
    seen, waiting = {top}, [top]
    while waiting:
        node = waiting.pop()
        yield from (character.get("ref") for character in node.all("Character"))
        below = [child for child in children.get(node.get("id"), []) if child not in seen]
        seen.update(below)
        waiting += below
