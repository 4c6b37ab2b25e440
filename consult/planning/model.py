"""A knowledge base under some options: what each row makes a person say, and at what cost."""

import sys
from functools import cached_property

import numpy as np

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.matrix import Floats, Matrix
from consult.knowledge.questions import members
from consult.knowledge.space import Cube
from consult.planning.options import Options

_INHERITED_RATE = 1e-9
"""A sure answer is no proof if it was asked only because of one that may be wrong."""


class Model:
    """Everything about planning that no answer changes."""

    def __init__(self, kb: KnowledgeBase, options: Options) -> None:
        self.kb = kb
        self.options = options
        self.space = kb.space
        self.questions = kb.space.questions
        self.classes = list(kb.classes.values())
        self.controllers = {
            gate.question: sorted({q for cube in gate.cubes for q in self.space.tested(cube)})
            for gate in self.space.gates
        }
        self.gating = {q for gated, tested in self.controllers.items() for q in (gated, *tested)}
        self.gating_fields = sum(self.space.fields[question] for question in self.gating)
        self.rates = self._error_rates()
        self.fallible = any(self.rates)
        self.matrix = Matrix(kb, nothing_prior=self._nothing_prior())
        self.by_proof = self.matrix.blank_row is not None
        self.may_guess = self.fallible or (options.confidence, options.error_cost) != (None, None)
        self.chance = self._chances()
        """For each row, the chance of hearing each answer."""
        self._costs: dict[frozenset[str], list[float]] = {}
        # Searches recurse once for each question asked. Python frames need no C stack.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 4 * len(self.questions)))

    def costs(self, paid: frozenset[str]) -> list[float]:
        """What each question costs once these set-ups are paid."""
        if paid not in self._costs:
            setups = self.kb.document.setups
            self._costs[paid] = [
                each.cost
                + (0 if each.setup is None or each.setup in paid else setups[each.setup].cost)
                for each in self.questions
            ]
        return self._costs[paid]

    def evidence(self, heard: Cube, question: int) -> Floats:
        """For each true answer, the chance of hearing one of those that `heard` allows."""
        said = np.zeros(len(self.questions[question].answers))
        mask = self.space.cell(heard, question) & self.questions[question].any_answer
        said[list(members(mask))] = 1
        return self._garbled(said, question) if mask else said + 1

    def truths(self, rows: slice | list[int], question: int) -> Floats:
        """For each of the rows, the chance of each true answer."""
        columns = self.matrix.columns(question)
        weighted: Floats = self.matrix.allows[rows, columns] * self.matrix.frequencies[columns]
        weighted /= weighted.sum(axis=1, keepdims=True)
        return weighted

    @cached_property
    def error_costs(self) -> Floats:
        """The loss for missing each class, and last for missing that nothing fits."""
        usual = self.options.error_cost or 0
        own = [each.error_cost for each in self.kb.classes.values()]
        return np.array([usual if cost is None else cost for cost in [*own, None]], dtype=float)

    def _chances(self) -> Floats:
        matrix = self.matrix
        chance: Floats = matrix.allows * matrix.frequencies
        if self.questions:
            totals = np.add.reduceat(chance, matrix.starts[:-1], axis=1)
            chance /= np.repeat(totals, np.diff(matrix.starts), axis=1)
        for question in np.flatnonzero(self.rates).tolist():
            columns = matrix.columns(question)
            chance[:, columns] = self._garbled(chance[:, columns], question)
        return chance

    def _garbled(self, amounts: Floats, question: int) -> Floats:
        """Each answer keeps all but the error rate of its amount, and shares that out evenly."""
        rate = self.rates[question]
        if not rate:
            return amounts
        others = np.maximum(amounts.sum(axis=-1, keepdims=True) - amounts, 0)
        garbled: Floats = (1 - rate) * amounts + rate * others / (amounts.shape[-1] - 1)
        return garbled

    def _error_rates(self) -> list[float]:
        usual = self.options.error_rate or 0
        rates = [usual if each.error_rate is None else each.error_rate for each in self.questions]
        for question, controllers in self.controllers.items():
            if not rates[question] and any(rates[controller] for controller in controllers):
                rates[question] = _INHERITED_RATE
        return [rate * (len(q.answers) > 1) for rate, q in zip(rates, self.questions, strict=True)]

    def _nothing_prior(self) -> float | None:
        """Verifying leaves the cases as they were, unless answers can only make it likely."""
        if self.kb.otherwise or not (self.options.verify or self.kb.document.verify):
            return None
        priors = [each.prior for each in self.kb.classes.values()]
        return sum(priors) / len(priors) if self.fallible else 0
