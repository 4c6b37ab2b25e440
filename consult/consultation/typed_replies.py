"""Replies as a person types them: menu numbers, and the starts of names."""

import re

from consult.errors import ConsultError, did_you_mean, listed, quoted
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.intervals import NUMBER
from consult.knowledge.questions import Question
from consult.knowledge.replies import (
    MAX_REPLY,
    Answer,
    accepted,
    fold,
    named_answers,
    per_question,
    read_answer,
)

_MENU_NUMBER = re.compile(r"(#*)([1-9][0-9]{0,8})")
_SHORT = {"y": "yes", "n": "no"}


def menu_key(question: Question, number: int) -> str:
    return f"{'#' * _numbers_clash(question)}{number + 1}"


def ways_to_reply(question: Question) -> str:
    if question.kind == "number":
        return f'Give {accepted(question)}; a range, such as 2..3; or "unknown".'
    if question.kind == "repair":
        return 'Give yes if it works now, no if it does not, or "unknown" if you cannot do that.'
    if not has_menu(question):
        return 'Give yes or no (y or n), or "unknown".'
    keys = f"{menu_key(question, 0)} to {menu_key(question, len(question.answers) - 1)}"
    names = listed([question.labels[answer] for answer in question.answers], 4)
    any_text = "" if question.other_answer is None else " any other text,"
    return f'Give {keys}, a name ({names}), several with commas,{any_text} or "unknown".'


def read_reply(question: Question, text: str) -> Answer:
    """A name wins over a menu number, and that over the start of a name. Raises `ConsultError`."""
    if len(text) > MAX_REPLY:  # Nobody types that, and to guess at it would take long.
        return read_answer(question, text)
    try:
        return read_answer(question, text, _guess)
    except _AmbiguousError as error:
        cause = str(error)
    except ConsultError:
        if question.kind == "number":
            raise
        cause = f'{quoted(text)} is not an answer to "{question.id}".{_hint(question, text)}'
    raise ConsultError(f"{cause}\n{ways_to_reply(question)}")


def named_in_full(question: Question, text: str) -> tuple[str, ...]:
    """The ids of the answers, if the text is nothing but their names."""
    return question.answers_in(named_answers(question, text, _no_guess))


def search(question: Question, text: str) -> list[int]:
    """The numbers of the answers that hold every word; first those that begin with the text."""
    words, first = set(fold(text).split()), _beginning(question, text)
    holding = (
        number
        for number, names in enumerate(_folded(question))
        if any(all(word in name for word in words) for name in names)
    )
    return list(dict.fromkeys([*first, *holding]))


class _AmbiguousError(ConsultError):
    """A reply that could mean several things."""


def _no_guess(question: Question, text: str) -> int:
    return 0


def _guess(question: Question, text: str) -> int:
    numbers = [_MENU_NUMBER.fullmatch(word) for word in text.split()]
    if numbers and all(numbers):
        masks = {_by_number(question, found[1], int(found[2])) for found in numbers if found}
        if not all(masks) and "#" in text and question.other_answer is not None:
            raise _AmbiguousError(f"{quoted(text)} is not on the menu.")
        return sum(masks) * all(masks)
    if text.isdecimal():
        return 0 if has_menu(question) else named_answers(question, text)
    if fold(text) == NOT_APPLICABLE:  # It must not be split into the starts of two names.
        raise _AmbiguousError("whether a question applies follows from the other answers.")
    if question.other_answer is not None:
        return 0  # Niger is an answer of its own, and not the start of Nigeria.
    if fold(text) in _SHORT and (mask := named_answers(question, _SHORT[fold(text)], _no_guess)):
        return mask
    found = _beginning(question, text) if text else []
    if len(found) > 1:
        raise _AmbiguousError(f'"{text}" could be: {_entries(question, found)}.')
    return 1 << found[0] if found else named_answers(question, text)


def _by_number(question: Question, mark: str, number: int) -> int:
    if number > len(question.answers) or (_numbers_clash(question) and not mark):
        return 0
    return 1 << number - 1


def _beginning(question: Question, text: str) -> list[int]:
    start = fold(text)
    names = enumerate(_folded(question))
    return [number for number, pair in names if any(name.startswith(start) for name in pair)]


def _hint(question: Question, text: str) -> str:
    if len(text) > 1 and (found := search(question, text)):
        return f" It is part of: {_entries(question, found)}."
    return did_you_mean(text, [question.labels[answer] for answer in question.answers])


def _entries(question: Question, numbers: list[int]) -> str:
    return listed(
        [f"{menu_key(question, n)}) {question.labels[question.answers[n]]}" for n in numbers]
    )


def has_menu(question: Question) -> bool:
    labelled = any(answer != label for answer, label in question.labels.items())
    return question.kind == "choice" or labelled


@per_question
def _folded(question: Question) -> list[tuple[str, str]]:
    return [(fold(answer), fold(question.labels[answer])) for answer in question.answers]


@per_question
def _numbers_clash(question: Question) -> bool:
    """Among answers called 3, 4 and 6, a bare 2 is more likely a count than a place in the menu."""
    return any(
        re.fullmatch(NUMBER, name) and name != str(place)
        for place, names in enumerate(_folded(question), 1)
        for name in names
    )
