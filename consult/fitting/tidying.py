"""What a log of solved cases has and a table of classes has not: open cases, dates, free text,
and one name in several spellings. These are seen to before the columns are read."""

import re
from collections import Counter
from collections.abc import Sequence

from consult.errors import counted, listed
from consult.importers.reading import Reading
from consult.importers.tables import words
from consult.importers.tables.class_column import find_class_column
from consult.importers.tables.grid import Grid, columns_of, named
from consult.importers.tables.roles import role_of
from consult.importers.tables.words import are_ids, fold, keyword, unpunctuated

MENU = 12
"""So many different answers make a menu, however few the cases are."""

_UNSOLVED = {"", "?", "??", "n/a", "#n/a", "unknown"}
_ANSWER_WORDS = words.CLASS_HEADERS[0] | words.CLASS_HEADERS[1] | {"cause", "causes"}
_DATE = re.compile(
    r"(?:\d{4}([-./])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2\d{4}|\d\d?/\d\d?/\d\d)(?:[ T].*)?"
)


def tidy_cases(grid: Grid, reading: Reading) -> int:
    """Tidy the grid, and give the index of its column of classes."""
    class_at = _headed_as_answer(grid, reading)
    if class_at is None:
        class_at = _at_an_end(grid, reading)
    _drop_unsolved(grid, class_at)
    for index, texts in enumerate(columns_of(grid.rows[1:])):
        header = grid.rows[0].cells[index]
        is_advice = words.action_word(header) in words.ACTION_HEADERS
        if index != class_at and (is_advice or role_of(header, texts) != "question"):
            continue
        if index != class_at and (what := _unaskable(texts)):
            grid.notes.append(f"Left out, as holding {what}: {named([grid.title(index)])}.")
            grid.leave_out([index], what)
        else:
            _respell(grid, index, texts)
    return class_at


def _headed_as_answer(grid: Grid, reading: Reading) -> int | None:
    """The one column under a header such as "Root cause" or "Final diagnosis", wherever it is."""
    if reading.class_column:
        return None
    headers = list(map(keyword, grid.rows[0].cells))
    found = [
        index
        for index, texts in enumerate(columns_of(grid.rows[1:]))
        if headers[index].rpartition(" ")[2] in _ANSWER_WORDS and 2 * len(set(texts)) <= len(texts)
        if not _is_yes_or_no(texts)
    ]
    is_plain = any(header in words.CLASS_HEADERS[0] | words.CLASS_HEADERS[1] for header in headers)
    return found[0] if len(found) == 1 and not is_plain else None


def _at_an_end(grid: Grid, reading: Reading) -> int:
    """As in any table; but names such as "T-17" are those of cases, whose classes come last."""
    found = find_class_column(grid, reading)
    columns = columns_of(grid.rows[1:])
    if reading.class_column or not are_ids(columns[found]):
        return found
    last = set(columns[-1])
    is_menu = 2 * len(last) <= len(columns[-1]) and all(map(words.is_word, last - _UNSOLVED))
    return len(columns) - 1 if is_menu and not _is_yes_or_no(columns[-1]) else found


def _is_yes_or_no(texts: Sequence[str]) -> bool:
    return set(map(fold, texts)) <= words.YES | words.NO | _UNSOLVED


def _drop_unsolved(grid: Grid, class_at: int) -> None:
    """Where most rows have no class, it is likelier the wrong column, and reading refuses it."""
    header, *rows = grid.rows
    for row in rows:
        if not row.cells[class_at] and keyword(row.filled[0]) in words.COST_LABELS:
            row.cells[class_at] = row.filled[0]  # Its own column may be left out.
    lines = [str(row.line) for row in rows if fold(row.cells[class_at]) in _UNSOLVED]
    if 0 < 2 * len(lines) <= len(rows):
        grid.rows = [header, *(row for row in rows if fold(row.cells[class_at]) not in _UNSOLVED)]
        which = f"{counted(len(lines), 'line')}: {listed(lines, 5)}"
        grid.notes.append(f"Left out, as having no class, {which}.")


def _unaskable(texts: Sequence[str]) -> str | None:
    counts = Counter(filter(None, texts))
    if 2 * sum(n for text, n in counts.items() if _DATE.fullmatch(text)) > counts.total():
        return "dates"
    sentences = sum(
        n == 1 and "|" not in text and sum(map(str.isalpha, text.split())) > 1
        for text, n in counts.items()
    )
    return "free text" if sentences > MENU and 4 * sentences > counts.total() else None


def _respell(grid: Grid, index: int, texts: Sequence[str]) -> None:
    """Each text becomes the commonest of those that have the same letters."""
    usual: dict[str, str] = {}
    names = {t: usual.setdefault(unpunctuated(t), t) for t, _ in Counter(texts).most_common()}
    for row in grid.rows[1:]:
        if names[row.cells[index]] != row.cells[index]:
            row.cells[index] = names[row.cells[index]]
    if pairs := [f'{text}" as "{name}' for text, name in names.items() if fold(text) != fold(name)]:
        grid.notes.append(f"Under {named([grid.title(index)])}, read {named(pairs)}.")
