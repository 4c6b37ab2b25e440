"""`consult classify`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from consult.cli.planning_arguments import add_planning, options_of, planner_of
from consult.cli.source_arguments import add_knowledge_base, open_knowledge_base
from consult.cli.status import DONE, FOUND_FAULT
from consult.consultation.classifying import classify, read_cells
from consult.formats.cases import read_cases
from consult.planning.saved import follow_plan
from consult.shell.classify_report import report_cases
from consult.shell.output import note

EXAMPLE = "consult classify car cases.csv --expect fault"


def add_arguments(parser: ArgumentParser) -> None:
    add_knowledge_base(parser)
    add = parser.add_argument
    add("cases", type=Path, metavar="CASES", help="a table: a row per case, a column per question")
    add("--expect", metavar="COLUMN", help="compare each verdict with the class in this column")
    add("--plan", type=Path, metavar="FILE", help='follow a plan saved by "consult plan -o"')
    add("--json", action="store_true", help="print JSON only, a line per case")
    add_planning(parser)


def main(arguments: Namespace) -> int:
    kb = open_knowledge_base(arguments)
    if arguments.plan is None:
        planner = planner_of(kb, arguments)
    else:
        planner = follow_plan(arguments.plan, kb, arguments.strategy, options_of(arguments))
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
    return FOUND_FAULT if report_cases(results, json=arguments.json) else DONE
