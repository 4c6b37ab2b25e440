"""The faults of one document, gathered so that its author hears of them all at once."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from consult.errors import ConsultError, Problem
from consult.knowledge.source import MAX_PROBLEMS, EntryError, Keys, Source

_MAX_REPEATS = 10
"""One misspelt name can be in every row of a table. It must not crowd out the other faults."""


class Faults:
    """What is wrong, and what is therefore in doubt: a fault's consequences are not reported."""

    def __init__(
        self,
        source: Source,
        problems: Sequence[Problem] = (),
        spoilt_lines: Collection[int | None] = (),
    ) -> None:
        self.source = source
        self._problems = problems
        self._spoilt_lines = spoilt_lines
        self._faults: list[EntryError] = []
        self._repeats: Counter[str] = Counter()
        self._doubtful: set[Keys] = set()
        self._doubtful_names: set[str] = set()

    def __bool__(self) -> bool:
        return bool(self._problems or self._faults)

    def add(self, keys: Keys, message: str, *, at_key: bool = False, offset: int = 0) -> None:
        """Note a fault. Raises the `error` when there are too many to be worth going on."""
        self._repeats[message] += 1
        if self._repeats[message] <= _MAX_REPEATS:
            self._faults.append(EntryError(message, keys, at_key=at_key, offset=offset))
            if len(self._faults) + len(self._problems) > MAX_PROBLEMS:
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
        """Whether a name that is not in the sections may be missing because of a known fault."""
        return name in self._doubtful_names or any(map(self.in_doubt, sections))

    def error(self) -> ConsultError:
        """One error with all of the faults, in the order of the file."""
        located = {fault: fault.located(self.source) for fault in self._faults}
        for message, last in {str(fault): fault for fault in self._faults}.items():
            if (others := self._repeats[message] - _MAX_REPEATS) > 0:
                also = f"{located[last].message} The same goes for {others:,} more places."
                located[last] = replace(located[last], message=also)
        fresh = [each for each in located.values() if each.line not in self._spoilt_lines]
        problems = sorted(
            dict.fromkeys([*self._problems, *fresh]), key=lambda p: (p.line or 0, p.column or 0)
        )
        if len(self._faults) + len(self._problems) > MAX_PROBLEMS:
            message = "there may be more faults. Mend these, and try again."
            problems.append(Problem(message, self.source.file))
        return ConsultError.of(problems)
