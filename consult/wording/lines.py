"""The line, and the phrases that every explanation shares."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from consult.wording.markup import harmless

if TYPE_CHECKING:  # Even --help writes lines, and should not wait for pydantic.
    from consult.knowledge.base import Class
    from consult.knowledge.questions import Question

Style = Literal[
    "", "strong", "faint", "question", "verdict", "warning", "met", "failed", "open", "verbatim"
]

_MOST_ANSWERS = 6


class Line(NamedTuple):
    """A paragraph. However it is broken, its text stays to the right of its `lead`."""

    text: str = ""
    style: Style = ""
    lead: str = ""
    aside: str = ""
    """Follows the text, less prominently."""

    def indented(self, depth: int = 1) -> "Line":
        return self._replace(lead="  " * depth + self.lead)


BLANK = Line()


def plain(lines: Iterable[Line]) -> list[str]:
    """The lines as harmless text, unwrapped."""
    rows = []
    for line in lines:
        text = " ".join(filter(None, (line.text.rstrip(), line.aside)))
        first, *others = harmless(text).split("\n")
        rows += [line.lead + first, *(" " * len(line.lead) + row for row in others)]
    return [row.rstrip() for row in rows]


def indented(lines: Iterable[Line], depth: int = 1) -> list[Line]:
    return [line.indented(depth) for line in lines]


def cut(lines: Sequence[Line], most: int, hint: str = "") -> list[Line]:
    """The first `most` lines, and a count of the rest."""
    if len(lines) <= most + 1:
        return list(lines)
    margin = " " * (len(lines[0].lead) - len(lines[0].lead.lstrip()))
    return [*lines[:most], Line(f"... and {len(lines) - most:,} more{hint}", "faint", margin)]


def labels(classes: Sequence["Class"], most: int = 3) -> str:
    """Joined by semicolons, since a label may hold commas."""
    rest = f"; and {len(classes) - most:,} more" if len(classes) > most else ""
    return "; ".join(each.label for each in classes[:most]) + rest


def said(question: "Question", answer: object) -> str:
    """A question and its answer, as one phrase."""
    ask = question.ask.strip()
    closed = ask.endswith(("?", ":", "\N{FULLWIDTH QUESTION MARK}"))
    return f"{ask}{'' if closed else ':'} {answer}"


def named_answers(question: "Question", answers: Iterable[str]) -> str:
    """The answers with these ids, by their labels."""
    return question.describe(question.mask_of(answers))


def any_of(question: "Question", mask: int) -> str:
    """The answers in the mask, as briefly as they can be put."""
    others = question.any_answer & ~mask
    if not others:
        return "any answer, or n/a" if mask & question.not_applicable else "any answer"
    if question.kind == "number":
        return " or ".join(question.ranges(mask, from_least=False))
    if mask.bit_count() <= 3:
        return question.describe(mask)
    if 0 < others.bit_count() <= 3 and others.bit_count() < mask.bit_count():
        return f"anything but {question.describe(others)}"
    if mask.bit_count() <= _MOST_ANSWERS:
        return question.describe(mask)
    answers = [1 << n for n in range(mask.bit_length()) if mask >> n & 1]
    first = sum(answers[: _MOST_ANSWERS - 2])
    return f"{question.describe(first)} or {(mask ^ first).bit_count():,} others"
