"""Where a command's result goes: to the file that was named, or to standard output."""

from argparse import ArgumentParser
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from consult.errors import ConsultError
from consult.files import same_file, write_text
from consult.terminal.output import note, say_document


def add_output(parser: ArgumentParser, about: str = "default: standard output") -> None:
    parser.add_argument("-o", "--output", metavar="FILE", type=Path, help=about)


def spare_inputs(output: Path | None, inputs: Iterable[str | Path | None]) -> None:
    """Refuse an output that would replace one of the files that it is made from."""
    if output and any(name and same_file(output, Path(name)) for name in inputs):
        message = "this file is being read, and would be lost. Give the output another name."
        raise ConsultError(message, file=output)


def deliver(text: str, output: Path | None) -> None:
    if output is None:
        say_document(text)
        return
    with suppress(BrokenPipeError):
        write_text(output, text)
        note(f"Wrote {output}.")
