"""`consult classify`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from consult.cli.planning_arguments import add_planning, planner_of
from consult.cli.reports.classify import report_cases
from consult.cli.source_arguments import add_knowledge_base, open_knowledge_base
from consult.cli.status import DONE, FOUND_FAULT
from consult.consultation.classifying import classifier
from consult.importers.case_stream import open_cases
from consult.importers.reading import Reading
from consult.terminal.progress import CaseCounter

EXAMPLE = "consult classify car cases.csv --expect fault"


def add_arguments(parser: ArgumentParser) -> None:
    add_knowledge_base(parser)
    add = parser.add_argument
    add("cases", type=Path, metavar="CASES", help="a table: a row per case, a column per question")
    add("--expect", metavar="COLUMN", help="compare each verdict with the class in this column")
    add(
        "--all-answers",
        action="store_true",
        help="give each row's answers at once, and choose no questions: far faster",
    )
    add("--json", action="store_true", help="print JSON only, a line per case")
    add_planning(parser, saved_plan=True)


def main(arguments: Namespace) -> int:
    kb = open_knowledge_base(arguments)
    planner = planner_of(kb, arguments)
    conclude = classifier(planner, at_once=arguments.all_answers)
    reading = Reading(encoding=arguments.encoding, decimal=arguments.decimal)
    with (
        CaseCounter() as progress,
        open_cases(arguments.cases, kb, arguments.expect, reading, progress) as (cases, total),
    ):
        faults = report_cases(
            progress.counting(((case, conclude(case.answers)) for case in cases), total),
            json=arguments.json,
            testing=arguments.expect is not None,
            asking=not arguments.all_answers,
        )
    return FOUND_FAULT if faults else DONE
