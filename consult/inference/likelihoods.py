"""The chance of hearing each answer, for each row.

This is the one place where that table is made. Whatever reads it cannot tell where a chance came
from: a rule, a blank, a sign, a repair or an error rate.
"""

from collections import defaultdict
from functools import cached_property

import numpy as np

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.matrix import Floats, Matrix
from consult.knowledge.questions import members
from consult.knowledge.signs import Sign, answer_weights
from consult.knowledge.space import Cube

_ROWS_AT_ONCE = 256
"""Working through a large matrix in parts keeps the temporaries in the processor's cache."""
_LEAST_CHANCE = 1e-30
"""Only the rows' cubes rule answers out. Rounding must not."""
_INHERITED_RATE = 1e-9
"""A sure answer is no proof if it was asked only because of one that may be wrong."""


class Likelihoods:
    """Both tables have a row for each of the matrix's, and a column for each answer."""

    def __init__(self, kb: KnowledgeBase, *, verify: bool, error_rate: float) -> None:
        self._space = kb.space
        self.rates = _error_rates(kb, error_rate)
        """For each question, the chance that the answer given is not the true one."""
        self.matrix = Matrix(kb, nothing_prior=_nothing_prior(kb, verify, any(self.rates)))
        self.signed = sorted({question for signs in self.matrix.signs for question in signs})
        """The questions on which rows that allow the same answers may still differ."""
        self.true = self._of_true_answers()
        for repair in kb.repairs.values():
            by_class = [repair.fixes.get(name, 0) for name in kb.classes]
            works = np.array([*by_class, min(by_class)]).take(self.matrix.classes)
            self.true[:, self.matrix.columns(repair.index)] = np.column_stack([works, 1 - works])
        self.heard = self.true.copy() if any(self.rates) else self.true
        for question in np.flatnonzero(self.rates).tolist():
            columns = self.matrix.columns(question)
            self.heard[:, columns] = self._garbled(self.true[:, columns], question)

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
        starts = range(0, len(self.matrix.cubes) if self.rates else 0, _ROWS_AT_ONCE)
        return [slice(start, start + _ROWS_AT_ONCE) for start in starts]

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


def likelihoods_for(kb: KnowledgeBase, *, verify: bool, error_rate: float) -> Likelihoods:
    """The tables are large, so options that differ in nothing else share them."""
    return kb.cache.get(
        (Likelihoods, verify, error_rate),
        lambda: Likelihoods(kb, verify=verify, error_rate=error_rate),
    )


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
