"""Where Windows differs: its console, its null device, and the quoting of its shells."""

import io
import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import TextIO

_STD_OUTPUT_HANDLE = -11
_NEEDS_NO_QUOTES = re.compile(r"[\w.:\\/-]+")


def argument(path: PurePath) -> str:
    """A file's name as it must be typed in a command that we suggest."""
    name = f".{os.sep}{path}" if str(path).startswith("-") else str(path)
    if sys.platform != "win32":
        return shlex.quote(name)
    if _NEEDS_NO_QUOTES.fullmatch(name):
        return name
    # Both shells take double quotes, but in them PowerShell acts on $ and `. Only cmd sets PROMPT.
    if re.search("[$`]", name) and "PROMPT" not in os.environ:
        return "'" + name.replace("'", "''") + "'"
    return f'"{name}"'


class NullDevice(io.TextIOWrapper):
    """A stream that reads nothing and keeps nothing, and knows that it is no terminal."""

    def __init__(self) -> None:
        super().__init__(open(os.devnull, "r+b", buffering=0), "utf-8")  # noqa: PTH123, SIM115

    def isatty(self) -> bool:
        return False


def only_seems_a_terminal(stream: TextIO) -> bool:
    """Windows says that NUL is a terminal, but Python opens only a true one as a console."""
    has_consoles = sys.platform == "win32" and not os.environ.get("PYTHONLEGACYWINDOWSSTDIO")
    if not (has_consoles and stream.isatty()):
        return False
    return isinstance(getattr(stream.buffer, "raw", stream.buffer), io.FileIO)


@contextmanager
def console_of(stream: TextIO) -> Iterator[None]:
    """Lend standard output's handle to the stream, while prompt_toolkit makes an output for it.

    On Windows it asks that handle for the console, whatever stream it is given, and so fails when
    standard output is a file. Python's own `sys.stdout` does not go by the handle.
    """
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        def lend(descriptor: int) -> None:
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(descriptor))
            ctypes.windll.kernel32.SetStdHandle(_STD_OUTPUT_HANDLE, handle)

        lend(stream.fileno())
        try:
            yield
        finally:
            lend(sys.stdout.fileno())
    else:
        yield
