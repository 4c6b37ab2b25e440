"""Which answers spoke for a class and against it, and how strongly."""

from consult.consultation.explanations.accounts import Account
from consult.consultation.explanations.evidence import Weight
from consult.wording.figures import percent
from consult.wording.lines import Line, Style, cut, indented, said

_STRENGTHS = ((10, "strongly"), (2.5, "clearly"), (1.25, "slightly"))
"""By how many times more usual the answer is on one side."""


def evidence_lines(account: Account, most: int) -> list[Line]:
    """At most so many on each side. Answers that hardly weigh are left out."""
    rival = account.compared_with.label if account.compared_with else None
    beside = f", beside {rival}" if rival else ""
    sides: list[tuple[str, Style, str, list[Weight]]] = [
        ("For", "met", "+ ", [each for each in account.weights if each.ratio > 1]),
        ("Against", "open", "- ", [each for each in account.weights[::-1] if each.ratio < 1]),
    ]
    lines = []
    for side, style, mark, weights in sides:
        found = [
            Line(said(each.answer.question, each.answer), style, mark, _aside(each, words, rival))
            for each in weights
            if (words := _strength(each))
        ]
        if found:
            lines += [
                Line(f"{side} it{beside}:"),
                *indented(cut(found, most, '; "how" lists them')),
            ]
    return lines


def _strength(weight: Weight) -> str:
    times = max(weight.ratio, 1 / weight.ratio)
    return next((words for least, words in _STRENGTHS if times >= least), "")


def _aside(weight: Weight, strength: str, rival: str | None) -> str:
    others = "of the other's" if rival else "of others"
    return f"({strength}: {percent(weight.own)} of its cases, {percent(weight.other)} {others})"
