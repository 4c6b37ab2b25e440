"""The paper's signature heuristic: guess the easiest row, and test its hardest part first.

A row's signature is a set of questions whose answers tell it from every row of another class.
Where a class wins only by proof, the signature also holds each of the row's unchecked cells.
"""

import numpy as np

from consult.inference.relevance import rows_in_doubt
from consult.inference.state import State
from consult.knowledge.matrix import Flags, Floats, Indices
from consult.planning import tuning
from consult.planning.budget import Budget
from consult.planning.strategies.entropy import by_entropy
from consult.planning.table import FREE, TIE, Table


def by_signature(state: State, budget: Budget) -> int:
    table = Table(state, budget)
    if (guess := _easiest_row(table, budget)) is None:
        return by_entropy(state, budget)
    return _least_likely_element(table, *guess)


def _easiest_row(table: Table, budget: Budget) -> tuple[int, Flags] | None:
    """Step 2: the row of most success probability per cost, with its signature.

    None where the rows overlap so much that no answer is sure to tell any of them apart.
    """
    guesses, success, signatures = _signatures(table, budget)
    ratios = (
        np.maximum(success, 1e-200)
        / np.maximum(signatures @ table.costs, FREE)
        * signatures.any(axis=1)
    )
    if not ratios.any():
        return None
    easiest = (ratios >= ratios.max() * (1 - TIE)).argmax()
    return int(guesses[easiest]), signatures[easiest]


def _least_likely_element(table: Table, row: int, signature: Flags) -> int:
    """Step 3. A proof pays for every cell if the guess is right, so there cost sets the order."""
    mismatch = table.by_question(table.marginals * ~table.allows_of(np.array([row]))[0])
    scores = table.per_cost(mismatch) if table.state.model.mostly_proves else mismatch
    return table.best(np.where(signature, scores, -1))


def _signatures(table: Table, budget: Budget) -> tuple[Indices, Floats, Flags]:
    """Step 1: the rows worth guessing, their success probabilities, and their signatures."""
    state = table.state
    if not state.model.mostly_proves:
        most = max(1, tuning.SIGNATURE_CELLS // (table.cells * len(table.questions)))
        guesses = np.sort(np.argsort(-table.weights.round(12), kind="stable")[:most])
        return guesses, table.weights[guesses], _grown(table, guesses, budget)
    doubted, _ = rows_in_doubt(state.model, state.known, state.live)
    guesses = state.rows.searchsorted(doubted)
    if state.model.matching.in_order:  # No later class can win until this one has failed.
        guesses = guesses[table.classes[guesses] == table.classes[guesses[:1]]]
    if state.model.matrix.is_sparse and len(guesses) > tuning.SIGNATURE_GUESSES:
        guesses = _nearest_to_proof(table, guesses)
    budget.spend(100 + len(state.rows) / 2 + len(guesses) * len(table.columns) / 100)
    allows = table.allows_of(guesses)
    unchecked = ~np.logical_and.reduceat(allows, table.starts, axis=1)
    by_chance = np.where(unchecked, table.by_question(table.marginals * allows), 1).prod(axis=1)
    return guesses, np.maximum(table.weights[guesses], by_chance), unchecked


def _nearest_to_proof(table: Table, guesses: Indices) -> Indices:
    """Those with the most weight for each cell that is still unchecked."""
    model = table.state.model
    out_of_play = model.space.everything ^ table.state.known
    cubes = (model.matrix.cubes[row] | out_of_play for row in table.rows[guesses])
    unchecked = np.array([model.space.tested_marks(cube).bit_count() for cube in cubes])
    merits = (table.weights[guesses] / (1 + unchecked)).round(12)
    return np.sort(guesses[np.argsort(-merits, kind="stable")[: tuning.SIGNATURE_GUESSES]])


def _grown(table: Table, guesses: Indices, budget: Budget) -> Flags:
    """Grow a signature for each guess from each seed, and keep the cheapest."""
    budget.spend(40 + len(guesses) * table.cells / 100)
    shared = table.allows[guesses, None, :] & table.allows
    differs = (~np.logical_or.reduceat(shared, table.starts, axis=2)).astype(float)
    rivals = table.weights * (table.classes[guesses, None] != table.classes)
    discrimination = table.per_cost((rivals[:, None, :] @ differs)[:, 0])
    most = max(1, tuning.SIGNATURE_CELLS // differs.size)
    choices = np.argsort(-discrimination, axis=1, kind="stable")[:, :most]
    useful = np.take_along_axis(discrimination, choices, axis=1) > 0

    guess, seed = np.arange(len(guesses))[:, None], np.arange(choices.shape[1])
    signatures = np.zeros((*choices.shape, len(table.questions)), dtype=bool)
    undiscriminated = rivals[:, None, :]
    growing = useful
    for _ in range(tuning.SIGNATURE_LENGTH):
        budget.spend(25 + differs.size * choices.shape[1] / 4000 + signatures.size / 100)
        signatures[guess, seed, choices] |= growing
        undiscriminated = undiscriminated * (1 - differs[guess, :, choices])
        ratios = table.per_cost(undiscriminated @ differs)
        top = ratios.max(axis=2, keepdims=True)
        choices, growing = (ratios >= top * (1 - TIE)).argmax(axis=2), top[..., 0] > 0
        if not growing.any():
            break
    cheapest = np.where(useful, signatures @ table.costs, np.inf).argmin(axis=1)
    kept: Flags = signatures[guess[:, 0], cheapest]
    return kept
