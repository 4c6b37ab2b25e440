"""Find the column that holds the classes."""

import re
from collections.abc import Sequence
from itertools import combinations

from consult.errors import ConsultError, quoted
from consult.importers.reading import Reading
from consult.importers.tables import words
from consult.importers.tables.chances import chance_in
from consult.importers.tables.choosing import column_of_names
from consult.importers.tables.columns import yes_or_no
from consult.importers.tables.grid import Grid, columns_of
from consult.importers.tables.roles import NO_HEADER, Columns, role_of
from consult.importers.tables.transposing import refusal_as_transposed
from consult.importers.tables.words import is_word, keyword


def find_class_column(grid: Grid, reading: Reading) -> int:
    """The one that the user names; else by its header; else the first or the last."""
    if reading.class_column:
        return column_of_names(grid, reading.class_column)
    header, *rows = grid.rows
    found = _headed(grid, words.CLASS_HEADERS[0])
    if not found and reading.transposed:
        return 0
    if not found:
        columns = columns_of(rows)
        found = _by_header(grid, columns) or _at_an_end(grid, columns, reading)
    if len(found) == 1:
        return found[0]
    names = " or ".join(
        quoted(header.cells[n]) if header.cells[n] else f"column {n + 1}" for n in found[:4]
    )
    raise refusal_as_transposed(grid, reading) or grid.error(
        f"it is not clear which column holds the classes: {names}, perhaps. Name it with "
        "--class-column, or give --transpose if each column is a class.",
        header,
    )


def _headed(grid: Grid, names: frozenset[str]) -> list[int]:
    return [n for n, text in enumerate(grid.rows[0].cells) if keyword(text) in names]


def _by_header(grid: Grid, columns: Columns) -> list[int]:
    for names in words.CLASS_HEADERS[1:]:
        found = _headed(grid, names)
        worded = [n for n in found if _could_be_classes(columns[n])]
        # Beside a first column of names, "disease: yes or no" is a question about each of them.
        if worded or (found and not _all_differ(columns[0])):
            return worded or found
    return []


def _at_an_end(grid: Grid, columns: Columns, reading: Reading) -> list[int]:
    """The likelier of the first column and the last, or both."""
    header = grid.rows[0].cells
    kept = [
        n for n, cells in enumerate(columns) if role_of(header[n], cells) in ("question", NO_HEADER)
    ]
    if len(kept) < 2:
        raise grid.error(
            "a table needs a column of classes and a column for each question. Part the cells "
            "with commas, semicolons or tabs.",
            grid.rows[0],
        )
    rules_across = all(re.fullmatch(r"rule ?\d+", keyword(header[n])) for n in kept[1:])
    if rules_across or _holds_questions(header[kept[0]], columns[kept[0]]):
        raise refusal_as_transposed(grid, reading) or _transposed(grid, kept[0])
    ends = [n for n in (kept[0], kept[-1]) if _could_be_classes(columns[n])]
    if _heads_questions(header[kept[-1]]):
        ends = [n for n in ends if n != kept[-1]]
    for likely in (
        [n for n in ends if words.COST_LABELS.intersection(map(keyword, set(columns[n])))],
        [n for n in ends if keyword(header[n]) in words.SUBJECT_HEADERS],
        [n for n in ends if _all_differ(columns[n])],
        [n for n in ends if not header[n]],
        [n for n in ends if len(ends) == 1 and _follows(columns, n, kept)],
        [n for n in ends if _all_differ(columns[n]) and not _reads_as_answers(columns[n])],
    ):
        if len(likely) == 1:
            return likely
    causes = [n for n in kept if words.heads_causes(header[n])]
    return list(dict.fromkeys([*causes, kept[0], kept[-1]]))


def _could_be_classes(cells: Sequence[str]) -> bool:
    different = set(cells) - {""}
    if any("|" in text or text == "?" for text in different):
        return False
    names = sum(is_word(text) and not text[0].isdigit() for text in different)
    lettered = len(different) > 1 and all(len(text) == 1 and text.isalpha() for text in different)
    if lettered and not yes_or_no(different, {}):
        names = len(different)
    return 2 * names > len(different) and cells.count("") <= max(1, len(cells) // 4)


def _reads_as_answers(cells: Sequence[str]) -> bool:
    """Names are not opposites of one another, and do not say that they vary."""
    folded = [words.fold(text) for text in cells[:20]]
    varying = words.VARIABLE | words.QUALIFIERS.keys()
    hedged = any(text in varying or text[:1] == "[" or chance_in(text) for text in folded)
    return hedged or any(words.are_opposites(*pair) for pair in combinations(folded, 2))


def _all_differ(cells: Sequence[str]) -> bool:
    return len(set(cells)) == len(cells) and _could_be_classes(cells)


def _follows(columns: Columns, index: int, kept: list[int]) -> bool:
    """Whether the only end with words in it behaves like a column of classes."""
    only_words = not any(_could_be_classes(columns[n]) for n in kept if n != index)
    if index == kept[-1]:
        return only_words or _is_settled(columns, index, kept)
    # Data sets often end in a class of yes or no, with words in their first column.
    rival = not only_words and _is_settled(columns, kept[-1], kept)
    return _is_settled(columns, index, kept) and not rival


def _is_settled(columns: Columns, index: int, kept: list[int]) -> bool:
    """Whether rows that agree on the other columns agree on this one."""
    cases = list(zip(*(columns[n] for n in kept if n != index), strict=True))
    return len(set(zip(cases, columns[index], strict=True))) == len(set(cases))


def _holds_questions(header: str, cells: Sequence[str]) -> bool:
    asked = 2 * sum(text.endswith("?") and is_word(text) for text in cells) > len(cells)
    return (asked or _heads_questions(header)) and _all_differ(cells)


def _heads_questions(header: str) -> bool:
    # In a guessing game, a character is a class.
    return words.is_feature_header(header) and keyword(header) != "character"


def _transposed(grid: Grid, index: int) -> ConsultError:
    return grid.error(
        "the first column seems to hold questions. Give --transpose if each column is a class; "
        "otherwise name the column of classes with --class-column.",
        grid.rows[0],
        index,
    )
