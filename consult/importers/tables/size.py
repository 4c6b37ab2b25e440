"""Refuse a table that the compiler would refuse, before the work of reading all of its cells."""

from collections.abc import Mapping, Sequence

from consult.errors import ConsultError, quoted
from consult.importers.tables.grid import Grid
from consult.knowledge.compiling.compiler import MAX_ANSWERS, MAX_MATRIX_CELLS, MAX_ROWS, MAX_WIDTH

MAX_LISTED_ANSWERS = 500_000

_PARTING = ("|", ";", ",", "/", " or ")


def check_variety(
    grid: Grid, ids: Mapping[str, int], columns: Sequence[Sequence[str]], classes: int
) -> None:
    """Go by the different texts in each question's column, which are quick to count."""
    different = parts = 0
    answers = dict.fromkeys(ids, 0)
    for name, index in ids.items():
        texts = set(columns[index])
        listed = sum(map("".join(texts).count, _PARTING))
        different, parts = different + len(texts), parts + listed
        if different > MAX_ANSWERS or parts > MAX_LISTED_ANSWERS:
            raise grid.error(
                f"the columns up to {quoted(name)} are too varied: the limits are "
                f"{MAX_ANSWERS:,} different cells, which list {MAX_LISTED_ANSWERS:,} answers. "
                "Round the numbers, or remove columns.",
                grid.rows[0],
                index,
            )
        # Lists may be made of few answers, and a blank and a "?" are none.
        answers[name] = 0 if listed else max(0, len(texts) - 2)
    if len(ids) * sum(answers.values()) > MAX_WIDTH:
        raise grid.error(
            f"the table is too large: it has {len(ids):,} questions, and the limit for questions "
            f"times answers is {MAX_WIDTH:,}. Remove columns."
        )
    if ids and classes > most_rows(answers):
        raise too_many_rows(grid, answers)


def most_rows(answers: Mapping[str, int]) -> int:
    """How many different rows there is room for, given how many answers each question has."""
    return min(MAX_ROWS, MAX_MATRIX_CELLS // max(1, sum(answers.values())))


def too_many_rows(grid: Grid, answers: Mapping[str, int]) -> ConsultError:
    widest = max(answers, key=answers.__getitem__)
    return grid.error(
        f"the table is too large: with so many different answers, the limit is "
        f"{most_rows(answers):,} different rows. Split it, round the numbers, or remove columns "
        f"such as {quoted(widest)}."
    )
