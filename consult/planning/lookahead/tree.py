"""Lookahead for keys and tables, a whole level of the tree at a time.

The best few questions of each state are followed up, more of them where more cases go, and the
first question of the cheapest tree wins. The tree only steers: it takes a state to be over when
no question tells its classes apart, and prices the states that it has no work left for.
"""

from typing import NamedTuple

import numpy as np

from consult.inference.relevance import waiting_for
from consult.inference.state import State
from consult.knowledge.matrix import Flags, Floats, Indices
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.lookahead.prices import Prices
from consult.planning.lookahead.survivors import Scores, Survivors
from consult.planning.strategy import Choice
from consult.planning.table import FREE, TIE, SampledTable, Table

_TINY = 1e-300


class _Level(NamedTuple):
    """The states at one depth."""

    weights: Floats
    asked: Flags
    ways: Flags
    effort: Floats
    """How many states may be scored from each one on."""


class _Options(NamedTuple):
    """The questions that are followed up at one depth."""

    states: Indices
    questions: Indices
    costs: Floats
    bits_left: Floats
    """The work left after the answers that are not followed up."""
    parents: Indices
    """For each state of the next level, its option."""


class Outlook(NamedTuple):
    choice: Choice
    cautious_cost: float
    """The choice's cost if the states that were only priced turn out twice as dear."""


def lookahead(state: State, budget: Budget, work: float) -> Outlook:
    """The best question that about this much work can find."""
    ahead = waiting_for(state.model, state.heard, state.skipped, state.relevant)
    table = SampledTable(state, budget, ahead, tuning.LOOKAHEAD_CELLS)
    survivors, prices = Survivors(table), Prices(table)
    per_state = survivors.work + prices.work
    budget.spend(setting_up := 200 + table.cells / 50 + 8 * len(state.rows))
    level = _Level(
        table.weights[None, :],
        np.zeros((1, len(table.questions)), dtype=bool),
        np.ones((1, prices.ways_left.shape[1]), dtype=bool),
        np.array([max((work - setting_up) / per_state, 1)]),
    )
    tree: list[_Options] = []
    gained = _TINY
    while len(level.effort):
        budget.spend(200 + per_state * len(level.effort))
        scores = survivors.score(level.weights)
        gains, costs = (
            prices.gains(scores.gains, level.asked, level.ways),
            prices.costs(level.asked),
        )
        states, questions = _best_few(level, gains / np.maximum(costs, FREE), root=not tree)
        if not tree and not len(states):
            return Outlook(Choice(min(state.questions, key=state.costs.__getitem__)), np.inf)
        paid = costs[states, questions] * level.weights.sum(axis=1)[states]
        gained += scores.gains[states, questions].sum()
        bits_left, parents, level = _follow(table, prices, level, scores, states, questions)
        tree.append(_Options(states, questions, paid, bits_left, parents))
    price_of_a_bit = sum(options.costs.sum() for options in tree) / gained
    totals = _totals(tree, price_of_a_bit)
    best = (totals <= totals.min() * (1 + TIE)).argmax()
    to_come = totals[best] + price_of_a_bit * table.weights @ np.log2(table.stands_for)
    choice = Choice(table.questions[tree[0].questions[best]], float(to_come))
    return Outlook(choice, float(_totals(tree, 2 * price_of_a_bit)[best]))


def _best_few(level: _Level, merits: Floats, *, root: bool) -> tuple[Indices, Indices]:
    """Pairs of a state and a question to follow up there."""
    rounded = (merits / (merits.max(axis=1, keepdims=True) + _TINY)).round(7)
    rollouts = 3 * level.effort / np.count_nonzero(level.weights, axis=1)
    widths = (
        np.minimum(level.effort, tuning.LOOKAHEAD_ROOT_WIDTH)
        if root
        else np.clip(np.sqrt(rollouts), 1, tuning.LOOKAHEAD_WIDTH)
    )
    ranked = np.argsort(-rounded, axis=1, kind="stable")[:, : int(widths.max())]
    wanted = np.arange(1, ranked.shape[1] + 1) <= widths[:, None]
    states, ranks = (wanted & (np.take_along_axis(rounded, ranked, 1) > 0)).nonzero()
    return states, ranked[states, ranks]


def _follow(
    table: Table, prices: Prices, level: _Level, scores: Scores, states: Indices, questions: Indices
) -> tuple[Floats, Indices, _Level]:
    """Share each state's effort among its options, and each option's among its answers."""
    widths = table.widths[questions]
    option = np.arange(len(states)).repeat(widths)
    column = np.arange(len(option)) + (table.starts[questions] - widths.cumsum() + widths).repeat(
        widths
    )
    state = states[option]
    masses, bits = scores.masses[state, column], scores.bits[state, column]
    unsettled = np.where(bits > 1e-12 * masses, masses, 0)
    share = unsettled / (np.bincount(option, unsettled)[option] + _TINY)
    effort = (level.effort[state] - 1) / np.bincount(states)[state] * share
    followed = effort >= 1
    bits_left = np.bincount(option, np.where(followed, 0, np.maximum(bits, 0)), len(states))

    parents, state, column = option[followed], state[followed], column[followed]
    asked = level.asked[state]
    asked[np.arange(len(state)), questions[parents]] = True
    weights = level.weights[state] * table.likelihoods.T[column]
    ways = level.ways[state] & prices.ways_left[column]
    return bits_left.astype(float), parents, _Level(weights, asked, ways, effort[followed])


def _totals(tree: list[_Options], price_of_a_bit: float) -> Floats:
    """The expected cost of each option at the root."""
    states: Indices = np.zeros(0, dtype=np.intp)
    totals: Floats = np.zeros(0)
    for options in reversed(tree):
        best = np.full(len(options.parents), np.inf)
        np.minimum.at(best, states, totals)
        below = np.bincount(options.parents, np.where(best < np.inf, best, 0), len(options.states))
        states, totals = options.states, options.costs + price_of_a_bit * options.bits_left + below
    return totals
