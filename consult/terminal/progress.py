"""A line on the terminal that says how planning is getting on."""

import shutil
import sys
import time

_QUIET_SECONDS = 1
_PAUSE_SECONDS = 0.25


class ProgressLine:
    """Call it as often as you like. It shows nothing unless standard error is a terminal."""

    def __init__(self, strategy: str) -> None:
        self._strategy = strategy
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS if sys.stderr.isatty() else float("inf")
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *error: object) -> None:
        if self._width:
            self._width += len("^C")
            self._draw("")
            print(end="\r", file=sys.stderr, flush=True)

    def __call__(self, best: float | None, bound: float | None) -> None:
        if (now := time.monotonic()) < self._due:
            return
        self._due = now + _PAUSE_SECONDS
        parts = [f"{self._strategy}: {now - self._started:.0f} s"]
        if best is not None:
            parts.append(f"best {best:.5g}")
        if bound is not None:
            parts.append(f"bound {bound:.5g} (Ctrl-C takes the best)")
        self._draw(", ".join(parts))

    def _draw(self, text: str) -> None:
        self._width = min(max(self._width, len(text)), shutil.get_terminal_size().columns - 1)
        print(f"\r{text[: self._width]:{self._width}}", end="", file=sys.stderr, flush=True)
