"""From what a program, a table or a person gives, to an answer."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from functools import wraps
from numbers import Integral, Rational, Real
from typing import TypeVar
from weakref import WeakKeyDictionary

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

MAX_REPLY = 2_000
"""Characters, beyond those that it takes to name all of a question's answers."""

_DONT_KNOW = re.compile(
    r"\?+|(?:unknown|skip|idk|dunno|not known|no idea|(?:i'?m |i am )?(?:not sure|unsure)"
    r"|(?:i )?(?:(?:don'?t|do not) know|(?:can'?t|cannot) (?:tell|say)))[.!?]*"
)
_APOSTROPHES = str.maketrans(dict.fromkeys("\u2018\u2019\u02bc\u00b4`", "'"))
_SPELLINGS = {
    "yes": {"yes", "y", "true", "t", "1", "1.0"},
    "no": {"no", "n", "false", "f", "0", "0.0"},
}
_BETWEEN_NUMBERS = re.compile(r"\sor\s(?![a-z]+\s*(?:$|[|;]|or\s))|\||;(?![^\[(]{0,50}[\])])")
_SEPARATORS = (r"\|", ";", r"\sor\s", ",", r",?\sor\s|,")

_Fact = TypeVar("_Fact")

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


def per_question(work: Callable[[Question], _Fact]) -> Callable[[Question], _Fact]:
    """Remembers each result for as long as its question lives, and no longer."""
    known: WeakKeyDictionary[Question, _Fact] = WeakKeyDictionary()

    @wraps(work)
    def remembered(question: Question) -> _Fact:
        if question not in known:
            known[question] = work(question)
        return known[question]

    return remembered


def read_answer(question: Question, value: object, guess: Guesser | None = None) -> Answer:
    """True or False, text, a number, a collection of them for "one of these", or UNKNOWN."""
    if value is UNKNOWN or value is None:
        return Answer(question, (), 0)
    items = value if isinstance(value, list | tuple | set | frozenset) else [value]
    _check_size(question, len(items))
    texts = [_as_text(question, item) for item in items]
    _check_size(question, sum(map(len, texts)))
    if len(texts) == 1 and _DONT_KNOW.fullmatch(fold(texts[0])) and not _named(question, texts[0]):
        return Answer(question, (), 0)
    if question.kind == "number":
        parts = dict.fromkeys(part for text in texts for part in _BETWEEN_NUMBERS.split(text))
        intervals = sorted({_interval(question, part) for part in parts})
        mask = _either(map(question.overlapping, intervals))
        return Answer(question, tuple(map(str, intervals)), mask)
    mask = _either(_choices(question, text, guess) for text in dict.fromkeys(texts))
    return Answer(question, tuple(question.answers[number] for number in members(mask)), mask)


def _check_size(question: Question, size: int) -> None:
    if size > MAX_REPLY and size > MAX_REPLY + _size_of_names(question):
        raise ConsultError(f'the reply to "{question.id}" is too long. Give {accepted(question)}.')


@per_question
def _size_of_names(question: Question) -> int:
    return sum(len(answer) + len(label) + len(" or ") for answer, label in question.labels.items())


def _either(masks: Iterable[int]) -> int:
    """Their union; or 0 as soon as one of them is."""
    union = 0
    for mask in masks:
        if not mask:
            return 0
        union |= mask
    return union


def accepted(question: Question) -> str:
    """What the question takes as an answer, as words to follow "Give"."""
    if question.kind in ("yes/no", "repair"):
        return "yes or no"
    if question.kind == "choice":
        any_text = "" if question.other_answer is None else "; or any other text"
        return f"one of: {listed(question.answers)}{any_text}"
    low, high = question.intervals[0].start.number, question.intervals[-1].end.number
    words = ["a whole number" if question.whole else "a number"]
    words += [f"from {show_number(low)}"] * (low > -float("inf"))
    words += [f"up to {show_number(high)}"] * (high < float("inf"))
    return " ".join(words) + (f", in {question.unit}" if question.unit else "")


def _as_text(question: Question, value: object) -> str:
    if isinstance(value, bool):
        word = "yes" if value else "no"
        return str(value) if question.other_answer and _named(question, str(value)) else word
    is_nan = isinstance(value, Real) and not isinstance(value, Rational) and math.isnan(value)
    if is_nan or value is None or isinstance(value, dict | list | tuple | set):
        kind = "NaN" if is_nan else f"a {type(value).__name__}"
        raise ConsultError(
            f'{kind} is not an answer to "{question.id}". Give {accepted(question)}.'
        )
    try:
        # As it prints: a 32-bit 12.4 is 12.3999996 as a float, on the wrong side of a threshold.
        if isinstance(value, Real) and not isinstance(value, Integral):
            return show_number(float(value if isinstance(value, Rational) else str(value)))
        return str(value)
    except (ValueError, OverflowError):
        raise ConsultError("that number is too large to be an answer.") from None


def fold(text: str) -> str:
    """The text less its letter case, spacing and style of apostrophe, for comparing."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().translate(_APOSTROPHES).split())


def _choices(question: Question, text: str, guess: Guesser | None) -> int:
    if mask := named_answers(question, text, guess):
        return mask
    if question.other_answer is not None and text.strip():
        other = question.masks[question.other_answer]
        return _either(_named(question, part) or other for part in re.split(r"\||\sor\s", text))
    hint = did_you_mean(text, question.answers) or f" Give {accepted(question)}."
    raise ConsultError(f'{quoted(text)} is not an answer to "{question.id}".{hint}')


def named_answers(question: Question, text: str, guess: Guesser | None = None) -> int:
    """Their mask, or 0. A whole name comes first, since names may hold commas and "or"."""
    synonyms = guess is None
    if mask := _named(question, text, synonyms):
        return mask
    separators = _SEPARATORS + ("/",) * (question.other_answer is None)
    splits = [[text], *(re.split(separator, text) for separator in separators)]
    for guesser in (None, guess) if guess else (None,):
        for parts in splits:
            masks = (
                _named(question, part, synonyms)
                or (guesser(question, part.strip()) if guesser else 0)
                for part in dict.fromkeys(parts)
            )
            if mask := _either(masks):
                return mask
    return 0


def _named(question: Question, text: str, synonyms: bool = True) -> int:
    """Where any text is an answer, "1" and "y" are texts like others, and do not stand for yes."""
    if question.kind == "number":
        return 0
    if mask := question.masks.get(text) or question.masks.get(text.strip()):
        return mask
    if (word := fold(text)) in _spellings(question) or question.other_answer is not None:
        return _spellings(question).get(word, 0)
    return _yeses_and_noes(question).get(word, 0) * synonyms


@per_question
def _spellings(question: Question) -> dict[str, int]:
    labels = _unshared(question, lambda answer: {fold(question.labels[answer])})
    return labels | _unshared(question, lambda answer: {fold(answer)})


@per_question
def _yeses_and_noes(question: Question) -> dict[str, int]:
    return _unshared(question, _synonyms)


def _unshared(question: Question, spell: Callable[[str], set[str]]) -> dict[str, int]:
    """Other ways to write each answer. A spelling that two answers share stands for neither."""
    spellings: dict[str, int] = {}
    for answer, mask in question.masks.items():
        for spelling in spell(answer):
            spellings[spelling] = 0 if spelling in spellings else mask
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
