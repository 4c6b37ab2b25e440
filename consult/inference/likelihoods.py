"""The chance of hearing each answer, for each row.

This is the one place where that table is made. Whatever reads it cannot tell where a chance came
from: a rule, a blank, a sign, a repair or an error rate.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.matrix import ROWS_AT_ONCE, Floats, Indices, Matrix, part_of
from consult.knowledge.questions import members
from consult.knowledge.signs import Sign, answer_weights
from consult.knowledge.space import Cube

_LEAST_CHANCE = 1e-30
"""Only the rows' cubes rule answers out. Rounding must not."""
_ROUNDING = 1e-13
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

    def marginals(self, rows: Indices, weights: Floats, columns: Indices) -> Floats:
        """The chance of hearing each answer, over rows in rising order."""
        return _mean_over(self.heard, rows, weights).take(columns)

    def mean_entropies(self, rows: Indices, weights: Floats) -> Floats:
        """For each question, the entropy that is left in its answer once the row is known."""
        return _mean_over(self._entropies, rows, weights)

    def evidence(self, heard: Cube, question: int) -> Floats:
        """For each true answer, the chance of hearing one of those that `heard` allows."""
        subject = self._space.questions[question]
        said = np.zeros(len(subject.answers))
        mask = self._space.cell(heard, question) & subject.any_answer
        said[list(members(mask))] = 1
        return self._garbled(said, question) if mask else said + 1

    @cached_property
    def _entropies(self) -> Floats:
        """For each row and question, the entropy of the answer that is heard."""
        totals = np.empty((len(self.heard), len(self.rates)))
        for rows in self._parts():
            totals[rows] = self._by_question(entropies(self.heard[rows]))
        return totals

    def _of_true_answers(self) -> Floats:
        """The answers that a row allows share each question by its signs, or by frequency."""
        matrix = self.matrix
        chances: Floats = np.empty(matrix.allows.shape)
        chances[:] = matrix.frequencies
        for (question, signs), signed in _rows_by_signs(matrix).items():
            columns = matrix.columns(question)
            weights = answer_weights(signs, matrix.frequencies[columns].tolist())
            chances[signed, columns] = np.maximum(weights, _LEAST_CHANCE)
        for rows in self._parts():
            part = np.multiply(matrix.allows[rows], chances[rows], out=chances[rows])
            part /= self._by_question(part).repeat(matrix.widths, axis=1)
        return chances

    def _parts(self) -> list[slice]:
        starts = range(0, len(self.matrix.cubes) if self.rates else 0, ROWS_AT_ONCE)
        return [slice(start, start + ROWS_AT_ONCE) for start in starts]

    def _by_question(self, amounts: Floats) -> Floats:
        return np.add.reduceat(amounts, self.matrix.starts[:-1], axis=-1)

    def _garbled(self, amounts: Floats, question: int) -> Floats:
        """Each answer keeps all but the error rate of its amount, and shares that out evenly."""
        rate = self.rates[question]
        if not rate:
            return amounts
        others = np.maximum(amounts.sum(axis=-1, keepdims=True) - amounts, 0)
        garbled: Floats = (1 - rate) * amounts + rate * others / (amounts.shape[-1] - 1)
        return garbled


class SparseLikelihoods(Likelihoods):
    """For a sparse matrix without signs or repairs. It lays out only what it is asked for, and
    takes a mean as that of blanks, corrected for the cells that are not blank."""

    def of_answer(self, rows: Indices, question: int, answer: int) -> Floats:
        return self.of_question(rows, question)[:, answer]

    def of_question(self, rows: Indices, question: int) -> Floats:
        columns = np.arange(*self.matrix.starts[question : question + 2])
        chances = self.matrix.part(rows, columns) * self.matrix.frequencies[columns]
        chances /= chances.sum(axis=1, keepdims=True)
        return self._garbled(chances, question)

    def of_questions(self, rows: Indices, questions: Sequence[int], columns: Indices) -> Floats:
        widths = self.matrix.widths.take(questions)
        chances = self.matrix.part(rows, columns) * self.matrix.frequencies[columns]
        chances /= np.add.reduceat(chances, widths.cumsum() - widths, axis=1).repeat(widths, axis=1)
        return self._as_heard(chances, columns)

    def marginals(self, rows: Indices, weights: Floats, columns: Indices) -> Floats:
        cells, (of_cells, of_blanks) = self.matrix.cells, self._shares(rows, weights)
        means = of_blanks.repeat(self.matrix.widths) * self._of_blanks
        means += np.bincount(
            cells.columns, of_cells.repeat(cells.sizes) * self._of_cells, len(means)
        )
        return self._as_heard(means[columns], columns, weights.sum())

    def mean_entropies(self, rows: Indices, weights: Floats) -> Floats:
        of_cells, of_blanks = self._shares(rows, weights)
        means = of_blanks * self._entropies_of_blanks
        questions = self.matrix.cells.questions
        return means + np.bincount(questions, of_cells * self._entropies_of_cells, len(means))

    def _shares(self, rows: Indices, weights: Floats) -> tuple[Floats, Floats]:
        """The weight of each cell's row; and for each question, that of the rows blank on it."""
        cells = self.matrix.cells
        of_rows = np.zeros(len(self.matrix.cubes))
        of_rows[rows] = weights
        of_cells = of_rows.take(cells.rows)
        of_blanks = weights.sum() - np.bincount(cells.questions, of_cells, len(self.rates))
        return of_cells, np.where(of_blanks > _ROUNDING * weights.sum(), of_blanks, 0)

    @cached_property
    def _of_blanks(self) -> Floats:
        """The chance of each true answer."""
        frequencies = self.matrix.frequencies
        return frequencies / self._by_question(frequencies).repeat(self.matrix.widths)

    @cached_property
    def _of_cells(self) -> Floats:
        """The chance of each true answer that a cell allows."""
        cells = self.matrix.cells
        frequencies = self.matrix.frequencies.take(cells.columns)
        return frequencies / cells.sums(frequencies).repeat(cells.sizes)

    @cached_property
    def _entropies_of_blanks(self) -> Floats:
        return self._by_question(entropies(self._as_heard(self._of_blanks, slice(None))))

    @cached_property
    def _entropies_of_cells(self) -> Floats:
        cells = self.matrix.cells
        allowed = cells.sums(entropies(self._as_heard(self._of_cells, cells.columns)))
        others = self.matrix.widths.take(cells.questions) - cells.sizes
        in_all: Floats = allowed + others * entropies(self._slips).take(cells.questions)
        return in_all

    @cached_property
    def _slips(self) -> Floats:
        """For each question, the chance of hearing any one answer that is not the true one."""
        slips: Floats = np.array(self.rates) / np.maximum(self.matrix.widths - 1, 1)
        return slips

    def _as_heard(self, true: Floats, columns: Indices | slice, total: float = 1) -> Floats:
        """As `_garbled`, for any columns. Each question's amounts add up to `total`."""
        if not any(self.rates):
            return true
        rates, slips = (
            np.repeat(r, self.matrix.widths)[columns] for r in (self.rates, self._slips)
        )
        heard: Floats = (1 - rates - slips) * true + slips * total
        return heard


def likelihoods_for(kb: KnowledgeBase, *, verify: bool, error_rate: float) -> Likelihoods:
    """The tables are large, so options that differ in nothing else share them."""

    def make() -> Likelihoods:
        rates = _error_rates(kb, error_rate)
        prior = _nothing_prior(kb, verify, any(rates))
        matrix = kb.cache.get((Matrix, prior), lambda: Matrix(kb, nothing_prior=prior))
        in_full = not matrix.is_sparse or kb.repairs or any(matrix.signs)
        return (Likelihoods if in_full else SparseLikelihoods)(kb, matrix, rates)

    return kb.cache.get((Likelihoods, verify, error_rate), make)


def _mean_over(amounts: Floats, rows: Indices, weights: Floats) -> Floats:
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
