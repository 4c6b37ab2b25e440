"""What `match` means: which of the classes that fit a case make its verdict."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from consult.knowledge.base import KnowledgeBase


class Matching(NamedTuple):
    """Exactly one of the three is true. Classes are given by index, which is file order."""

    names_all: bool = False
    """Every class that fits is in the verdict."""
    in_order: bool = False
    """A class that fits shuts out those after it, and their cases become its own."""
    any_will_do: bool = False
    """Any one class that fits is a right verdict."""

    def winners(self, established: Iterable[tuple[int, bool]]) -> tuple[int, ...] | None:
        """The verdict's classes, given whether each live class is sure to fit; None if it is open.

        Where any class will do, these are all of those that would.
        """
        winners = []
        for index, is_sure in established:
            if is_sure:
                winners.append(index)
            elif not self.any_will_do:
                return None
            if self.in_order:
                break
        return tuple(winners) or None

    def still_matter(self, live: Iterable[int], established: Collection[int]) -> set[int]:
        """The live classes whose fitting or failing could yet change the verdict."""
        if self.any_will_do or not established:
            return set(live)
        if self.names_all:
            return set(live).difference(established)
        first = min(established)
        return {index for index in live if index < first}

    def verdict_on(self, fitting: frozenset[int]) -> frozenset[int]:
        """The classes that may be named for a case that fits exactly these."""
        return frozenset([min(fitting)]) if self.in_order else fitting


_MATCHINGS = {
    "all": Matching(names_all=True),
    "first": Matching(in_order=True),
    "any": Matching(any_will_do=True),
}


def matching_of(kb: KnowledgeBase) -> Matching:
    return _MATCHINGS[kb.match]
