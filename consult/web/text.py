"""The dialogue's lines, laid out for a page. They stay plain text: the page makes no markup."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby

from consult.consultation.explaining import Explanation
from consult.knowledge.base import Class, KnowledgeBase
from consult.web.served import Json
from consult.wording.advice import advice_lines
from consult.wording.lines import BLANK, Line, cut, indented
from consult.wording.markup import around_addresses

_MOST_LINES = 300
"""In one paragraph."""
_ID = re.compile(r"(?=(\[(.+?)\])(?: \(|$))")
"""A line about a question has its id in square brackets, at one end of the aside."""


def linked(text: str | None) -> list[str]:
    """The text in parts, of which every second one is an http or https address."""
    return around_addresses(text.strip()) if text else []


def explanation_data(found: Explanation, kb: KnowledgeBase) -> list[list[Json]]:
    lines = found.lines
    if "differences" in found.data:
        lines = lines[2:]  # The page sets the two classes side by side, with their pictures.
    elif "opens" in found.data and "chance" not in found.data:
        # The lines after the outcomes name questions by their ids, which the page never shows.
        lines = [lines[0], *(each for each in lines if each.lead), BLANK]
        if opened := [Line(kb.steps[name].ask, lead="  ") for name in found.data["opens"]]:
            lines += [Line("It also decides whether to ask:"), *opened]
    return [_paragraph(each, kb) for each in _paragraphs(lines)]


def reasons_data(
    how: Iterable[Line], shown: Sequence[Class], kb: KnowledgeBase
) -> list[list[Json]]:
    """The lines of `how`, less what the page shows by itself: the opening paragraph, the other
    classes that are proven, and the advice and links of the classes `shown`."""
    advice = {line for each in shown for line in indented(advice_lines(each.advice or ""))}
    links = {each.link for each in shown}
    _, *paragraphs = _paragraphs(e for e in how if e not in advice and e.text not in links)
    return [_paragraph(each, kb) for each in paragraphs if each[0].style != "verdict"]


def _paragraphs(lines: Iterable[Line]) -> list[list[Line]]:
    return [list(run) for blank, run in groupby(lines, lambda line: line == BLANK) if not blank]


def _paragraph(lines: Sequence[Line], kb: KnowledgeBase) -> list[Json]:
    return [_line(line, kb) for line in cut(lines, _MOST_LINES)]


def _line(line: Line, kb: KnowledgeBase) -> Json:
    """In place of a question's id, which is there to be typed, the page shows a button."""
    named = next((found for found in _ID.finditer(line.aside) if found[2] in kb.steps), None)
    aside = line.aside[: named.start(1)] + line.aside[named.end(1) :] if named else line.aside
    return {
        "parts": linked(line.text),
        "style": line.style,
        "depth": (len(line.lead) - len(line.lead.lstrip())) // 2,
        "mark": line.lead.strip(),
        "aside": aside.strip(),
        "question": named and named[2],
    }
