"""`consult classify`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from consult.cli.planning_arguments import add_planning, planner_of
from consult.cli.reports.classify import report_cases
from consult.cli.source_arguments import add_knowledge_base, open_knowledge_base
from consult.cli.status import DONE, FOUND_FAULT
from consult.consultation.classifying import classify, read_cells
from consult.importers.cases import read_cases
from consult.terminal.output import note

EXAMPLE = "consult classify car cases.csv --expect fault"


def add_arguments(parser: ArgumentParser) -> None:
    add_knowledge_base(parser)
    add = parser.add_argument
    add("cases", type=Path, metavar="CASES", help="a table: a row per case, a column per question")
    add("--expect", metavar="COLUMN", help="compare each verdict with the class in this column")
    add("--json", action="store_true", help="print JSON only, a line per case")
    add_planning(parser, saved_plan=True)


def main(arguments: Namespace) -> int:
    kb = open_knowledge_base(arguments)
    planner = planner_of(kb, arguments)
    cases, notes = read_cases(
        arguments.cases,
        kb,
        arguments.expect,
        encoding=arguments.encoding,
        decimal=arguments.decimal,
    )
    for line in notes:
        note(line)
    answers = read_cells(kb, [(case.line, case.cells) for case in cases], str(arguments.cases))
    results = zip(cases, (classify(planner, case) for case in answers), strict=True)
    faults = report_cases(results, json=arguments.json, testing=arguments.expect is not None)
    return FOUND_FAULT if faults else DONE
