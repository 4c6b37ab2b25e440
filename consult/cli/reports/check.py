"""What `consult check` prints."""

from dataclasses import replace
from functools import cache

from consult.checks.report import Omitted, Report, Reported
from consult.checks.rows import written_rows
from consult.checks.witnesses import Witness
from consult.errors import counted, listed, quoted
from consult.importers.reading import table_of
from consult.knowledge.base import KnowledgeBase
from consult.terminal.output import describe_problem, say, text_width
from consult.wording.markup import harmless

_ANSWERS_SHOWN = 8
_WIDEST_COLUMN = 30
_COLUMNS_SHOWN = 60


def show_report(kb: KnowledgeBase, report: Report, *, whole_cases: bool) -> None:
    """Errors come last, where the eye falls."""
    for severity in ("note", "warning", "error"):
        for finding in report.findings:
            if finding.severity == severity:
                say(_describe(finding, whole_cases) + "\n")
    for code, omitted in report.omitted.items():
        say(_summary_of(code, omitted))
    say(_closing_line(kb, report))


def report_json(report: Report) -> dict[str, object]:
    return {
        "findings": [_finding_json(finding) for finding in report.findings],
        "omitted": {code: omitted.count for code, omitted in report.omitted.items()},
    }


def _finding_json(finding: Reported) -> dict[str, object]:
    return {
        "severity": finding.severity,
        "code": finding.code,
        "line": finding.problem.line,
        "column": finding.problem.column,
        "message": finding.problem.message,
        "classes": list(finding.classes),
        "witness": finding.witness and finding.witness.case,
    }


def _describe(finding: Reported, whole_case: bool) -> str:
    label = f"{finding.severity}[{finding.code}]"
    problem = replace(finding.problem, message=f"{label}: {finding.problem.message}")
    text = str(problem) if finding.severity == "note" else describe_problem(problem)
    return f"{text}\n    {_case(finding.witness, whole_case)}" if finding.witness else text


def _case(witness: Witness, whole: bool) -> str:
    answers = [f"{name}: {answer}" for name, answer in witness.essential.items()]
    return (
        f"Case: {listed(answers, most=len(answers) if whole else _ANSWERS_SHOWN) or 'any answers'}"
    )


def _summary_of(code: str, omitted: Omitted) -> str:
    often = [f"{quoted(name)} ({n:,})" for name, n in omitted.classes.most_common(3) if n > 2]
    among = f", most often with {', '.join(often)}" if often else ""
    return f"{code}: {omitted.count:,} more{among}. --all shows them."


def _closing_line(kb: KnowledgeBase, report: Report) -> str:
    counts = [
        counted(report.totals[severity], severity)
        for severity in ("error", "warning", "note")
        if report.totals[severity]
    ]
    line = f"Checked {counted(len(kb.classes), 'class')}: {', '.join(counts) or 'no faults'}."
    if (examples := len(kb.document.examples)) and not report.totals["error"]:
        line += f" {counted(examples, 'example')} passed."
    return line


def show_columns(kb: KnowledgeBase, *, whole: bool) -> None:
    """How each column of a table was read."""
    if not (table := table_of(kb.source)):
        return
    shown = table.columns if whole else table.columns[:_COLUMNS_SHOWN]
    headers = [harmless(column.header) for column in shown]
    width = min(_WIDEST_COLUMN, max(map(text_width, headers)))
    say("How each column was read:")
    for header, column in zip(headers, shown, strict=True):
        say(f"  {header}{' ' * (width - text_width(header))}  {harmless(column.use)}")
    if rest := len(table.columns) - len(shown):
        say(f"  and {rest:,} more. --all shows them.")
    say()


def columns_json(kb: KnowledgeBase) -> dict[str, object]:
    table = table_of(kb.source)
    return {"columns": [column._asdict() for column in table.columns]} if table else {}


def show_matrix(kb: KnowledgeBase) -> None:
    """A line for each row and a column for each question. A dash is a blank."""
    table = [["class", *kb.questions]]
    for name, cells in written_rows(kb):
        table.append([name, *("|".join(cells.get(question, "-")) for question in kb.questions)])
    plain = cache(lambda text: harmless(" ".join(text.split())))
    table = [[plain(text) for text in row] for row in table]
    widths = [
        min(_WIDEST_COLUMN, max(map(text_width, set(column))))
        for column in zip(*table, strict=True)
    ]
    widths[0] = max(text_width(plain(name)) for name in ("class", *kb.classes))
    for each in (each for each in kb.classes.values() if each.fallbacks):
        basis = "signs" if any(rule.signs for rule in each.fallbacks) else "no rule"
        table.append([plain(each.id), f"({'otherwise' if each.otherwise else basis})"])
    for row in table:
        padded = (text + " " * (n - text_width(text)) for text, n in zip(row, widths, strict=False))
        say("  ".join(padded).rstrip())
    say()


def matrix_json(kb: KnowledgeBase) -> list[dict[str, object]]:
    return [{"class": name, "cells": cells} for name, cells in written_rows(kb)]
