"""An account of how a table was read: for a person to look over, and for a linked file to keep."""

from consult.errors import listed, quoted
from consult.importers.reading import ColumnUse, Reading
from consult.importers.tables.columns import Column
from consult.importers.tables.doubts.classes import MERGED_CLASSES
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.transposing import TRANSPOSED
from consult.importers.tables.trimmings import group_labels
from consult.importers.tables.words import FIX_HEADERS, action_word, unquoted


def column_uses(matrix: Matrix) -> list[ColumnUse]:
    """In the order of the table, and then those that were taken out of it."""
    grid, roles = matrix.grid, matrix.roles
    uses = {n: ColumnUse(grid.title(n), f"the {role}") for role, n in roles.others.items()}
    for n, holds in roles.left_out.items():
        uses[n] = ColumnUse(grid.title(n), f"left out, as holding {holds}")
    classes = named(dict.fromkeys(matrix.classes))
    uses[roles.classes] = ColumnUse(grid.title(roles.classes), f"the classes: {classes}")
    at = roles.others.get("advice")
    if at is not None and action_word(title := grid.title(at)) in FIX_HEADERS:
        use = f'the advice; beside a column "{title} cost", it would be repairs to try'
        uses[at] = ColumnUse(title, use)
    groups = group_labels(matrix)
    for name, n in matrix.places.items():
        column = matrix.questions.get(name)
        use = _use(column) if column else "left out, as giving no answer"
        group = f"; in the group {quoted(groups[name])}" if name in groups else ""
        uses[n] = ColumnUse(name, use + group)
    taken_out = [ColumnUse(*each) for each in grid.left_out]
    return [uses[n] for n in sorted(uses)] + taken_out


def _use(column: Column) -> str:
    remarks = [_kind(column)]
    if column.cells.get(""):
        remarks.append("a blank is no")
    if column.chances:
        remarks.append(f"signs from {named(column.chances)}")
    open_ = (t for t, cell in column.cells.items() if not cell and t not in column.chances)
    if free := [quoted(text) if text else "a blank" for text in open_]:
        remarks.append(f"any answer for {listed(free, most=3)}")
    if column.ask_last:
        remarks.append("asked last")
    return "; ".join(remarks)


def _kind(column: Column) -> str:
    if column.kind == "choice":
        return f"a choice of {named(column.answers)}"
    if column.kind == "yes/no":
        sides = [
            (a, [t for t, c in column.cells.items() if t and c == (a,)]) for a in ("yes", "no")
        ]
        spelt = [f"{named(texts)} is {a}" for a, texts in sides if texts and texts != [a]]
        return f"yes/no: {', '.join(spelt)}" if spelt else "yes/no"
    text, cell = max(column.cells.items(), key=lambda item: len(item[0]) if item[1] else 0)
    unit = f" in {column.unit}" if column.unit else ""
    return f"a number{unit}: {quoted(unquoted(text))} is {' or '.join(map(str, cell))}"


def choices_made(matrix: Matrix, reading: Reading) -> dict[str, object]:
    """What no flag said, as keys of `table`. A choice in doubt is left open, to be warned of."""
    grid = matrix.grid
    choices: dict[str, object] = {"sheet": grid.sheet, "layout": matrix.layout}
    doubted = any(doubt.code in (MERGED_CLASSES, TRANSPOSED) for doubt in grid.doubts)
    name = grid.name_of(matrix.roles.classes)
    mistakable = name != matrix.class_header and name in grid.rows[0].cells
    if not (reading.class_column or reading.transposed or grid.rearranged or doubted or mistakable):
        choices["class_column"] = name
    choices["columns"] = matrix.entries
    return {key: value for key, value in choices.items() if value}
