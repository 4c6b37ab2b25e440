"""Signs: how likely each answer is when a class is the true one."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from consult.knowledge.intervals import NUMBER
from consult.knowledge.questions import members

CHANCE_WORDS = {
    "always": 1.0,
    "usually": 0.9,
    "often": 0.6,
    "sometimes": 0.3,
    "rarely": 0.05,
    "never": 0.0,
}
_CHANCE = re.compile(rf"({NUMBER})\s*(%?)")
_ROUNDING = 1e-9


class Sign(NamedTuple):
    """The chance of one answer; or, for a number, of the intervals in a range."""

    answers: int
    chance: float


Signs = Mapping[int, tuple[Sign, ...]]
"""By question index. The signs of one question have no answer in common."""


def read_chance(text: str) -> float | None:
    """The meaning of `0.9`, `90%` or `usually`; None for any other text."""
    if not (found := _CHANCE.fullmatch(text := text.strip().lower())):
        return CHANCE_WORDS.get(text)
    chance = float(found[1]) / (100 if found[2] else 1)
    return chance if 0 <= chance <= 1 else None


def with_the_rest(signs: Sequence[Sign], any_answer: int) -> list[Sign]:
    """The signs, and one more for the answers that they do not list, if there are any."""
    unlisted = any_answer & ~sum(sign.answers for sign in signs)
    rest = 1 - sum(sign.chance for sign in signs)
    return [*signs, *[Sign(unlisted, rest if rest > _ROUNDING else 0)] * bool(unlisted)]


def answer_weights(signs: Sequence[Sign], frequencies: Sequence[float]) -> list[float]:
    """The chance of each answer. The answers of one sign share it by their frequencies."""
    weights = [0.0] * len(frequencies)
    for answers, chance in with_the_rest(signs, (1 << len(frequencies)) - 1):
        total = sum(frequencies[answer] for answer in members(answers))
        for answer in members(answers):
            weights[answer] = chance * frequencies[answer] / total
    return weights
