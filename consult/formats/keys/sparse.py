"""Taxa with so little data that they would draw out the consultations of others.

No answer rules out such a taxon, so it stays beside the right one, and then every character of the
right one has to be asked.
"""

from bisect import bisect_left
from collections.abc import Sequence

from consult.formats.cells import Overlaps, Row

RATIO = 2
MARGIN = 10


def sparse_rows(rows: Sequence[Row]) -> set[int]:
    """The rows that overlap one with `RATIO` times as many cells, and `MARGIN` more."""
    order = sorted(range(len(rows)), key=lambda number: len(rows[number]))
    sizes = [len(rows[number]) for number in order]
    overlaps = Overlaps([rows[number] for number in order])
    sparse = set()
    for place, size in enumerate(sizes):
        fuller = -1 << bisect_left(sizes, max(size * RATIO, size + MARGIN))
        if next(overlaps.of(place, among=fuller), None) is not None:
            sparse.add(order[place])
    return sparse
