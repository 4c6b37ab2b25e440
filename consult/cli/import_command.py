"""`consult import`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from consult.cli.source_arguments import add_reading, open_knowledge_base
from consult.cli.status import DONE
from consult.errors import ConsultError
from consult.files import write_text
from consult.formats.yaml_writer import to_yaml
from consult.shell.output import note

EXAMPLE = "consult import birds.xlsx -o birds.yaml"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "kb", metavar="SOURCE", help="a table, a DELTA folder, or an SDD or DMN file"
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        help="where to write (default: standard output)",
    )
    add_reading(parser)


def main(arguments: Namespace) -> int:
    kb = open_knowledge_base(arguments)
    text = to_yaml(kb.document)
    output = arguments.output
    if output is None:
        sys.stdout.buffer.write(text.encode())  # It is UTF-8 whatever the locale.
        return DONE
    if output.is_file() and output.samefile(str(kb.source.file)):
        raise ConsultError("this is the source itself. Give -o another name.", file=output)
    write_text(output, text)
    note(f"Wrote {output}.")
    return DONE
