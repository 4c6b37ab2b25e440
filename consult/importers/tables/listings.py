"""The layouts that list what is present, rewritten as a matrix."""

import re
from collections import defaultdict
from collections.abc import Iterable

from consult.errors import counted, quoted
from consult.importers.reading import Reading, names_in
from consult.importers.tables.body import skip_footers
from consult.importers.tables.chances import are_chances, read_chances
from consult.importers.tables.grid import Grid, Row, check_size, columns_of, named
from consult.importers.tables.layouts import first_wide_row, is_list_header
from consult.importers.tables.numbers import Numbers
from consult.importers.tables.roles import NO_HEADER, column_named, role_of
from consult.importers.tables.words import (
    ANSWER_HEADERS,
    fold,
    in_quotes,
    is_feature_header,
    is_remark,
    is_word,
    keyword,
    names_classes,
    spellings,
    unquoted,
)

_CLOSED = "A feature that is not listed is absent."


def from_lists(grid: Grid, class_column: str | None) -> None:
    """Each row is a class, followed by the features that are present."""
    start = first_wide_row(grid)
    first = grid.rows[start]
    headed = is_list_header(first) or names_classes(first.filled[0])
    if class_column and class_column != "1" and keyword(class_column) != keyword(first.filled[0]):
        message = "in lists the class comes first. Drop --class-column, or give --layout matrix."
        raise grid.error(message, first)
    start += headed
    grid.note_skipped(grid.rows[:start], "above the lists")
    grid.rows = [first, *grid.rows[start:]]
    skip_footers(grid)
    rows = grid.rows[1:]
    left = min((row.cells.index(row.filled[0]) for row in rows), default=0)
    one_cell = all(len(row.filled) <= 2 for row in rows)
    entries = []
    for row in rows:
        if not row.cells[left]:
            raise grid.error("this row has features but no class. Write its class.", row, left)
        name, *features = row.filled
        if one_cell and features:
            features = [part.strip() for part in re.split("[,;|]", features[0]) if part.strip()]
        entries.append((Row(row.line, [name, ""], 2), [(each, "yes") for each in features]))
    grid.notes.append(f"Each row is a class followed by its features. {_CLOSED}")
    _make_matrix(grid, first.filled[0] if headed else "class", entries, absent="no")


def from_long(grid: Grid, class_column: str | None) -> None:
    """Each row gives one feature of a class, or one question and its answer."""
    header, *rows = grid.rows
    class_at, feature_at, third = _long_columns(grid, class_column)
    answered = third is not None and keyword(header.cells[third]) in ANSWER_HEADERS
    names = spellings(row.cells[class_at] for row in rows)
    entries: dict[str, tuple[Row, list[tuple[str, str]]]] = {}
    name = ""
    for row in rows:
        if not (name := names[row.cells[class_at]] or name):
            raise grid.error("no class is named on this row or above it. Write one.", row, class_at)
        own, features = entries.setdefault(name, (Row(row.line, [in_quotes(name), ""], 2), []))
        value = "" if third is None else row.cells[third]
        if not answered:
            own.cells[1] = own.cells[1] or value
        if row.cells[feature_at]:
            features.append((row.cells[feature_at], (value or "?") if answered else "yes"))
    grid.notes.append(
        f'Long form: {counted(len(rows), "row")} give a class in "{header.cells[class_at]}" and '
        f'one of its features in "{header.cells[feature_at]}". '
        + ("A question that is not listed allows any answer." if answered else _CLOSED)
    )
    if third is not None and not answered:
        grid.notes.append(f'Took the priors from "{header.cells[third]}".')
    absent = "?" if answered else "no"
    _make_matrix(grid, header.cells[class_at], list(entries.values()), absent)


def from_pairs(grid: Grid, reading: Reading) -> None:
    """Each row may give a class, a sign and its chance. A matrix of chances is left as it is."""
    if not (places := _pair_columns(grid, reading)):
        return
    class_at, sign_at, chance_at, prior_at = places
    header, *rows = grid.rows
    chances = read_chances(grid, rows, [chance_at], Numbers(grid, reading.decimal))[chance_at]
    names = spellings(row.cells[class_at] for row in rows)
    entries: dict[str, tuple[Row, list[tuple[str, str]]]] = {}
    stated: dict[tuple[str, str], Row] = {}
    name = ""
    for row in rows:
        if not (name := names[row.cells[class_at]] or name):
            raise grid.error("no class is named on this row or above it. Write one.", row, class_at)
        sign, text = row.cells[sign_at], row.cells[chance_at]
        if text and not sign:
            raise grid.error("this row has a chance, but no sign. Write one.", row, sign_at)
        first = stated.setdefault((name, fold(sign)), row)
        if chances.get(first.cells[chance_at], first.cells[chance_at]) != chances.get(text, text):
            cause = f"line {first.line} gives {quoted(name)} another chance of {quoted(sign)}"
            raise grid.error(f"{cause}. Remove one of the two.", row, chance_at)
        own, signs = entries.setdefault(name, (Row(row.line, [in_quotes(name), ""], 2), []))
        if prior_at is not None:
            own.cells[1] = own.cells[1] or row.cells[prior_at]
        if sign and first is row:
            signs.append((sign, f"{100 * chances[text]:.12g}%" if text in chances else text))
    grid.notes.append(
        f'{counted(len(rows), "row")} give a class in "{header.cells[class_at]}" and one of its '
        f'signs in "{header.cells[sign_at]}". A pair that is left out has the chance 0.'
    )
    _make_matrix(grid, header.cells[class_at], list(entries.values()), absent="0%")


def _pair_columns(grid: Grid, reading: Reading) -> tuple[int, int, int, int | None] | None:
    """Where the classes, the signs, the chances and any priors are, if there are just these."""
    header, *rows = grid.rows
    columns = {n: cells for n, cells in enumerate(columns_of(rows)) if any(cells)}
    numeric = [n for n, cells in columns.items() if are_chances("", cells)]
    uses = {n: role_of(header.cells[n], cells) for n, cells in columns.items()}
    worded = [n for n in columns if n not in numeric and uses[n] in ("question", NO_HEADER)]
    numeric = [n for n in numeric if uses[n] != "row numbers"]
    priors = [n for n in numeric if keyword(header.cells[n]).startswith(("prior", "prevalence"))]
    priors = priors[: len(numeric) > 1]
    numeric = [n for n in numeric if n not in priors]
    names = names_in(reading.class_column)
    headed = any(is_feature_header(header.cells[n]) for n in worded)
    if len(worded) < 2 or len(names) > 1 or not (headed or (len(worded), len(numeric)) == (2, 1)):
        return None
    class_at = column_named(grid, names[0]) if names else None
    if len(worded) > 2 or len(numeric) != 1 or class_at not in (None, *worded):
        raise grid.error(
            "a list of chances has three columns: the class, the sign and the chance. Leave out "
            "the others with --ignore.",
            header,
        )
    if rest := [grid.title(n) for n in columns if n not in (*worded, *numeric, *priors)]:
        grid.notes.append(f"Left out, as being no class, sign or chance: {named(rest)}.")
    worded.sort(
        key=lambda n: (
            n != class_at,
            is_feature_header(header.cells[n]),
            not names_classes(header.cells[n]),
        )
    )
    return worded[0], worded[1], numeric[0], next(iter(priors), None)


def _long_columns(grid: Grid, class_column: str | None) -> tuple[int, int, int | None]:
    """Where the classes, the features, and the counts or answers are."""
    header, *rows = grid.rows
    columns = {n: cells for n, cells in enumerate(columns_of(rows)) if any(cells)}
    for n in [n for n in columns if is_remark(header.cells[n])]:
        grid.notes.append(f'Left out, as holding remarks: "{header.cells[n]}".')
        del columns[n]
    class_at = column_named(grid, class_column) if class_column else None
    thirds = [
        n
        for n, cells in columns.items()
        if n != class_at
        and (keyword(header.cells[n]) in ANSWER_HEADERS or not any(map(is_word, set(cells))))
    ]
    pair = [n for n in columns if n not in thirds]
    if len(pair) != 2 or len(thirds) > 1:
        raise grid.error(
            "the long form has a column of classes, one of features, and at most one more, of "
            "counts or of answers. Remove the others, or give another --layout.",
            header,
        )
    pair.sort(key=lambda n: (n != class_at, is_feature_header(header.cells[n])))
    return pair[0], pair[1], thirds[0] if thirds else None


def _make_matrix(
    grid: Grid, class_header: str, entries: list[tuple[Row, list[tuple[str, str]]]], absent: str
) -> None:
    """Each entry is a row of a class and its prior, with pairs of a question and an answer."""
    names = spellings(dict.fromkeys(name for _, pairs in entries for name, _ in pairs))
    questions = list(dict.fromkeys(names.values()))
    check_size(len(entries), len(questions), grid.file)
    _doubt_spellings(grid, ((unquoted(row.cells[0]), row) for row, _ in entries))
    _doubt_spellings(grid, ((names[name], row) for row, pairs in entries for name, _ in pairs))
    prior = "prior" if any(row.cells[1] for row, _ in entries) else ""
    header = [class_header, prior, *map(in_quotes, questions)]
    grid.rows = [Row(grid.rows[0].line, header, len(header))]
    grid.rearranged, grid.groups = True, {}
    for row, pairs in entries:
        answers = defaultdict(list)
        for name, answer in pairs:
            answers[names[name]].append(answer)
        joined = {
            q: each[0] if len(set(each)) == 1 else "|".join(each) for q, each in answers.items()
        }
        cells = row.cells + [joined.get(question, absent) for question in questions]
        grid.rows.append(Row(row.line, cells, len(cells)))


def _doubt_spellings(grid: Grid, names: Iterable[tuple[str, Row]]) -> None:
    """What is not listed is absent, so a second spelling of a name rules its class out."""
    first: dict[str, str] = {}
    for name, row in dict(names).items():
        other = first.setdefault(re.sub(r"[ ._-]", "", fold(name)), name)
        if fold(other) != fold(name):
            summary = f"{quoted(other)} and {quoted(name)} are read as two different names."
            remedy = "If they are one, spell them alike. If not, make them differ by a word."
            grid.doubt("similar_answers", summary, remedy, row)
            return
