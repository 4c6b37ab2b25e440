"""One column as a question: what kind it is, and what each of its cells allows."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from consult.errors import quoted
from consult.importers.cells import union
from consult.importers.tables.grid import CellError
from consult.importers.tables.numbers import (
    Numbers,
    are_bands,
    column_unit,
    in_unit,
    is_cell,
    readings_of,
)
from consult.importers.tables.qualifiers import as_yes_or_no, chances_in
from consult.importers.tables.splitting import split_cells
from consult.importers.tables.words import (
    DASHES,
    DITTOS,
    NO,
    OPPOSITES,
    TICKS,
    UNKNOWN,
    UNRECORDED,
    VARIABLE,
    VARIABLE_SIGNS,
    YES,
    are_opposites,
    fold,
    spellings,
)
from consult.knowledge.amounts import Amount
from consult.knowledge.intervals import Interval, show_number
from consult.knowledge.questions import Kind

LARGEST_CODE = 20
"""Whole numbers up to this are counts or codes, to be picked from a list."""

Cell = tuple[str, ...] | tuple[Interval, ...]
"""The answers that a cell allows. Empty allows any."""
_Answer = TypeVar("_Answer", str, Interval)

_LEADING_ZERO = re.compile(r"0\d")
_HEDGED = re.compile(r"\((.+)\)|(.+?)[*?†]+")
_COMPOUND = re.compile(r"(?:not|any but|all but) (.+)|(.+?) ?(?: and |&| to |-|\u2013) ?(.+)")
_SPOILT_RANGE = re.compile(
    r"[\d.,]+ ?[-\u2013]|\d{4}-\d\d-\d\d|\d\d?-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d"
)
_RANGE_OF_WORDS = re.compile(r"(?:^|\| ?)\[[^\W\d][\w ]*[-\u2013][^\W\d][\w -]*\]")
_OPPOSED = {word for pair in OPPOSITES for word in pair} - NO
_YES_OR_NO = YES | NO | DASHES
_LETTER_PAIRS = ({"y", "n"}, {"t", "f"}, {"j", "n"}, {"x"})


@dataclass
class Column:
    kind: Kind
    cells: dict[str, Cell]
    """The meaning of each different text."""
    answers: list[str] = field(default_factory=list)
    unit: str | None = None
    remarks: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    """The texts that could not be made out, and so allow any answer."""
    labels: dict[str, str] = field(default_factory=dict)
    """The table's own words for yes and no."""
    ask_last: bool = False
    chances: dict[str, dict[Any, float]] = field(default_factory=dict)
    """For each text that says how usual its answers are, their chances."""


def read_column(
    header: str,
    texts: Sequence[str],
    numbers: Numbers,
    unit: str | None = None,
    chances: Mapping[str, float] | None = None,
) -> Column:
    """The question that the cells answer. `unit` is from a row of units, and `chances` has the
    texts that are known to give the chance of yes. Raises `CellError`."""
    if chances:
        return _with_chances(dict.fromkeys(texts), chances)
    cells = split_cells(dict.fromkeys(texts))
    unread = _unreadable(cells) + [text for text in cells if fold(text) in DITTOS]
    cells |= {text: ["?"] for text in unread}
    parts = list(
        dict.fromkeys(p for each in cells.values() for p in each if fold(p) not in UNKNOWN)
    )
    given = [part for part in parts if part not in DASHES or "+" in parts]
    amounts = numbers.read(given)
    if all(text.isdecimal() for text in amounts) and any(map(_LEADING_ZERO.match, amounts)):
        amounts = {}  # 007 and 010 are names.
    if meanings := yes_or_no(parts, amounts):
        column = _yes_no(cells, meanings)
    elif amounts and not _is_menu(texts, given, amounts) and _is_measured(given, amounts):
        column = _number(cells, amounts, column_unit(header, unit, amounts))
    else:
        column = _choice(cells, given, amounts)
    if any("," in text and "point" not in readings_of(text) for text in amounts):
        _check_commas(amounts, numbers)
        column.remarks.append("A comma in a number is the decimal mark")
    column.unread += unread
    return column


def _with_chances(texts: Iterable[str], chances: Mapping[str, float]) -> Column:
    cells = split_cells([text for text in texts if text not in chances])
    parts = [part for each in cells.values() for part in each if fold(part) not in UNKNOWN]
    # Among numbers, a dash may as well stand for a gap.
    meanings = {} if set(parts) <= DASHES else yes_or_no([*parts, "+"], {})
    cells |= {text: as_yes_or_no(chance) for text, chance in chances.items()}
    return _yes_no(cells, {**meanings, "yes": "yes", "no": "no"})


def _unreadable(cells: dict[str, list[str]]) -> list[str]:
    """Among numbers: dates, which a spreadsheet has made of ranges, and "20-", which may be open
    at either end. Among words: ranges such as [jan-mar], whose order only their author knows."""
    filled = [text for text in cells if text]
    spoilt = [text for text in filled if _SPOILT_RANGE.fullmatch(text) and not readings_of(text)]
    if spoilt and sum(bool(readings_of(text)) for text in filled) >= len(spoilt):
        return spoilt
    if all(text[0] == "[" or fold(text) in UNKNOWN for text in filled):
        return []
    return [text for text in filled if _RANGE_OF_WORDS.search(text)]


def settle_blanks(columns: Iterable[Column]) -> None:
    """A blank among nothing but yeses is no, unless the table shows that it differs from no."""
    gapped = [c for c in columns if c.kind == "yes/no" and "" in c.cells and not c.chances]
    ticked = [c for c in gapped if not any("no" in cell for cell in c.cells.values())]
    for column in ticked:
        if len(ticked) == len(gapped):
            column.cells[""] = ("no",)
            column.remarks.append('A blank among nothing but yeses is no (write "?" for unknown)')
        else:
            column.remarks.append('A blank is not no, since other columns have both it and "no"')


def remarks_on(column: Column) -> Iterator[str]:
    """What the reader should be told about how a column was read."""
    yield from column.remarks
    if any(text and not cell and text not in column.chances for text, cell in column.cells.items()):
        yield 'A cell such as "?" or "n/a" allows any answer'
    if column.cells.get("") == ():
        yield "A blank allows any answer"
    if any(len(cell) > 1 for cell in column.cells.values()):
        yield "A cell with several answers allows any of them"
    if len(set(column.cells.values())) == 1 and not column.chances:
        yield "A constant column tells no classes apart"


def yes_or_no(parts: Iterable[str], amounts: Mapping[str, Amount]) -> dict[str, str]:
    """Whether each part is yes or no; empty unless all of them are one or the other."""
    words = {
        part: show_number(amounts[part].value) if _is_code(amounts.get(part)) else fold(part)
        for part in parts
    }
    used = _without_hedges(set(words.values()))
    letters = {word for word in used if len(word) == 1 and word.isascii() and word.isalpha()}
    if used - _YES_OR_NO or not any(letters <= pair for pair in _LETTER_PAIRS):
        return {}
    noes = used & NO or (used & {"x"} if used & TICKS else None) or used & DASHES
    if used <= DASHES:
        return {}
    return {
        part: "no" if word in noes else "yes"
        for part, word in words.items()
        if word in noes or word in YES
    }


def _without_hedges(used: set[str]) -> set[str]:
    """Less the words such as "varies", "(+)" and "yes?", which rule out neither yes nor no."""
    variable = VARIABLE | VARIABLE_SIGNS if "+" in used else VARIABLE
    return {word for word in used - variable if not _is_hedged(word, used)}


def _is_hedged(word: str, used: set[str]) -> bool:
    if found := _HEDGED.fullmatch(word):
        return (found[1] or found[2]) in _YES_OR_NO
    # Without a plain yes beside them, "yes (left)" and "yes (right)" are answers to choose.
    bare, bracket, _ = word.partition(" (")
    return bool(bracket) and any(bare in side and used & side for side in (YES, NO))


def _yes_no(cells: dict[str, list[str]], meanings: dict[str, str]) -> Column:
    column = Column("yes/no", _meanings(cells, meanings), ["yes", "no"])
    column.chances = chances_in(cells, meanings)
    if any(meanings.get(dash) == "no" for dash in DASHES):
        column.remarks.append("A dash is no")
    unread = {part for parts in cells.values() for part in parts if part not in meanings}
    if any(fold(part) not in UNKNOWN and part not in DASHES for part in unread):
        column.remarks.append('A cell such as "varies", "(+)" or "yes?" allows both yes and no')
    return column


def _is_code(amount: Amount | None) -> bool:
    if amount is None or not amount.single or amount.unit:
        return False
    return amount.value % 1 == 0 and 0 <= amount.value <= LARGEST_CODE


def _is_menu(texts: Sequence[str], parts: list[str], amounts: dict[str, Amount]) -> bool:
    """Bands among words, as "80-89" is beside "lt-80". A word that occurs once may be a slip."""
    words = [part for part in parts if part not in amounts and fold(part) not in VARIABLE]
    few = 0 < len(words) <= LARGEST_CODE
    return few and are_bands(amounts.values()) and all(texts.count(word) > 1 for word in words)


def _is_measured(parts: list[str], amounts: dict[str, Amount]) -> bool:
    """Whether a column with numbers in it is numeric. Raises `CellError` if it nearly is."""
    words = [part for part in parts if part not in amounts]
    if all(map(_is_code, amounts.values())) or len(words) > len(amounts):
        return False
    if not words:
        return True
    whole = all(amount.single and amount.value % 1 == 0 for amount in amounts.values())
    if whole and len(amounts) <= LARGEST_CODE and not re.search(r"\d", "".join(words)):
        return False
    if not (words := [word for word in words if fold(word) not in VARIABLE]):
        return True
    raise CellError(
        words[0],
        f"{quoted(words[0])} is no number, unlike {quoted(next(iter(amounts)))} in its column. "
        'Write 3, < 3, 1..3, or ? for unknown; or make each cell a name by putting "quotes" in it.',
    )


def _number(cells: dict[str, list[str]], amounts: dict[str, Amount], unit: str | None) -> Column:
    intervals = {text: in_unit(text, amount, unit) for text, amount in amounts.items()}
    column = Column("number", _meanings(cells, intervals), unit=unit)
    column.chances = {
        text: chances
        for text, chances in chances_in(cells, intervals).items()
        if all(map(is_cell, chances)) and len(union(chances)) == len(chances)
    }
    if any(intervals[text] != amount.interval for text, amount in amounts.items()):
        column.remarks.append(f"Other units are converted to {unit}")
    if any("±" in text or "+/-" in text for text in amounts):
        column.remarks.append("5 ± 1 allows 4..6 and nothing else")
    if all(amount.single for amount in amounts.values()):
        column.remarks.append("A number matches only itself (write 10..20 for a range)")
    return column


def _choice(cells: dict[str, list[str]], parts: list[str], amounts: dict[str, Amount]) -> Column:
    of_a_test = any(fold(part) in _OPPOSED for part in parts)
    either = VARIABLE | VARIABLE_SIGNS if of_a_test else VARIABLE
    variable = {part for part in parts if fold(part) in either}
    opposites = _opposites([part for part in parts if part not in variable]) if variable else []
    if opposites:
        parts = list(dict.fromkeys([*(part for part in parts if part not in variable), *opposites]))
    names = spellings(parts)
    merged = any(name != part and part[0] != '"' for part, name in names.items())
    codes = {part: amount.value for part, amount in amounts.items() if _is_code(amount)}
    names |= {part: show_number(value) for part, value in codes.items()}
    ordered = [*sorted(codes, key=codes.__getitem__), *parts]
    answers = list(dict.fromkeys(names[part] for part in ordered))
    column = Column("choice", _meanings(cells, names), answers, chances=chances_in(cells, names))
    if opposites:
        column.remarks.append('A cell such as "variable" allows both of two opposites')
    else:
        _widen_variable(column, cells)
    if merged:
        column.remarks.append("Answers that differ only in letter case are one")
    if amounts:
        column.remarks.append("The numbers are answers to choose from")
    column.remarks += _overlap_remarks({fold(part) for part in parts})
    return column


def _widen_variable(column: Column, cells: dict[str, list[str]]) -> None:
    """Beside one other answer, as in "fixed" or "variable", the word is most likely an answer."""
    words = VARIABLE if len(column.answers) > 2 else UNRECORDED
    if len(column.answers) > 1:
        column.unread = [
            text for text, parts in cells.items() if words.intersection(map(fold, parts))
        ]
        column.cells |= dict.fromkeys(column.unread, ())


def _opposites(parts: list[str]) -> list[str]:
    """The pair, if the answers are two opposites such as Positive and Negative, or one of them."""
    words = {fold(part): part for part in parts}
    for pair in OPPOSITES:
        if words and words.keys() <= {*pair} and not words.keys() & _YES_OR_NO:
            spell = (
                str.upper if parts[0].isupper() else str.capitalize if parts[0].istitle() else str
            )
            return [words.get(word) or spell(word) for word in pair]
    return parts if len(words) == 2 and are_opposites(*words) else []


def _overlap_remarks(answers: set[str]) -> Iterator[str]:
    """The author may have meant one answer to take in others, and it rules them out instead."""
    if len(answers) < 3:
        return
    if {"yes", "no"} <= answers or {"+", "-"} <= answers:
        yield "Each word beside yes and no is one more answer to choose (write yes|no for either)"
    compounds = filter(None, map(_COMPOUND.fullmatch, answers))
    if any(answers.intersection(found.groups()) for found in compounds):
        yield 'A cell such as "not red" or "red to brown" is one answer (write a|b for either)'


def _meanings(cells: dict[str, list[str]], answers: Mapping[str, _Answer]) -> dict[str, Cell]:
    """A cell with an unknown among its parts allows any answer."""
    return {
        text: tuple(dict.fromkeys(answers[part] for part in parts))
        if all(part in answers for part in parts)
        else ()
        for text, parts in cells.items()
    }


def _check_commas(amounts: dict[str, Amount], numbers: Numbers) -> None:
    """Among cells of 2 and 4, the cell 2,4 may well mean either of them."""
    commas = [text for text in amounts if "," in text]
    both_alone = all(piece in amounts for text in commas for piece in text.split(","))
    if both_alone and not numbers.decimal and numbers.grid.separator != ";":
        raise CellError(
            commas[0],
            f'"{commas[0]}" may be one number or two answers. Give --decimal comma for a number, '
            f'or write "{commas[0].replace(",", "|")}".',
        )
