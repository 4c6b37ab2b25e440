"""Units of measure, and exact conversion between those of one kind."""

import math
import re
import unicodedata
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from consult.knowledge.intervals import Cut, Interval, show_number

CURRENCY_SIGNS = "$£€¥₹₩₽₺₪"

PREFIXES = {
    "tera": ("T", 12),
    "giga": ("G", 9),
    "mega": ("M", 6),
    "kilo": ("k", 3),
    "hecto": ("h", 2),
    "deca": ("da", 1),
    "deci": ("d", -1),
    "centi": ("c", -2),
    "milli": ("m", -3),
    "micro": ("μ", -6),
    "nano": ("n", -9),
    "pico": ("p", -12),
}
"""By name: the symbol, and the power of ten."""

_METRIC = (
    "m metre meter, g gram gramme, l L litre liter, s second sec, V volt, A ampere amp, W watt, "
    "Ω ohm Ohm, Hz hertz, Pa pascal, J joule, Wh, Ah, N newton, F farad, bar, mol, Eq, IU, Sv, Gy"
)
"""The spellings of each unit that takes prefixes."""
_OTHERS = {
    "in inch inches": ("m", "0.0254"),
    "ft foot feet": ("m", "0.3048"),
    "yd yard": ("m", "0.9144"),
    "mi mile": ("m", "1609.344"),
    "micron": ("m", "1e-6"),
    "oz ounce": ("g", "28.349523125"),
    "lb pound": ("g", "453.59237"),
    "mcg": ("g", "1e-6"),
    "t tonne": ("g", "1e6"),
    "min minute": ("s", "60"),
    "h hr hour": ("s", "3600"),
    "d day": ("s", "86400"),
    "wk week": ("s", "604800"),
    "month": ("month", "1"),
    "yr year": ("month", "12"),
    "% percent": ("%", "1"),
    "° deg degree": ("°", "1"),
    "£ GBP": ("£", "1"),
    "€ EUR euro": ("€", "1"),
    "$ USD dollar": ("$", "1"),
    "K kelvin": ("K", "1"),
    "°C C degC celsius": ("K", "1", "273.15"),
    "°F F degF fahrenheit": ("K", "5/9", "45967/180"),
}
"""By spellings: the kind, the size, and where the scale has its zero."""
_LIKELY_SLIPS = {"Mm", "Mg", "Ml", "ML", "Ms", "mHz"}
"""These are typed by mistake more often than they are meant, and so are never converted."""


class _Unit(NamedTuple):
    kind: str
    size: Fraction = Fraction(1)
    zero: Fraction = Fraction(0)


def prefix_factor(given: str, wanted: str) -> Fraction | None:
    """1000 from "kilo" or "k" to "", which is no prefix. None if either is not a prefix."""
    powers = {"": 0, **dict(PREFIXES.values()), **{name: n for name, (_, n) in PREFIXES.items()}}
    this, that = powers.get(_tidy(given)), powers.get(_tidy(wanted))
    return None if this is None or that is None else Fraction(10) ** (this - that)


def factor(given: str, wanted: str) -> Fraction | None:
    """100 from "m" to "cm". None unless the two are of one kind."""
    scale = _scale(given, wanted)
    return scale and scale[0]


def scaled(number: float, times: Fraction, plus: Fraction = Fraction(0)) -> float:
    """Worked out on the number as it is written, so that 0.3 times 100 is exactly 30."""
    try:
        return float(Fraction(show_number(number)) * times + plus)
    except (OverflowError, ValueError):
        return math.copysign(math.inf, number)


def converted(interval: Interval, given: str | None, wanted: str | None) -> Interval | None:
    """The interval in the wanted unit, or None. One that has no unit is in any."""
    if given is None or given == wanted:
        return interval
    if not (scale := _scale(given, wanted or "")):
        return None
    start, end = (Cut(scaled(cut.number, *scale), cut.after) for cut in interval)
    return Interval(start, end) if start.number < math.inf and end.number > -math.inf else None


def is_unit(text: str) -> bool:
    """Whether it is a unit that is known here, in its proper letter case."""
    return all(part in _units() or part in _LIKELY_SLIPS for part in _parts(text))


def _scale(given: str, wanted: str) -> tuple[Fraction, Fraction] | None:
    """What to multiply by, and what to add then."""
    these, those = _parts(given), _parts(wanted)
    if len(these) == 1 and _unit(these[0]).kind in CURRENCY_SIGNS:
        those = those[:1]  # £9000 answers a question in £ per year.
    pairs = [_pair(this, that) for this, that in zip(these, those, strict=False)]
    if len(these) != len(those) or any(this.kind != that.kind for this, that in pairs):
        return None
    (this, that), *below = pairs
    times = this.size / that.size * math.prod(b.size / a.size for a, b in below)
    return times, Fraction(0) if below else (this.zero - that.zero) / that.size


def _pair(given: str, wanted: str) -> tuple[_Unit, _Unit]:
    """Letter case matters only where it tells milli from mega."""
    alike = given.casefold() == wanted.casefold() and given[:1] not in ("m", "M")
    return _unit(wanted if alike else given), _unit(wanted)


def _parts(unit: str) -> list[str]:
    return [part.strip() for part in re.split("/| per | an? ", _tidy(unit))]


def _tidy(unit: str) -> str:
    return unicodedata.normalize("NFKC", unit.replace("º", "°")).replace("° ", "°")


def _unit(word: str) -> _Unit:
    """A word that is not known, or could be several units, is a kind of its own."""
    if word in _LIKELY_SLIPS or not word:
        return _Unit(repr(word))
    if word in _units():
        return _units()[word]
    if word[-1] in "23" and (side := _units().get(word[:-1])) and side.kind == "m":
        return _Unit(f"m{word[-1]}", side.size ** int(word[-1]))
    if alike := _in_any_case().get(word.casefold()):
        return next(iter(alike)) if len(alike) == 1 else _Unit(repr(word))
    return _Unit("~" + re.sub("(?<=[a-z]{2})e?s?$", "", word.casefold()))


@cache
def _units() -> dict[str, _Unit]:
    units: dict[str, _Unit] = {}
    for names in map(str.split, _METRIC.split(",")):
        for prefix, (symbol, power) in {**PREFIXES, "": ("", 0), "u": ("u", -6)}.items():
            unit = _Unit(names[0], Fraction(10) ** power)
            units |= {symbol + n: unit for n in names if len(n) < 4 or not symbol}
            units |= {prefix + n + s: unit for n in names if len(n) > 2 for s in ("", "s")}
    for spellings, (kind, *numbers) in _OTHERS.items():
        for name in spellings.split():
            plural = f"{name}s" if len(name) > 1 and name.isalpha() else name
            units[name] = units[plural] = _Unit(kind, *map(Fraction, numbers))
    return {name: unit for name, unit in units.items() if name not in _LIKELY_SLIPS}


@cache
def _in_any_case() -> dict[str, set[_Unit]]:
    alike: dict[str, set[_Unit]] = {}
    for name, unit in _units().items():
        alike.setdefault(name.casefold(), set()).add(unit)
    return alike
