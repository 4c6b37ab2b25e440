"""`consult check`."""

from argparse import ArgumentParser, Namespace

from consult.checks.report import Most, check, failed_load
from consult.cli.reports.check import (
    columns_json,
    matrix_json,
    report_json,
    show_columns,
    show_matrix,
    show_report,
)
from consult.cli.source_arguments import add_knowledge_base, open_knowledge_base
from consult.cli.status import BAD_INPUT, DONE, FOUND_FAULT
from consult.errors import ConsultError
from consult.terminal.output import say_json

EXAMPLE = "consult check car --strict"

_MOST_IN_TEXT: Most = {"error": 20, "warning": 5, "note": 1}
_MOST_IN_JSON: Most = {"error": 100, "warning": 100, "note": 100}


def add_arguments(parser: ArgumentParser) -> None:
    add_knowledge_base(parser)
    parser.add_argument("--strict", action="store_true", help="exit 1 on warnings too")
    parser.add_argument(
        "--all", action="store_true", help="show every finding, with its whole case"
    )
    parser.add_argument("--matrix", action="store_true", help="show the rules as a matrix first")
    parser.add_argument("--json", action="store_true", help="print JSON only")


def main(arguments: Namespace) -> int:
    try:
        kb = open_knowledge_base(arguments, doubts=False)
    except ConsultError as error:
        if not arguments.json:
            raise
        say_json(report_json(failed_load(error)))
        return BAD_INPUT
    most = _MOST_IN_JSON if arguments.json else _MOST_IN_TEXT
    report = check(kb, None if arguments.all else most)
    if arguments.json:
        matrix = {"matrix": matrix_json(kb)} if arguments.matrix else {}
        say_json(report_json(report) | columns_json(kb) | matrix)
    else:
        show_columns(kb, whole=arguments.all)
        if arguments.matrix:
            show_matrix(kb)
        show_report(kb, report, whole_cases=arguments.all)
    failed = report.totals["error"] or (arguments.strict and report.totals["warning"])
    return FOUND_FAULT if failed else DONE
