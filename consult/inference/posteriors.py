"""How probable each class is.

A case belongs to the class that it was drawn from, except that one drawn from a fallback row, or
from any row under `match: first`, belongs to the first class that it fits.
"""

import numpy as np

from consult.inference.model import Model
from consult.knowledge.matrix import Floats, Indices, column_masks
from consult.knowledge.space import Cube

_MAX_WORK = 3_000_000
_MAX_GROUPS = 2_000


def class_posteriors(
    model: Model, heard: Cube, known: Cube, rows: Indices, weights: Floats
) -> Floats:
    """A probability for each class, and last the probability that nothing fits."""
    matrix = model.matrix
    ruled = int(rows.searchsorted(matrix.ruled))
    movers = slice(0 if model.matching.in_order else ruled, None)
    if ruled and len(rows) > 1 and weights[movers].sum() > 1e-9:
        weights = _first_fits(model, heard, known, rows.tolist(), movers, weights)
    return np.bincount(matrix.classes[rows], weights, matrix.nothing + 1).astype(float)


def _first_fits(
    model: Model, heard: Cube, known: Cube, live: list[int], movers: slice, weights: Floats
) -> Floats:
    """The weights, once the cases of the `movers` have gone to the first live row that they fit.

    Goes through the questions, grouping the cases by the set of rows that they may still fit.
    Each group holds its share of each mover's cases.
    """
    sources = live[movers]
    last_question, order = _question_order(model, known, live)
    most_groups = min(_MAX_GROUPS, max(8, _MAX_WORK // ((len(sources) + 300) * (len(order) + 1))))
    fitted = weights.copy()
    fitted[movers] = 0
    groups = {(1 << len(live)) - 1: weights[movers]}
    passed = last_question.get(-1, 0)
    for question in order:
        groups = _heaviest(_drop_decided(groups, passed, fitted), most_groups)
        if not groups:
            break
        groups = _split(groups, _outcomes(model, heard, question, live, sources))
        passed |= last_question.get(question, 0)
    _drop_decided(groups, passed, fitted)
    return fitted / fitted.sum() if fitted.any() else weights


def _question_order(model: Model, known: Cube, live: list[int]) -> tuple[dict[int, int], list[int]]:
    """The questions in the order that the rows need them, and the rows that each completes."""
    space = model.space
    order: dict[int, int] = {}
    completes: dict[int, int] = {}
    seen = 0
    for place, row in enumerate(live):
        pending = known & ~model.matrix.cubes[row]
        for question in space.questions_in(pending & ~seen):
            order[question] = len(order)
            seen |= space.fields[question]
        last = next((q for q in reversed(order) if pending & space.fields[q]), -1)
        completes[last] = completes.get(last, 0) | 1 << place
    return completes, list(order)


def _outcomes(
    model: Model, heard: Cube, question: int, live: list[int], sources: list[int]
) -> dict[int, Floats]:
    """Each set of rows that a true answer leaves, with its chance under each source."""
    columns, likelihoods = model.matrix.columns(question), model.likelihoods
    chances = likelihoods.true[sources, columns] * likelihoods.evidence(heard, question)
    chances /= np.maximum(chances.sum(axis=1, keepdims=True), 1e-300)
    allows = model.matrix.allows[live, columns]
    allowing = column_masks(allows)
    outcomes: dict[int, Floats] = {}
    for answer in np.flatnonzero(chances.any(axis=0)):
        left = allowing[answer]
        outcomes[left] = outcomes.get(left, 0) + chances[:, answer]
    return outcomes


def _split(groups: dict[int, Floats], outcomes: dict[int, Floats]) -> dict[int, Floats]:
    split: dict[int, Floats] = {}
    for rows, shares in groups.items():
        for left, chances in outcomes.items():
            if rows & left:
                split[rows & left] = split.get(rows & left, 0) + shares * chances
    return split


def _drop_decided(groups: dict[int, Floats], passed: int, fitted: Floats) -> dict[int, Floats]:
    """Credit each group whose first row has passed all its tests to that row. Return the rest."""
    rest: dict[int, Floats] = {}
    for rows, shares in groups.items():
        sure = rows & passed
        if sure:
            rows &= sure ^ (sure - 1)
        if sure and rows.bit_count() == 1:
            fitted[rows.bit_length() - 1] += shares.sum()
        else:
            rest[rows] = rest.get(rows, 0) + shares
    return rest


def _heaviest(groups: dict[int, Floats], most: int) -> dict[int, Floats]:
    """Past the limit, the heaviest groups stand in for the others: the result is an estimate."""
    if len(groups) <= most:
        return groups
    kept = dict(sorted(groups.items(), key=lambda group: -group[1].sum())[:most])
    scale = sum(groups.values()) / np.maximum(sum(kept.values()), 1e-300)
    return {rows: shares * scale for rows, shares in kept.items()}
