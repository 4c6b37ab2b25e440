"""Answers that say how often they hold: "rarely pink", and "pink (rarely)"."""

import re

from consult.importers.tables.words import NO, QUALIFIERS, YES, fold

QUALIFIER = rf"(?:very |more )?(?:{'|'.join(sorted(QUALIFIERS))})"

_QUALIFIED = re.compile(rf"(?i){QUALIFIER} (?:also )?(.+)|(.+) \({QUALIFIER}\)")


def unqualified(part: str) -> str:
    found = _QUALIFIED.fullmatch(part)
    return found[1] or found[2] if found else part


def plain_answers(cells: dict[str, list[str]]) -> dict[str, list[str]]:
    """The cells less their qualifiers. "usually white" alone does not rule out the other answers.

    In a column of "rarely seen" and "often seen" the words are the answers, and stay.
    """
    parts = {part for each in cells.values() for part in each}
    qualified = {part: bare for part in parts if (bare := unqualified(part)) != part}
    if not qualified:
        return cells
    alone = {fold(each[0]) for each in cells.values() if len(each) == 1}
    known = {fold(part) for part in parts} | YES | NO
    bare_answers = [fold(bare) for bare in {fold(p): b for p, b in qualified.items()}.values()]
    are_answers = {
        part
        for part, bare in qualified.items()
        if fold(bare) not in known and fold(part) in alone and bare_answers.count(fold(bare)) > 1
    }
    plain = {part: bare for part, bare in qualified.items() if part not in are_answers}
    return {
        text: [plain.get(part, part) for part in each]
        + ["?"] * (len(each) == 1 and each[0] in plain)
        for text, each in cells.items()
    }
