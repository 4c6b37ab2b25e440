"""The cells of a case in a table's spellings, put as `read_answer` takes them."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction

from consult.errors import ConsultError
from consult.importers.tables.columns import yes_or_no
from consult.importers.tables.grid import StoredNumber
from consult.importers.tables.numbers import Numbers
from consult.importers.tables.splitting import split_cells
from consult.importers.tables.words import DASHES, UNKNOWN, fold, unquoted
from consult.knowledge.amounts import Amount
from consult.knowledge.intervals import show_number
from consult.knowledge.questions import Question
from consult.knowledge.replies import named_answers, read_answer
from consult.knowledge.units import converted, scaled

_OUTCOMES = {"worked": "yes", "fixed": "yes", "failed": "no"}


def replies_to(
    question: Question, texts: Iterable[str], numbers: Numbers, unit: str | None = None
) -> dict[str, str]:
    """Each different text's reply; empty for "don't know". Nonsense stays as it is.

    `unit` is that of the numbers that have none of their own.
    """
    different = dict.fromkeys(texts)
    if question.other_answer is not None:
        return {text: _any_text(question, text) for text in different}
    replies = {text: text for text in different if _is_reply(question, text)}
    cells = split_cells(
        [text for text in different if question.kind != "choice" or text not in replies]
    )
    parts = {part for each in cells.values() for part in each if fold(part) not in UNKNOWN}
    amounts = numbers.read(sorted(parts), expected=question.kind == "number")
    meanings = _meanings(question, parts, amounts, unit)
    if question.kind in ("yes/no", "repair") and yes_or_no(parts, amounts):
        parts &= meanings.keys()  # The others are words such as "varies".
    for text, each in cells.items():
        known = all(part in meanings or (part in parts and part not in DASHES) for part in each)
        reply = "|".join(meanings.get(part, unquoted(part)) for part in each)
        replies.setdefault(text, reply if known else "")
    return replies


def _any_text(question: Question, text: str) -> str:
    """Nothing is made of it: 01 is not 1."""
    if named_answers(question, text):
        return text
    return "" if fold(text) in UNKNOWN or text in DASHES else unquoted(text)


def _is_reply(question: Question, text: str) -> bool:
    if text and question.kind != "number":
        with suppress(ConsultError):
            return bool(read_answer(question, text).mask)
    return False


def _meanings(
    question: Question, parts: set[str], amounts: Mapping[str, Amount], unit: str | None
) -> dict[str, str]:
    if question.kind in ("yes/no", "repair"):
        # One stray word must not hide what the others mean, so that the error is about that word.
        alone = {p: m for part in parts for p, m in yes_or_no([part], amounts).items()}
        outcomes = {p: _OUTCOMES[fold(p)] for p in parts if question.fixes and fold(p) in _OUTCOMES}
        return outcomes | (yes_or_no(parts - outcomes.keys(), amounts) or alone)
    if question.kind != "number":
        return {text: str(amount) for text, amount in amounts.items() if not amount.unit}
    return {text: _number(question, text, amount, unit) for text, amount in amounts.items()}


def _number(question: Question, text: str, amount: Amount, unit: str | None) -> str:
    if isinstance(text, StoredNumber) and amount.unit == "%" and not question.unit:
        # The workbook shows 15% and holds 0.15. The question's own numbers tell which is meant.
        ends = (cut.number for piece in question.intervals for cut in piece)
        as_shown = any(1 < abs(end) < math.inf for end in ends)
        return show_number(scaled(amount.value, Fraction(1, 1 if as_shown else 100)))
    unit = amount.unit or (unit if question.unit else None)
    interval = converted(amount.interval, unit, question.unit)
    return str(interval) if interval else text if amount.unit else f"{text} {unit}"
