"""From chances to a knowledge base that a person can read and edit."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from consult.fitting.chances import Caution, Chances, chances_of, priors_of
from consult.fitting.counts import Counted, Counts
from consult.knowledge.intervals import HIGHEST, LOWEST, Cut, Interval, show_number
from consult.knowledge.schema import ClassEntry, Document, NumberEntry, QuestionEntry

_LISTED_IN_FULL = 7
"""Of more answers than this, a sign lists only those that the cases of its class gave."""


def document_of(counts: Counts, caution: Caution) -> Document | None:
    """None if no answer tells the classes apart. The commonest class comes first."""
    if not (questions := chances_of(counts, caution)):
        return None
    sample, priors = counts.sample, priors_of(counts)
    classes = {
        sample.names[index]: ClassEntry(
            prior=float(priors[index]),
            advice=_advice(counts, sample.names[index]),
            signs=_signs(questions, index),
        )
        for index in np.argsort(-priors, kind="stable").tolist()
    }
    return Document(
        format=2,
        title=Path(sample.matrix.grid.file).stem,
        questions={each.counted.feature.name: _question(each) for each in questions},
        classes=classes,
    )


def _question(chances: Chances) -> QuestionEntry:
    """A number gets no bounds: tomorrow's case may well lie beyond those seen so far."""
    feature, names = chances.counted.feature, _answers(chances.counted)
    column = feature.column
    entry: dict[str, Any] = {
        "cost": feature.cost,
        "frequencies": dict(zip(names, chances.frequencies.tolist(), strict=True)),
        "ask_last": column.ask_last,
    }
    if scale := feature.scale:
        seen = f"Past cases ran from {show_number(scale.least)} to {show_number(scale.most)}."
        return QuestionEntry(number=NumberEntry(unit=column.unit), help=seen, **entry)
    return QuestionEntry(answers=names if column.kind == "choice" else None, **entry)


def _answers(counted: Counted) -> list[str]:
    if not (scale := counted.feature.scale):
        return counted.feature.column.answers
    cuts = [Cut(scale.edges[start - 1], after=False) for start in counted.starts[1:]]
    return [str(Interval(*ends)) for ends in pairwise([LOWEST, *cuts, HIGHEST])]


def _signs(questions: Sequence[Chances], index: int) -> dict[str, Any]:
    """The most telling come first. A class needs one, even if it is like the common run."""
    own = [each for each in questions if each.signed[index]] or [questions[0]]
    own.sort(key=lambda each: -_divergence(each, index))
    return {each.counted.feature.name: _sign(each, index) for each in own}


def _divergence(chances: Chances, index: int) -> float:
    own = chances.by_class[index]
    return round(float(own @ np.log(own / chances.frequencies)), 6)


def _sign(chances: Chances, index: int) -> str | dict[str, str]:
    written = [f"{show_number(chance)}%" for chance in chances.by_class[index]]
    if chances.counted.feature.column.kind == "yes/no":
        return written[0]
    given = chances.counted.counts[index] > 0
    listed = given | (len(written) <= _LISTED_IN_FULL or not given.any())
    names = _answers(chances.counted)
    return {names[n]: written[n] for n in np.flatnonzero(listed)}


def _advice(counts: Counts, name: str) -> str | None:
    """That which most of the class's cases got."""
    matrix = counts.sample.matrix
    if not (role := next((r for r in ("advice", "fixes") if r in matrix.roles.others), None)):
        return None
    pairs = zip(matrix.classes, matrix.cells_for(role), strict=True)
    given = Counter(advice for each, advice in pairs if each == name and advice)
    return next((text for text, n in given.most_common(1) if 2 * n >= given.total()), None)
