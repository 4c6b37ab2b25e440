"""From what a program, a table or a person gives, to an answer."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache, reduce
from numbers import Integral, Rational, Real
from operator import or_

from consult.errors import ConsultError, did_you_mean, listed, quoted
from consult.knowledge.amounts import AmountError, read_interval
from consult.knowledge.intervals import Interval, parse_interval, show_number, whole_part
from consult.knowledge.questions import Question, members


class Unknown(Enum):
    UNKNOWN = "unknown"

    def __repr__(self) -> str:
        return "consult.UNKNOWN"


UNKNOWN = Unknown.UNKNOWN
"""The answer "I don't know"."""

_DONT_KNOW = {"?", "unknown", "don't know", "dont know", "i don't know"}
_SPELLINGS = {
    "yes": {"yes", "y", "true", "t", "1", "1.0"},
    "no": {"no", "n", "false", "f", "0", "0.0"},
}
_BETWEEN_NUMBERS = re.compile(r"\sor\s(?![a-z]+\s*(?:$|[|;]|or\s))|\||;(?![^\[(]*[\])])")
_SEPARATORS = (r"\|", ";", r"\sor\s", ",", r",?\sor\s|,", "/")

Guesser = Callable[[Question, str], int]
"""The mask of the answer that some other spelling stands for, or 0. It takes the place of the
usual spellings of yes and no: beside a menu, 1 means the first answer."""


@dataclass(frozen=True)
class Answer:
    """One of `values` is the truth. With no values, it is "I don't know"."""

    question: Question
    values: tuple[str, ...]
    """Answer ids, or numbers as conditions write them. `read_answer` reads them back."""
    mask: int

    def __str__(self) -> str:
        question = self.question
        if question.kind == "number" and self.values:
            return " or ".join(self.values) + (f" {question.unit}" if question.unit else "")
        return question.describe(self.mask) or "don't know"


def read_answer(question: Question, value: object, guess: Guesser | None = None) -> Answer:
    """True or False, text, a number, a collection of them for "one of these", or UNKNOWN."""
    if value is UNKNOWN or value is None:
        return Answer(question, (), 0)
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    texts = [_as_text(item) for item in items]
    if len(texts) == 1 and fold(texts[0]) in _DONT_KNOW and not _named(question, texts[0]):
        return Answer(question, (), 0)
    mask = 0
    if question.kind == "number":
        parts = [part for text in texts for part in _BETWEEN_NUMBERS.split(text)]
        intervals = sorted({_interval(question, part) for part in parts})
        for interval in intervals:
            mask |= question.overlapping(interval)
        return Answer(question, tuple(map(str, intervals)), mask)
    for text in texts:
        mask |= _choices(question, text, guess)
    return Answer(question, tuple(question.answers[number] for number in members(mask)), mask)


def accepted(question: Question) -> str:
    """What the question takes as an answer, as words to follow "Give"."""
    if question.kind == "yes/no":
        return "yes or no"
    if question.kind == "choice":
        return f"one of: {listed(question.answers)}"
    low, high = question.intervals[0].start.number, question.intervals[-1].end.number
    words = ["a whole number" if question.whole else "a number"]
    words += [f"from {show_number(low)}"] * (low > -float("inf"))
    words += [f"up to {show_number(high)}"] * (high < float("inf"))
    return " ".join(words) + (f", in {question.unit}" if question.unit else "")


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    try:
        # As it prints: a 32-bit 12.4 is 12.3999996 as a float, on the wrong side of a threshold.
        if isinstance(value, Real) and not isinstance(value, Integral):
            return show_number(float(value if isinstance(value, Rational) else str(value)))
        return str(value)
    except (ValueError, OverflowError):
        raise ConsultError("that number is too large to be an answer.") from None


def fold(text: str) -> str:
    """The text less its letter case and its spacing, for comparing."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def _choices(question: Question, text: str, guess: Guesser | None) -> int:
    if mask := named_answers(question, text, guess):
        return mask
    hint = did_you_mean(text, question.answers) or f" Give {accepted(question)}."
    raise ConsultError(f'"{text}" is not an answer to "{question.id}".{hint}')


def named_answers(question: Question, text: str, guess: Guesser | None = None) -> int:
    """Their mask, or 0. A whole name comes first, since names may hold commas and "or"."""
    synonyms = guess is None
    if mask := _named(question, text, synonyms):
        return mask
    splits = [[text], *(re.split(separator, text) for separator in _SEPARATORS)]
    for guesser in (None, guess) if guess else (None,):
        for parts in splits:
            masks = [
                _named(question, part, synonyms)
                or (guesser(question, part.strip()) if guesser else 0)
                for part in parts
            ]
            if all(masks):
                return reduce(or_, masks)
    return 0


def _named(question: Question, text: str, synonyms: bool = True) -> int:
    if question.kind == "number":
        return 0
    return (
        question.masks.get(text.strip())
        or question.masks.get(text)
        or _spellings(question, synonyms).get(fold(text), 0)
    )


@lru_cache(maxsize=1024)
def _spellings(question: Question, synonyms: bool) -> dict[str, int]:
    """Other ways to write each answer. A spelling that two answers share stands for neither."""
    spellings: dict[str, int] = {}
    for spell in (
        _synonyms if synonyms else lambda answer: set(),
        lambda answer: {fold(question.labels[answer])},
        lambda answer: {fold(answer)},
    ):
        level: dict[str, int] = {}
        for answer, mask in question.masks.items():
            for spelling in spell(answer):
                level[spelling] = 0 if spelling in level else mask
        spellings |= level
    return spellings


def _synonyms(answer: str) -> set[str]:
    word = {"true": "yes", "false": "no"}.get(fold(answer), fold(answer))
    return _SPELLINGS.get(word, set())


def _interval(question: Question, text: str) -> Interval:
    try:
        interval = read_interval(text, question.unit) or parse_interval(fold(text))
    except AmountError as error:
        raise ConsultError(str(error)) from None
    if interval and question.whole:
        interval = whole_part(interval)
    if not interval or interval.start >= interval.end or not question.overlapping(interval):
        message = f'{quoted(text.strip())} is not an answer to "{question.id}".'
        raise ConsultError(f"{message} Give {accepted(question)}.")
    return interval
