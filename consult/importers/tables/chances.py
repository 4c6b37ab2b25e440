"""Columns whose cells say how likely a yes is: by `--layout chances`, or by words."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence

from consult.errors import quoted
from consult.importers.tables.columns import yes_or_no
from consult.importers.tables.grid import CellError, Grid, Row
from consult.importers.tables.numbers import Numbers, readings_of
from consult.importers.tables.qualifiers import stated_chance
from consult.importers.tables.splitting import split_cells
from consult.importers.tables.words import DASHES, NO, UNKNOWN, VARIABLE, VARIABLE_SIGNS, YES, fold
from consult.knowledge.amounts import Amount
from consult.knowledge.signs import CHANCE_WORDS

Chances = dict[str, float]
"""The chance of yes, by the text of a cell."""

_ASKS_HOW_OFTEN = re.compile(r"(?i)often|freq|how many times|häufig|wie oft|fréq|souvent")
_NO_CHANCE = UNKNOWN | VARIABLE | VARIABLE_SIGNS | {""}
_SIDES = YES | NO | DASHES
_REMEDY = "Write 0.9, 90% or a word such as usually; or leave the column out with --ignore."


def worded_chances(columns: Mapping[str, Sequence[str]]) -> dict[str, Chances]:
    """The yes/no columns of an ordinary table that have words such as "rarely", or percentages.

    A column of "never", "sometimes" and "always" may be a scale to choose from, and so may one of
    "yes", "no" and "sometimes". They are chances only where another column leaves no doubt.
    """
    found, evident = {}, False
    for header, cells in columns.items():
        texts = dict.fromkeys(cells)
        chances = {t: chance for t in texts if (chance := stated_chance(t)) is not None}
        if not any(0 < each < 1 for each in chances.values()) or _ASKS_HOW_OFTEN.search(header):
            continue
        others = split_cells([text for text in texts if text not in chances])
        parts = {part for each in others.values() for part in each if fold(part) not in UNKNOWN}
        words = {chance for text, chance in chances.items() if not text.endswith("%")}
        sides = yes_or_no(parts - {"0", "1"} if not words else parts, {})
        if sides or (words and parts <= DASHES):
            found[header] = chances
            beside_yes = bool(sides) and set(chances.values()) != {CHANCE_WORDS["sometimes"]}
            percent = bool(sides) and not words
            evident = evident or beside_yes or percent or CHANCE_WORDS["usually"] in words
    return found if evident else {}


def are_chances(cells: Iterable[str]) -> bool:
    """Whether a column of the layout `chances` has them, and not answers to choose."""
    counts = {text: n for text, n in Counter(cells).items() if fold(text) not in _NO_CHANCE}
    found = sum(n for t, n in counts.items() if readings_of(t) or stated_chance(t) is not None)
    sides = sum(n for text, n in counts.items() if fold(text) in _SIDES)
    return found > 0 and 2 * (found + sides) >= sum(counts.values())


def read_chances(
    grid: Grid, rows: Sequence[Row], places: Collection[int], numbers: Numbers
) -> dict[int, Chances]:
    """The chances in these columns. Plain numbers are all fractions, or else all percentages."""
    texts = {n: dict.fromkeys(row.cells[n] for row in rows) for n in places}
    amounts = {}
    for n in places:
        with grid.placing(rows, n):
            amounts[n] = numbers.read(texts[n], expected=True)
    plain = {t: a.value for each in amounts.values() for t, a in each.items() if not a.unit}
    # A slip of the decimal point must not make a hundredth of every other chance.
    large = [text for text, value in plain.items() if value > 1]
    whole = 100 if len(large) > sum(0 < value < 1 for value in plain.values()) else 1
    if whole == 100 and (note := "The numbers are percentages: 1 is 1%.") not in grid.notes:
        grid.notes.append(note)
    chances = {}
    for n in places:
        with grid.placing(rows, n):
            chances[n] = _column(texts[n], amounts[n], whole)
    return chances


def _column(texts: Iterable[str], amounts: Mapping[str, Amount], whole: int) -> Chances:
    chances = {}
    for text in texts:
        if text in amounts:
            chances[text] = _fraction(text, amounts[text], whole)
        elif (chance := stated_chance(text)) is not None:
            chances[text] = chance
        elif fold(text) not in _NO_CHANCE | DASHES:
            parts = [fold(part) for part in split_cells([text])[text]]
            if not yes_or_no(["+", *(part for part in parts if part not in UNKNOWN)], {}):
                raise CellError(text, f"{quoted(text)} is not a chance. {_REMEDY}")
    return chances


def _fraction(text: str, amount: Amount, whole: int) -> float:
    """A bound, as in "< 10%", stands for the middle of what it leaves."""
    whole = 100 if amount.unit == "%" else whole
    ends = [cut.number / whole for cut in amount.interval]
    given = [end for end in ends if abs(end) != float("inf")]
    if amount.unit not in (None, "%") or len(set(given)) != 1 or given[0] < 0:
        raise CellError(text, f"{quoted(text)} is not a chance. {_REMEDY}")
    if given[0] > 1:
        most = "1, as the other cells are fractions" if whole == 1 else "100%"
        raise CellError(text, f"{quoted(text)} is too much: a chance is at most {most}. {_REMEDY}")
    return float(f"{(max(ends[0], 0) + min(ends[1], 1)) / 2:.12g}")
