"""The problems of one document, gathered so that its author hears of them all at once."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from consult.errors import ConsultError, Problem
from consult.knowledge.source import MAX_PROBLEMS, Keys, ProblemError, Source

_MAX_REPEATS = 10
"""One misspelt name can be in every row of a table. It must not crowd out the other problems."""


class Problems:
    """What is wrong, and what is therefore in doubt: a problem's consequences are not reported."""

    def __init__(
        self,
        source: Source,
        placed: Sequence[Problem] = (),
        spoilt_lines: Collection[int | None] = (),
    ) -> None:
        self.source = source
        self._placed = placed
        self._spoilt_lines = spoilt_lines
        self._unplaced: list[ProblemError] = []
        self._repeats: Counter[str] = Counter()
        self._doubtful: set[Keys] = set()
        self._doubtful_names: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._placed or self._unplaced)

    def add(self, keys: Keys, message: str, *, at_key: bool = False, offset: int = 0) -> None:
        """Note a problem. Raises the `error` when there are too many to be worth going on."""
        self._repeats[message] += 1
        if self._repeats[message] <= _MAX_REPEATS:
            self._unplaced.append(ProblemError(message, keys, at_key=at_key, offset=offset))
            if len(self._unplaced) + len(self._placed) > MAX_PROBLEMS:
                raise self.error()

    def doubt(self, keys: Keys) -> None:
        """A section or an entry could not be read in full."""
        self._doubtful.add(keys)

    def doubt_names(self, names: Iterable[str]) -> None:
        """These may have been meant as questions or terms, but stand in the wrong place."""
        self._doubtful_names.update(names)

    def in_doubt(self, *keys: str) -> bool:
        return keys in self._doubtful

    def may_be_defined(self, name: str, *sections: str) -> bool:
        """Whether a name that is not in the sections may be missing because of a known problem."""
        return name in self._doubtful_names or any(map(self.in_doubt, sections))

    def error(self) -> ConsultError:
        """One error with all of the problems, in the order of the file."""
        located = {problem: problem.located(self.source) for problem in self._unplaced}
        for message, last in {str(problem): problem for problem in self._unplaced}.items():
            if (others := self._repeats[message] - _MAX_REPEATS) > 0:
                also = f"{located[last].message} The same goes for {others:,} more places."
                located[last] = replace(located[last], message=also)
        fresh = [each for each in located.values() if each.line not in self._spoilt_lines]
        problems = sorted(
            dict.fromkeys([*self._placed, *fresh]), key=lambda p: (p.line or 0, p.column or 0)
        )
        if len(self._unplaced) + len(self._placed) > MAX_PROBLEMS:
            message = "there may be more problems. Mend these, and try again."
            problems.append(Problem(message, self.source.file))
        return ConsultError.of(problems)
