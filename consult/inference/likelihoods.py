"""The chance of hearing each answer, for each row.

This is the one place where that table is made. Whatever reads it cannot tell where a chance came
from: a rule, a blank, a sign, a repair or an error rate.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.matrix import ROWS_AT_ONCE, Floats, Indices, Matrix
from consult.knowledge.questions import members
from consult.knowledge.signs import Sign, answer_weights
from consult.knowledge.space import Cube

Cell = TypeVar("Cell", bound=np.generic)

_MOST_CELLS_IN_FULL = 5_000_000
"""Past this many rows times answers, the tables take noticeable time and memory to lay out."""
_LEAST_CHANCE = 1e-30
"""Only the rows' cubes rule answers out. Rounding must not."""
_INHERITED_RATE = 1e-9
"""A sure answer is no proof if it was asked only because of one that may be wrong."""


class Likelihoods:
    """`true` and `heard` have a row for each of the matrix's, and a column for each answer.

    Code that may meet a very large key reads them through the methods, which can do without them.
    """

    def __init__(self, kb: KnowledgeBase, matrix: Matrix, rates: list[float]) -> None:
        self._kb, self._space = kb, kb.space
        self.matrix = matrix
        self.rates = rates
        """For each question, the chance that the answer given is not the true one."""
        self.signed = sorted({question for signs in matrix.signs for question in signs})
        """The questions on which rows that allow the same answers may still differ."""

    @cached_property
    def true(self) -> Floats:
        true = self._of_true_answers()
        for repair in self._kb.repairs.values():
            by_class = [repair.fixes.get(name, 0) for name in self._kb.classes]
            works = np.array([*by_class, min(by_class)]).take(self.matrix.classes)
            true[:, self.matrix.columns(repair.index)] = np.column_stack([works, 1 - works])
        return true

    @cached_property
    def heard(self) -> Floats:
        heard = self.true.copy() if any(self.rates) else self.true
        for question in np.flatnonzero(self.rates).tolist():
            columns = self.matrix.columns(question)
            heard[:, columns] = self._garbled(self.true[:, columns], question)
        return heard

    def of_answer(self, rows: Indices, question: int, answer: int) -> Floats:
        return self.heard[:, self.matrix.starts[question] + answer].take(rows)

    def of_question(self, rows: Indices, question: int) -> Floats:
        return self.heard[rows, self.matrix.columns(question)]

    def of_questions(self, rows: Indices, questions: Sequence[int], columns: Indices) -> Floats:
        """`columns` are those of the questions' answers."""
        return part_of(self.heard, rows, columns)

    def marginals(
        self, rows: Indices, weights: Floats, questions: Sequence[int], columns: Indices
    ) -> Floats:
        """The weighted mean of `of_questions`."""
        return mean_over(self.heard, rows, weights).take(columns)

    def evidence(self, heard: Cube, question: int) -> Floats:
        """For each true answer, the chance of hearing one of those that `heard` allows."""
        subject = self._space.questions[question]
        said = np.zeros(len(subject.answers))
        mask = self._space.cell(heard, question) & subject.any_answer
        said[list(members(mask))] = 1
        return self._garbled(said, question) if mask else said + 1

    @cached_property
    def entropies(self) -> Floats:
        """For each row and question, the entropy of the answer that is heard."""
        totals = np.empty((len(self.heard), len(self.rates)))
        for rows in self._parts():
            totals[rows] = self._by_question(entropies(self.heard[rows]))
        return totals

    def _of_true_answers(self) -> Floats:
        """The answers that a row allows share each question by its signs, or by frequency."""
        matrix = self.matrix
        chances: Floats = np.empty(matrix.allows.shape)
        widths = np.diff(matrix.starts)
        chances[:] = matrix.frequencies
        for (question, signs), signed in _rows_by_signs(matrix).items():
            columns = matrix.columns(question)
            weights = answer_weights(signs, matrix.frequencies[columns].tolist())
            chances[signed, columns] = np.maximum(weights, _LEAST_CHANCE)
        for rows in self._parts():
            part = np.multiply(matrix.allows[rows], chances[rows], out=chances[rows])
            part /= self._by_question(part).repeat(widths, axis=1)
        return chances

    def _parts(self) -> list[slice]:
        starts = range(0, len(self.matrix.cubes) if self.rates else 0, ROWS_AT_ONCE)
        return [slice(start, start + ROWS_AT_ONCE) for start in starts]

    def _by_question(self, amounts: Floats) -> Floats:
        return np.add.reduceat(amounts, self.matrix.starts[:-1], axis=1)

    def _garbled(self, amounts: Floats, question: int) -> Floats:
        """Each answer keeps all but the error rate of its amount, and shares that out evenly."""
        rate = self.rates[question]
        if not rate:
            return amounts
        others = np.maximum(amounts.sum(axis=-1, keepdims=True) - amounts, 0)
        garbled: Floats = (1 - rate) * amounts + rate * others / (amounts.shape[-1] - 1)
        return garbled


class _Cells(NamedTuple):
    """The chances of hearing the answers to one question."""

    chances: Floats
    """First for a blank, and then for each row that tests the question."""
    place_of: Indices
    """For each row of the matrix, its place in `chances`."""


class SparseLikelihoods(Likelihoods):
    """For a large key without signs or repairs. A taxon is described by few of its characters, so
    each question keeps the chances for a blank once, and not for every row."""

    @cached_property
    def _cells(self) -> list[_Cells]:
        return [self._cells_of(*each) for each in enumerate(self.matrix.testing_rows())]

    def _cells_of(self, question: int, testing: Indices) -> _Cells:
        matrix, columns = self.matrix, self.matrix.columns(question)
        chances = np.tile(matrix.frequencies[columns], (1 + len(testing), 1))
        chances[1:] *= matrix.allows[testing, columns]
        chances /= chances.sum(axis=1, keepdims=True)
        place_of = np.zeros(len(matrix.cubes), dtype=np.intp)
        place_of[testing] = np.arange(1, len(chances))
        return _Cells(self._garbled(chances, question), place_of)

    def of_answer(self, rows: Indices, question: int, answer: int) -> Floats:
        chances, place_of = self._cells[question]
        return chances[:, answer].take(place_of.take(rows))

    def of_question(self, rows: Indices, question: int) -> Floats:
        chances, place_of = self._cells[question]
        return chances.take(place_of.take(rows), 0)

    def of_questions(self, rows: Indices, questions: Sequence[int], columns: Indices) -> Floats:
        return np.hstack([self.of_question(rows, question) for question in questions])

    def marginals(
        self, rows: Indices, weights: Floats, questions: Sequence[int], columns: Indices
    ) -> Floats:
        cells = map(self._cells.__getitem__, questions)
        means = [np.bincount(at.take(rows), weights, len(each)) @ each for each, at in cells]
        return np.concatenate(means)

    @cached_property
    def entropies(self) -> Floats:
        by_question = np.empty((len(self.rates), len(self.matrix.cubes)))
        for totals, (chances, place_of) in zip(by_question, self._cells, strict=True):
            totals[:] = entropies(chances).sum(axis=1).take(place_of)
        return by_question.T


def likelihoods_for(kb: KnowledgeBase, *, verify: bool, error_rate: float) -> Likelihoods:
    """The tables are large, so options that differ in nothing else share them."""

    def make() -> Likelihoods:
        rates = _error_rates(kb, error_rate)
        prior = _nothing_prior(kb, verify, any(rates))
        matrix = kb.cache.get((Matrix, prior), lambda: Matrix(kb, nothing_prior=prior))
        in_full = matrix.allows.size <= _MOST_CELLS_IN_FULL or kb.repairs or any(matrix.signs)
        return (Likelihoods if in_full else SparseLikelihoods)(kb, matrix, rates)

    return kb.cache.get((Likelihoods, verify, error_rate), make)


def part_of(whole: NDArray[Cell], rows: Indices, columns: Indices) -> NDArray[Cell]:
    """The columns are in rising order."""
    part = whole.take(rows, 0)
    return part if len(columns) == whole.shape[1] else part.take(columns, 1)


def mean_over(amounts: Floats, rows: Indices, weights: Floats) -> Floats:
    """The weighted mean over some rows, in rising order, of amounts for every row of the matrix."""
    if 4 * len(rows) < len(amounts):
        return weights @ amounts[rows]
    spread = np.zeros(rows[-1] + 1 - rows[0])  # Cheaper than copying most of the matrix.
    spread[rows - rows[0]] = weights
    return spread @ amounts[rows[0] : rows[-1] + 1]


def entropies(chances: Floats) -> Floats:
    """What each chance adds to an entropy, in bits."""
    terms: Floats = -chances * np.log2(np.maximum(chances, 1e-300))
    return terms


def _rows_by_signs(matrix: Matrix) -> dict[tuple[int, tuple[Sign, ...]], list[int]]:
    rows = defaultdict(list)
    for row, signs in enumerate(matrix.signs):
        for of_one_question in signs.items():
            rows[of_one_question].append(row)
    return rows


def _error_rates(kb: KnowledgeBase, usual: float) -> list[float]:
    questions = kb.space.questions
    rates = [usual if each.error_rate is None else each.error_rate for each in questions]
    for question, prerequisites in kb.space.prerequisites.items():
        inherits = not rates[question] and questions[question].kind != "repair"
        if inherits and any(rates[each] for each in prerequisites):
            rates[question] = _INHERITED_RATE
    return [rate * (len(q.answers) > 1) for rate, q in zip(rates, questions, strict=True)]


def _nothing_prior(kb: KnowledgeBase, verify: bool, fallible: bool) -> float | None:
    """Verifying leaves the cases as they were, unless answers can only make it likely."""
    if kb.otherwise or not (verify or kb.document.verify):
        return None
    priors = [each.prior for each in kb.classes.values()]
    return sum(priors) / len(priors) if fallible else 0
