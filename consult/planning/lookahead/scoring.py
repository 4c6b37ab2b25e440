"""What the lookahead needs to know of the states in its tree, whatever ends a consultation."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from consult.knowledge.matrix import Flags, Floats, Indices

Marks = NDArray[np.int64]


class Level(NamedTuple):
    """The states at one depth of the tree."""

    weights: Floats
    """For each state and row, the chance that a case of that row comes there."""
    asked: Flags
    ways: Flags
    """In which only_ifs can still come to hold."""
    effort: Floats
    """How many states may be scored from each one on."""
    marks: Marks
    """A digest of the answers that lead there, whatever their order."""


class Left(NamedTuple):
    """For each of some answers, multiplied by the chance of coming to it."""

    work: Floats
    """What is then left to do, in the scorer's own measure."""
    claim: Floats
    """Its claim on the effort of looking further; 0 where there is nothing to look for."""


class Scores(NamedTuple):
    gains: Floats
    """For each state and question, how promising it is; 0 if it is not worth following up."""
    left: Callable[[Indices, Indices], Left]
    """Takes states, and the column of an answer for each."""


class Scorer(Protocol):
    work: float
    """What it takes to score one state."""
    work_per_level: float
    widths: tuple[int, int]
    """The most questions that are followed up at the root, and at any other state."""

    def score(self, level: Level, costs: Floats) -> Scores:
        """`costs` has a cost for each state and question."""
