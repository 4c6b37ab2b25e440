"""The command line. This file imports next to nothing, so that Ctrl-C is handled from the start."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from types import FrameType

from consult.cli.status import INTERRUPTED


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status. Without `arguments`, the process is ours."""
    ours = arguments is None and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    try:
        if ours:
            signal.signal(signal.SIGINT, _interrupt)
        if arguments is None:
            _start_quickly()
        from consult.cli.dispatch import dispatch

        return dispatch(sys.argv[1:] if arguments is None else list(arguments))
    except KeyboardInterrupt:
        _say_interrupted()
        return INTERRUPTED
    finally:
        if ours:  # While Python shuts down, it would answer Ctrl-C with a traceback.
            signal.signal(signal.SIGINT, signal.SIG_DFL)


def _start_quickly() -> None:
    """Settings that suit a process of our own, and that the library must not make for others."""
    # The matrices are small: more threads would only add start-up time and jitter.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Loading and planning make many objects and almost no cycles.
    gc.set_threshold(200_000)


def _interrupt(_: int, frame: FrameType | None) -> None:
    """Within an import, leave at once: libraries print the exception, or turn it into another."""
    while frame:
        if frame.f_code.co_filename == "<frozen importlib._bootstrap>":
            _say_interrupted()
            os._exit(INTERRUPTED)
        frame = frame.f_back
    raise KeyboardInterrupt


def _say_interrupted() -> None:
    try:  # noqa: SIM105 - contextlib would be one more import.
        os.write(2, b"Interrupted.\n")
    except OSError:
        pass
