"""`consult new`."""

import os
from argparse import ArgumentParser, Namespace
from importlib.resources import files
from pathlib import Path

from consult.cli.status import DONE
from consult.errors import ConsultError
from consult.files import write_text
from consult.terminal.output import note, say
from consult.terminal.windows import argument

EXAMPLE = "consult new lamp.yaml"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        type=Path,
        help="the file to create (default: standard output)",
    )


def main(arguments: Namespace) -> int:
    starter = files("consult.knowledge").joinpath("starter.yaml").read_text(encoding="utf-8")
    if arguments.file is None:
        say(starter.rstrip())
        return DONE
    if os.path.lexists(arguments.file):
        raise ConsultError("it exists already. Choose another name.", file=arguments.file)
    write_text(arguments.file, starter)
    name = argument(arguments.file)
    note(f"Wrote {arguments.file}. Try it with: consult run {name}")
    return DONE
