"""Where a command's document goes: to the file that was named, or to standard output."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from consult.errors import ConsultError
from consult.files import write_text
from consult.shell.output import harmless, note


def spare_inputs(output: Path | None, inputs: Iterable[str | Path | None]) -> None:
    """Refuse an output that would replace one of the files that it is made from."""
    for name in inputs:
        with suppress(OSError):
            if output and name and os.path.isfile(name) and output.samefile(name):  # noqa: PTH113
                message = (
                    "this file is being read, and would be lost. Give the output another name."
                )
                raise ConsultError(message, file=output)


def deliver(text: str, output: Path | None) -> None:
    if output is not None:
        write_text(output, text)
        note(f"Wrote {output}.")
    elif sys.stdout.isatty():
        print(harmless(text.replace("\r\n", "\n")), end="")
    else:
        sys.stdout.buffer.write(text.encode(errors="replace"))  # UTF-8, whatever the locale.
