"""Chances that were taken for something else."""

from collections.abc import Collection

from consult.errors import quoted
from consult.importers.reading import Reading
from consult.importers.tables.chances import (
    ASKS_HOW_OFTEN,
    NO_CHANCE,
    are_worded_chances,
    is_measured,
)
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.remedies import flags, keep
from consult.importers.tables.signs import stand_alone
from consult.importers.tables.words import fold, is_feature_header

_CODE = "chances"


def doubt_chances(matrix: Matrix, reading: Reading) -> Collection[str]:
    """Gives the questions that it doubts."""
    names = _numbers_like_chances(matrix) or _words_like_chances(matrix)
    if names:
        name = next((n for n in names if matrix.questions[n].kind == "number"), names[0])
        is_number = matrix.questions[name].kind == "number"
        taken = "measurements that an answer must equal" if is_number else "answers to choose"
        matrix.grid.doubt(
            _CODE,
            f"The cells under {named(names)} look like chances, but are read as {taken}, such as "
            f"{quoted(max(matrix.texts[name]))}.",
            f"If they are chances, {flags(reading, layout='chances')}. {keep(reading)}",
            matrix.rows[0],
            matrix.places[name],
        )
    return names


def doubt_weights(matrix: Matrix, reading: Reading) -> None:
    """Beside a column of signs, one headed "probability" is unlikely to hold priors."""
    place = matrix.roles.others.get("priors", matrix.roles.others.get("counts"))
    if place is not None and len(matrix.questions) == 1 and _lists_signs(matrix):
        matrix.grid.doubt(
            _CODE,
            f"Each row is read as a case, weighed by {quoted(matrix.grid.title(place))}, but may "
            f"give the chance of one {quoted(next(iter(matrix.questions)))}.",
            f"If they are chances, {flags(reading, layout='chances')}. {keep(reading)}",
            matrix.rows[0],
            place,
        )


def _numbers_like_chances(matrix: Matrix) -> list[str]:
    """Single numbers that all lie within 0 to 1, or within 0 to 100 and often near the ends."""
    questions = matrix.questions
    values = {name: found for name in questions if (found := _percentages(matrix, name))}
    every = [value for each in values.values() for value in each]
    if not any(questions[name].kind == "number" for name in values):
        return []
    if _lists_signs(matrix) and len(values) == len(questions) - 1:
        return list(values)
    marked = max(every) <= 1 or all(questions[name].unit == "%" for name in values)
    others = [each for name, each in questions.items() if name not in values]
    if len(questions) == 2 and len(set(matrix.classes)) < len(matrix.rows):
        likely = len(values) == 1
    elif matrix.holds_cases:
        likely = False
    else:
        likely = len(values) > 1 and len(values) >= 2 * len(others)
        if not likely and (
            any(q.chances for q in others) or {q.kind for q in others} == {"yes/no"}
        ):
            return [name for name, each in values.items() if _are_shares(matrix, name, each)]
    at_ends = sum(value <= 10 or value >= 90 for value in every)
    weight = 5 if not others and len(values) > 2 else 2
    spread = weight * at_ends >= len(every) and min(every) <= 10 and max(every) >= 90
    return list(values) if likely and (marked or spread) else []


def _are_shares(matrix: Matrix, name: str, values: list[float]) -> bool:
    column = matrix.questions[name]
    whole = 100 if column.unit == "%" else 1
    return column.kind == "number" and min(values) < whole / 2 < max(values) <= whole


def _words_like_chances(matrix: Matrix) -> list[str]:
    """One column of "common" and "rare" may well be a choice, in a table that has no signs."""
    listed = _lists_signs(matrix)
    names = [
        name
        for name, column in matrix.questions.items()
        if column.kind == "choice" and name not in matrix.kept
        if are_worded_chances(column.cells) and (listed or not ASKS_HOW_OFTEN.search(name))
    ]
    signed = any(column.chances for column in matrix.questions.values())
    return names if listed or ((signed or len(names) > 1) and not matrix.holds_cases) else []


def _lists_signs(matrix: Matrix) -> bool:
    """Whether a class has several rows, each with another answer under a header like "symptom"."""
    return len(set(matrix.classes)) < len(matrix.rows) and any(
        is_feature_header(name)
        and name not in matrix.kept
        and matrix.questions[name].kind == "choice"
        and len(set(zip(matrix.classes, texts, strict=True))) == len(texts)
        for name, texts in matrix.texts.items()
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
                    _CODE,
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
    if name in matrix.kept or column.ask_last or is_measured(name, column.unit):
        return []
    values = {}
    for text in column.cells:
        if fold(text) not in NO_CHANCE:
            amount = next(iter(readings_of(text).values()), None)
            if not (amount and amount.single and 0 <= amount.value <= 100):
                return []
            values[text] = amount.value
    return [values[text] for text in matrix.texts[name] if text in values]
