"""A table of solved cases, as numbers to count."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from consult.errors import ConsultError, counted, quoted
from consult.files import read_bytes
from consult.fitting.cuts import Scale, scale_of
from consult.fitting.tidying import MENU, tidy_cases
from consult.importers.reading import Reading
from consult.importers.tables.columns import Column
from consult.importers.tables.doubts import look_over
from consult.importers.tables.grid import Grid, columns_of, named
from consult.importers.tables.matrix import Matrix, read_matrix
from consult.importers.tables.numbers import readings_of
from consult.importers.tables.opening import main_grid, open_grids
from consult.importers.tables.words import in_quotes, is_quoted, is_word, keyword
from consult.knowledge.intervals import Interval, parse_interval
from consult.knowledge.matrix import Indices

BLANK = -1

_MOST_CASES = 500_000
_ID_WORDS = {"id", "no", "nr", "num", "number", "ref", "key", "serial", "index"}
_OF_LOOKING_UP = (
    "A number matches only",
    "The numbers are answers",
    "A blank allows any",
    "A cell with several answers",
    'A cell such as "not red"',
    "A constant column",
)
"""How the reader's notes begin that hold only when rows are looked up."""


@dataclass(frozen=True)
class Feature:
    """A column that may become a question."""

    name: str
    column: Column
    cost: float
    scale: Scale | None
    """Only a number has one."""
    cells: Indices
    """For each case, the index of its answer or of its step on the scale; or `BLANK`."""

    @property
    def width(self) -> int:
        return len(self.scale.edges) + 1 if self.scale else len(self.column.answers)


@dataclass(frozen=True)
class Sample:
    matrix: Matrix
    rows: Indices
    """For each case, its row of the matrix. A row with a count is several cases."""
    names: list[str]
    classes: Indices
    """For each case, the index of its class among the `names`."""
    features: list[Feature]
    notes: list[str]

    def folds(self, count: int, seed: int) -> Iterator[tuple[Indices, Indices]]:
        """Cases to learn from, and the others, in random order. Each class is spread evenly."""
        # This generator, unlike numpy's newer one, is promised never to change.
        shuffled = np.random.RandomState(seed).permutation(len(self.classes))
        fold_of = np.argsort(np.argsort(self.classes[shuffled], kind="stable")) % count
        for number in range(min(count, len(shuffled))):
            yield shuffled[fold_of != number], shuffled[fold_of == number]


def read_sample(path: Path, reading: Reading) -> Sample:
    """Raises `ConsultError` if the file is no table, or holds nothing to learn from."""
    _refuse_other_files(path)
    grid = main_grid(open_grids(read_bytes(path), path, reading))
    _quote_menus(grid)
    matrix = read_matrix(grid, reading, tidy_cases)
    rows = _cases(matrix)
    numbers = {name: n for n, name in enumerate(sorted({matrix.classes[row] for row in rows}))}
    _check_classes(matrix, len(numbers), len(rows))
    ids = [name for name in matrix.questions if _names_cases(name, matrix)]
    features = [_feature(name, matrix, rows) for name in matrix.questions if name not in ids]
    matrix.kept |= {*ids, *(each.name for each in features if each.scale)}
    look_over(matrix, reading)
    notes = [
        f"Read {grid.file}: {counted(len(rows), 'case')} of {counted(len(numbers), 'class')}"
        f"{'' if grid.rearranged else f' in {quoted(matrix.class_header)}'}.",
        *(note for note in grid.notes if not note.startswith(_OF_LOOKING_UP)),
        *[f"Left out, as differing in nearly every case: {named(ids)}."] * bool(ids),
        *_unlearnt(features),
    ]
    classes = np.array([numbers[matrix.classes[row]] for row in rows])
    return Sample(matrix, rows, list(numbers), classes, features, notes)


def _refuse_other_files(path: Path) -> None:
    if path.is_dir() or path.suffix.lower() in (".yaml", ".yml", ".xml", ".dmn", ".sdd"):
        message = "this is no table. Give one with a row for each solved case, and its class."
        raise ConsultError(message, file=path)


def _quote_menus(grid: Grid) -> None:
    """In a column that repeats a few texts, quote those that only look like several answers."""
    for index, texts in enumerate(columns_of(grid.rows[1:])):
        if len(counts := Counter(texts)) <= MENU and (names := _bands(counts) | _slashed(counts)):
            for row in grid.rows[1:]:
                if row.cells[index] in names:
                    row.cells[index] = in_quotes(row.cells[index])


def _bands(counts: Counter[str]) -> set[str]:
    """Ranges among words, as "80-89" is beside "lt-80"."""
    if any(n > 1 and is_word(text) and not readings_of(text) for text, n in counts.items()):
        return {text for text in counts if any(not a.single for a in readings_of(text).values())}
    return set()


def _slashed(counts: Counter[str]) -> set[str]:
    """Names such as "I/O error", of which no part is ever an answer by itself."""
    return {
        text
        for text in counts
        if "/" in text and is_word(text) and not (is_quoted(text) or readings_of(text))
        if not any(part.strip() in counts for part in text.split("/"))
    }


def _cases(matrix: Matrix) -> Indices:
    counts = np.array([1 if count is None else count for count in matrix.counts], dtype=float)
    if (unfit := (counts % 1 > 0) | (counts.cumsum() > _MOST_CASES)).any():
        cause = f"counts must be whole numbers, and come to at most {_MOST_CASES:,} cases"
        remedy = "If this column does not count cases, give it another header, or --ignore it."
        row = matrix.rows[int(unfit.argmax())]
        raise matrix.grid.error(f"{cause}. {remedy}", row, matrix.roles.others.get("counts"))
    return np.arange(len(counts)).repeat(counts.astype(int))


def _check_classes(matrix: Matrix, classes: int, cases: int) -> None:
    if classes < 2:
        cause = "there are no two classes to tell apart. Add cases of another"
    elif cases < 2 * classes:
        cause = (
            f"{counted(cases, 'case')} of {counted(classes, 'class')} in "
            f"{quoted(matrix.class_header)} are too few to learn from. "
            'If each row describes a class, "consult run" takes the table as it is'
        )
    else:
        return
    raise matrix.grid.error(f"{cause}; --class-column names another column of classes.")


def _names_cases(name: str, matrix: Matrix) -> bool:
    """Whether it is an id, or free text. In a table sorted by class, an id would tell all."""
    column = matrix.questions[name]
    cells = [cell[0] for text in matrix.texts[name] if len(cell := column.cells[text]) == 1]
    different = len(set(cells))
    if different <= MENU or 2 * different <= len(cells):
        return False
    if column.kind != "number":
        return True
    values = np.array([cell.example() for cell in cells if isinstance(cell, Interval)])
    if column.unit or (values % 1).any():
        return False
    steps = np.diff(values)
    serial = (steps > 0).all() or (steps < 0).all() or np.ptp(values) < 1.2 * len(values)
    return keyword(name).split(" ")[-1] in _ID_WORDS or (different == len(cells) and bool(serial))


def _feature(name: str, matrix: Matrix, rows: Indices) -> Feature:
    column, texts = matrix.questions[name], matrix.texts[name]
    single = {text: cell[0] for text, cell in column.cells.items() if len(cell) == 1}
    if amounts := _amounts(column, single):
        scale = scale_of([amounts[text] for text in texts if text in amounts])
        places = {text: scale.step_of(amount) for text, amount in amounts.items()}
    else:
        scale, numbers = None, {answer: n for n, answer in enumerate(column.answers)}
        places = {text: numbers[str(answer)] for text, answer in single.items()}
    cells = np.array([places.get(text, BLANK) for text in texts])[rows]
    return Feature(name, column, matrix.costs.get(name, 1), scale, cells)


def _amounts(column: Column, single: dict[str, str | Interval]) -> dict[str, Interval]:
    """Empty unless it is a number. Scores and counts are, since neighbours tell of each other."""
    if column.kind == "number":
        return {text: cell for text, cell in single.items() if isinstance(cell, Interval)}
    if len(column.answers) < 3 or not all(map(_is_score, column.answers)):
        return {}
    return {text: found for text, cell in single.items() if (found := parse_interval(str(cell)))}


def _is_score(answer: str) -> bool:
    return answer.isascii() and answer.isdecimal() and answer == str(int(answer))


def _unlearnt(features: Sequence[Feature]) -> list[str]:
    notes = defaultdict(list)
    for each in features:
        if each.column.cells.get("") == ():
            notes["A blank is unknown"].append(each.name)
        if any(len(cell) > 1 for cell in each.column.cells.values()):
            notes["Nothing is learnt from a cell with several answers"].append(each.name)
    return [f"{note}: {named(names)}." for note, names in notes.items()]
