"""The one reader of numbers, ranges and units as people write them: in cells, conditions, cases
and replies.

A text is first taken apart into its *shape*: `(2-)3-5 mm` is from the first to the last of the
quantities `2`, `3` and `5 mm`. These are then read under each decimal mark, and put in one unit.
"""

import math
import re
import unicodedata
from fractions import Fraction
from typing import Literal, NamedTuple

from consult.errors import quoted
from consult.knowledge.intervals import HIGHEST, LOWEST, Cut, Interval, parse_interval, show_number
from consult.knowledge.units import CURRENCY_SIGNS, converted, factor, is_unit, scaled

Mark = Literal["point", "comma"]

LONGEST = 100
"""A text of more characters is no amount."""

_SIGNS = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | {"≤": "<=", "≥": ">=", "⩽": "<=", "⩾": ">=", "º": "°", "\u2019": "'"}
)
_CURRENCY = f"[{CURRENCY_SIGNS}]"
_DIGITS = r"(?:\d+(?:[.,' ]\d+)*|[.,]\d+)(?:[eE][-+]?\d+)?"
_WORD = r"[^\W\d_]{1,20}"
_UNIT = rf"(?!(?:to|and|or)(?!{_WORD}))(?:°?{_WORD}|[°%‰]|{_CURRENCY})(?:/{_WORD})?[23]?"
_PARTS = rf"([-+]?)(?:({_CURRENCY}) ?([-+]?))?({_DIGITS})( ?)({_UNIT})?"
_QUANTITY = rf"[-+]?(?:{_CURRENCY} ?[-+]?)?{_DIGITS}(?: ?{_UNIT})?"
_PIECES = {
    "#": f"({_QUANTITY})",
    "_": " ?",
    "UNIT": f"( ?{_UNIT}|)",
    "TO": r" ?(?:\.\.\.?|-|to|bis|à|tot|~) ?",
    "END": rf"(?:({_QUANTITY})|[-+]?(?:inf|infinity|∞)|)",
}


def _form(pattern: str) -> str:
    """In a form, # is a quantity, END one that may be missing, TO a dash, and _ perhaps a space."""
    return "(?i)" + re.sub("|".join(_PIECES), lambda piece: _PIECES[piece[0]], pattern)


_REWORDINGS = (
    (r"(?:from |between |von )(.+?)(?: and | to | bis |_-_)(.+)", r"\1 to \2"),
    (r"(?:up to|at most|no more than|max\.?|(?:bis|to)(?= )|=<|\.\.)_(.+)", r"<=\1"),
    (r"(?:at least|no less than|min\.?|ab(?= )|from|=>)_(.+)", r">=\1"),
    (r"(?:under|below|less than|fewer than) (.+)", r"<\1"),
    (r"(?:over|above|more than|greater than) (.+)", r">\1"),
    (r"(.+) (?:or|and) (?:less|fewer|under|below|younger)", r"<=\1"),
    (r"(.+?)(?: (?:or|and) (?:more|over|above|up|older)|_\.\.)", r">=\1"),
    (r"(.*\d)\+ (\D+)", r"\1 \2+"),
    (r"(.+?) ?(?:to|-) (?:under|below|less than) (.+)", r"\1 to <\2"),
    (r"(<[^<>]+?)(?: and |, |_&_)(>.+)", r"\2 and \1"),
    (r"([^<>]+?)_<(=?)_[a-z]_(<.+)", r">\2\1 and \3"),
    (r"\[([^\[\],;]+)\](_[^\d\[\]]*)", r"\1\2"),
)
_WORDINGS = [(_form(pattern), plain) for pattern, plain in _REWORDINGS]
_ONE = _form(r"(<=|>=|==|<|>|=|)_#_(\+?)")
_RANGE = _form(r"(>=?|)_#(?:TO|(?: and |, |_&_)(?=<))(<=?|)_#(\+?)")
_BRACKETS = [_form(rf"([\[(\]])_END{to}END_([\])\[])UNIT") for to in ("TO", "_[,;]_")]
_EXTREMES = _form(r"(?:\(#_-?\)_-?_)?#(?:TO#)?(?:_-?\(_-?_#\))?UNIT")
_MARGIN = _form(r"#_(?:±|\+/?-)_#")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)(?!\d{3}(?!\d))")
_STYLES: dict[Mark, str] = {
    "point": r"(?:[1-9]\d{0,2}(?:[,' ]\d{3})+|\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?",
    "comma": r"(?:[1-9]\d{0,2}(?:[.' ]\d{3})+|\d*)(?:,\d+)?(?:[eE][-+]?\d+)?",
}
_MARKS: dict[Mark, dict[int, int | None]] = {
    "point": str.maketrans("", "", ",' "),
    "comma": str.maketrans(",", ".", ".' "),
}


class Amount(NamedTuple):
    """A number or a range."""

    interval: Interval
    unit: str | None
    single: bool
    """Whether it was written as one number."""

    @property
    def value(self) -> float:
        return self.interval.start.number

    def __str__(self) -> str:
        return f"{self.interval} {self.unit}" if self.unit else str(self.interval)


class AmountError(Exception):
    """A text that is an amount, but cannot be taken. The message has the cause and the remedy."""


class _Shape(NamedTuple):
    """From the first quantity to the last. An empty sign leaves that side without a bound."""

    above: str
    quantities: list[str]
    below: str


def read_interval(text: str, unit: str | None, *, commas: bool = True) -> Interval | None:
    """What the text says in this unit, or None if it is no amount. Raises `AmountError`.

    Without `commas`, a comma within a number is refused even if it has only one meaning.
    """
    if plain := parse_interval(text):
        return plain
    text = " ".join(text.split())
    found = readings(text) or _readings_before(unit or "", text)
    if "point" not in found and (mixed := readings(_DECIMAL_COMMA.sub(".", text)).get("point")):
        found["point"] = mixed  # As in 1,5-2.5.
    if not found:
        return None
    amount = found.get("point") or found["comma"]
    if "," in text and not (commas and amount.unit in ("£", "$")):
        _check_commas(text, found, allowed=commas)
    if interval := converted(amount.interval, amount.unit, unit):
        return interval
    if not unit:
        raise AmountError(f"{quoted(text)} has a unit, and the question has none. Leave it out.")
    raise AmountError(f"{quoted(text)} cannot be converted to {unit}. Give it in {unit}.")


def _readings_before(unit: str, text: str) -> dict[Mark, Amount]:
    """An author's own unit may be any text, such as "10^9 cells"."""
    ending = text[-len(unit) :]
    if not unit or ending.casefold() != unit.casefold():
        return {}
    found = readings(text[: -len(unit)].strip()).items()
    return {mark: amount._replace(unit=ending) for mark, amount in found if not amount.unit}


def _check_commas(text: str, found: dict[Mark, Amount], *, allowed: bool) -> None:
    meanings = dict.fromkeys(map(str, found.values()))
    remedy = f"Write {', or else '.join(meanings)}."
    if len(meanings) > 1:
        raise AmountError(f"{quoted(text)} could be read in two ways. {remedy}")
    if not allowed and not re.match(r"[\[(\]]|.*, ", text):
        raise AmountError(f"a number in a condition has no commas. {remedy}")


def readings(text: str) -> dict[Mark, Amount]:
    """What the text means under each decimal mark that it allows; empty if it is no amount."""
    if len(text) > LONGEST or not re.search(r"\d", text) or re.search(r"\d[⁰¹²³⁴-⁹⁻]", text):
        return {}
    if re.fullmatch(r"-?[0-9]+", text):
        return dict.fromkeys(_STYLES, Amount(Interval.between(*[float(text)] * 2), None, True))
    text = unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS)
    if margin := re.fullmatch(_MARGIN, text):
        found = {mark: _with_margin(margin[1], margin[2], mark) for mark in _STYLES}
    else:
        shape = _shape(text) or _shape(_reworded(text))
        found = {mark: shape and _amount(shape, mark) for mark in _STYLES}
    return {mark: amount for mark, amount in found.items() if amount}


def _reworded(text: str) -> str:
    """With signs in place of words such as "up to"."""
    for pattern, plain in _WORDINGS:
        if found := re.fullmatch(pattern, text):
            text = found.expand(plain)
    return text


def _shape(text: str) -> _Shape | None:
    if found := re.fullmatch(_ONE, text):
        sign, quantity, or_more = found.groups()
        if sign.strip("=") or or_more:
            above, below = ("", sign) if "<" in sign else (sign or ">=", "")
            return None if sign and or_more else _Shape(above, [quantity], below)
        return _Shape(">=", [quantity], "<=")
    if found := re.fullmatch(_RANGE, text):
        above, low, below, high, or_more = found.groups()
        return _Shape(above or ">=", [low, high], "" if or_more else below or "<=")
    return _in_brackets(text) or _with_extremes(text) if re.search(r"[][(]", text) else None


def _in_brackets(text: str) -> _Shape | None:
    """As in [0..18) and (10, 20]. Round brackets about 3-5 leave nothing out."""
    found = next(filter(None, (re.fullmatch(form, text) for form in _BRACKETS)), None)
    if not found:
        return None
    opening, low, high, closing, unit = found.groups()
    if not (low and high) and re.fullmatch(r".\s*[-,][\d.]+\s*.\D*", text):
        return None  # [-5] is a number, and no range up to 5.
    if opening + closing == "()" and not re.search(r"\.\.|[,;] |\d,\d+\)", text):
        opening, closing = "[]"
    above = (">=" if opening == "[" else ">") if low else ""
    below = ("<=" if closing == "]" else "<") if high else ""
    return _Shape(above, _ending_in(unit, [low, high]), below) if low or high else None


def _with_extremes(text: str) -> _Shape | None:
    """As in (2-)3-5(-7). The 7 of "5 (7)" may be anything, such as a count of specimens."""
    found = re.fullmatch(_EXTREMES, text)
    if not found or "-" not in text or not (found[1] or found[4]):
        return None
    *quantities, unit = found.groups()
    return _Shape(">=", _ending_in(unit, quantities), "<=")


def _ending_in(unit: str, quantities: list[str]) -> list[str]:
    *others, last = filter(None, quantities)
    return [*others, last + unit]


def _amount(shape: _Shape, mark: Mark) -> Amount | None:
    numbers, unit = _in_one_unit(shape.quantities, mark)
    if not numbers or numbers != sorted(numbers):
        return None
    start = Cut(numbers[0], after=shape.above == ">") if shape.above else LOWEST
    end = Cut(numbers[-1], after=shape.below == "<=") if shape.below else HIGHEST
    single = len(numbers) == 1 and bool(shape.above and shape.below)
    return Amount(Interval(start, end), unit, single) if start < end else None


def _with_margin(middle: str, margin: str, mark: Mark) -> Amount | None:
    """As in 5 ± 0.5. The margin of 50 ± 5% may be 5 or 2.5."""
    numbers, unit = _in_one_unit([middle, margin], mark)
    if not numbers or numbers[1] < 0 or ("%" in margin and "%" not in middle):
        return None
    by = Fraction(show_number(numbers[1]))
    low, high = (scaled(numbers[0], Fraction(1), step) for step in (-by, by))
    return Amount(Interval.between(low, high), unit, single=False)


def _in_one_unit(texts: list[str], mark: Mark) -> tuple[list[float], str | None]:
    """The numbers, in the smallest of their units; none if one of them cannot be read."""
    quantities = [each for text in texts if (each := _quantity(text, mark))]
    units = [unit for _, unit in quantities if unit]
    if len(quantities) < len(texts) or not units:
        return [number for number, _ in quantities] * (len(quantities) == len(texts)), None
    unit = smallest_unit(units[::-1])
    points = [converted(Interval.between(n, n), own or units[-1], unit) for n, own in quantities]
    return [point.start.number for point in points if point] * all(points), unit


def smallest_unit(units: list[str]) -> str:
    """The others are most likely whole multiples of it, so that nothing is rounded."""
    return min(units, key=lambda unit: factor(unit, units[0]) or 1)


def _quantity(text: str, mark: Mark) -> tuple[float, str | None] | None:
    found = re.fullmatch(_PARTS, text)
    if not found or not re.fullmatch(_STYLES[mark], found[4]):
        return None
    sign, currency, inner_sign, digits, space, unit = found.groups()
    if (sign and inner_sign) or (currency and unit) or (unit and not space and _is_label(unit)):
        return None
    number = float((sign or inner_sign or "") + digits.translate(_MARKS[mark]))
    return (number, currency or unit) if math.isfinite(number) else None


def _is_label(ending: str) -> bool:
    """The letters of 4a, 3D and 2nd are part of a name."""
    if len(ending) == 1:
        return ending.isalpha() and ending not in "mglLshVWΩ"
    return not is_unit(ending.rstrip("23"))
