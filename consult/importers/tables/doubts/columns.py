"""Columns that may be no question of their own: parts of one, chances, or names for the class."""

from consult.errors import quoted
from consult.importers import giveaways
from consult.importers.reading import Reading
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.remedies import column_line, flags, keep
from consult.importers.tables.siblings import find_siblings
from consult.importers.tables.signs import stand_alone
from consult.importers.tables.words import UNKNOWN, fold, is_quoted


def doubt_siblings(matrix: Matrix, reading: Reading) -> None:
    grid = matrix.grid
    if matrix.holds_cases or grid.rearranged:
        return
    header = grid.rows[0].cells
    texts = {
        name: cells
        for name, cells in matrix.texts.items()
        if not is_quoted(header[matrix.places[name]])
    }
    for name, how, headers, _ in find_siblings(texts):
        places = [matrix.places[each] for each in headers]
        name = headers[0] if name in matrix.questions and name not in headers else name
        what = "the ends of one range" if how == "range" else "alternatives for one question"
        entry = {how: list(map(grid.name_of, places))}
        grid.doubt(
            "split_question",
            f"{named(headers)} are asked separately, but may be {what}.",
            f"{keep(reading)} To join them, {column_line(reading, name, entry, {})}",
            grid.rows[0],
            places[1],
        )


def doubt_giveaways(matrix: Matrix, reading: Reading) -> None:
    """Also marks each such column, to be asked last."""
    columns = {}
    for name, column in matrix.questions.items():
        if name not in matrix.kept and column.kind != "yes/no" and not column.unit:
            answers = {text: [str(part) for part in cell] for text, cell in column.cells.items()}
            columns[name] = list(map(answers.__getitem__, matrix.texts[name]))
    for found in giveaways.find_giveaways(matrix.classes, columns):
        matrix.questions[found.column].ask_last = True
        place = matrix.places[found.column]
        matrix.grid.doubt(
            giveaways.CODE,
            found.summary,
            f"To leave it out, {flags(reading, ignore=[matrix.grid.name_of(place)])}. "
            f"{keep(reading, 'If it is a fair question')}",
            matrix.rows[found.row],
            place,
        )


def doubt_chances(matrix: Matrix, reading: Reading) -> None:
    """Single numbers that all lie within 0 to 1, or within 0 to 100 and often near the ends."""
    values = {name: found for name in matrix.questions if (found := _percentages(matrix, name))}
    every = [value for each in values.values() for value in each]
    long_form = len(matrix.questions) == 2 and len(set(matrix.classes)) < len(matrix.rows)
    in_matrix = len(values) > 1 and 3 * len(values) >= 2 * len(matrix.questions)
    if not values or not (len(values) == 1 if long_form else in_matrix and not matrix.holds_cases):
        return
    fractions = max(every) <= 1
    at_ends = sum(value <= 10 or value >= 90 for value in every)
    only_these = len(values) == len(matrix.questions) > 2
    percentages = (
        (5 if only_these else 2) * at_ends >= len(every) and min(every) <= 10 and max(every) >= 90
    )
    in_percent = all(matrix.questions[name].unit == "%" for name in values)
    numeric = [name for name in values if matrix.questions[name].kind == "number"]
    if numeric and (fractions or percentages or in_percent):
        matrix.grid.doubt(
            "chances",
            f"The numbers under {named(values)} look like chances, but are read as measurements "
            f"that an answer must equal, such as {quoted(max(matrix.texts[numeric[0]]))}.",
            f"If they are chances, {flags(reading, layout='chances')}. {keep(reading)}",
            matrix.rows[0],
            matrix.places[numeric[0]],
        )


def doubt_unasked_signs(matrix: Matrix, reading: Reading) -> None:
    """Rules settle the verdict, so a sign alone is no reason to ask a question."""
    if stand_alone(matrix) or "fixes" in matrix.roles.others:
        return
    signed = {name: each.chances for name, each in matrix.questions.items() if each.chances}
    first: dict[object, int] = {}
    for n in range(len(matrix.rows)) if signed else ():
        rule = tuple(
            frozenset(q.cells[matrix.texts[name][n]]) for name, q in matrix.questions.items()
        )
        twin = first.setdefault(rule, n)
        for name, chances in signed.items() if matrix.classes[twin] != matrix.classes[n] else ():
            if chances.get(matrix.texts[name][twin]) != chances.get(matrix.texts[name][n]):
                matrix.grid.doubt(
                    "chances",
                    f"{named([matrix.classes[twin], matrix.classes[n]])} differ only in what is "
                    f"usual, as under {quoted(name)}, so a verdict names both without asking.",
                    f"To guess between them, {flags(reading, layout='chances')}.",
                    matrix.rows[n],
                    matrix.places[name],
                )
                return


def _percentages(matrix: Matrix, name: str) -> list[float]:
    """The numbers of a column that has only single ones from 0 to 100."""
    column = matrix.questions[name]
    if name in matrix.kept or column.unit not in (None, "%"):
        return []
    values = {}
    for text in column.cells:
        if text and fold(text) not in UNKNOWN:
            amount = next(iter(readings_of(text).values()), None)
            if not (amount and amount.single and 0 <= amount.value <= 100):
                return []
            values[text] = amount.value
    return [values[text] for text in matrix.texts[name] if text in values]
