"""A line on the terminal that says how long work is getting on."""

import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from typing import Self, TypeVar

from consult.terminal.output import note

Result = TypeVar("Result")

_QUIET_SECONDS = 1
_PAUSE_SECONDS = 0.25
_SECONDS_SHOWN = 100


class _StatusLine:
    """It shows nothing for the first second, nor unless standard error is a terminal."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS if sys.stderr.isatty() else float("inf")
        self._width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._width:
            self._width += len("^C")
            self.clear()

    def clear(self) -> None:
        if self._width:
            self._draw("")
            print(end="\r", file=sys.stderr, flush=True)
            self._width = 0

    def _is_due(self) -> bool:
        if is_due := (now := time.monotonic()) >= self._due:
            self._due = now + _PAUSE_SECONDS
        return is_due

    def _draw(self, text: str) -> None:
        self._width = min(max(self._width, len(text)), shutil.get_terminal_size().columns - 1)
        print(f"\r{text[: self._width]:{self._width}}", end="", file=sys.stderr, flush=True)


class ProgressLine(_StatusLine):
    """Of planning. Call it as often as you like."""

    def __init__(self, strategy: str) -> None:
        super().__init__()
        self._strategy = strategy

    def __call__(self, best: float | None, bound: float | None) -> None:
        if not self._is_due():
            return
        parts = [f"{self._strategy}: {time.monotonic() - self._started:.0f} s"]
        if best is not None:
            parts.append(f"best {best:.5g}")
        if bound is not None:
            parts.append(f"bound {bound:.5g} (Ctrl-C takes the best)")
        self._draw(", ".join(parts))


class CaseCounter(_StatusLine):
    """Of a table of cases. It keeps below the results, if they go to the terminal too."""

    def __init__(self) -> None:
        super().__init__()
        self._shares_screen = sys.stdout.isatty()

    def tell(self, text: str) -> None:
        self.clear()
        note(text)

    def reading(self, rows: int) -> None:
        if self._is_due():
            self._draw(f"Reading: {rows:,} rows")

    def counting(self, results: Iterable[Result], total: int) -> Iterator[Result]:
        """The same results. Each may be printed before the next is asked for."""
        started, text = time.monotonic(), ""
        self._due = max(self._due, started + _PAUSE_SECONDS)  # The first case is far the slowest.
        for done, result in enumerate(results, start=1):
            if self._shares_screen:
                self.clear()
            yield result
            if is_due := self._is_due():
                left = (time.monotonic() - started) * (total - done) / done
                wait = f"{left:.0f} s" if left < _SECONDS_SHOWN else f"{left / 60:.0f} min"
                text = f"{done:,} of {total:,} cases, about {wait} left"
            if text and (is_due or self._shares_screen):
                self._draw(text)
        self.clear()
