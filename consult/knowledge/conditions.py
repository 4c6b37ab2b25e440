"""A condition as a tree, whichever of the three forms it was written in."""

from collections.abc import Iterator
from dataclasses import dataclass

from consult.knowledge.intervals import Interval

NOT_APPLICABLE = "n/a"


@dataclass(frozen=True, eq=False, slots=True)
class Test:
    """The question's answer is one of these; or, if `inverted`, it has another.

    Either way the test fails on n/a, unless it lists n/a and is not inverted.
    """

    question: str
    answers: tuple[str, ...] = ()
    intervals: tuple[Interval, ...] = ()
    not_applicable: bool = False
    inverted: bool = False


@dataclass(frozen=True, eq=False)
class Term:
    """A condition that the author has named."""

    name: str
    meaning: "Condition"


@dataclass(frozen=True, eq=False)
class Not:
    """The part does not hold. It is an `exception` if it was written after `unless`."""

    part: "Condition"
    exception: bool = False


@dataclass(frozen=True, eq=False)
class AtLeast:
    """At least `count` of the parts hold: all of them for `and`, one for `or`."""

    count: int
    parts: tuple["Condition", ...]


Condition = Test | Term | Not | AtLeast


def all_of(parts: list[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else AtLeast(len(parts), tuple(parts))


def any_of(parts: list[Condition]) -> Condition:
    return parts[0] if len(parts) == 1 else AtLeast(1, tuple(parts))


def walk(*conditions: Condition) -> Iterator[Condition]:
    """Every part of the conditions, once, in reading order and through terms."""
    seen: set[Condition] = set()
    stack = list(reversed(conditions))
    while stack:
        if (condition := stack.pop()) not in seen:
            seen.add(condition)
            yield condition
            stack.extend(reversed(parts_of(condition)))


def parts_of(condition: Condition) -> tuple[Condition, ...]:
    match condition:
        case Test():
            return ()
        case Term(meaning=part) | Not(part=part):
            return (part,)
        case AtLeast(parts=parts):
            return parts
