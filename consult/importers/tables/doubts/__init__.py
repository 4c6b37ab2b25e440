"""Signs that a table was misread, found in what it became. Each is added to the grid's doubts."""

from collections.abc import Collection

from consult.importers import giveaways
from consult.importers.reading import Reading
from consult.importers.tables.doubts.answers import doubt_answers
from consult.importers.tables.doubts.chances import (
    doubt_chances,
    doubt_unasked_signs,
    doubt_weights,
)
from consult.importers.tables.doubts.classes import doubt_merged_classes
from consult.importers.tables.doubts.columns import (
    doubt_giveaways,
    doubt_remarks_on_fixes,
    doubt_siblings,
)
from consult.importers.tables.matrix import Matrix


def look_over(matrix: Matrix, reading: Reading) -> None:
    """A column that nearly names the class is also marked, to be asked last."""
    doubt_merged_classes(matrix, reading)
    doubt_remarks_on_fixes(matrix, reading)
    doubted: Collection[str] = ()
    if matrix.layout != "chances":
        doubted = doubt_chances(matrix, reading)
        doubt_weights(matrix, reading)
        doubt_unasked_signs(matrix, reading)
        doubt_siblings(matrix, reading)
    doubt_giveaways(matrix, reading)
    doubt_answers(matrix, reading, doubted)
    # `run` shows only the first few, which should be those that can make a verdict wrong.
    matrix.grid.doubts.sort(key=lambda doubt: doubt.code == giveaways.CODE)
