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
    pointing = _pointing(matrix)
    for question in open_:
        _make_unusual(frequencies[matrix.columns(question)], pointing[matrix.columns(question)])
    may_change = np.isin(matrix.cells.questions, open_) & (matrix.cells.rows < matrix.ruled)
    allowed = _BY_CHANCE * np.maximum(row_shares, _LEAST_SHARE)
    for _ in range(_ROUNDS):
        if (lowered := _lowered(frequencies, matrix, may_change, allowed)) is frequencies:
            break
        frequencies = lowered
    return frequencies


def _pointing(matrix: "Matrix") -> "Flags":
    """The answers that some rule asks for, or that a sign makes more than rare.

    A prerequisite, such as being on Wi-Fi, is in a rule only by way of its symptoms' only_ifs.
    """
    cells = matrix.cells
    symptoms = np.ones((len(matrix.cubes), len(matrix.widths)), dtype=bool)
    symptoms[matrix.ruled :] = False
    symptoms[:, list({q for each in matrix.space.prerequisites.values() for q in each})] = False
    for row, signs in enumerate(matrix.signs[: matrix.ruled]):
        if signs:
            symptoms[row, list(signs)] = False
    pointing = np.zeros(len(matrix.frequencies), dtype=bool)
    pointing[cells.columns[symptoms[cells.rows, cells.questions].repeat(cells.sizes)]] = True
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
    frequencies: "Floats", matrix: "Matrix", may_change: "Flags", allowed: "Floats"
) -> "Floats":
    """Each row that fits by chance too often shares the blame among its cells that may change."""
    cells, by_chance = matrix.cells, np.ones(len(allowed))
    np.multiply.at(by_chance, cells.rows, cells.sums(frequencies[cells.columns]))
    blamed = may_change & (by_chance > 1.01 * allowed)[cells.rows]
    if not blamed.any():
        return frequencies
    rows = cells.rows[blamed]
    shares = (allowed[rows] / by_chance[rows]) ** (1 / np.bincount(rows)[rows])
    factors, columns = np.ones(len(frequencies)), cells.columns[blamed.repeat(cells.sizes)]
    np.minimum.at(factors, columns, shares.repeat(cells.sizes[blamed]))
    lowered: Floats = frequencies * factors
    return lowered / np.add.reduceat(lowered, matrix.starts[:-1]).repeat(matrix.widths)
