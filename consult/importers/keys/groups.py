"""One group for each character, from the headings above it or from how its name begins.

A group is for skipping: it should be a part that a specimen may lack, such as its flowers.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import groupby, takewhile

from consult.importers.keys.ids import make_ids
from consult.importers.keys.model import Character, Headings, Name
from consult.knowledge.schema import GroupEntry

_AFTERTHOUGHT = re.compile(r"[,(&/:;]| (?:and|or) | (?:character|feature|characteristic)s?$", re.I)
_QUESTION_WORDS = {"are", "does", "has", "how", "the", "what", "where", "whether", "which"}


def make_groups(
    characters: Mapping[str, Character],
) -> tuple[dict[str, GroupEntry], dict[str, str]]:
    """The groups by id, and the group of each character that has one."""
    headed = {name: each.headings for name, each in characters.items() if each.headings}
    chosen = _at_best_level(headed, len(characters)) if headed else _by_first_word(characters)
    paths = list(dict.fromkeys(chosen[name] for name in characters if name in chosen))
    names = [Name(_AFTERTHOUGHT.split(path[-1])[0], " ".join(path)) for path in paths]
    ids = dict(zip(paths, make_ids(names, "group"), strict=True))
    groups = {ids[path]: GroupEntry(label=": ".join(path)) for path in paths}
    return groups, {name: ids[path] for name, path in chosen.items()}


def _at_best_level(headed: dict[str, Headings], total: int) -> dict[str, Headings]:
    """The top level, except that a heading over most of the key gives way to those under it."""
    chosen: dict[str, Headings] = {}
    while headed:
        members = defaultdict(list)
        for name, headings in headed.items():
            members[headings[0]].append(name)
            chosen[name] = headings[:1]
        largest = max(members.values(), key=len)
        below = {name: headed[name][1:] for name in largest if headed[name][1:]}
        if len(largest) == total:
            chosen.clear()  # A group of everything is no part.
        elif 2 * len(largest) <= total or 2 * len(below) <= len(largest):
            break
        headed = below
    return chosen


def _by_first_word(characters: Mapping[str, Character]) -> dict[str, Headings]:
    """Neighbours that begin alike, as "Pod width" and "Pod hairs" do, are about one part."""
    words = {name: re.findall(r"[^\W\d_]+", each.name.brief) for name, each in characters.items()}
    stems = {name: "".join(each[:1]).lower().removesuffix("s") for name, each in words.items()}
    parts = set()
    for stem, neighbours in groupby(characters, stems.__getitem__):
        run = [words[name] for name in neighbours]
        if len(run) > 1 and len(stem) > 2 and _names_a_part(run):
            parts.add(stem)
    members = [name for name in characters if stems[name] in parts]
    if len(parts) < 2 or 2 * len(members) < len(characters):
        return {}  # The key does not name its characters in that way.
    leads: dict[str, list[str]] = {}
    for name in members:
        lead = leads.get(stems[name], words[name][:3])
        pairs = takewhile(
            lambda pair: pair[0] == pair[1], zip(lead[1:], words[name][1:], strict=False)
        )
        leads[stems[name]] = lead[:1] + [word for word, _ in pairs]
    return {name: (" ".join(leads[stems[name]]).capitalize(),) for name in members}


def _names_a_part(run: list[list[str]]) -> bool:
    """In "Colour of the wings" or "Forme des ailes", a little word follows the property."""
    little = sum(len(words) > 2 and len(words[1]) <= 3 for words in run)
    return 2 * little <= len(run) and run[0][0].lower() not in _QUESTION_WORDS
