"""The features of a Lucid key as characters, with their groups and dependencies."""

import re
from collections import Counter, defaultdict

from consult.importers.keys.lucid.matrix import Item, Matrix
from consult.importers.keys.media import Media
from consult.importers.keys.model import LAST_RESORT, Character, Key, Name, Need
from consult.importers.keys.text import named
from consult.importers.keys.trees import ancestors
from consult.knowledge.schema import ImageEntry
from consult.knowledge.units import is_unit


def read_features(matrix: Matrix, media: Media, key: Key) -> None:
    """Add the features that can be asked to the key."""
    features = matrix.features
    parents = {name: each.parent for name, each in features.items() if each.parent in features}
    children = Counter(parents.values())
    lines = {name: ancestors(name, parents, key)[::-1] for name in features}
    states = defaultdict(list)
    for name, item in matrix.states.items():
        if item.parent not in features:
            raise item.place.error("this state belongs to no feature. Export the key again.")
        states[item.parent].append(name)
    places = {name: place for place, name in enumerate(features)}
    for name in sorted(features, key=lambda last: [places[n] for n in (*lines[last], last)]):
        feature = features[name]
        if states[name] or feature.numeric:
            wrapped = feature.numeric and children[feature.parent] == 1
            character = _character(feature, [features[n] for n in lines[name]], wrapped, media)
            key.characters[name] = character
            for state in states[name]:
                character.states[state] = named(matrix.states[state].name or state)
                character.explain(state, *_explanation([matrix.states[state]], media))
        elif not children[name]:
            key.tally["Features without states skipped"] += 1
    _group_by_subsets(matrix, key)
    _read_dependencies(matrix, lines, key)


def _character(feature: Item, above: list[Item], wrapped: bool, media: Media) -> Character:
    """A number is often `wrapped`: alone in a group that names it, as in "Pod width" > "mm"."""
    owners = [above.pop(), feature] if wrapped and above else [feature]
    headings = tuple(filter(None, (each.name for each in above)))
    unit = feature.unit or (_unit_in(feature.name) if feature.numeric else "")
    name = _name(owners[0].name, headings)
    says_more = feature.name not in ("", unit) and not (unit and " " in owners[0].name)
    if len(owners) > 1 and says_more:
        name = Name(name.brief, f"{name.full} ({feature.name})")
    cost = min(round(1 / feature.weight, 2), LAST_RESORT) if feature.weight > 0 else LAST_RESORT
    character = Character(name, unit=unit or None, cost=cost, headings=headings)
    character.help, character.images = _explanation(owners, media)
    character.ask_last = not feature.in_best
    return character


def _name(own: str, headings: tuple[str, ...]) -> Name:
    """As in "Culm: Height". A heading that the name repeats is left out."""
    words = {word.removesuffix("s") for word in re.findall(r"\w+", own.casefold())}
    needed = [each for each in headings if each.casefold().removesuffix("s") not in words]
    brief = " ".join([*needed[-1:], own]) if len(words) < 2 else own
    return Name(brief, ": ".join(filter(None, [*needed, own])))


def _unit_in(name: str) -> str:
    """As in "mm long" and "Length (mm)". A lone letter or "in" may be an ordinary word."""
    found = re.findall(r"^(?:m\b|[^\s(]{2,})|(?<=\()[^()]+(?=\))", name)
    words = (word if len(word) < 4 else word.lower() for word in found if word != "in")
    return next(filter(is_unit, words), "")


def _explanation(owners: list[Item], media: Media) -> tuple[str | None, list[ImageEntry]]:
    """The addresses of its pages, as help, and its pictures."""
    lines, pictures = [], []
    for address, is_picture, caption, credit in (a for each in owners for a in each.attachments):
        if is_picture:
            pictures += media.picture(address, caption, credit)
        elif link := media.link([address]):
            lines.append(f"{caption}: {link}" if caption else link)
    return "\n".join(dict.fromkeys(lines)) or None, pictures


def _group_by_subsets(matrix: Matrix, key: Key) -> None:
    """In a flat tree, a subset of neighbouring features is a part of the specimen."""
    used = 0
    if not any(character.headings for character in key.characters.values()):
        for name, members in sorted(matrix.subsets, key=lambda subset: len(subset[1])):
            inside = [each for feature, each in key.characters.items() if feature in members]
            places = [n for n, feature in enumerate(key.characters) if feature in members]
            together = places and 4 * (places[-1] - places[0] + 1) <= 5 * len(places)
            part = together and 2 * len(inside) <= len(key.characters)
            if part and name and not any(character.headings for character in inside):
                used += 1
                for character in inside:
                    character.headings = (name,)
    key.tally["Subsets of features that are no group, skipped"] += len(matrix.subsets) - used


def _read_dependencies(matrix: Matrix, lines: dict[str, list[str]], key: Key) -> None:
    """A dependency on a group holds for all that is under it."""
    under = defaultdict(list)
    for name in key.characters:
        for target in (name, *lines[name]):
            under[target].append(name)
    for pairs, hides in ((matrix.hiding, True), (matrix.unfolding, False)):
        for target, need in _by_target(pairs, matrix).items():
            rest = [{c: frozenset(key.characters[c].states) - need[c]} for c in need]
            for name in under[target]:
                for each in rest if hides else [need]:
                    key.add_need(name, each)


def _by_target(pairs: list[tuple[str, str]], matrix: Matrix) -> dict[str, Need]:
    grouped: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for state, target in pairs:
        grouped[target][matrix.states[state].parent].add(state)
    return {t: {c: frozenset(states) for c, states in need.items()} for t, need in grouped.items()}
