"""A grid with a row per class or case, read into questions and entries."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from consult.errors import quoted
from consult.importers.reading import Layout, LinkedReading, Reading
from consult.importers.tables import words
from consult.importers.tables.arranging import arrange
from consult.importers.tables.bounds import join_bounds
from consult.importers.tables.chances import Chances, are_chances, read_chances, worded_chances
from consult.importers.tables.class_column import find_class_column
from consult.importers.tables.columns import Column, read_column, remarks_on, settle_blanks
from consult.importers.tables.grid import CellError, Grid, Row, columns_of, named
from consult.importers.tables.joining import apply_entries, join_evident_siblings
from consult.importers.tables.numbers import Numbers, column_unit, in_unit, readings_of
from consult.importers.tables.roles import Columns, Roles, column_named, find_roles
from consult.importers.tables.size import check_variety
from consult.importers.tables.transposing import blaming_orientation, doubt_orientation
from consult.importers.tables.words import distinct_names, fold, keyword, spellings, unquoted
from consult.knowledge.table_entry import ColumnEntry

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
    fix_costs: list[float | None]
    otherwise: str | None
    """The class marked as fitting when no other does."""
    roles: Roles
    places: dict[str, int]
    """The index of each question's column."""
    kept: set[str]
    """The questions that the user has said are read rightly."""
    layout: Layout
    entries: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Those under `columns`, and the like for the columns that were joined unasked."""

    @cached_property
    def holds_cases(self) -> bool:
        return _are_cases(self.classes)

    def cells_for(self, role: str) -> list[str]:
        """Those of the column that has this role; blanks if there is none."""
        place = self.roles.others.get(role)
        return ["" if place is None else row.cells[place] for row in self.rows]


def _are_cases(classes: Sequence[str]) -> bool:
    """Whether the rows are observations, many to a class, rather than descriptions."""
    return len(classes) >= 5 * len(set(classes))


def read_matrix(
    grid: Grid, reading: Reading, find_classes: Callable[[Grid, Reading], int] = find_class_column
) -> Matrix:
    """The matrix that the grid holds, in whichever layout."""
    layout = arrange(grid, reading)
    if len(grid.rows) < 2:
        message = "there is a header, but no row below it. Add a row for each class."
        raise grid.error(message, grid.rows[0])
    entries = reading.columns if isinstance(reading, LinkedReading) else {}
    with blaming_orientation(grid):
        apply_entries(grid, entries)
        class_at = 0 if grid.rearranged else find_classes(grid, reading)
        doubt_orientation(grid, reading, class_at)
        joins = {}
        if layout != "chances":
            join_bounds(grid, class_at)
            joins = join_evident_siblings(grid, class_at)
        reader = _MatrixReader(grid, Numbers(grid, reading.decimal), class_at, entries, layout)
        matrix = reader.read()
    written = {name: entry.model_dump(exclude_defaults=True) for name, entry in entries.items()}
    matrix.entries = {**written, **joins}
    return matrix


class _MatrixReader:
    def __init__(
        self,
        grid: Grid,
        numbers: Numbers,
        class_at: int,
        entries: Mapping[str, ColumnEntry],
        layout: Layout,
    ) -> None:
        self.layout = layout
        self.grid = grid
        self.numbers = numbers
        self.class_at = class_at
        self.header, *self.rows = grid.rows
        self.entries = {column_named(grid, name): entry for name, entry in entries.items()}

    def read(self) -> Matrix:
        cost_row = self._take_cost_row()
        classes = self._classes([row.cells[self.class_at] for row in self.rows])
        otherwise = self._find_otherwise(classes)
        columns = columns_of(self.rows)
        roles = find_roles(self.grid, columns, self.class_at, self.entries)
        ids = self._ids(roles.questions)
        check_variety(self.grid, ids, columns, len(set(classes)))
        kept = {name for name, n in ids.items() if n in self.entries and self.entries[n].keep}
        chances = self._chances(ids, columns, classes, kept)
        questions = self._questions(ids, columns, chances)
        if not (questions or "fixes" in roles.others):
            message = "no column holds answers to a question. Add one, with a header."
            raise self.grid.error(message, self.header)
        self._note_roles(roles)
        return Matrix(
            grid=self.grid,
            rows=self.rows,
            class_header=unquoted(self.header.cells[self.class_at]),
            classes=classes,
            questions=questions,
            texts={name: columns[ids[name]] for name in questions},
            costs=self._costs(cost_row, ids) if cost_row else {},
            priors=self._amounts(self.rows, roles.others.get("priors")),
            counts=self._amounts(self.rows, roles.others.get("counts")),
            fix_costs=self._amounts(
                self.rows, roles.others.get("costs of the fixes"), measured=True
            ),
            otherwise=otherwise,
            roles=roles,
            places=ids,
            kept=kept,
            layout=self.layout,
        )

    def _note_roles(self, roles: Roles) -> None:
        for role, index in roles.others.items() if not self.grid.rearranged else ():
            self.grid.notes.append(f'Took the {role} from "{self.header.cells[index]}".')

    def _chances(
        self, ids: dict[str, int], columns: Columns, classes: list[str], kept: set[str]
    ) -> dict[str, Chances]:
        if self.layout != "chances":
            texts = {name: columns[n] for name, n in ids.items() if name not in kept}
            return {} if _are_cases(classes) else worded_chances(texts)
        places = {n: name for name, n in ids.items() if are_chances(name, columns[n])}
        read = read_chances(self.grid, self.rows, places, self.numbers)
        return {places[n]: chances for n, chances in read.items()}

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

    def _questions(
        self, ids: dict[str, int], columns: Columns, chances: Mapping[str, Chances]
    ) -> dict[str, Column]:
        read = {}
        for name, index in ids.items():
            with self.grid.placing(self.rows, index):
                read[name] = read_column(
                    name,
                    columns[index],
                    self.numbers,
                    self.grid.units.get(index),
                    chances.get(name),
                )
                if index in self.entries:
                    _take_yes_no(read[name], self.entries[index])
        questions = {
            name: each for name, each in read.items() if each.chances or any(each.cells.values())
        }
        if self.layout != "chances":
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

    def _amounts(
        self, rows: list[Row], index: int | None, *, measured: bool = False
    ) -> list[float | None]:
        """The priors, counts or costs in a column. Those that are `measured` may have units, and
        ranges, which stand for their middle."""
        if index is None:
            return [None] * len(rows)
        texts = [row.cells[index] for row in rows]
        with self.grid.placing(rows, index):
            amounts = self.numbers.read(dict.fromkeys(texts), expected=measured)
            if measured:
                unit = column_unit(self.header.cells[index], self.grid.units.get(index), amounts)
                amounts = {t: a._replace(interval=in_unit(t, a, unit)) for t, a in amounts.items()}
            values: dict[str, float] = {t: 0 for t in texts if measured and fold(t) == "free"}
            for text in dict.fromkeys(texts):
                amount = amounts.get(text)
                if amount and (amount.single or measured):
                    values[text] = sum(end.number / 2 for end in amount.interval)
                if (
                    not 0 <= values.get(text, -1) <= MAX_AMOUNT
                    and text
                    and fold(text) not in words.UNKNOWN | words.DASHES
                ):
                    remedy = "Write a number of 0 or more, or leave it blank."
                    raise CellError(text, f"{quoted(text)} is no prior, count or cost. {remedy}")
        return list(map(values.get, texts))


def _take_yes_no(column: Column, entry: ColumnEntry) -> None:
    """See that the entry's words make a yes/no question, and let a person answer in them."""
    if not (entry.yes or entry.no):
        return
    if others := [answer for answer in column.answers if answer not in ("yes", "no")]:
        remedy = 'Add it to "yes", "no" or "either".'
        raise CellError(others[0], f"{quoted(others[0])} is neither yes nor no. {remedy}")
    if entry.yes and entry.no and words.is_word(entry.yes[0]) and words.is_word(entry.no[0]):
        column.labels = {"yes": entry.yes[0], "no": entry.no[0]}
