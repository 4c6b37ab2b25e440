"""A question, compiled: its possible answers are numbered, and a set of them is a bit mask."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import Literal

from consult.knowledge.conditions import NOT_APPLICABLE, Condition
from consult.knowledge.intervals import LOWEST, Interval
from consult.knowledge.schema import AnswerEntry, ImageEntry

_START, _END = attrgetter("start"), attrgetter("end")

Kind = Literal["yes/no", "choice", "number", "repair"]


def members(mask: int) -> Iterator[int]:
    """The numbers of the bits that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


@dataclass(frozen=True, eq=False, repr=False)
class Question:
    """Something to ask. A number's `answers` are the intervals that the rules cut."""

    id: str
    index: int
    ask: str
    help: str | None
    kind: Kind
    answers: tuple[str, ...]
    labels: Mapping[str, str]
    frequencies: tuple[float, ...]
    """The chance of each answer, where no rule says otherwise. None of them is quite 0."""
    cost: float
    setup: str | None
    error_rate: float | None
    only_if: Condition | None
    intervals: tuple[Interval, ...]
    unit: str | None
    whole: bool
    group: str | None
    images: tuple[ImageEntry, ...]
    details: Mapping[str, AnswerEntry]
    """The help and pictures of the answers that have any."""
    ask_last: bool
    other_answer: str | None
    """Where any text is an answer: the one that stands for the texts that are not listed."""
    action: str | None = None
    """What a repair says to do."""
    fixes: Mapping[str, float] = field(default_factory=dict)
    """For a repair, the chance that it works, by class."""

    def __repr__(self) -> str:
        return f"Question({self.id!r})"

    @property
    def any_answer(self) -> int:
        """The mask of all the answers that a person can give."""
        return (1 << len(self.answers)) - 1

    @property
    def not_applicable(self) -> int:
        """The mask of n/a, which follows the answers; 0 for a question that always applies."""
        return 0 if self.only_if is None else 1 << len(self.answers)

    @cached_property
    def masks(self) -> Mapping[str, int]:
        """Each answer's own mask."""
        return {answer: 1 << number for number, answer in enumerate(self.answers)}

    def overlapping(self, interval: Interval) -> int:
        """The mask of the intervals that share a number with this one."""
        first = bisect_right(self.intervals, interval.start, key=_END)
        beyond = bisect_left(self.intervals, interval.end, key=_START)
        return max(0, (1 << beyond) - (1 << first))

    def describe(self, mask: int) -> str:
        """The answers in the mask, by their labels, joined by "or"."""
        return " or ".join(self.phrases(mask))

    def phrases(self, mask: int) -> list[str]:
        """The label of each answer in the mask; for a number, each unbroken range."""
        if self.kind == "number":
            return self.ranges(mask)
        return [self.labels.get(answer, answer) for answer in self.answers_in(mask)]

    def mask_of(self, answers: Iterable[str]) -> int:
        return sum(self.masks[answer] for answer in set(answers))

    def answers_in(self, mask: int) -> tuple[str, ...]:
        """The ids of the answers in the mask, n/a among them."""
        answers = tuple(self.answers[number] for number in members(mask & self.any_answer))
        return answers + (NOT_APPLICABLE,) * bool(mask & self.not_applicable)

    def ranges(self, mask: int, *, from_least: bool = True) -> list[str]:
        """A number's unbroken ranges. Without `from_least`, ">= 0 and < 3" is just "< 3" where
        0 is the least answer."""
        answers = mask & self.any_answer
        runs = zip(
            members(answers & ~(answers << 1)), members(answers & ~(answers >> 1)), strict=True
        )
        spans = [Interval(self.intervals[a].start, self.intervals[b].end) for a, b in runs]
        if not from_least and answers & 1 and not spans[0].end.after:
            spans[0] = Interval(LOWEST, spans[0].end)
        words = [f"{span} {self.unit}" if self.unit else str(span) for span in spans]
        return words + [NOT_APPLICABLE] * bool(mask & self.not_applicable)
