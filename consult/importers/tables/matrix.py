"""A grid with a row per class or case, read into questions and entries."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from consult.errors import quoted
from consult.importers.reading import Reading
from consult.importers.tables import words
from consult.importers.tables.body import check_one_table, clear_body, skip_headings
from consult.importers.tables.bounds import join_bounds
from consult.importers.tables.class_column import find_class_column
from consult.importers.tables.columns import Column, read_column, remarks_on, settle_blanks
from consult.importers.tables.grid import CellError, Grid, Row, columns_of, named
from consult.importers.tables.header import check_header, skip_titles
from consult.importers.tables.layouts import find_layout
from consult.importers.tables.listings import from_lists, from_long
from consult.importers.tables.numbers import Numbers, readings_of
from consult.importers.tables.roles import find_roles
from consult.importers.tables.size import check_variety
from consult.importers.tables.words import distinct_names, fold, keyword, spellings, unquoted

MAX_AMOUNT = 1e100

_NO_ANSWER = "Left out, as no cell gives an answer"


@dataclass
class Matrix:
    """Each list has an item for each of the `rows`."""

    grid: Grid
    rows: list[Row]
    class_header: str
    classes: list[str]
    questions: dict[str, Column]
    texts: dict[str, Sequence[str]]
    """The cells of each question."""
    costs: dict[str, float]
    priors: list[float | None]
    counts: list[float | None]
    advice: Sequence[str]
    otherwise: str | None
    """The class marked as fitting when no other does."""


def read_matrix(grid: Grid, reading: Reading) -> Matrix:
    """The matrix that the grid holds, in whichever layout."""
    _arrange(grid, reading)
    if len(grid.rows) < 2:
        message = "there is a header, but no row below it. Add a row for each class."
        raise grid.error(message, grid.rows[0])
    class_at = 0 if grid.rearranged else find_class_column(grid, reading)
    join_bounds(grid, class_at)
    return _MatrixReader(grid, Numbers(grid, reading.decimal), class_at).read()


def _arrange(grid: Grid, reading: Reading) -> None:
    """Leave a header, and below it the rows of a matrix."""
    layout = reading.layout or ("matrix" if reading.transpose else find_layout(grid))
    if layout == "matrix":
        skip_titles(grid)
        clear_body(grid)
        check_header(grid)
        check_one_table(grid)
        skip_headings(grid)
    if reading.transpose:
        grid.transpose()
        grid.notes.append("Transposed: each column of the file is taken as a row.")
    if layout == "lists":
        from_lists(grid, reading.class_column)
    elif layout == "long":
        from_long(grid, reading.class_column)


class _MatrixReader:
    def __init__(self, grid: Grid, numbers: Numbers, class_at: int) -> None:
        self.grid = grid
        self.numbers = numbers
        self.class_at = class_at
        self.header, *self.rows = grid.rows

    def read(self) -> Matrix:
        cost_row = self._take_cost_row()
        classes = self._classes([row.cells[self.class_at] for row in self.rows])
        otherwise = self._find_otherwise(classes)
        columns = columns_of(self.rows)
        roles = find_roles(self.grid, columns, self.class_at)
        ids = self._ids(roles.questions)
        check_variety(self.grid, ids, columns, len(set(classes)))
        questions = self._questions(ids, columns)
        if not questions:
            message = "no column holds answers to a question. Add one, with a header."
            raise self.grid.error(message, self.header)
        for role, index in (
            ("priors", roles.prior),
            ("counts", roles.count),
            ("advice", roles.advice),
        ):
            if index is not None and not self.grid.rearranged:
                self.grid.notes.append(f'Took the {role} from "{self.header.cells[index]}".')
        return Matrix(
            grid=self.grid,
            rows=self.rows,
            class_header=unquoted(self.header.cells[self.class_at]),
            classes=classes,
            questions=questions,
            texts={name: columns[ids[name]] for name in questions},
            costs=self._costs(cost_row, ids) if cost_row else {},
            priors=self._amounts(self.rows, roles.prior),
            counts=self._amounts(self.rows, roles.count),
            advice=[""] * len(self.rows) if roles.advice is None else columns[roles.advice],
            otherwise=otherwise,
        )

    def _take_cost_row(self) -> Row | None:
        found = [
            row
            for row in self.rows
            if keyword(row.cells[self.class_at] or row.filled[0]) in words.COST_LABELS
            and any(map(readings_of, row.cells))
        ]
        if len(found) != 1 or len(self.rows) == 1:
            return None
        self.rows.remove(found[0])
        return found[0]

    def _find_otherwise(self, classes: list[str]) -> str | None:
        marked = [n for n, row in enumerate(self.rows) if words.OTHERWISE in row.cells]
        if not marked:
            return None
        if len(marked) > 1 or classes.count(classes[marked[0]]) > 1:
            message = f"only one class may be marked {words.OTHERWISE}, and it has no other row."
            raise self.grid.error(message, self.rows[marked[-1]])
        cells = self.rows[marked[0]].cells
        cells[:] = ["?" if text == words.OTHERWISE else text for text in cells]
        return classes[marked[0]]

    def _classes(self, texts: Sequence[str]) -> list[str]:
        if "" in texts:
            raise self.grid.error(
                "this row has no class. Write its class, or delete the row; --class-column names "
                "another column.",
                self.rows[texts.index("")],
                self.class_at,
            )
        names = spellings(dict.fromkeys(texts))
        if merged := [text for text, name in names.items() if name != unquoted(text)]:
            self.grid.notes.append(
                f"Classes that differ only in letter case are one: {named(merged)}."
            )
        return [names[text] for text in texts]

    def _ids(self, indices: list[int]) -> dict[str, int]:
        ids = dict(
            zip(distinct_names([self.header.cells[n] for n in indices]), indices, strict=True)
        )
        if renamed := [name for name, n in ids.items() if name != unquoted(self.header.cells[n])]:
            self.grid.notes.append(f"A repeated header is a question of its own: {named(renamed)}.")
        return ids

    def _questions(self, ids: dict[str, int], columns: list[tuple[str, ...]]) -> dict[str, Column]:
        read = {}
        for name, index in ids.items():
            with self.grid.placing(self.rows, index):
                read[name] = read_column(name, columns[index], self.numbers)
        questions = {name: column for name, column in read.items() if any(column.cells.values())}
        settle_blanks(questions.values())
        remarks = defaultdict(list)
        for name, column in read.items():
            for remark in remarks_on(column) if name in questions else [_NO_ANSWER]:
                remarks[remark].append(name)
        self.grid.notes += [f"{remark}: {named(names)}." for remark, names in remarks.items()]
        return questions

    def _costs(self, row: Row, ids: dict[str, int]) -> dict[str, float]:
        costs = {
            name: self._amounts([row], index)[0]
            for name, index in ids.items()
            if keyword(row.cells[index]) not in words.COST_LABELS
        }
        self.grid.notes.append('Took the costs from the row "cost"; a blank there is 1.')
        return {name: cost for name, cost in costs.items() if cost is not None}

    def _amounts(self, rows: list[Row], index: int | None) -> list[float | None]:
        """The priors, counts or costs in a column."""
        if index is None:
            return [None] * len(rows)
        texts = [row.cells[index] for row in rows]
        with self.grid.placing(rows, index):
            amounts = self.numbers.read(dict.fromkeys(texts))
            for text in dict.fromkeys(texts):
                amount = amounts.get(text)
                if amount and amount.single and 0 <= amount.value <= MAX_AMOUNT:
                    continue
                if text and fold(text) not in words.UNKNOWN | words.DASHES:
                    remedy = "Write a number of 0 or more, or leave it blank."
                    raise CellError(text, f"{quoted(text)} is no prior, count or cost. {remedy}")
        return [amounts[text].value if text in amounts else None for text in texts]
