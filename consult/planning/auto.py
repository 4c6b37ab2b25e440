"""The default strategy: the best that can be done while a person waits.

It is exact where that fits its budget. Elsewhere it looks ahead if classes win by elimination,
and improves on the hybrid by rollouts if they win by proof or by a guess.
"""

import numpy as np

from consult.planning.budget import Budget, attempt
from consult.planning.confirming import by_confirmation
from consult.planning.entropy import by_entropy, entropy_reductions
from consult.planning.guessing import greedy, if_worthwhile
from consult.planning.hybrid import Trial, both_heuristics, try_out
from consult.planning.lookahead import lookahead
from consult.planning.model import entropies
from consult.planning.partition_search import PartitionSearch, partition_search
from consult.planning.signature import by_signature
from consult.planning.state import State
from consult.planning.state_search import StateSearch
from consult.planning.strategy import Choice
from consult.planning.table import TIE, Table

_PARTITION_WORK = 170_000
_SMALL_EXACT_WORK = 250_000
"""For so few questions that the search is almost sure to finish."""
_BRIEF_EXACT_WORK = 8_000
_ROLLOUT_WORK = 40_000
_LOOKAHEAD_WORK_PER_ROW = 1_500
_LEAST_LOOKAHEAD_WORK, _MOST_LOOKAHEAD_WORK = 10_000, 110_000
_MAX_ROW_CELLS, _MAX_CLASS_CELLS = 200_000, 4_200


def auto(state: State, budget: Budget) -> Choice:
    model = state.model
    if choice := _searched(state, budget):
        return choice
    if not model.by_proof and not model.may_guess and model.kb.match == "all":
        return _look_ahead(state, budget)
    if trial := try_out(state, both_heuristics(state), budget):
        return _improved(state, trial, budget)
    if model.mostly_proves or model.fallible:
        return greedy(by_signature if model.mostly_proves else by_confirmation)(state, budget)
    return if_worthwhile(state, _look_ahead(state, budget), by_entropy, budget)


def _searched(state: State, budget: Budget) -> Choice | None:
    """A search that fails is wasted, so its budget depends on its prospects."""
    rows, questions = len(state.rows), len(state.questions)
    classes = len(set(state.model.matrix.classes[state.rows].tolist()))
    small = rows * questions <= _MAX_ROW_CELLS and classes * questions <= _MAX_CLASS_CELLS
    if small and (search := partition_search(state, budget)):
        return _widest(search, state, budget)
    depth = len({*state.questions, *state.bearing})
    if depth <= 16 or rows * depth <= 100:
        with attempt(budget, _SMALL_EXACT_WORK if depth <= 7 else _BRIEF_EXACT_WORK) as part:
            return StateSearch().solve(state, part)
    return None


def _widest(search: PartitionSearch, state: State, budget: Budget) -> Choice | None:
    """The exact choice; or the best among as many promising questions as the work allows."""
    with attempt(budget, _PARTITION_WORK / 5) as part:
        return search.solve(state, part)
    best = None
    with attempt(budget, _PARTITION_WORK) as part:
        for width in (2, 3, 5, 8, len(state.questions)):
            search.narrow(width)
            best = search.solve(state, part)
    return best


def _look_ahead(state: State, budget: Budget) -> Choice:
    if len(state.rows) > 100:
        table = Table(state, budget)
        gains = table.by_question(entropies(table.odds))  # No question can gain more.
        if gains.max() < entropies(table.by_class(table.weights)).sum() / 100:
            return Choice(by_entropy(state, budget))  # The end is too far off to see.
    work = len(state.rows) * _LOOKAHEAD_WORK_PER_ROW
    work = min(max(work, _LEAST_LOOKAHEAD_WORK), _MOST_LOOKAHEAD_WORK)
    return lookahead(state, budget, work)


def _improved(state: State, trial: Trial, budget: Budget) -> Choice:
    """Try other first questions, most informative first, each followed by the heuristics."""
    best, cost = trial.choice, trial.cost
    table = Table(state, budget)
    order = np.argsort(-table.per_cost(entropy_reductions(table, budget).round(12)), kind="stable")
    with attempt(budget, _ROLLOUT_WORK) as part:
        for question in (state.questions[n] for n in order):
            for search in trial.searches:
                limit = cost * (1 - TIE)
                if (found := search.cost_of(state, question, part, limit)) < limit:
                    best, cost = Choice(question, found), found
    return best
