"""The cells of a case in a table's spellings, put as `read_answer` takes them."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from consult.errors import ConsultError
from consult.importers.tables.columns import yes_or_no
from consult.importers.tables.numbers import Numbers
from consult.importers.tables.splitting import split_cells
from consult.importers.tables.words import DASHES, UNKNOWN, fold, unquoted
from consult.knowledge.amounts import Amount
from consult.knowledge.questions import Question
from consult.knowledge.replies import read_answer
from consult.knowledge.units import converted


def replies_to(question: Question, texts: Iterable[str], numbers: Numbers) -> dict[str, str]:
    """Each different text's reply; empty for "don't know". Nonsense stays as it is."""
    different = dict.fromkeys(texts)
    replies = {text: text for text in different if is_reply(question, text)}
    cells = split_cells(
        [text for text in different if question.kind != "choice" or text not in replies]
    )
    parts = {part for each in cells.values() for part in each if fold(part) not in UNKNOWN}
    amounts = numbers.read(sorted(parts), expected=question.kind == "number")
    meanings = _meanings(question, parts, amounts)
    if question.kind == "yes/no" and yes_or_no(parts, amounts):
        parts &= meanings.keys()  # The others are words such as "varies".
    for text, each in cells.items():
        known = all(part in meanings or (part in parts and part not in DASHES) for part in each)
        reply = "|".join(meanings.get(part, unquoted(part)) for part in each)
        replies.setdefault(text, reply if known else "")
    return replies


def is_reply(question: Question, text: str) -> bool:
    if text and question.kind != "number":
        with suppress(ConsultError):
            return bool(read_answer(question, text).mask)
    return False


def _meanings(question: Question, parts: set[str], amounts: Mapping[str, Amount]) -> dict[str, str]:
    if question.kind == "yes/no":
        # One stray word must not hide what the others mean, so that the error is about that word.
        alone = {p: m for part in parts for p, m in yes_or_no([part], amounts).items()}
        return yes_or_no(parts, amounts) or alone
    if question.kind != "number":
        return {text: str(amount) for text, amount in amounts.items() if not amount.unit}
    return {
        text: str(interval)
        for text, amount in amounts.items()
        if (interval := converted(amount.interval, amount.unit, question.unit))
    }
