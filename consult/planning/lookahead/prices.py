"""Which questions can be asked, and at what cost, in many states at once."""

import numpy as np

from consult.knowledge.matrix import Flags, Floats
from consult.planning import tuning
from consult.planning.table import Table


class Prices:
    """A state is given by the questions asked in it, and the ways (cubes) in which the only_ifs
    of the others can still come to hold."""

    def __init__(self, table: Table) -> None:
        state, model = table.state, table.state.model
        self._table = table
        questions = [model.questions[question] for question in table.questions]
        self._own_costs = np.array([question.cost for question in questions])
        self._same_setup = None
        if (self._own_costs != table.costs).any():
            setups = [question.setup for question in questions]
            self._same_setup = np.array([[one == other for one in setups] for other in setups])

        place = {question: n for n, question in enumerate(table.questions)}
        waiting = place.keys() - set(state.questions)
        self._waits = np.array([question in waiting for question in table.questions])
        ways = [
            (
                place[only_if.question],
                part,
                [place.get(q, -1) for q in model.space.questions_in(state.heard ^ part)],
            )
            for only_if in model.space.only_ifs
            if only_if.question in waiting
            for part in model.space.parts(state.heard, only_if.cubes)
        ]
        ways = [way for way in ways if -1 not in way[2]]
        self._opens, self._needs = np.zeros((2, len(ways), len(questions)))
        for n, (opened, _, needed) in enumerate(ways):
            self._opens[n, opened] = self._needs[n, needed] = 1
        self.ways_left: Flags = model.matrix.unpack([way[1] for way in ways]).T[table.columns]
        """For each answer, the ways that it leaves possible."""
        self.work = len(questions) / 6 if waiting else 0
        """What it takes to price one state."""

    def costs(self, asked: Flags) -> Floats:
        if self._same_setup is None:
            return np.broadcast_to(self._table.costs, asked.shape)
        return np.where(asked @ self._same_setup, self._own_costs, self._table.costs)

    @property
    def prerequisites(self) -> Flags:
        """For each pair of questions, whether the first waits for the second."""
        return self._opens.T @ self._needs > 0

    def chances_of_applying(self) -> Floats:
        """For each row and each question that must wait, about how often its only_if holds."""
        table = self._table
        chances = np.zeros((len(table.rows), len(table.questions)))
        for allowed, opens in zip(self.ways_left.T, self._opens, strict=True):
            holds = table.by_question(table.likelihoods * allowed).prod(axis=1, keepdims=True)
            chances += (1 - chances) * holds * opens
        return chances

    def waiting(self, asked: Flags, ways: Flags) -> Flags:
        """For each state and question, whether its only_if is not yet known to hold."""
        waits: Flags = self._waits & ((ways & (~asked @ self._needs.T == 0)) @ self._opens == 0)
        return waits

    def out_of_reach(self, ways: Flags) -> Flags:
        """For each state and question, whether its only_if can no longer come to hold."""
        closed: Flags = self._waits & (ways @ self._opens == 0)
        return closed

    def gains(self, gains: Floats, asked: Flags, ways: Flags) -> Floats:
        """A question that must wait gains nothing yet, but lends a share to those it waits for."""
        gains = np.where(asked, 0, gains)
        if not self._waits.any():
            return gains
        waiting = self.waiting(asked, ways)
        lent = gains
        for _ in range(tuning.LENDING_DEPTH):
            lent = (
                (lent * waiting)
                @ self._opens.T
                * ways
                @ self._needs
                * ~asked
                / tuning.LENDING_DIVISOR
            )
            gains = gains + lent
        return np.where(waiting, 0, gains)
