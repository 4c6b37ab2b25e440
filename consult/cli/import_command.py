"""`consult import`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from consult.cli.moving import document_for
from consult.cli.outputs import add_output, deliver, spare_inputs
from consult.cli.source_arguments import add_reading, open_knowledge_base
from consult.cli.status import DONE
from consult.exporters.link_writer import to_link
from consult.exporters.yaml_writer import to_yaml

EXAMPLE = "consult import birds.xlsx -o birds.yaml"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "kb", metavar="SOURCE", help="a table; a DELTA, SDD, Lucid or Clavis key; or a DMN file"
    )
    add_output(parser)
    parser.add_argument(
        "--link", action="store_true", help="name the table in the YAML, in place of copying it"
    )
    add_reading(parser)


def main(arguments: Namespace) -> int:
    kb = open_knowledge_base(arguments)
    spare_inputs(arguments.output, [kb.source.file])
    folder = arguments.output.parent if arguments.output else Path()
    text = to_link(kb, folder) if arguments.link else to_yaml(document_for(kb, arguments.output))
    deliver(text, arguments.output)
    return DONE
