"""Answers that say how often they hold: "rarely pink", "pink (rarely)", and "usually" for yes."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import Self, TypeVar

from consult.importers.tables.words import CERTAINTIES, NO, QUALIFIERS, YES, fold
from consult.knowledge.signs import CHANCE_WORDS, read_chance

QUALIFIER = rf"(?:very |more )?(?:{'|'.join(sorted(QUALIFIERS))})"

_QUALIFIED = re.compile(rf"(?i)({QUALIFIER}) (?:also )?(.+)|(.+) \(({QUALIFIER})\)")
_ALONE = re.compile(rf"(?:yes\W+)?({QUALIFIER})(?: yes|( not?))?(?: \(\D*\))?\.?")
_LEAST_SHARE = CHANCE_WORDS["sometimes"]
"""Of the plain answers in a cell, whatever the qualified ones leave."""

_Answer = TypeVar("_Answer")


class Qualified(str):
    """An answer, with the chance that the words around it gave it."""

    chance: float

    @classmethod
    def of(cls, answer: str, chance: float) -> Self:
        qualified = cls(answer)
        qualified.chance = chance
        return qualified


def unqualified(part: str) -> str:
    found = _QUALIFIED.fullmatch(part)
    if not found:
        return part
    return Qualified.of(found[2] or found[3], _chance(found[1] or found[4]))


def _chance(qualifier: str) -> float:
    """The pattern also takes the dotless i for an i, which no word of the list has."""
    word = fold(qualifier).removeprefix("very ").removeprefix("more ")
    return CHANCE_WORDS[QUALIFIERS.get(word, "sometimes")]


def stated_chance(text: str) -> float | None:
    """That of yes, in a cell which has nothing but a word such as "usually", or a percentage."""
    if text.endswith("%"):
        return read_chance(text.replace(",", "."))
    if found := _ALONE.fullmatch(word := fold(text)):
        return round(1 - _chance(found[1]), 2) if found[2] else _chance(found[1])
    return CHANCE_WORDS.get(CERTAINTIES.get(word, word))


def as_yes_or_no(chance: float) -> list[str]:
    """The parts of a cell that gives yes this chance."""
    return {0.0: ["no"], 1.0: ["yes"]}.get(chance) or [Qualified.of("yes", chance), "?"]


def plain_answers(cells: dict[str, list[str]]) -> dict[str, list[str]]:
    """The cells less their qualifiers. "usually white" alone does not rule out the other answers.

    In a column of "rarely seen" and "often seen" the words are the answers, and stay.
    """
    parts = {part for each in cells.values() for part in each}
    qualified = {part: bare for part in parts if (bare := unqualified(part)) != part}
    if not qualified:
        return cells
    alone = {fold(each[0]) for each in cells.values() if len(each) == 1}
    among_others = (qualified.get(p, p) for each in cells.values() if each[1:] for p in each)
    known = {fold(part) for part in (*parts, *among_others)} | YES | NO
    bare_answers = [fold(bare) for bare in {fold(p): b for p, b in qualified.items()}.values()]
    are_answers = {
        part
        for part, bare in qualified.items()
        if fold(bare) not in known and fold(part) in alone and bare_answers.count(fold(bare)) > 1
    }
    plain = {part: bare for part, bare in qualified.items() if part not in are_answers}
    return {
        text: [plain.get(part, part) for part in each] + ["?"] * _is_open(each, plain)
        for text, each in cells.items()
    }


def _is_open(parts: Sequence[str], qualified: Container[str]) -> bool:
    """Whether one qualifier governs the whole cell, as in "usually red or orange"."""
    only_first = [part in qualified for part in parts] == [True] + [False] * (len(parts) - 1)
    return only_first and not (parts[1:] and parts[0].endswith(")"))


def chances_in(
    cells: Mapping[str, Sequence[str]], answers: Mapping[str, _Answer]
) -> dict[str, dict[_Answer, float]]:
    """For each cell that has a qualifier, the chances of the answers that it names."""
    found = {}
    for text, parts in cells.items():
        if any(isinstance(part, Qualified) and part in answers for part in parts):
            if len(parts) == 2 and parts[1] == "?" and isinstance(parts[0], Qualified):
                found[text] = {answers[parts[0]]: parts[0].chance}
            elif all(part in answers for part in parts):
                found[text] = _shares(parts, answers)
    return found


def _shares(parts: Iterable[str], answers: Mapping[str, _Answer]) -> dict[_Answer, float]:
    """They add up to 1: in "white or cream, rarely pink", the first two share what pink leaves."""
    weights = {answers[part]: part.chance for part in parts if isinstance(part, Qualified)}
    plain = dict.fromkeys(answers[part] for part in parts if answers[part] not in weights)
    rest = max(1 - sum(weights.values()), _LEAST_SHARE)
    weights = {answer: rest / len(plain) for answer in plain} | weights
    total = sum(weights.values())
    return {answer: float(f"{weight / total:.3g}") for answer, weight in weights.items()}
