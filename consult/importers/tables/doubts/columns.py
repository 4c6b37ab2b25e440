"""Columns that may be no question of their own: parts of one, or about a class or its fix."""

from consult.importers import giveaways
from consult.importers.reading import Reading
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.remedies import column_line, flags, keep
from consult.importers.tables.siblings import find_siblings
from consult.importers.tables.words import (
    COST_LABELS,
    FIX_HEADERS,
    action_word,
    is_quoted,
    keyword,
)


def doubt_siblings(matrix: Matrix, reading: Reading) -> None:
    grid = matrix.grid
    if matrix.holds_cases or grid.rearranged:
        return
    header = grid.rows[0].cells
    texts = {
        name: cells
        for name, cells in matrix.texts.items()
        if not (is_quoted(header[matrix.places[name]]) or matrix.questions[name].ask_last)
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
        if not (name in matrix.kept or column.ask_last or column.kind == "yes/no" or column.unit):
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


def doubt_remarks_on_fixes(matrix: Matrix, reading: Reading) -> None:
    """Also marks each such column, to be asked last."""
    names = [name for name in _about_fixes(matrix) if name not in matrix.kept]
    for name in names:
        matrix.questions[name].ask_last = True
    if names:
        places = [matrix.places[name] for name in names]
        matrix.grid.doubt(
            "about_the_fix",
            f"{named(names)} may tell of the fix, and not of the case, and so will be asked last.",
            f"If so, {flags(reading, ignore=list(map(matrix.grid.name_of, places)))}. If one holds "
            'the fix, head it "fix"; if its cost in numbers, "fix cost". '
            f"{keep(reading, 'If it is a fair question')}",
            matrix.grid.rows[0],
            places[0],
        )


def _about_fixes(matrix: Matrix) -> list[str]:
    """A table runs from what is seen to what to do, and then to its time, cost and the like."""
    worded = [
        name
        for name, texts in matrix.texts.items()
        if FIX_HEADERS.intersection(map(action_word, keyword(name).split()))
        and 2 * sum(text.count(" ") > 1 for text in texts) > sum(map(bool, texts))
    ]
    roles = matrix.roles.others
    used = [n for role, n in roles.items() if role in ("advice", "fixes")]
    used = [n for n in used if keyword(matrix.grid.title(n)) != "description"]
    if not (fixes := used + [matrix.places[name] for name in worded]):
        return []
    after = [name for name in matrix.questions if matrix.places[name] > min(fixes)]
    before = len(matrix.questions) - len(after)
    trailing = after if len(after) <= 2 * before else []
    return [
        name
        for name, column in matrix.questions.items()
        if name in worded
        or (name in trailing and column.kind != "yes/no")
        or COST_LABELS.intersection(keyword(name).split())
    ]
