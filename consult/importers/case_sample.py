"""The few rows of a long table of cases that show how all of them are to be read.

What a cell means can depend on the rest of its column: "x" is yes, but no beside a tick. So the
sample has both ends of the table, and each row that has something new in it.
"""

from collections import defaultdict, deque
from collections.abc import Iterator
from functools import cache
from itertools import filterfalse, zip_longest

from consult.importers.tables.delimited import Record
from consult.importers.tables.grid import Row, check_size, tidy
from consult.importers.tables.header import MAX_TITLE_ROWS, SAMPLE_ROWS
from consult.importers.tables.words import fold

END_ROWS = MAX_TITLE_ROWS + SAMPLE_ROWS + 1
"""Titles, units and footnotes are looked for within so many rows of either end."""

_FEW_TEXTS = 100
"""Past this many in a column, only a text of a new shape is new."""
_MOST_TEXTS = 2_000
_ONES = str.maketrans("023456789", "111111111")


def shape_of(text: str) -> str:
    """The same for texts that differ only in their digits, unless by a leading 0: 0,125 can only
    be a fraction, where 1,125 may not be."""
    return "0" * text.startswith(("0", "-0")) + text.translate(_ONES)


class Sample:
    def __init__(self, header: Row, questions: set[int], head: list[Record]) -> None:
        """`questions` has the indexes of the columns that hold answers."""
        self.count = 0
        self._header, self._questions = header, questions
        self._kept = dict(head)
        self._tail: deque[Record] = deque(maxlen=END_ROWS)
        self._texts: dict[int, set[str]] = defaultdict(set)
        self._shapes: dict[int, set[str]] = defaultdict(set)
        self._widths: set[tuple[int, bool, bool]] = set()
        self.add(head)

    def rows(self, file: str) -> list[Row]:
        """As a grid has them, but with no limit on cells: a key may have a thousand columns."""
        records, tidied = sorted((self._kept | dict(self._tail)).items()), cache(tidy)
        line, widest = max(records, key=lambda record: len(record[1]))
        check_size(1, len(widest), file, line)
        rows = (
            Row(line, [*map(tidied, cells), *[""] * (len(widest) - len(cells))], len(cells))
            for line, cells in records
        )
        return [row for row in rows if any(row.cells)]

    def add(self, block: list[Record]) -> None:
        self.count += len(block)
        self._tail.extend(block)
        columns = list(zip_longest(*(cells for _, cells in block), fillvalue=""))
        for index, column in enumerate(columns):
            self._kept.update(block[column.index(text)] for text in self._new(index, column))
        self._kept.update(filter(self._has_new_width, block))
        self._kept.update(self._header_copies(block))

    def _new(self, index: int, column: tuple[str, ...]) -> Iterator[str]:
        texts, shapes = self._texts[index], self._shapes[index]
        most = _MOST_TEXTS if index in self._questions else _FEW_TEXTS
        if len(shapes) >= most or texts.issuperset(column):
            return
        for text in filterfalse(texts.__contains__, column):
            if (shape := shape_of(text)) not in shapes or len(texts) < _FEW_TEXTS:
                texts.add(text)
                shapes.add(shape)
                yield text
                if len(shapes) >= most:
                    return

    def _has_new_width(self, record: Record) -> bool:
        """A row that is longer than the header may have slipped into its last cell, or past it."""
        cells, width = record[1], self._header.written
        if len(cells) == width:
            return False
        last, *beyond = map(tidy, cells[width - 1 :] or [""])
        is_new = (kind := (len(cells), bool(last), any(beyond))) not in self._widths
        self._widths.add(kind)
        return is_new

    def _header_copies(self, block: list[Record]) -> list[Record]:
        """The rows that name the first question, as the header does."""
        at = min(self._questions, default=0)
        name = fold(self._header.cells[at])
        firsts = [cells[at] if at < len(cells) else "" for _, cells in block]
        alike = {text for text in set(firsts) if fold(tidy(text)) == name}
        return [record for record, text in zip(block, firsts, strict=True) if text in alike]
