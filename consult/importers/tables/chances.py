"""Columns whose cells say how likely a yes is: by `--layout chances`, or by words."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from statistics import fmean

from consult.errors import quoted
from consult.importers.tables.columns import LARGEST_CODE, yes_or_no
from consult.importers.tables.grid import CellError, Grid, Row
from consult.importers.tables.numbers import Numbers, readings_of, unit_in
from consult.importers.tables.qualifiers import stated_chance
from consult.importers.tables.splitting import split_cells
from consult.importers.tables.words import (
    COMMONNESS,
    DASHES,
    NO,
    UNKNOWN,
    VARIABLE,
    VARIABLE_SIGNS,
    YES,
    fold,
    keyword,
)
from consult.knowledge.amounts import Amount
from consult.knowledge.signs import CHANCE_WORDS

Chances = dict[str, float]
"""The chance of yes, by the text of a cell."""

ASKS_HOW_OFTEN = re.compile(r"(?i)often|freq|how many times|häufig|wie oft|fréq|souvent")
_TALLY = re.compile(r"(\d{1,9}) ?(?:/|in|of|out of) ?([1-9]\d{0,8})")
_GLOSSED = re.compile(r"([^\d()]+?) ?\(([<>]?\d[-\u2013\d. ]{0,20}%?)\)")
_COUNTS = re.compile(r"n|(?:no|number) of .+|.*\b(?:count|cases|strains|isolates|total)\b.*")
NO_CHANCE = UNKNOWN | VARIABLE | VARIABLE_SIGNS | {""}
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
        if not any(0 < each < 1 for each in chances.values()) or ASKS_HOW_OFTEN.search(header):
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


def chance_in(text: str) -> float | None:
    """That of a cell such as "usually", "common", "19/20" or "+ (98)", where one is expected."""
    if (tally := _TALLY.fullmatch(text)) and int(tally[1]) <= int(tally[2]):
        return float(f"{int(tally[1]) / int(tally[2]):.3g}")
    if glossed := _GLOSSED.fullmatch(text):
        return _glossed(fold(glossed[1]), glossed[2])
    return CHANCE_WORDS[word] if (word := COMMONNESS.get(fold(text))) else stated_chance(text)


def _glossed(word: str, figure: str) -> float | None:
    """The figure is the share of yeses. In "- (98)" it is something else."""
    whole = 1 if figure.startswith("0.") and "%" not in figure else 100
    chance = round(fmean(map(float, re.findall(r"\d+(?:\.\d+)?", figure))) / whole, 9)
    if word in _SIDES:
        return chance if chance <= 1 and (chance >= 0.5) == (word in YES) else None
    return chance if chance <= 1 and (word in NO_CHANCE or "%" in figure) else None


def are_chances(header: str, cells: Iterable[str]) -> bool:
    """Whether a column of the layout `chances` has them, and no choices or measurements."""
    counts = {text: n for text, n in Counter(cells).items() if fold(text) not in NO_CHANCE}
    found = sum(n for text, n in counts.items() if _is_share(text) or chance_in(text) is not None)
    sides = sum(n for text, n in counts.items() if fold(text) in _SIDES)
    measured = is_measured(header, unit_in(header)[1])
    return not measured and found > 0 and 2 * (found + sides) >= sum(counts.values())


def is_measured(header: str, unit: str | None) -> bool:
    """The unit of "grows at 42 °C" is not that of its cells."""
    return unit not in (None, "%") and not re.search(rf"\d {re.escape(unit or '')}$", header)


def are_worded_chances(texts: Iterable[str]) -> bool:
    """Whether each is a yes, a no or a chance that is no plain number, and one is uncertain."""
    chances = [chance_in(text) for text in texts if fold(text) not in NO_CHANCE | _SIDES]
    return None not in chances and not set(chances) <= {0, 1}


def _is_share(text: str) -> bool:
    return any(amount.unit in (None, "%") for amount in readings_of(text).values())


def read_chances(
    grid: Grid, rows: Sequence[Row], places: Collection[int], numbers: Numbers
) -> dict[int, Chances]:
    """The chances in these columns. Plain numbers are all fractions, or else all percentages."""
    texts = {n: dict.fromkeys(row.cells[n] for row in rows) for n in places}
    amounts = {}
    for n in places:
        with grid.placing(rows, n):
            amounts[n] = numbers.read(texts[n], expected=True)
    every = (pair for each in amounts.values() for pair in each.items())
    plain = {text: amount.value for text, amount in every if amount.single and not amount.unit}
    # A slip of the decimal point must not make a hundredth of every other chance.
    large = [text for text, value in plain.items() if value > 1]
    whole = 100 if len(large) > sum(0 < value < 1 for value in plain.values()) else 1
    if whole == 100 and (note := "The numbers are percentages: 1 is 1%.") not in grid.notes:
        grid.notes.append(note)
    chances = {}
    for n in places:
        with grid.placing(rows, n):
            chances[n] = _column(texts[n], amounts[n], whole)
        if whole == 100:
            _doubt_counts(grid, n, list(chances[n]))
    return chances


def _doubt_counts(grid: Grid, place: int, texts: Sequence[str]) -> None:
    """A count of strains, or of legs, passes for a percentage."""
    header = grid.title(place)
    if "%" in header or not all(map(str.isdecimal, texts)):
        return
    if _COUNTS.fullmatch(keyword(header)) or all(1 < float(text) <= LARGEST_CODE for text in texts):
        grid.doubt(
            "chances",
            f"The numbers under {quoted(header)} are read as percentages, but may be counts.",
            "If they are percentages, put % in the header. If not, write a share as 45/50, put "
            '"quotes" in each cell to make it an answer, or leave the column out with --ignore.',
            grid.rows[0],
            place,
        )


def _column(texts: Iterable[str], amounts: Mapping[str, Amount], whole: int) -> Chances:
    chances = {}
    for text in texts:
        if text in amounts:
            chances[text] = _fraction(text, amounts[text], whole)
        elif (chance := chance_in(text)) is not None:
            chances[text] = chance
        elif fold(text) not in NO_CHANCE | DASHES:
            parts = [fold(part) for part in split_cells([text])[text]]
            if not yes_or_no(["+", *(part for part in parts if part not in UNKNOWN)], {}):
                raise CellError(text, f"{quoted(text)} is not a chance. {_REMEDY}")
    return chances


def _fraction(text: str, amount: Amount, whole: int) -> float:
    """A range stands for its middle, and so does "< 10%". A plain 38-40 may be a measurement."""
    unmarked = whole == 100 and not amount.unit
    whole = 100 if amount.unit == "%" else whole
    ends = [cut.number / whole for cut in amount.interval]
    given = [end for end in ends if abs(end) != float("inf")]
    if amount.unit not in (None, "%") or (unmarked and len(set(given)) > 1) or given[0] < 0:
        raise CellError(text, f"{quoted(text)} is not a chance. {_REMEDY}")
    if given[-1] > 1:
        most = "1, as the other cells are fractions" if whole == 1 else "100%"
        raise CellError(text, f"{quoted(text)} is too much: a chance is at most {most}. {_REMEDY}")
    return float(f"{(max(ends[0], 0) + min(ends[1], 1)) / 2:.12g}")
