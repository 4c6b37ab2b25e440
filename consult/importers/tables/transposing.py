"""A sheet with a class in each column, perhaps after columns that describe the questions."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

from consult.errors import ConsultError, Problem, quoted
from consult.importers.reading import Reading
from consult.importers.tables.choosing import column_of_names
from consult.importers.tables.grid import Grid, Row, columns_of, named
from consult.importers.tables.header import SAMPLE_ROWS
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.remedies import flags
from consult.importers.tables.words import NO, YES, fold, is_word, names_classes, unquoted

NOT_CLASSES = "not_classes"
TRANSPOSED = "transposed"


def transpose(grid: Grid, reading: Reading) -> None:
    """Turn the grid, so that the names of the questions are its header."""
    names_at = column_of_names(grid, reading.question_column) if reading.question_column else 0
    header = grid.rows[0]
    before = [n for n in range(names_at) if header.cells[n]]
    if before and any(header.cells[names_at + 1 :]):
        titles = named(map(grid.title, before))
        grid.notes.append(f"Left out, as standing before the column of questions: {titles}.")
        grid.leave_out(before, "before the column of questions")
        header = grid.rows[0]
    if others := [n for n in _describing(grid) if n > names_at]:
        grid.doubt(
            NOT_CLASSES,
            f"These are taken for classes, but seem to describe the questions: "
            f"{named(map(grid.title, others))}.",
            f"To leave them out, {_flags_for(grid, reading)}.",
            header,
            others[0],
        )
    grid.transpose(names_at)
    grid.notes.append("Transposed: each column of the file is taken as a row.")


def doubt_orientation(grid: Grid, reading: Reading, class_at: int) -> None:
    """Where only its place spoke for the column of classes, the table may lie the other way."""
    told = reading.class_column or reading.transposed or names_classes(grid.title(class_at))
    if not (told or grid.rearranged) and (advice := _advice(grid, reading)):
        grid.doubt(
            TRANSPOSED,
            f"The classes are taken from {quoted(grid.title(class_at))}, but each {advice[0]}",
            f"{advice[1]} If not, {flags(reading, class_column=grid.name_of(class_at))}.",
            grid.rows[0],
            class_at,
        )


@contextmanager
def blaming_orientation(grid: Grid) -> Iterator[None]:
    """A table that is read the wrong way round has errors in cells that are quite right."""
    try:
        yield
    except ConsultError as error:
        causes = [
            Problem(f"{doubt.summary} {doubt.remedy}", grid.file, doubt.line, doubt.column)
            for doubt in grid.doubts
            if doubt.code in (NOT_CLASSES, TRANSPOSED)
        ]
        raise ConsultError.of([*error.problems, *causes]) from None


def _advice(grid: Grid, reading: Reading) -> tuple[str, str] | None:
    """What seems to be so and what to do, if the last columns look like classes."""
    describing = _describing(grid)
    header, *rows = grid.rows[:SAMPLE_ROWS]
    rest = [n for n, text in enumerate(header.cells) if text and n > describing[-1]]
    kinds = [[_kind(row.cells[n]) for n in rest] for row in rows]
    # The cells of one question are alike, so likeness runs along the rows rather than down.
    along, down = _likeness(kinds), _likeness(list(zip(*kinds, strict=True)))
    numeric = {"0" in row for row in kinds if any(row)}
    telling = len(numeric) > 1 or len(rows) > 3
    if len(rest) < 2 or not telling or along < 0.3 or along < down + 0.25:
        return None
    seems = f"column from {quoted(grid.title(rest[0]))} on seems to be a class."
    return seems, f"If so, {_flags_for(grid, reading)}."


def refusal_as_transposed(grid: Grid, reading: Reading) -> ConsultError | None:
    """For a grid whose column of classes was not found."""
    if not (advice := _advice(grid, reading)):
        return None
    otherwise = "If each row is a class, name their column with --class-column."
    return grid.error(f"each {' '.join(advice)} {otherwise}", grid.rows[0])


def _likeness(lines: Sequence[Sequence[str]]) -> float:
    """The share of the cells that are of the same kind as the one before."""
    alike = [a == b for line in lines for a, b in pairwise(filter(None, line))]
    return sum(alike) / max(1, len(alike))


def _flags_for(grid: Grid, reading: Reading) -> str:
    describing, columns = _describing(grid), columns_of(grid.rows[:SAMPLE_ROWS])
    # The column with most different texts names the questions; of two near rivals, the first.
    variety = {n: len(set(filter(is_word, columns[n]))) for n in describing}
    names_at = next(n for n in describing if variety[n] >= 0.8 * max(variety.values()))
    after = [grid.name_of(n) for n in describing if n > names_at]
    if reading.question_column:
        return flags(reading, ignore=[grid.name_of(n) for n in describing[1:]])
    if len(describing) == 1:
        return flags(reading, transpose=True)
    return flags(reading, transpose=True, question_column=grid.name_of(names_at), ignore=after)


def _describing(grid: Grid) -> list[int]:
    """The first columns, as far as their cells are unlike the rest of their rows.

    Classes share answers, and have numbers in the same rows. A column that describes the
    questions does neither, and gives itself away by a word among numbers, a repeat, or a gap.
    """
    header, *rows = grid.rows[:SAMPLE_ROWS]
    used = [n for n, text in enumerate(header.cells) if text or any(r.cells[n] for r in rows)]
    last = 0
    for place, n in enumerate(used[:-1]):
        right = used[max(place + 1, len(used) // 2) :]
        pairs = [(row.cells[n], _kinds(row, right)) for row in rows if row.cells[n]]
        if place and 10 * sum(_kind(text) in others for text, others in pairs) > len(pairs):
            break
        texts = [text for text, _ in pairs]
        among_numbers = any(is_word(text) and others == {"0"} for text, others in pairs)
        if (
            among_numbers
            or 2 * len(set(texts)) <= len(texts)
            or (last and 2 * len(texts) < len(rows))
        ):
            last = place
    return used[: last + 1 if rows else 1]


def _kinds(row: Row, indices: Sequence[int]) -> set[str]:
    return {_kind(row.cells[n]) for n in indices if row.cells[n]}


def _kind(text: str) -> str:
    """The same for all numbers, the same for yes and no, and otherwise the word itself."""
    word = fold(unquoted(text))
    return "0" if readings_of(text) else "yes" if word in YES or word in NO else word
