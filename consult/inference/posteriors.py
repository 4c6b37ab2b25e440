"""How probable each class is.

A case belongs to the class that it was drawn from, except that one drawn from a fallback row, or
from any row under `match: first`, belongs to the first class that it fits. Where there are
repairs, the class that it was drawn from is the one at fault, whatever else it fits.
"""

from collections.abc import Mapping

import numpy as np

from consult.inference.model import Model
from consult.knowledge.matrix import Floats, Indices, column_masks, cube_bits
from consult.knowledge.space import Cube

_MAX_WORK = 3_000_000
_MAX_GROUPS = 2_000

Groups = dict[int, Floats]


def class_posteriors(
    model: Model, heard: Cube, known: Cube, rows: Indices, weights: Floats
) -> Floats:
    """A probability for each class, and last the probability that nothing fits."""
    matrix = model.matrix
    ruled = int(rows.searchsorted(matrix.ruled))
    movers = slice(0 if model.matching.in_order else ruled, None)
    if ruled and len(rows) > 1 and not model.repairs and weights[movers].sum() > 1e-9:
        weights = _Sorter(model, heard, rows.tolist(), movers).moved(known, weights)
    return np.bincount(matrix.classes[rows], weights, matrix.nothing + 1).astype(float)


class _Sorter:
    """Sends the cases of the `movers` to the first live rule that they fit.

    It goes through the questions, grouping the cases by the set of rows that they may still fit.
    Each group holds its share of each mover's cases. One more bit, after those of the rules' rows,
    is in every set: it stands for fitting no rule, and so staying where the case was drawn.
    """

    def __init__(self, model: Model, heard: Cube, live: list[int], movers: slice) -> None:
        self._model, self._heard, self._movers, self._sources = model, heard, movers, live[movers]
        self._ruled, fallbacks = model.matrix.split(live)
        self._stay = bool(fallbacks) << len(self._ruled)

    def moved(self, known: Cube, weights: Floats) -> Floats:
        """The weights of the live rows, once the cases have moved."""
        model, fitted = self._model, weights.copy()
        fitted[self._movers] = 0
        tied = _tied_by_not_applicable(model, known, self._ruled)
        untied = known & ~sum(model.space.fields[question] for question in tied)
        last_question, order = _question_order(model, untied, self._ruled)
        work = (len(self._sources) + 300) * (len(tied) + len(order) + 1)
        most = min(_MAX_GROUPS, max(8, _MAX_WORK // work))
        groups = self._through_tied(tied, weights[self._movers], most)
        passed = last_question.get(-1, 0) | self._stay
        for question in order:
            if not (groups := _heaviest(self._undecided(groups, passed, fitted), most)):
                break
            allowing = column_masks(
                model.matrix.allows[self._ruled, model.matrix.columns(question)]
            )
            groups = _split(groups, self._outcomes(question, allowing))
            passed |= last_question.get(question, 0)
        self._undecided(groups, passed, fitted)
        return fitted / fitted.sum() if fitted.any() else weights

    def _through_tied(self, tied: list[int], weights: Floats, most: int) -> Groups:
        """The first groups. Meanwhile the sets also hold the cubes of the only_ifs, so that each
        group knows which questions apply to it."""
        space, rows = self._model.space, (1 << len(self._ruled)) - 1 | self._stay
        if not tied:
            return {rows: weights}
        cubes = [self._model.matrix.cubes[row] for row in self._ruled] + [space.everything]
        ways = {}
        for only_if in (each for each in space.only_ifs if each.question in tied):
            ways[only_if.question] = (1 << len(only_if.cubes)) - 1 << len(cubes)
            cubes += only_if.cubes
        allowing, groups = column_masks(cube_bits(space, cubes)), {(1 << len(cubes)) - 1: weights}
        for question in tied:
            field = allowing[space.offsets[question] :]
            applies = {key: s for key, s in groups.items() if key & ways.get(question, key)}
            outside = {key: s for key, s in groups.items() if key not in applies}
            groups = _split(applies, self._outcomes(question, field))
            not_applicable = field[len(space.questions[question].answers)]
            groups = _heaviest(_split(outside, {not_applicable: 1}, into=groups), most)
        return _split(groups, {rows: 1})

    def _outcomes(self, question: int, allowing: list[int]) -> Groups:
        """Each set that a true answer leaves, with its chance under each mover."""
        likelihoods = self._model.likelihoods
        chances = likelihoods.true[self._sources, self._model.matrix.columns(question)]
        chances *= likelihoods.evidence(self._heard, question)
        chances /= np.maximum(chances.sum(axis=1, keepdims=True), 1e-300)
        outcomes: Groups = {}
        for answer in np.flatnonzero(chances.any(axis=0)):
            left = allowing[answer] | self._stay
            outcomes[left] = outcomes.get(left, 0) + chances[:, answer]
        return outcomes

    def _undecided(self, groups: Groups, passed: int, fitted: Floats) -> Groups:
        """Credit each group whose first row has passed all its tests. Return the rest."""
        rest: Groups = {}
        for rows, shares in groups.items():
            if sure := rows & passed:
                rows &= sure ^ (sure - 1)
            if rows == self._stay:
                fitted[self._movers] += shares
            elif sure and rows.bit_count() == 1:
                fitted[rows.bit_length() - 1] += shares.sum()
            else:
                rest[rows] = rest.get(rows, 0) + shares
        return rest


def _tied_by_not_applicable(model: Model, known: Cube, ruled: list[int]) -> list[int]:
    """The questions for which a row allows n/a and some answers only, each after its prerequisites.

    Any other cell has its only_if spelt out in its row. Format 1 takes all of these questions to
    apply, and keeps its probabilities.
    """
    space = model.space
    tied: set[int] = set()
    if model.kb.version == 1:
        return []
    for question, field, not_applicable, _ in reversed(space.only_ifs):
        cells = (model.matrix.cubes[row] & field for row in ruled if known & not_applicable)
        mixed = (c & not_applicable and c not in (field, not_applicable) for c in cells)
        if question in tied or any(mixed):
            tied.update((question, *space.prerequisites[question]))
    dependent = [each.question for each in space.only_ifs if each.question in tied]
    return sorted(tied.difference(dependent)) + dependent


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


def _split(
    groups: Groups, outcomes: Mapping[int, Floats | int], into: Groups | None = None
) -> Groups:
    split = into or {}
    for rows, shares in groups.items():
        for left, chances in outcomes.items():
            if rows & left:
                split[rows & left] = split.get(rows & left, 0) + shares * chances
    return split


def _heaviest(groups: Groups, most: int) -> Groups:
    """Past the limit, the heaviest groups stand in for the others: the result is an estimate."""
    if len(groups) <= most:
        return groups
    kept = dict(sorted(groups.items(), key=lambda group: -group[1].sum())[:most])
    scale = sum(groups.values()) / np.maximum(sum(kept.values()), 1e-300)
    return {rows: shares * scale for rows, shares in kept.items()}
