"""Tell the three layouts apart: a matrix, lists of features, and the long form."""

import re
from collections import defaultdict
from collections.abc import Sequence

from consult.importers.reading import Layout
from consult.importers.tables import words
from consult.importers.tables.body import skip_units
from consult.importers.tables.grid import Grid, Row, columns_of
from consult.importers.tables.header import MAX_TITLE_ROWS, skip_titles
from consult.importers.tables.words import (
    fold,
    is_feature_header,
    is_remark,
    is_word,
    keyword,
    names_classes,
)

_SAMPLE_ROWS = 1000


def find_layout(grid: Grid) -> Layout:
    """The layout that the cells show. Raises `ConsultError` if they could be either of two."""
    first, *body = grid.rows[first_wide_row(grid) : _SAMPLE_ROWS]
    if not body or len(first.filled) < 2:
        return "matrix"
    headed = Grid(grid.file, grid.rows[:_SAMPLE_ROWS])
    skip_titles(headed)
    skip_units(headed)
    if _is_long(grid, headed.rows[0], headed.rows[1:]):
        return "long"
    return "lists" if _is_lists(grid, first, body) else "matrix"


def first_wide_row(grid: Grid) -> int:
    """The index of a header known by its words, or else of the first row that is no title."""
    wide = [n for n, row in enumerate(grid.rows[:MAX_TITLE_ROWS]) if len(row.filled) > 1]
    evident = [n for n in wide[:5] if _is_evident_header(grid.rows[n])]
    return next(iter(evident + wide), 0)


def is_list_header(row: Row) -> bool:
    """As in "Disease, Symptoms" and "Dish, Part 1, Part 2"."""
    names = row.filled[1:]
    stems = {keyword(name).rstrip("0123456789 ") for name in names}
    if len(stems) != 1 or not any(stems):
        return False
    numbered = all(name.endswith(str(n)) for n, name in enumerate(names, start=1))
    return is_feature_header(names[0]) or (len(names) > 1 and numbered)


def _is_evident_header(row: Row) -> bool:
    return is_list_header(row) or (names_classes(row.filled[0]) and all(map(is_word, row.filled)))


def _is_long(grid: Grid, header: Row, body: list[Row]) -> bool:
    pairs = zip(header.cells, columns_of(body), strict=True)
    columns = [(name, cells) for name, cells in pairs if any(cells) and not is_remark(name)]
    if len(columns) not in (2, 3):
        return False
    answered = words.ANSWER_HEADERS.intersection(map(keyword, header.cells))
    if answered and any(map(is_feature_header, header.cells)) and len(columns) == 3:
        return True
    worded = [column for column in columns if all(map(is_word, set(column[1]) - {""}))]
    if len(worded) != 2:
        return False
    (class_name, classes), (name, features) = sorted(worded, key=lambda c: is_feature_header(c[0]))
    thirds = [cells for name, cells in columns if (name, cells) not in worded]
    if len(set(classes)) == len(classes) or not all(_per_class(classes, t) for t in thirds):
        return False
    if is_feature_header(name) or (classes[0] and 4 * classes.count("") > len(classes)):
        return not any(re.search("[;|]", feature) for feature in features)
    distinct = len(set(zip(classes, features, strict=True))) == len(classes)
    if distinct and not thirds and keyword(class_name) != "class":
        raise grid.error(
            f'each row may be a case that answers "{name}", or may add one more feature to its '
            "class. Give --layout matrix or --layout long.",
            header,
        )
    return False


def _per_class(classes: Sequence[str], cells: Sequence[str]) -> bool:
    """Whether the cells are counts, one for each class."""
    given = {(name, text) for name, text in zip(classes, cells, strict=True) if text}
    counts = all(name and text[0].isdigit() for name, text in given)
    return counts and len(given) == len(dict(given))


def _is_lists(grid: Grid, first: Row, body: list[Row]) -> bool:
    left = min(row.cells.index(row.filled[0]) for row in body)
    lists = [row.filled[1:] for row in body if row.filled != first.filled]
    if not all(map(is_word, {feature for features in lists for feature in features})):
        return False
    gapped = sum(not all(row.cells[left : left + len(row.filled)]) for row in body)
    repeating = sum(len(set(features)) < len(features) for features in lists)
    if 10 * (gapped + repeating) > len(body):
        return False
    places = defaultdict(set)
    for features in lists:
        for place, feature in enumerate(features):
            places[fold(feature)].add(place)
    wandering = any(len(each) > 1 for each in places.values())
    ragged = len({len(features) for features in lists if features}) > 1
    if is_list_header(first) and is_feature_header(first.filled[1]):
        in_one_cell = len(first.filled) == 2 and any(re.search("[,;|]", each) for each in places)
        return wandering or ragged or in_one_cell
    if not first.cells[left] or keyword(first.filled[0]) == "class":
        return False
    if is_list_header(first):
        return wandering and ragged
    if names_classes(first.filled[0]):
        return False
    recurs = any(fold(feature) in places for feature in first.filled[1:])
    if recurs and (ragged or wandering):
        return True
    if recurs or (ragged and (wandering or any(row.written > first.written for row in body))):
        raise grid.error(
            "this row may be the header, or a class followed by its features. Give --layout "
            "matrix or --layout lists; if the header is missing, add it.",
            first,
        )
    return False
