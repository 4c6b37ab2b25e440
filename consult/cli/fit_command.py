"""`consult fit`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from textwrap import wrap
from typing import Any

from consult.cli.outputs import add_output, deliver, spare_inputs
from consult.cli.source_arguments import add_reading, reading_of
from consult.cli.status import DONE
from consult.exporters.yaml_writer import WIDTH, to_yaml
from consult.fitting.fit import Fit, fit
from consult.fitting.sample import read_sample
from consult.importers.reading import Reading
from consult.terminal.output import note, say, say_json
from consult.terminal.progress import ProgressLine

EXAMPLE = "consult fit tickets.xlsx --class-column cause -o tickets.yaml"

_IN_DOUBT = "If that is wrong, mend the table, or leave the column out with --ignore."
"""A doubt's own remedy may be a linked file, which `fit` does not take."""


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("cases", type=Path, metavar="CASES", help="a table: a row per solved case, with its class")
    add_output(parser, "where to write the knowledge base (default: only show how well it does)")
    add("--json", action="store_true", help="print JSON only")
    add_reading(parser)


def main(arguments: Namespace) -> int:
    spare_inputs(arguments.output, [arguments.cases])
    sample = read_sample(arguments.cases, Reading(**reading_of(arguments)))
    for line in sample.notes:
        note(line)
    for doubt in sample.matrix.grid.doubts:
        note(f"Warning: {doubt.summary} {_IN_DOUBT}")
    progress = _Progress("fit")
    with progress:
        fitted = fit(sample, progress.stage)
    if arguments.json:
        say_json(_as_json(fitted))
    else:
        say("\n".join([*fitted.results(), *fitted.warnings()]))
    if arguments.output:
        deliver(_header(fitted) + to_yaml(fitted.document), arguments.output)
    else:
        note("Nothing was written. To keep the knowledge base, give -o KB.yaml.")
    return DONE


class _Progress(ProgressLine):
    def stage(self, name: str) -> None:
        self._strategy = name
        self(None, None)


def _header(fitted: Fit) -> str:
    paragraphs = [*fitted.method(), *fitted.results(), *fitted.warnings()]
    printable = ("".join(c if c.isprintable() else " " for c in text) for text in paragraphs)
    return "".join(f"# {line}\n" for text in printable for line in wrap(text, WIDTH - 2))


def _as_json(fitted: Fit) -> dict[str, Any]:
    scores = fitted.scores
    lookup = scores.lookup and {"right": scores.lookup.right, "questions": scores.lookup.questions}
    return {
        "cases": len(fitted.sample.rows),
        "tested": scores.cases,
        **scores.signs._asdict(),
        "lookup": lookup and lookup | {"better": scores.lookup_is_better},
        "left_out": [*fitted.idle, *fitted.echoes],
        "warnings": fitted.warnings(),
    }
