"""Tables as knowledge bases.

A file becomes a `Grid` of tidy text (opening.py), the grid a `Matrix` of classes and questions
(matrix.py), and the matrix a document (document.py).
"""

from collections import Counter
from pathlib import Path

from consult.errors import counted, quoted
from consult.importers.imported import Imported
from consult.importers.reading import Reading, TableSource
from consult.importers.tables.delimited import SEPARATORS
from consult.importers.tables.document import document_of
from consult.importers.tables.matrix import Matrix, read_matrix
from consult.importers.tables.opening import main_grid, open_grids


def read_table(data: bytes, path: Path, reading: Reading) -> Imported:
    """The document that a file's content describes, and how it was read."""
    grid = main_grid(open_grids(data, path, reading))
    matrix = read_matrix(grid, reading)
    document = document_of(matrix)
    notes = [_summary(matrix, len(document.classes)), *grid.notes]
    return Imported(document, notes, TableSource(str(path), reading))


def _summary(matrix: Matrix, classes: int) -> str:
    grid = matrix.grid
    parted = f"cells parted by {SEPARATORS.get(str(grid.separator), grid.separator)}"
    origin = f'sheet "{grid.sheet}"' if grid.sheet else parted
    kinds = Counter(column.kind for column in matrix.questions.values())
    unnamed = f"the unnamed column that begins with {quoted(matrix.classes[0])}"
    header = f'"{matrix.class_header}"' if matrix.class_header else unnamed
    place = "" if grid.rearranged else f" in {header}"
    return (
        f"Read {grid.file} ({origin}): {counted(classes, 'class')}{place}, and "
        f"{counted(len(matrix.questions), 'question')} "
        f"({', '.join(f'{count:,} {kind}' for kind, count in sorted(kinds.items()))})."
    )
