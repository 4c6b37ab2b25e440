"""The one interface for strategies: given a state that has not ended, name the next question."""

from collections.abc import Callable
from typing import NamedTuple

from consult.inference.state import State
from consult.planning.budget import Budget


class Choice(NamedTuple):
    question: int | None
    """None to stop and guess, which only an error cost allows."""
    to_come: float | None = None
    """The expected cost from here, where the strategy has worked it out or estimated it."""


Strategy = Callable[[State, Budget], Choice]
"""It counts its work on the budget, and depends on nothing but the state."""

Heuristic = Callable[[State, Budget], int]
"""A quick rule that always names a question."""
