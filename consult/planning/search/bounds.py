"""Lower bounds on the expected cost from a state that has not ended.

Each must hold with blanks, overlaps and every `match`: an invalid bound would make a plan
"optimal" that is not.
"""

import math
from collections import Counter

import numpy as np

from consult.inference.state import State
from consult.planning import tuning
from consult.planning.budget import Budget


def lower_bound(state: State, budget: Budget) -> float:
    model, costs = state.model, state.costs
    bound = min([costs[question] for question in state.questions])
    if state.repairs:
        return min(max(bound, _known_fault_bound(state, budget)), state.loss)
    if model.may_guess or state.skipped or state.has_implications:  # It may end unsettled.
        return min(bound, state.loss)
    if model.by_proof:
        bound = max(bound, _proof_bound(state, budget))
    if state.ruled > 2 and len(model.matrix.cubes) <= tuning.ROWS_FOR_BOUNDS:
        bound = max(bound, _information_bound(state, budget))
    return bound


def _known_fault_bound(state: State, budget: Budget) -> float:
    """What each case would cost to someone who knew its class: its repairs, by chance per cost.

    It holds only where no case can end sooner in another way: by a guess, by fitting a class that
    nothing repairs, or by a repair's turning out not to apply.
    """
    model, repairs = state.model, state.repairs
    works = model.likelihoods.heard[state.rows][:, [model.matrix.starts[r] for r in repairs]]
    certain = [repair not in model.prerequisites for repair in repairs]
    budget.spend(40 + works.size / 20)
    if model.stops_early or model.fallible or not works[: state.ruled, certain].any(axis=1).all():
        return 0
    costs = np.array([model.questions[repair].cost for repair in repairs])
    order = np.argsort(costs / np.maximum(works, 1e-100), axis=1, kind="stable")
    chances = np.take_along_axis(works, order, axis=1)
    reached = np.cumprod(np.column_stack([np.ones(len(works)), 1 - chances[:, :-1]]), axis=1)
    totals = (reached * costs[order] * (chances > 0)).sum(axis=1)
    complete = ~works[:, np.logical_not(certain)].any(axis=1) | (works[:, certain] == 1).any(axis=1)
    return float(state.weights @ (totals * complete))


def _information_bound(state: State, budget: Budget) -> float:
    """A case's leaf weighs no more than its row's neighbours do, so reaching it takes at least
    so many bits; and a question with k answers gives at most log k of them.

    The fallback rows' cases are taken to be free, and the cheapest bits are bought first. Their
    price is convex, so pricing the mean number of bits can only give less than the mean price.
    """
    model = state.model
    budget.spend(20 + len(state.questions) / 4 + len(state.rows) ** 2 / 300)
    rows, weights = state.rows[: state.ruled], state.weights[: state.ruled]
    share = float(weights.sum())
    near = model.neighbours.take(rows, 0).take(rows, 1) @ weights
    bits = float(weights @ np.log2(share / near)) / share
    to_come = {*state.open, *model.in_only_ifs}
    total = 0.0
    for question in model.by_price_of_bits:
        if bits <= 0:
            break
        if question.index in to_come:
            most = math.log2(len(question.answers))
            total += question.cost * min(1, bits / most)
            bits -= most
    return share * total


def _proof_bound(state: State, budget: Budget) -> float:
    """A case that fits a rule ends with some class proven: under `match: all`, its own.

    To prove a class that has one live row, each of that row's open cells must be asked.
    """
    model, space = state.model, state.model.space
    ruled = state.live[: state.ruled]
    classes = Counter([model.matrix.class_of[row] for row in ruled])
    if not model.matching.names_all and len(classes) < len(ruled):
        return 0
    unasked = state.known & sum([space.fields[question] for question in state.questions])
    proofs = []
    for row in ruled:
        alone = classes[model.matrix.class_of[row]] == 1
        cells = space.questions_in(unasked & ~model.matrix.cubes[row]) if alone else []
        proofs.append(sum([model.questions[question].cost for question in cells]))
    budget.spend(10 + 2 * len(ruled) + len(state.questions) * (0.5 + space.bits / 5000))
    if model.matching.names_all:
        return float(state.weights[: state.ruled] @ proofs)
    return min(proofs) * float(state.weights[: state.ruled].sum())
