"""A knowledge base under some options: all that is known before the first answer."""

import math
from functools import cached_property

import numpy as np

from consult.inference.likelihoods import likelihoods_for
from consult.inference.matching import matching_of
from consult.inference.options import Options
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.matrix import Flags, Floats
from consult.knowledge.questions import Question

_MOST_PRICE_LISTS = 256


class Model:
    """The rows with their likelihoods, the costs, and the terms on which a class wins."""

    def __init__(self, kb: KnowledgeBase, options: Options) -> None:
        self.kb = kb
        self.options = options
        self.space = kb.space
        self.questions = kb.space.questions
        self.classes = list(kb.classes.values())
        self.matching = matching_of(kb)
        self.prerequisites = self.space.prerequisites
        self.in_only_ifs = {q for one, tested in self.prerequisites.items() for q in (one, *tested)}
        """The questions that have an only_if, or are tested by one."""
        rate = kb.document.error_rate if options.error_rate is None else options.error_rate
        self.likelihoods = likelihoods_for(kb, verify=options.verify, error_rate=rate or 0)
        self.matrix, self.rates = self.likelihoods.matrix, self.likelihoods.rates
        self.fallible = any(self.rates)
        self.by_proof = self.matrix.ruled < len(self.matrix.cubes)
        self.stops_early = (options.confidence, options.error_cost) != (None, None)
        """Whether the user has said when to guess."""
        self.may_guess = self.stops_early or self.fallible or kb.weighs
        self.signed = frozenset(self.likelihoods.signed)
        self.repairs = [each.index for each in kb.repairs.values()]
        self.unsure = {question for question, rate in enumerate(self.rates) if rate}
        """Answers that prove nothing. A repair's is sure, but not what its only_if implies."""
        self.unsure |= self.in_only_ifs.intersection(self.repairs if self.fallible else ())
        self.last = frozenset(each.index for each in self.questions if each.ask_last)
        self.free = {each.index for each in self.questions if not each.cost} - self.in_only_ifs
        """The questions that may cost nothing, and on which no other depends."""
        self.history_fields = sum(self.space.fields[q] for q in {*self.in_only_ifs, *self.repairs})
        """Of the answers that matter to what follows, beyond the rows that they leave."""
        self._costs: dict[frozenset[str], list[float]] = {}

    def costs(self, paid: frozenset[str]) -> list[float]:
        """What each question costs once these set-ups are paid."""
        if (costs := self._costs.get(paid)) is None:
            if len(self._costs) >= _MOST_PRICE_LISTS:
                self._costs.clear()
            setups = self.kb.document.setups
            unpaid: dict[str | None, float] = {n: setups[n].cost for n in setups.keys() - paid}
            costs = [each.cost + unpaid.get(each.setup, 0) for each in self.questions]
            self._costs[paid] = costs
        return costs

    @cached_property
    def error_costs(self) -> Floats:
        """The loss for missing each class, and last for missing that nothing fits."""
        usual = self.options.error_cost or 0
        own = [each.error_cost for each in self.kb.classes.values()]
        return np.array([usual if cost is None else cost for cost in [*own, None]], dtype=float)

    @cached_property
    def mostly_proves(self) -> bool:
        """Whether a class usually wins by proof. Without `otherwise` it still does under `first`
        and `any`, if the rows overlap so much that few are ever eliminated."""
        if self.by_proof or self.matching.names_all:
            return self.by_proof and self.matrix.ruled > 0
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
        The fallback rows are left out.
        """
        matrix = self.matrix
        allows = matrix.allows[: matrix.ruled]
        together = np.ones((len(allows), len(allows)), dtype=bool)
        for question in self.questions:
            if question.only_if is None:
                cells = allows[:, matrix.columns(question.index)].astype(np.float32)
                together &= cells @ cells.T > 0
        _, starts, classes = np.unique(
            matrix.classes[: len(allows)], return_index=True, return_inverse=True
        )
        together = np.logical_or.reduceat(np.logical_or.reduceat(together, starts, 0), starts, 1)
        if not self.matching.names_all:
            together = together.astype(np.float32) @ together.astype(np.float32) > 0
        return together[np.ix_(classes, classes)]
