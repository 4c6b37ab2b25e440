"""Rows that became one class, although another column tells them apart by name."""

from collections import Counter
from collections.abc import Iterator, Sequence

from consult.errors import quoted
from consult.importers.reading import Reading
from consult.importers.tables.grid import columns_of
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.remedies import flags
from consult.importers.tables.roles import are_names
from consult.importers.tables.words import heads_causes, is_word, keyword, names_classes

MERGED_CLASSES = "merged_classes"

_RANKS_ABOVE = {"genus", "gattung", "genre", "género", "make", "brand", "manufacturer"}


def doubt_merged_classes(matrix: Matrix, reading: Reading) -> None:
    grid, at = matrix.grid, matrix.roles.classes
    if reading.class_column or grid.rearranged or not (better := next(_better_columns(matrix), [])):
        return
    name, size = Counter(matrix.classes).most_common(1)[0]
    other = quoted(grid.title(better[0]))
    if size > 1:
        summary = f"{size:,} rows are one class, {quoted(name)}, although {other} tells them apart."
    elif heads_causes(grid.title(better[0])) or (
        keyword(grid.title(at)) == "class" and names_classes(grid.title(better[0]))
    ):
        summary = f'The classes are taken from "{grid.title(at)}", although {other} has names too.'
    else:
        return
    grid.doubt(
        MERGED_CLASSES,
        summary,
        f"To name each row, {flags(reading, class_column=list(map(grid.name_of, better)))}. "
        f"If it is read rightly, {flags(reading, class_column=grid.name_of(at))}.",
        [row for row, each in zip(matrix.rows, matrix.classes, strict=True) if each == name][:2][
            -1
        ],
        at,
    )


def _better_columns(matrix: Matrix) -> Iterator[list[int]]:
    """Each way to give the rows their own names: by another column, or that and the class's."""
    at, header = matrix.roles.classes, matrix.grid.rows[0].cells
    columns = columns_of(matrix.rows)
    others = [n for n in range(len(header)) if n not in (at, *matrix.roles.others.values())]
    epithets = all(name[0].islower() for name in matrix.classes if name)
    for n in others:
        above = keyword(header[n]) in _RANKS_ABOVE or (
            n == at - 1 == 0 and epithets and all(t.istitle() and t.isalpha() for t in columns[n])
        )
        pairs = zip(columns[n], matrix.classes, strict=True)
        if above and len(set(pairs)) > len(set(matrix.classes)) and not matrix.holds_cases:
            yield [n, at]
    for n in sorted(others, key=lambda n: not _heads_names(header[n])):
        explains = heads_causes(header[n]) and keyword(header[at]) in ("problem", "fault")
        if explains or _are_row_names(header[n], columns[n], is_first=n == others[0] < at):
            yield [n]


def _heads_names(header: str) -> bool:
    return names_classes(header) or heads_causes(header) or "name" in keyword(header).split()


def _are_row_names(header: str, cells: Sequence[str], *, is_first: bool) -> bool:
    different = set(cells)
    if 10 * len(different) < 9 * len(cells) or not all(map(is_word, different)):
        return False
    if any(text[-1].isdigit() for text in different) and not _heads_names(header):
        return False  # "P001" and "case 7" number the cases.
    proper = is_first and len(cells) > 3 and all(text[0].isupper() for text in different)
    return _heads_names(header) or proper or (is_first and are_names(list(different)))
