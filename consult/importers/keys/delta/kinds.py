"""What each directive of the DELTA programs is to us: read, harmless to skip, or unread.

Only the first three letters of each word of a directive count.
"""

import re
from collections.abc import Iterable
from enum import Enum


class Kind(Enum):
    """The directives that are read."""

    CHARACTER_LIST = "CHA (?:LIS|DES)"
    ITEM_DESCRIPTIONS = "ITE DES"
    NUMBER_OF_CHARACTERS = "NUM OF CHA"
    CHARACTER_TYPES = "CHA TYP"
    NUMBERS_OF_STATES = "NUM OF STA"
    IMPLICIT_VALUES = "IMP VAL"
    DEPENDENT_CHARACTERS = "DEP CHA"
    INAPPLICABLE_CHARACTERS = "INA CHA"
    APPLICABLE_CHARACTERS = "APP CHA"
    ABSOLUTE_ERROR = "ABS ERR"
    PERCENT_ERROR = "PER ERR"
    INCLUDE_CHARACTERS = "INC CHA"
    EXCLUDE_CHARACTERS = "EXC CHA"
    INCLUDE_ITEMS = "INC ITE"
    EXCLUDE_ITEMS = "EXC ITE"
    INPUT_FILE = "INP FIL"
    CHARACTER_RELIABILITIES = "CHA REL"
    CHARACTER_WEIGHTS = "CHA WEI"
    ITEM_ABUNDANCES = "ITE ABU"
    ITEM_WEIGHTS = "ITE WEI"
    CHARACTER_NOTES = "CHA NOT"
    CHARACTER_HEADINGS = "CHA HEA"
    ITEM_SUBHEADINGS = "ITE SUB"
    CHARACTER_IMAGES = "CHA IMA"
    TAXON_IMAGES = "TAX IMA"
    TAXON_LINKS = "TAX LIN"
    IMAGE_DIRECTORY = "IMA DIR"
    HEADING = "HEA"

    def __str__(self) -> str:
        return "*" + self.name.replace("_", " ")


CHARACTER_MASKS = {Kind.INCLUDE_CHARACTERS, Kind.EXCLUDE_CHARACTERS}
ITEM_MASKS = {Kind.INCLUDE_ITEMS, Kind.EXCLUDE_ITEMS}
LOGICAL = {
    *(Kind.CHARACTER_LIST, Kind.ITEM_DESCRIPTIONS, Kind.CHARACTER_TYPES, Kind.IMPLICIT_VALUES),
    *(Kind.DEPENDENT_CHARACTERS, Kind.INAPPLICABLE_CHARACTERS, Kind.APPLICABLE_CHARACTERS),
    *(Kind.ABSOLUTE_ERROR, Kind.PERCENT_ERROR, *ITEM_MASKS),
}
"""Those that can change a verdict."""

NOT_APPLIED = {
    "ACCEPT DUPLICATE VALUES": "A character that an item gives twice allows both values.",
    "ALTERNATIVE LANGUAGES": "The texts are read as they stand.",
    "CHARACTER FOR TAXON NAMES": "A class is named as its item is.",
    "INPUT DELTA FILE": "Export the directives of that file into this folder.",
    "KEY CHARACTER LIST": "The questions come from *CHARACTER LIST.",
    "KEY STATES": "States stay apart, and numbers are asked as numbers.",
    "REPLACE STATE CODES": "A state is read by its number in *CHARACTER LIST.",
    "SCALE CHARACTERS": "Numbers are read as they are written.",
    "STATE CODES": "A state is read by its number in *CHARACTER LIST.",
    "STOP AFTER ITEM": "All items are read. Use *INCLUDE ITEMS to leave some out.",
    "TREAT INTEGER AS REAL": "Give such characters the type RN, to answer with a fraction.",
    "USE LANGUAGE": "The texts are read as they stand.",
    "USE LAST VALUE CODED": "Every value of an attribute is allowed.",
    "USE MEAN VALUES": "A cell allows its whole range.",
    "USE NORMAL VALUES": "A cell allows its extreme values too.",
}
"""The others that can change a verdict, each with what is done in its place."""

_HARMLESS = """
    ADD CHA, ALL VAL, ALT COM, CHA FOR, CHA KEY, CHE FOR, CHI FOR, COM, DAT, DEC PLA, DIS, EMP, END,
    ERR FIL, FOR MAR, IND, INS, INT OUT, ITE HEA, ITE OUT, KEY CHA FIL, KEY ITE, KEY OUT, LIN CHA,
    LIS, MAN CHA, MAX NUM, NEW, NO DAT, NON CON, NUM STA FRO, OMI, OUT, OVE FON, PAG LEN, PRE INP,
    PRI, REG, REP ANG, REP SEM, SEQ INC, SHO, SOR STA, SPE STO, STA IMA, SUB FOR, TAX KEY, TRA,
    TRE UNK, TRE VAR, TYP MAR, USE CON, VOC
"""
"""How those begin that only check the data, or lay out what the DELTA programs write."""


def _pattern(names: Iterable[str]) -> str:
    return "|".join(r"\s+".join(f"{word}[A-Z]*" for word in name.split()) for name in names)


READ = re.compile("|".join(f"(?P<{kind.name}>{_pattern([kind.value])})" for kind in Kind))
HARMLESS = re.compile(_pattern(_HARMLESS.split(",")))
_NOT_APPLIED = {
    name: re.compile(_pattern([" ".join(w[:3] for w in name.split())])) for name in NOT_APPLIED
}


def unread_name(text: str) -> str | None:
    """The name in `NOT_APPLIED` with which the text begins."""
    return next((name for name, pattern in _NOT_APPLIED.items() if pattern.match(text)), None)
