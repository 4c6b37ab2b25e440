"""Lookahead, a whole level of the tree at a time.

The best few questions of each state are followed up, more of them where more cases go, and the
first question of the cheapest tree wins. A scorer says which questions are promising, and what is
left to do where the tree ends. The tree only steers: it never decides a verdict.
"""

from typing import NamedTuple

import numpy as np

from consult.inference.relevance import waiting_for
from consult.inference.state import State
from consult.knowledge.matrix import Floats, Indices
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.lookahead.prices import Prices
from consult.planning.lookahead.scoring import Level, Marks, Scorer
from consult.planning.table import FREE, TIE, SampledTable, Table

_TINY = 1e-300


class _Options(NamedTuple):
    """The questions that are followed up at one depth."""

    states: Indices
    questions: Indices
    costs: Floats
    gained: float
    left_behind: Floats
    """For each option, the work left after the answers that are not followed up."""
    parents: Indices
    """For each state of the next level, its option."""
    left_ahead: Floats
    """For each state of the next level, the work left there."""


class Tree:
    """As much of the tree as about this much work allows."""

    def __init__(self, table: Table, scorer: Scorer, budget: Budget, work: float) -> None:
        self._table, self._prices = table, Prices(table)
        per_state = scorer.work + self._prices.work
        budget.spend(setting_up := 200 + table.cells / 50 + 8 * len(table.state.rows))
        level = root_of(table, self._prices, max((work - setting_up) / per_state, 1))
        self._levels: list[_Options] = []
        while len(level.effort):
            budget.spend(scorer.work_per_level + per_state * len(level.effort))
            level = self._grow(level, scorer)

    @property
    def questions(self) -> list[int]:
        """Those that were followed up at the root. There are none if none is promising."""
        return [self._table.questions[place] for place in self._levels[0].questions]

    @property
    def price_of_a_gain(self) -> float:
        """What the tree pays, on average, for each unit that it gains."""
        paid = sum(options.costs.sum() for options in self._levels)
        return float(paid / sum((options.gained for options in self._levels), _TINY))

    def totals(self, price: float = 1, *, may_stop: bool = False) -> Floats:
        """The expected cost of each of the `questions`, with the work left at this price.

        With `may_stop`, that is a price that can really be paid at any state, to stop asking.
        """
        states: Indices = np.zeros(0, dtype=np.intp)
        totals: Floats = np.zeros(0)
        for options in reversed(self._levels):
            best = price * options.left_ahead if may_stop else np.full(len(options.parents), np.inf)
            np.minimum.at(best, states, totals)
            best[best == np.inf] = 0  # No question tells its classes apart, so it is over.
            below = np.bincount(options.parents, best, len(options.states))
            states, totals = options.states, options.costs + price * options.left_behind + below
        return totals

    def best(self, totals: Floats) -> int:
        """The place of the least total; of equals, the most promising."""
        return int((totals <= totals.min() * (1 + TIE)).argmax())

    def _grow(self, level: Level, scorer: Scorer) -> Level:
        """Share each state's effort among its options, and each option's among its answers."""
        table, prices = self._table, self._prices
        costs = prices.costs(level.asked)
        # The same answers in another order make the same state, which is scored only once.
        _, firsts, twin = np.unique(level.marks, return_index=True, return_inverse=True)
        scores = scorer.score(Level._make(each[firsts] for each in level), costs[firsts])
        gains = scores.gains[twin]
        merits = prices.gains(gains, level.asked, level.ways) / np.maximum(costs, FREE)
        states, questions = _best_few(level, merits, scorer.widths[bool(self._levels)])
        option, column = _answers_to(table, questions)
        state = states[option]
        left, claim = scores.left(twin[state], column)
        share = claim / (np.bincount(option, claim)[option] + _TINY)
        effort = (level.effort[state] - 1) / np.bincount(states)[state] * share
        followed = effort >= 1
        parents, state, column = option[followed], state[followed], column[followed]
        paid = costs[states, questions] * level.weights.sum(axis=1)[states]
        behind = np.bincount(option, np.where(followed, 0, left), len(states)).astype(float)
        gained = gains[states, questions].sum()
        self._levels.append(
            _Options(states, questions, paid, gained, behind, parents, left[followed])
        )
        asked = level.asked[state]
        asked[np.arange(len(state)), questions[parents]] = True
        weights = level.weights[state] * table.likelihoods.T[column]
        ways = level.ways[state] & prices.ways_left[column]
        return Level(weights, asked, ways, effort[followed], level.marks[state] ^ _marks(column))


def questions_ahead(state: State) -> list[int]:
    """Those that can be asked now, and those that wait for them."""
    ahead = waiting_for(state.model, state.heard, state.skipped, state.relevant)
    return [question for question in ahead if question not in state.postponed]


def table_ahead(state: State, budget: Budget) -> SampledTable:
    return SampledTable(state, budget, questions_ahead(state), tuning.LOOKAHEAD_CELLS)


def root_of(table: Table, prices: Prices, effort: float) -> Level:
    asked = np.zeros((1, len(table.questions)), dtype=bool)
    ways = np.ones((1, prices.ways_left.shape[1]), dtype=bool)
    return Level(table.weights[None, :], asked, ways, np.array([effort]), np.zeros(1, np.int64))


def _marks(columns: Indices) -> Marks:
    """64 bits for each, so scattered that no two sets of answers come to the same by chance."""
    marks = (columns.astype(np.int64) + 1) * 0x5851F42D4C957F2D
    return (marks ^ marks >> 29) * 0x5851F42D4C957F2D


def _answers_to(table: Table, questions: Indices) -> tuple[Indices, Indices]:
    """Every answer to each of the questions: the question's place among them, and the column."""
    widths = table.widths[questions]
    option = np.arange(len(questions)).repeat(widths)
    shifts = table.starts[questions] - widths.cumsum() + widths
    return option, np.arange(len(option)) + shifts.repeat(widths)


def _best_few(level: Level, merits: Floats, most: int) -> tuple[Indices, Indices]:
    """Pairs of a state and a question to follow up there."""
    rounded = (merits / (merits.max(axis=1, keepdims=True) + _TINY)).round(7)
    rollouts = 3 * level.effort / np.count_nonzero(level.weights, axis=1)
    widths = np.clip(np.sqrt(rollouts) if level.asked.any() else level.effort, 1, most)
    everyone, ranked = np.arange(len(rounded)), []
    for rank in range(1, int(widths.max()) + 1):
        best = rounded.argmax(axis=1)
        ranked.append(np.where((rounded[everyone, best] > 0) & (rank <= widths), best, -1))
        rounded[everyone, best] = 0
    chosen = np.column_stack(ranked)
    states, ranks = (chosen >= 0).nonzero()
    return states, chosen[states, ranks]
