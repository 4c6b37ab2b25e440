"""A knowledge base under some options: what each row makes a person say, and at what cost."""

import math
import sys
from functools import cached_property

import numpy as np

from consult.inference.options import Options
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.matrix import Flags, Floats, Matrix
from consult.knowledge.questions import Question, members
from consult.knowledge.space import Cube

_ROWS_AT_ONCE = 256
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
        self.prerequisites = {
            only_if.question: sorted({q for cube in only_if.cubes for q in self.space.tested(cube)})
            for only_if in self.space.only_ifs
        }
        self.in_only_ifs = {
            q for dependent, tested in self.prerequisites.items() for q in (dependent, *tested)
        }
        self.only_if_fields = sum(self.space.fields[question] for question in self.in_only_ifs)
        self.rates = self._error_rates()
        self.fallible = any(self.rates)
        self.matrix = Matrix(kb, nothing_prior=self._nothing_prior())
        self.by_proof = self.matrix.blank_row is not None
        self.may_guess = self.fallible or (options.confidence, options.error_cost) != (None, None)
        self.likelihoods = self._chances()
        """For each row, the chance of hearing each answer."""
        self._costs: dict[frozenset[str], list[float]] = {}
        # Searches recurse once for each question asked. Python frames need no C stack.
        sys.setrecursionlimit(max(sys.getrecursionlimit(), 1000 + 5 * len(self.questions)))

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

    @cached_property
    def row_entropies(self) -> Floats:
        """For each row and question, the entropy of the answer."""
        totals = np.empty((len(self.likelihoods), len(self.questions)))
        for rows in self._parts():
            totals[rows] = self._by_question(entropies(self.likelihoods[rows]))
        return totals

    @cached_property
    def mostly_proves(self) -> bool:
        """Whether a class usually wins by proof. Without `otherwise` it still does under `first`
        and `any`, if the rows overlap so much that few are ever eliminated."""
        if self.by_proof or self.kb.match == "all":
            return self.by_proof
        cubes = self.matrix.cubes
        pairs = zip(cubes, cubes[len(cubes) // 2 :], strict=False)
        return 4 * sum(self.space.possible(one & other) for one, other in pairs) > len(cubes)

    @cached_property
    def by_price_of_bits(self) -> list[Question]:
        """The questions, by the least that a bit of information from each can cost."""
        real = [question for question in self.questions if len(question.answers) > 1]
        return sorted(real, key=lambda question: question.cost / math.log2(len(question.answers)))

    @cached_property
    def neighbours(self) -> Flags:
        """For each pair of rows, whether both can still be live when a verdict is settled.

        Under `match: all` their classes must overlap. Otherwise both must overlap the winner.
        The blank row is left out.
        """
        matrix = self.matrix
        allows = matrix.allows[: matrix.blank_row]
        together = np.ones((len(allows), len(allows)), dtype=bool)
        for question in self.questions:
            if question.only_if is None:
                cells = allows[:, matrix.columns(question.index)].astype(np.float32)
                together &= cells @ cells.T > 0
        _, starts, classes = np.unique(
            matrix.classes[: len(allows)], return_index=True, return_inverse=True
        )
        together = np.logical_or.reduceat(np.logical_or.reduceat(together, starts, 0), starts, 1)
        if self.kb.match != "all":
            together = together.astype(np.float32) @ together.astype(np.float32) > 0
        return together[np.ix_(classes, classes)]

    def _chances(self) -> Floats:
        matrix = self.matrix
        chance: Floats = np.empty(matrix.allows.shape)
        widths = np.diff(matrix.starts)
        for rows in self._parts():
            part = np.multiply(matrix.allows[rows], matrix.frequencies, out=chance[rows])
            part /= self._by_question(part).repeat(widths, axis=1)
        for question in np.flatnonzero(self.rates).tolist():
            columns = matrix.columns(question)
            chance[:, columns] = self._garbled(chance[:, columns], question)
        return chance

    def _parts(self) -> list[slice]:
        """Working through a large matrix in parts keeps the temporaries in the cache."""
        starts = range(0, len(self.matrix.cubes) if self.questions else 0, _ROWS_AT_ONCE)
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

    def _error_rates(self) -> list[float]:
        usual = self.options.error_rate or 0
        rates = [usual if each.error_rate is None else each.error_rate for each in self.questions]
        for question, prerequisites in self.prerequisites.items():
            if not rates[question] and any(rates[prerequisite] for prerequisite in prerequisites):
                rates[question] = _INHERITED_RATE
        return [rate * (len(q.answers) > 1) for rate, q in zip(rates, self.questions, strict=True)]

    def _nothing_prior(self) -> float | None:
        """Verifying leaves the cases as they were, unless answers can only make it likely."""
        if self.kb.otherwise or not (self.options.verify or self.kb.document.verify):
            return None
        priors = [each.prior for each in self.kb.classes.values()]
        return sum(priors) / len(priors) if self.fallible else 0


def entropies(chances: Floats) -> Floats:
    """What each chance adds to an entropy, in bits."""
    terms: Floats = -chances * np.log2(np.maximum(chances, 1e-300))
    return terms
