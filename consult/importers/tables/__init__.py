"""Tables as knowledge bases.

A file becomes a `Grid` of tidy text (opening.py), the grid a `Matrix` of classes and questions
(matrix.py), and the matrix a document (document.py). What it became is then looked over for signs
of a misreading (doubts/).
"""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from consult.errors import counted, quoted
from consult.importers.imported import Imported
from consult.importers.reading import Reading, TableSource
from consult.importers.tables.account import choices_made, column_uses
from consult.importers.tables.delimited import SEPARATORS
from consult.importers.tables.document import document_of
from consult.importers.tables.doubts import look_over
from consult.importers.tables.grid import Grid
from consult.importers.tables.matrix import Matrix, read_matrix
from consult.importers.tables.opening import main_grid, open_grids
from consult.importers.tables.records import grid_of_records


def read_table(data: bytes, path: Path, reading: Reading) -> Imported:
    """The document that a file's content describes, and how it was read."""
    return _read(main_grid(open_grids(data, path, reading)), reading, str(path))


def read_records(records: Sequence[object], reading: Reading) -> Imported:
    """The same for a program's rows. A record's number from 1 stands in for its line."""
    return _read(grid_of_records(list(enumerate(records, start=1)), "records"), reading, None)


def _read(grid: Grid, reading: Reading, file: str | None) -> Imported:
    matrix = read_matrix(grid, reading)
    look_over(matrix, reading)
    document = document_of(matrix)
    notes = [_summary(matrix, len(document.classes)), *grid.notes]
    source = TableSource(file, reading, column_uses(matrix), choices_made(matrix, reading))
    return Imported(document, notes, source, grid.doubts)


def _summary(matrix: Matrix, classes: int) -> str:
    grid = matrix.grid
    parted = f"cells parted by {SEPARATORS.get(str(grid.separator), grid.separator)}"
    origin = f'sheet "{grid.sheet}"' if grid.sheet else parted
    if grid.from_records:
        origin = "a list of records"
    kinds = Counter(column.kind for column in matrix.questions.values())
    unnamed = f"the unnamed column that begins with {quoted(matrix.classes[0])}"
    header = f'"{matrix.class_header}"' if matrix.class_header else unnamed
    place = "" if grid.rearranged else f" in {header}"
    counts = ", ".join(f"{count:,} {kind}" for kind, count in sorted(kinds.items()))
    return (
        f"Read {grid.file} ({origin}): {counted(classes, 'class')}{place}, and "
        f"{counted(len(matrix.questions), 'question')}{counts and f' ({counts})'}."
    )
