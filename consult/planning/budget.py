"""Budgets count work, not seconds, so that the same state always gets the same question."""

import math
from collections.abc import Callable


class OutOfWorkError(Exception):
    """The budget is spent. `budget` says which, since one may lie within another."""

    def __init__(self, budget: "Budget") -> None:
        self.budget = budget


class Budget:
    """An allowance of work. A unit is roughly a microsecond on a current desktop core."""

    def __init__(self, work: float = math.inf, watch: Callable[[], None] | None = None) -> None:
        """`watch` is called whenever work is spent, and may raise to stop it."""
        self.work = work
        self.spent = 0.0
        self._watch = watch

    def spend(self, work: float) -> None:
        """Count work that is about to be done. Raises `OutOfWorkError` if it is too much."""
        if self._watch:
            self._watch()
        if self.spent + work > self.work:
            raise OutOfWorkError(self)
        self.spent += work


class _Part(Budget):
    def __init__(self, work: float, whole: Budget) -> None:
        super().__init__(work)
        self._whole = whole

    def spend(self, work: float) -> None:
        super().spend(work)
        self._whole.spend(work)


class attempt:  # noqa: N801 - it reads as a statement.
    """Run a block on a part of a budget. If that part runs out, go on after the block."""

    def __init__(self, budget: Budget, work: float) -> None:
        self._part = _Part(work, budget)

    def __enter__(self) -> Budget:
        return self._part

    def __exit__(self, kind: object, error: BaseException | None, _: object) -> bool:
        return isinstance(error, OutOfWorkError) and error.budget is self._part
