"""Which questions can be asked, and at what cost, in many states at once."""

import numpy as np

from consult.knowledge.matrix import Flags, Floats
from consult.planning.table import Table


class Prices:
    """A state is given by the questions asked in it, and the `only_if` cubes still possible."""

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
        locked = place.keys() - set(state.questions)
        self._locked = np.array([question in locked for question in table.questions])
        keys = [
            (
                place[gate.question],
                part,
                [place.get(q, -1) for q in model.space.questions_in(state.heard ^ part)],
            )
            for gate in model.space.gates
            if gate.question in locked
            for part in model.space.parts(state.heard, gate.cubes)
        ]
        keys = [key for key in keys if -1 not in key[2]]
        self._opens, self._needs = np.zeros((2, len(keys), len(questions)))
        for n, (opened, _, needed) in enumerate(keys):
            self._opens[n, opened] = self._needs[n, needed] = 1
        self.keys_left: Flags = model.matrix.unpack([key[1] for key in keys]).T[table.columns]
        """For each answer, the `only_if` cubes that it leaves possible."""
        self.work = len(questions) / 6 if locked else 0
        """What it takes to price one state."""

    def costs(self, asked: Flags) -> Floats:
        if self._same_setup is None:
            return np.broadcast_to(self._table.costs, asked.shape)
        return np.where(asked @ self._same_setup, self._own_costs, self._table.costs)

    def gains(self, gains: Floats, asked: Flags, keys: Flags) -> Floats:
        """A question that must wait gains nothing yet, but lends a share to those it waits for."""
        gains = np.where(asked, 0, gains)
        if not self._locked.any():
            return gains
        waiting = self._locked & ((keys & (~asked @ self._needs.T == 0)) @ self._opens == 0)
        lent = gains
        for _ in range(3):
            lent = (lent * waiting) @ self._opens.T * keys @ self._needs * ~asked / 20
            gains = gains + lent
        return np.where(waiting, 0, gains)
