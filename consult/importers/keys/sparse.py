"""Taxa with so little data that they would draw out the consultations of others.

Few answers rule out such a taxon, so it stays beside the right one, and then every character of
the right one has to be asked. One free question lets the user leave them all out.
"""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate, islice
from operator import or_
from pathlib import Path

from consult.errors import listed
from consult.importers.cells import Row, overlaps
from consult.knowledge.questions import members
from consult.knowledge.schema import QuestionEntry

INCLUDE_SPARSE = "include_sparse"
"""The id of that question."""

RATIO = 2
MARGIN = 10
_NAMED = 8


class Sparse:
    """The rows that overlap one with `RATIO` times as many cells, and `MARGIN` more."""

    def __init__(self, names: Sequence[str], rows: Sequence[Row], path: Path) -> None:
        self._names = names
        self._overlaps = overlaps(rows, path)
        fullest_first = sorted(range(len(rows)), key=lambda number: -len(rows[number]))
        sizes = sorted(map(len, rows))
        fullest = list(accumulate((1 << number for number in fullest_first), or_, initial=0))
        self._mask = 0
        for number, row in enumerate(rows):
            fuller = len(rows) - bisect_left(sizes, max(len(row) * RATIO, len(row) + MARGIN))
            self._mask |= bool(self._overlaps[number] & fullest[fuller]) << number
        self.names = [names[number] for number in members(self._mask)]

    def __contains__(self, number: int) -> bool:
        return bool(self._mask >> number & 1)

    def question(self) -> QuestionEntry:
        return QuestionEntry(
            ask=f"Keep the barely described taxa ({len(self.names):,}) in the running? "
            "No is quicker.",
            help="Few answers can rule them out. With them, expect many more questions and a "
            "longer verdict. Without them, the specimen is taken to be one of the other taxa. "
            f"They are: {listed(self.names)}.",
            cost=0,
            ask_last=True,
        )

    def note(self) -> str:
        return (
            f"Taxa with little data: {len(self.names):,} ({listed(self.names, 3)}). They stay in, "
            f'and draw a consultation out, unless the question "{INCLUDE_SPARSE}" is answered no.'
        )

    def caution(self, number: int) -> str | None:
        """For the advice of a well-described taxon: the sparse ones that may look the same."""
        alike = self._overlaps[number] & self._mask if self.names and number not in self else 0
        names = [self._names[other] for other in islice(members(alike), _NAMED)]
        rest = f" and {alike.bit_count() - _NAMED:,} more" if alike.bit_count() > _NAMED else ""
        told = f"Too little is recorded to tell these from it: {', '.join(names)}{rest}."
        return told if names else None
