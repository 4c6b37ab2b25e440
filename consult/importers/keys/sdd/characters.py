"""The characters of a data set, and the dependencies in its character trees."""

from collections import defaultdict
from collections.abc import Iterator

from consult.importers.keys.model import Character, Key, Need
from consult.importers.keys.sdd.text import best_text, detail_of, name_of
from consult.importers.xml_reader import Element

_PREFIXES = {"kilo": "k", "deci": "d", "centi": "c", "milli": "m", "micro": "μ", "nano": "n"}


def read_characters(dataset: Element, language: str, key: Key) -> None:
    """Add the characters that can be asked to the key."""
    concepts = dataset.all("DescriptiveConcepts/DescriptiveConcept/ConceptStates/StateDefinition")
    shared = {state.get("id"): state for state in concepts}
    for element in dataset.all("Characters/*"):
        character = Character(name_of(element, language), help=detail_of(element, language) or None)
        if element.name == "QuantitativeCharacter":
            character.unit = _unit(element, language)
        elif element.name == "CategoricalCharacter" and element.all("States/*"):
            _add_states(element, shared, language, character)
        else:
            key.tally["Text characters and others without states, skipped"] += 1
            continue
        if element.get("id") in key.characters:
            raise element.error(f'two characters have the id "{element.get("id")}". Change one.')
        key.characters[element.get("id")] = character


def _unit(element: Element, language: str) -> str | None:
    labels = element.all("MeasurementUnit/Label")
    short = [label for label in labels if label.get("role").startswith("Abbrev")]
    unit = best_text(short or labels, language)
    prefix = element.text_at("Default/MeasurementUnitPrefix")
    return (_PREFIXES.get(prefix, prefix) if len(unit) < 3 else prefix) + unit if unit else None


def _add_states(
    element: Element, shared: dict[str, Element], language: str, character: Character
) -> None:
    paragraphs = [character.help] if character.help else []
    for state in element.all("States/*"):
        definition = shared.get(state.get("ref"), state)
        name = state.get("id") or state.get("ref")
        if name in character.states:
            raise state.error(f'two states have the id "{name}". Change one.')
        character.states[name] = name_of(definition, language)
        if detail := detail_of(definition, language):
            paragraphs.append(f"{character.states[name].full}: {detail}")
    character.help = "\n".join(paragraphs) or None


def read_dependencies(dataset: Element, key: Key) -> None:
    """Add the rules of all trees to the key. A group's rules hold for all that is under it."""
    owners = {state: name for name, each in key.characters.items() for state in each.states}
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
