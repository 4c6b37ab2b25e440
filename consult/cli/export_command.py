"""`consult export`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from consult.cli.outputs import add_output, deliver, spare_inputs
from consult.cli.planning_arguments import add_planning, depth_of, options_of, planner_of
from consult.cli.source_arguments import add_knowledge_base, open_knowledge_base
from consult.cli.status import DONE
from consult.errors import ConsultError
from consult.exporters.formats import SUFFIXES, export
from consult.inference.options import Options
from consult.terminal.output import note

EXAMPLE = "consult export car --format html -o car.html"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--format", choices=SUFFIXES, help="what to write (default: by the suffix of -o)")
    add_output(parser)
    add("--depth", type=int, metavar="N", help="stop the plan after N questions")
    add_knowledge_base(parser)
    add_planning(parser)


def main(arguments: Namespace) -> int:
    name = arguments.format or _format_of(arguments.output)
    depth = depth_of(arguments)
    kb = open_knowledge_base(arguments)
    spare_inputs(arguments.output, [kb.source.file])
    folder = arguments.output.parent if arguments.output else Path()
    text, notes = export(name, planner_of(kb, arguments), depth, folder)
    planning = depth or arguments.strategy or options_of(arguments) != Options()
    if name == "csv" and planning:
        note("The matrix holds no plan, so --depth and the planning flags do not change it.")
    for line in notes:
        note(line)
    deliver(text, arguments.output)
    return DONE


def _format_of(output: Path | None) -> str:
    for name, suffixes in SUFFIXES.items():
        if output and output.suffix.lower() in suffixes:
            return name
    raise ConsultError(f"say what to write: give --format and one of {', '.join(SUFFIXES)}.")
