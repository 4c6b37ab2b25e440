"""One page that needs nothing else: the plan to click through, with its reasons and its tree.

A node is shared by many paths, and the reasons differ between them. So the page carries the rows
of the matrix, and its script sets them beside the answers that were clicked.
"""

import base64
import hashlib
import json
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from string import Template
from typing import Any

from consult.consultation.explanations.accounts import Account
from consult.consultation.explanations.evidence import weights_for
from consult.exporters.chart import NOT_FIXED, Chart, Node
from consult.exporters.gallery import Addresses
from consult.inference.model import Model
from consult.knowledge.base import Class
from consult.knowledge.questions import Question, members
from consult.knowledge.replies import Answer
from consult.knowledge.schema import ImageEntry
from consult.knowledge.space import Cube
from consult.wording.advice import advice_data
from consult.wording.evidence import evidence_lines
from consult.wording.markup import around_addresses, one_line
from consult.wording.pictures import legend

Json = dict[str, Any]


def to_html(chart: Chart, addresses: Addresses) -> str:
    assets = files(__package__) / "page"
    template, style, *scripts = (
        (assets / name).read_text("utf-8")
        for name in ("page.html", "page.css", "reasons.js", "tree.js", "pictures.js", "page.js")
    )
    script = "\n".join(scripts)
    data = json.dumps(
        _data(chart) | {"pictures": list(addresses.items())}, separators=(",", ":"), allow_nan=False
    )
    return Template(template).substitute(
        title=escape(one_line(chart.kb.title)),
        description=_linked(one_line(chart.kb.description or "")),
        summary=escape(chart.summary),
        style=style,
        picture_sources=" ".join(
            sorted({a[: a.index(":") + 1].lower() for a in addresses.values()})
        )
        or "'none'",
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=data.replace("<", "\\u003c"),  # No text can then close the element that holds it.
    )


def _linked(text: str) -> str:
    link = '<a href="{0}" target="_blank" rel="noreferrer">{0}</a>'
    parts = map(escape, around_addresses(text))
    return "".join(link.format(part) if n % 2 else part for n, part in enumerate(parts))


class _Cells:
    """Numbers the distinct cells, which many rows share."""

    def __init__(self, model: Model) -> None:
        self._space = model.space
        self._numbers: dict[tuple[int, int], int] = {}

    def row(self, cube: Cube) -> list[int]:
        cells = [
            (question, self._space.cell(cube, question)) for question in self._space.tested(cube)
        ]
        return [self._numbers.setdefault(cell, len(self._numbers)) for cell in cells]

    def table(self) -> list[Json]:
        questions = self._space.questions
        return [{"question": q, **_answers(questions[q], mask)} for q, mask in self._numbers]


def _data(chart: Chart) -> Json:
    model, cells = chart.model, _Cells(chart.model)
    signs = _signs(chart)
    return {
        "match": chart.kb.match,
        "notFixed": NOT_FIXED,
        "byProof": model.by_proof,
        "questions": [_question(each, model) for each in model.questions],
        "classes": [_class(each, cells) | {"signs": signs.get(each, {})} for each in model.classes],
        "onlyIfs": [
            {"question": only_if.question, "rows": [cells.row(cube) for cube in only_if.cubes]}
            for only_if in model.space.only_ifs
        ],
        "cells": cells.table(),
        "nodes": [_node(node) for node in chart.nodes],
    }


def _signs(chart: Chart) -> dict[Class, Json]:
    """For each class that is reached: how the buttons weigh, by their question and answers."""
    if not chart.model.signed:
        return {}
    buttons = {(q, mask) for n in chart.nodes if (q := n.question) for mask in _buttons(n, q)}
    answers = [Answer(q, (), mask) for q, mask in sorted(buttons, key=lambda b: (b[0].index, b[1]))]
    return {each: dict(_weights(chart.model, answers, each)) for each in chart.classes}


def _weights(model: Model, answers: list[Answer], subject: Class) -> Iterator[tuple[str, Json]]:
    """In the dialogue's own words, which leave out an answer that hardly weighs."""
    for weight in weights_for(model, answers, subject, None):
        account = Account(subject, "open", (), 0, 0, None, (weight,), None, is_fallback=True)
        for line in evidence_lines(account, 1)[1:]:
            numbers = [weight.answer.question.index, *members(weight.answer.mask)]
            yield ",".join(map(str, numbers)), {"ratio": weight.ratio, "words": line.aside}


def _question(question: Question, model: Model) -> Json:
    details = [
        {
            "answer": question.answers.index(name),
            "help": each.help and around_addresses(each.help),
            "pictures": _pictures(each.image),
        }
        for name, each in question.details.items()
    ]
    return {
        "ask": question.ask,
        "help": question.help and around_addresses(question.help),
        "pictures": _pictures(question.images),
        "details": details,
        "action": question.action,
        "surelyFixes": [model.kb.classes[c].index for c, p in question.fixes.items() if p == 1],
        "setup": None if question.setup is None else model.kb.setup_label(question.setup),
        "size": len(question.answers),
        "dependent": bool(question.not_applicable),
        "sure": not model.rates[question.index],
    }


def _pictures(pictures: Sequence[ImageEntry]) -> list[Json]:
    return [
        {"file": each.file, "caption": each.caption, "legend": around_addresses(legend(each))}
        for each in pictures
    ]


def _class(each: Class, cells: _Cells) -> Json:
    rows = [{"note": r.note, "cells": cells.row(cube)} for r in each.rules for cube in r.cubes]
    advice = advice_data(each.advice or "")
    return {
        "label": each.label,
        "advice": advice,
        "link": each.link,
        "pictures": _pictures(each.images),
        "otherwise": each.otherwise,
        "rows": rows,
        "fallbacks": [cells.row(cube) for rule in each.fallbacks for cube in rule.cubes],
    }


def _node(node: Node) -> Json:
    question, flags = node.question, {"redFlags": [each.index for each in node.red_flags]}
    if question is None:
        classes = [each.index for each in node.classes]
        return {
            "status": node.status or "cut",
            "headline": node.headline(),
            "classes": classes,
            **flags,
        }
    arrows = [
        {"to": arrow.target, "chance": arrow.probability, **_answers(question, arrow.answers)}
        for arrow in node.arrows
    ]
    return {
        "question": question.index,
        **flags,
        "cost": node.cost,
        "arrows": arrows,
        "buttons": [_answers(question, part) for part in _buttons(node, question)],
    }


def _buttons(node: Node, question: Question) -> list[int]:
    masks = [*(arrow.answers for arrow in node.arrows), node.dead_ends]
    return sorted(part for mask in masks for part in _parts(question, mask))


def _parts(question: Question, mask: int) -> list[int]:
    """A button for each answer; but neighbouring intervals that lead the same way share one."""
    if question.kind != "number":
        return [1 << answer for answer in members(mask)]
    runs = zip(members(mask & ~(mask << 1)), members(mask & ~(mask >> 1)), strict=True)
    return [(2 << last) - (1 << first) for first, last in runs]


def _answers(question: Question, mask: int) -> Json:
    return {"answers": list(members(mask)), "text": question.describe(mask)}
