"""The last states of many cases, each of which comes with all the answers that it will ever have.

The cases of a batch give the same answers again and again, so what an answer says about each row
is worked out once. What follows from a state is left to `State`, as in any consultation.
"""

from collections.abc import Collection
from functools import lru_cache

import numpy as np

from consult.inference import repairs, stopping
from consult.inference.lazy import lazy
from consult.inference.model import Model
from consult.inference.state import Setting, State, consistent
from consult.knowledge.matrix import Floats, Indices
from consult.knowledge.questions import members
from consult.knowledge.replies import Answer
from consult.knowledge.space import Cube

_MOST_CHANCES = 4_000_000
"""How many are remembered: there is one for each row, for each different answer."""
_MOST_MASKS = 1_000
_LEAST_WEIGHT = 1e-200
_CERTAIN = np.ones(1)
_NO_SETUPS: frozenset[str] = frozenset()

_Cells = dict[int, int]
"""By question: the mask of the answers that it may have."""


class _Closed(State):
    """A state in which every question is answered or skipped."""

    @lazy
    def open(self) -> list[int]:
        return []


class Batch:
    def __init__(self, model: Model) -> None:
        self.model = model
        self._count = count = len(model.matrix.cubes)
        self._priors = np.log(np.maximum(model.matrix.weights, _LEAST_WEIGHT))
        self._closed = Setting(skipped=frozenset(range(len(model.questions))))
        self._anything = model.space.everything << count | (1 << count) - 1
        self._logs = lru_cache(_MOST_CHANCES // (count + 100))(self._logs_of)
        self._allowed: list[dict[int, int]] = [{} for _ in model.questions]
        """By question and mask. Plain dicts are faster than any cache, and this is the hot path."""

    def state(self, answers: Collection[Answer]) -> State:
        """As `State.given`, with "I don't know" for the rest if these do not end the matter."""
        model = self.model
        given = {each.question.index: each.mask for each in answers if each.mask}
        heard, allowed, cells = self._consistent(given)
        known = heard
        if model.fallible:
            sure = given.keys() - model.unsure
            standing = {q: given[q] for q in sure if given[q] & model.space.cell(heard, q)}
            known, allowed, _ = self._consistent(standing)
        rows = self._live(known, allowed)
        if model.repairs:
            rows = repairs.not_refuted(model, heard, rows)
        weights = self._weights(rows, cells)
        if model.repairs:  # While repairs are left, a class that has none outranks the others.
            vague = frozenset(a.question.index for a in answers if a.mask.bit_count() != 1)
            state = State(model, heard, known, Setting(vague), _NO_SETUPS, rows, weights)
            if state.ending:
                return state
        return _Closed(model, heard, known, self._closed, _NO_SETUPS, rows, weights)

    def _consistent(self, cells: _Cells) -> tuple[Cube, int, _Cells]:
        """The cases that agree with the answers, a bit for each row that may, and the answers
        with all that their only_ifs imply."""
        space = self.model.space
        if space.only_ifs:
            cube = consistent(space, cells)
            cells = {q: space.cell(cube, q) for q in space.tested(cube)}
        both, allowed = self._anything, self._allowed
        for question, mask in cells.items():
            both &= allowed[question].get(mask) or self._allowed_by(question, mask)
        return both >> self._count, both & (1 << self._count) - 1, cells

    def _live(self, known: Cube, allowed: int) -> Indices:
        if self.model.space.only_ifs:
            return np.array(stopping.live_rows(self.model, known, members(allowed)), dtype=np.intp)
        if allowed.bit_count() == self._count:
            return np.arange(self._count)
        return np.fromiter(members(allowed), dtype=np.intp)

    def _weights(self, rows: Indices, cells: _Cells) -> Floats:
        if len(rows) < 2:
            return _CERTAIN[: len(rows)]
        table = np.concatenate([self._priors, *map(self._logs, cells, cells.values())])
        logs = table.reshape(-1, self._count).take(rows, 1).sum(axis=0)
        weights = np.exp(logs - logs.max())
        normalised: Floats = np.maximum(weights / sum(weights.tolist()), _LEAST_WEIGHT)
        return normalised

    def _allowed_by(self, question: int, mask: int) -> int:
        """The cube of the answers, and below it a bit for each row that allows one of them."""
        space, cubes = self.model.space, self.model.matrix.cubes
        field = mask << space.offsets[question]
        rows = sum(1 << row for row, cube in enumerate(cubes) if cube & field)
        if len(known := self._allowed[question]) >= _MOST_MASKS:
            known.clear()
        known[mask] = space.cube(question, mask) << self._count | rows
        return known[mask]

    def _logs_of(self, question: int, mask: int) -> Floats:
        """For each row, the logarithm of the chance of hearing one of the answers."""
        any_answer = self.model.questions[question].any_answer
        if mask & any_answer in (0, any_answer):
            return np.zeros(self._count)
        block = self.model.likelihoods.of_question(np.arange(self._count), question)
        chances = block[:, list(members(mask & any_answer))].sum(axis=1)
        logs: Floats = np.log(np.maximum(chances, _LEAST_WEIGHT))
        return logs
