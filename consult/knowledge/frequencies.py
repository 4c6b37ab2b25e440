"""The frequencies that an author leaves out, worked out so that the priors mean what they say.

If a symptom that a rule does not mention were present half of the time, a rare fault with that one
symptom would fit half of all cases. So an answer that points to some class is taken to be unusual
for the others; and rarer still, until no rule fits by chance much more often than it is true.
"""

from typing import TYPE_CHECKING

import numpy as np

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import members
from consult.knowledge.signs import CHANCE_WORDS

if TYPE_CHECKING:
    from consult.knowledge.matrix import Flags, Floats, Matrix

_UNUSUAL, _MOST_UNUSUAL = 0.02, 0.2
"""The frequency of an answer that points to other classes; and of all such to one question."""
_BY_CHANCE = 0.1
"""How often a row may fit by chance, as a fraction of its own share of the cases."""
_LEAST_SHARE = 1e-6
_ROUNDS = 12


def worked_out(kb: KnowledgeBase, matrix: "Matrix", row_shares: "Floats") -> "Floats":
    """The matrix's frequencies, changed only for questions that state none."""
    stated = {name for name, entry in kb.document.questions.items() if entry.frequencies}
    open_ = [each.index for each in kb.questions.values() if each.id not in stated]
    frequencies = matrix.frequencies.copy()
    if not open_:
        return frequencies
    tested = ~np.logical_and.reduceat(matrix.allows[: matrix.ruled], matrix.starts[:-1], axis=1)
    pointing = _pointing(matrix, tested)
    for question in open_:
        _make_unusual(frequencies[matrix.columns(question)], pointing[matrix.columns(question)])
    tested &= np.isin(np.arange(tested.shape[1]), open_)
    allowed = _BY_CHANCE * np.maximum(row_shares[: matrix.ruled], _LEAST_SHARE)
    for _ in range(_ROUNDS):
        if (lowered := _lowered(frequencies, matrix, tested, allowed)) is frequencies:
            break
        frequencies = lowered
    return frequencies


def _pointing(matrix: "Matrix", tested: "Flags") -> "Flags":
    """The answers that some rule asks for, or that a sign makes more than rare.

    A prerequisite, such as being on Wi-Fi, is in a rule only by way of its symptoms' only_ifs.
    """
    symptoms = tested.copy()
    symptoms[:, [q for each in matrix.space.prerequisites.values() for q in each]] = False
    for row, signs in enumerate(matrix.signs[: matrix.ruled]):
        symptoms[row, list(signs)] = False
    asked_for = symptoms.repeat(np.diff(matrix.starts), axis=1) & matrix.allows[: matrix.ruled]
    pointing: Flags = np.logical_or.reduce(asked_for, axis=0)
    for question, listed in {each for signs in matrix.signs for each in signs.items()}:
        for answers, chance in listed:
            if chance > CHANCE_WORDS["rarely"]:
                pointing[[matrix.starts[question] + answer for answer in members(answers)]] = True
    return pointing


def _make_unusual(frequencies: "Floats", pointing: "Flags") -> None:
    """In place, for one question. If every answer points to some class, none is the usual one."""
    if pointing.any() and not pointing.all():
        before = frequencies[pointing].sum()
        after = min(before, _UNUSUAL * pointing.sum(), _MOST_UNUSUAL)
        frequencies[~pointing] *= (1 - after) / frequencies[~pointing].sum()
        frequencies[pointing] *= after / before


def _lowered(
    frequencies: "Floats", matrix: "Matrix", tested: "Flags", allowed: "Floats"
) -> "Floats":
    """Each row that fits by chance too often shares the blame among the cells that it tests."""
    allows, starts, widths = matrix.allows[: matrix.ruled], matrix.starts, np.diff(matrix.starts)
    by_chance = np.add.reduceat(allows * frequencies, starts[:-1], axis=1).prod(axis=1)
    rows = np.flatnonzero((by_chance > 1.01 * allowed) & tested.any(axis=1))
    if not len(rows):
        return frequencies
    factors = (allowed[rows] / by_chance[rows]) ** (1 / tested[rows].sum(axis=1))
    blamed = allows[rows] & tested[rows].repeat(widths, axis=1)
    lowered: Floats = frequencies * np.where(blamed, factors[:, None], 1).min(axis=0)
    return lowered / np.add.reduceat(lowered, starts[:-1]).repeat(widths)
