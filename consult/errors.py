"""The one error family: each problem says where, what, and how to mend it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from heapq import nlargest
from itertools import islice, pairwise
from types import UnionType
from typing import Self

_LONGEST_WORD = 60


@dataclass(frozen=True)
class Problem:
    """One problem in the input. Lines and columns count from 1."""

    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    excerpt: str | None = None
    """The source line, where there is one."""

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{place}: {self.message}" if place else self.message


class ConsultError(Exception):
    """Bad input. `file`, `line` and `column` are those of the first of its `problems`."""

    def __init__(
        self,
        message: str,
        *,
        file: object = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(message)
        self.file = None if file is None else str(file)
        self.line = line
        self.column = column
        self.problems: tuple[Problem, ...] = (Problem(message, self.file, line, column),)

    @classmethod
    def of(cls, problems: Sequence[Problem]) -> Self:
        """One error that carries all of the problems, of which there is at least one."""
        first = problems[0]
        error = cls(first.message, file=first.file, line=first.line, column=first.column)
        error.problems = tuple(problems)
        return error

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def expect(value: object, kind: type | UnionType, rule: str) -> None:
    """Refuse an argument of the API that has the wrong type."""
    if not isinstance(value, kind):
        raise ConsultError(f"{rule}, not {type(value).__name__}.")


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that the word is most likely a misspelling of, if any is near."""
    from difflib import get_close_matches

    word = word[:_LONGEST_WORD].casefold()
    by_fold = {choice[:_LONGEST_WORD].casefold(): choice for choice in islice(choices, 20_000)}
    # Comparing in full is slow, so the choices that share most pairs of letters go forward.
    pairs = set(pairwise(word))
    likely = nlargest(20, by_fold, key=lambda c: 2 * len(pairs.intersection(pairwise(c))) - len(c))
    found = get_close_matches(word, by_fold if len(by_fold) < 200 else likely, n=1)
    return by_fold[found[0]] if found else None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, led by a space; empty if none is near."""
    choice = nearest(word, choices)
    return "" if choice is None else f" Did you mean {quoted(choice)}?"


def quoted(text: str) -> str:
    """The text in double quotes, cut short if it is too long for a message."""
    return f'"{text}"' if len(text) <= 2 * _LONGEST_WORD else f'"{text[:_LONGEST_WORD]}..."'


def listed(words: Sequence[str], most: int = 8) -> str:
    """The words joined by commas, cut short after `most`."""
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def counted(count: int, noun: str) -> str:
    """As in "1 class" and "2 classes"."""
    ending = "" if count == 1 else "es" if noun.endswith("s") else "s"
    return f"{count:,} {noun}{ending}"
