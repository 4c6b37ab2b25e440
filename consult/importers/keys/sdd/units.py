"""The unit of a character, and the prefixes that its cells may put in place of the usual one."""

from fractions import Fraction

from consult.importers.keys.sdd.text import Texts
from consult.importers.xml_reader import Element
from consult.knowledge.units import PREFIXES, factor, is_unit, prefix_factor

_NO_PREFIX = "noprefix"


def unit_of(character: Element, texts: Texts) -> str | None:
    """As in "mm", from the unit "m" and the default prefix "milli"."""
    unit, prefix = _label(character, texts), _default(character)
    if _prefix_in(unit):
        return unit
    symbol = PREFIXES[prefix][0] if prefix in PREFIXES and len(unit) < 3 else prefix
    return symbol + unit if unit else None


def scale_of(cell: Element, character: Element, texts: Texts) -> Fraction | None:
    """What turns the cell's numbers into the character's unit. None if that is not known."""
    if not (prefix := cell.text_at("MeasurementUnitPrefix")):
        return Fraction(1)
    usual = _prefix_in(_label(character, texts)) or _default(character)
    return prefix_factor(prefix.removeprefix(_NO_PREFIX), usual)


def _label(character: Element, texts: Texts) -> str:
    labels = character.all("MeasurementUnit/Label")
    return texts.best(
        [label for label in labels if label.get("role").startswith("Abbrev")] or labels
    )


def _default(character: Element) -> str:
    return character.text_at("Default/MeasurementUnitPrefix").removeprefix(_NO_PREFIX)


def _prefix_in(unit: str) -> str:
    """The standard wants a bare unit, but many files say "mm"."""
    for name, (symbol, power) in PREFIXES.items():
        for bare in (unit.removeprefix(name), unit[len(symbol) :]):
            if bare and is_unit(bare) and factor(unit, bare) == Fraction(10) ** power:
                return name
    return ""
