"""How well the method does on cases that it has not learnt from, in real consultations."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from statistics import fmean
from typing import NamedTuple

import numpy as np

from consult.consultation.classifying import finish
from consult.consultation.position import Position
from consult.errors import ConsultError
from consult.fitting.caution import FOLDS
from consult.fitting.chances import Caution, priors_of
from consult.fitting.counts import Counts
from consult.fitting.document import document_of
from consult.fitting.sample import Sample
from consult.importers.tables import document as table
from consult.inference.options import Options
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.matrix import Indices
from consult.knowledge.replies import Answer, read_answer
from consult.knowledge.schema import Document
from consult.knowledge.source import Source
from consult.planning.planner import planner_for

_SEED = 0
"""Not one of those that dealt the folds in which the caution was chosen."""
_MOST_CASES, _LEAST_CASES, _CASES_BY_CLASSES = 1_000, 300, 5_000
"""How many are consulted. More classes make each consultation longer."""
_MOST_LOOKUP_CELLS = 2_000_000
"""Rows times different cells. A larger table is too slow to look up five times over."""


class Score(NamedTuple):
    """Means over some cases."""

    right: float
    claimed: float
    questions: float
    cost: float


class Scores(NamedTuple):
    cases: int
    signs: Score
    lookup: Score | None
    """That of the table itself as a knowledge base, unless it is too large to try."""
    commonest: float
    """The share of the commonest class, which is right so often without any question."""

    @property
    def lookup_is_better(self) -> bool:
        """Right more often, beyond a point; or as often, for less."""
        if self.lookup is None:
            return False
        lead = self.lookup.right - self.signs.right
        return lead > 0.01 or (lead >= 0 and self.lookup.cost < self.signs.cost)


def cross_validate(sample: Sample, caution: Caution, tick: Callable[[], None]) -> Scores:
    most = min(max(_CASES_BY_CLASSES // len(sample.names), _LEAST_CASES), _MOST_CASES)
    folds = [(known, rest[: most // FOLDS]) for known, rest in sample.folds(FOLDS, _SEED)]
    signs = [
        score
        for known, held_out in folds
        for score in _by_signs(Counts(sample, known), caution, held_out, tick)
    ]
    truths = sample.classes[np.concatenate([held_out for _, held_out in folds])]
    commonest = float((truths == np.bincount(sample.classes).argmax()).mean())
    return Scores(len(signs), _mean(signs), _by_lookup(sample, folds, tick), commonest)


def _by_signs(
    counts: Counts, caution: Caution, cases: Indices, tick: Callable[[], None]
) -> Iterator[Score]:
    if document := document_of(counts, caution):
        return _consulted(document, "auto", counts.sample, cases, tick)
    priors = priors_of(counts)
    rights = (counts.sample.classes[cases] == priors.argmax()).tolist()
    return (Score(right, priors.max() / priors.sum(), 0, 0) for right in rights)


def _by_lookup(
    sample: Sample, folds: Sequence[tuple[Indices, Indices]], tick: Callable[[], None]
) -> Score | None:
    """It asks by entropy, which is quick, and right about as often as any other strategy."""
    cells = sum(len(each.column.cells) for each in sample.features)
    if cells * len(sample.matrix.rows) > _MOST_LOOKUP_CELLS:
        return None
    scores: list[Score] = []
    try:
        for known, held_out in folds:
            scores += _consulted(_as_rules(sample, known), "entropy", sample, held_out, tick)
    except ConsultError:  # The rows pass one of the limits on rules.
        return None
    return _mean(scores)


def _as_rules(sample: Sample, cases: Indices) -> Document:
    matrix = sample.matrix
    rows, counts = (each.tolist() for each in np.unique(sample.rows[cases], return_counts=True))
    names = [each.name for each in sample.features]
    part = replace(
        matrix,
        grid=replace(matrix.grid, notes=[]),
        rows=[matrix.rows[n] for n in rows],
        classes=[matrix.classes[n] for n in rows],
        questions={name: matrix.questions[name] for name in names},
        texts={name: [matrix.texts[name][n] for n in rows] for name in names},
        priors=[matrix.priors[n] for n in rows],
        counts=counts,
        roles=replace(matrix.roles, others={}),
    )
    return table.document_of(part)


def _consulted(
    document: Document, strategy: str, sample: Sample, cases: Indices, tick: Callable[[], None]
) -> Iterator[Score]:
    kb = compile_document(document, Source())
    planner, matrix = planner_for(kb, strategy, Options()), sample.matrix

    @cache
    def answer(name: str, text: str) -> Answer:
        return read_answer(kb.questions[name], [*map(str, matrix.questions[name].cells[text])])

    for row in sample.rows[cases].tolist():
        case = {name: answer(name, matrix.texts[name][row]) for name in kb.questions}
        position, verdict = finish(Position(planner), case)
        right = verdict.status != "undecided" and verdict.classes == [matrix.classes[row]]
        claimed = 1 if verdict.probability is None else verdict.probability
        yield Score(right, claimed, len(position.asked), position.cost)
        tick()


def _mean(scores: Sequence[Score]) -> Score:
    return Score(*map(fmean, zip(*scores, strict=True)))
