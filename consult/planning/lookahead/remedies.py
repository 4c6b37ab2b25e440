"""The expected cost of repair: that of asking nothing more, and always trying whatever has the
most chance per cost. It is worked out for many states at once."""

from typing import NamedTuple

import numpy as np

from consult.inference.repairs import beyond_repair
from consult.knowledge.matrix import Flags, Floats, Indices
from consult.planning.lookahead.prices import Prices
from consult.planning.lookahead.scoring import Level
from consult.planning.table import FREE, TIE, Table

_NEVER = 1e200
"""The cost of what cannot be done."""


class RepairCosts(NamedTuple):
    expected: Floats
    """For each state, multiplied by the chance of coming to it."""
    merits: Floats
    """For each state and remedy, its chance per cost beside the best one's, which is 1. The remedy
    to begin with has 2."""


class Remedies:
    """The ways to end a consultation, in this order: each repair; each repair that must wait,
    together with its prerequisites; and the proof of each row that nothing repairs."""

    def __init__(self, table: Table) -> None:
        self._table, self.prices = table, Prices(table)
        repairs = self._repairs = np.flatnonzero(np.isin(table.questions, table.state.repairs))
        own, prerequisites = np.eye(len(table.questions), dtype=bool), self.prices.prerequisites
        later = self._later = repairs[prerequisites[repairs].any(axis=1)]
        proofs = _rows_to_prove(table)
        proving = ~np.logical_and.reduceat(table.allows_of(proofs), table.starts, axis=1)
        self.steps: Flags = np.vstack([own[repairs], (own | prerequisites)[later], proving])
        """For each remedy, the table's questions that it takes."""
        works = table.likelihoods[:, table.starts]
        if_applies = (works * self.prices.chances_of_applying())[:, later]
        proven = np.arange(len(table.rows))[:, None] == proofs
        self._works = np.hstack([works[:, repairs], if_applies, proven])
        self._is_last_resort = (self._works == 1).all(axis=0)
        rows, remedies = self._works.shape
        self.rounds = min(2 * rows, remedies)
        self.work = 1 + self.rounds * (rows * remedies / 20_000 + (rows + remedies) / 500)
        """What it takes to price one state."""

    def after(self, level: Level, states: Indices, columns: Indices) -> Floats:
        """The expected cost of repair once each of the states has had the answer in its column."""
        table, asked = self._table, level.asked[states]
        asked[np.arange(len(states)), table.starts.searchsorted(columns, side="right") - 1] = True
        still_broken = ~np.isin(columns, table.starts[self._repairs])
        weights = level.weights[states] * table.likelihoods.T[columns] * still_broken[:, None]
        ways = level.ways[states] & self.prices.ways_left[columns]
        return self._expected(weights, self._costs(asked, ways))

    def now(self, level: Level) -> RepairCosts:
        costs = self._costs(level.asked, level.ways)
        expected = self._expected(level.weights, costs)
        merits = level.weights @ self._works * self._per_cost(costs)
        merits /= merits.max(axis=1, keepdims=True, initial=1e-300)
        resorts = np.where(self._is_last_resort, costs, _NEVER)
        for state, mass in enumerate(level.weights.sum(axis=1) if merits.size else ()):
            gives_up = expected[state] >= resorts[state].min() * mass * (1 - TIE)
            first = resorts[state].argmin() if gives_up else merits[state].argmax()
            merits[state, first] = 2 * (gives_up or merits[state, first])
        return RepairCosts(expected, merits)

    def _costs(self, asked: Flags, ways: Flags) -> Floats:
        """For each state and remedy."""
        costs: Floats = (self.prices.costs(asked) * ~asked) @ self.steps.T.astype(float)
        waiting = self.prices.waiting(asked, ways)
        ahead = waiting & ~self.prices.out_of_reach(ways)
        gone = np.hstack([(asked | waiting)[:, self._repairs], ~ahead[:, self._later]])
        costs[:, : gone.shape[1]][gone] = _NEVER
        return costs

    def _per_cost(self, costs: Floats) -> Floats:
        """A last resort is not ranked so: it comes where it is cheapest to give up."""
        return np.where((costs < _NEVER) & ~self._is_last_resort, 1 / np.maximum(costs, FREE), 0)

    def _expected(self, weights: Floats, costs: Floats) -> Floats:
        """A round for each remedy tried, among the states in which another may still pay."""
        resort = np.where(self._is_last_resort, costs, _NEVER).min(axis=1, initial=_NEVER)
        per_cost, fails = self._per_cost(costs), np.ascontiguousarray(1 - self._works.T)
        mass, spent = weights.sum(axis=1), np.zeros(len(weights))
        best: Floats = resort * mass * bool(costs.size)
        states = np.flatnonzero(best)
        weights, per_cost, mass = weights[states], per_cost[states], mass[states]
        while len(states):
            merits = weights @ self._works * per_cost
            chosen = np.arange(len(states)), merits.argmax(axis=1)
            useful = merits[chosen] > 0
            spent[states] += costs[states, chosen[1]] * useful * mass
            per_cost[chosen] = 0
            weights = weights * np.where(useful[:, None], fails[chosen[1]], 1)
            mass = weights.sum(axis=1)
            giving_up = resort[states] * mass * (useful | (resort[states] < _NEVER))
            best[states] = np.minimum(best[states], spent[states] + giving_up)
            going = useful & (spent[states] < best[states] * (1 - TIE))
            states, weights, per_cost, mass = (a[going] for a in (states, weights, per_cost, mass))
        return best


def _rows_to_prove(table: Table) -> Indices:
    state, model = table.state, table.state.model
    ruled = table.rows < model.matrix.ruled
    classes = set(table.classes[ruled].tolist())
    final = [each for each in classes if beyond_repair(model, state.heard, state.repairs, each)]
    return np.flatnonzero(ruled & np.isin(table.classes, final))
