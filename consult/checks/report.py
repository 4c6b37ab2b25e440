"""All that `consult check` finds: placed in the file, and with witnesses.

Where one kind of finding is repeated many times, the first few are shown and the rest counted.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

from consult.checks.examples import describe, example_findings, start
from consult.checks.findings import Finding, Severity
from consult.checks.logic import logical_findings
from consult.checks.witnesses import Witness, witness_in
from consult.consultation.classifying import answer_next, finish
from consult.errors import ConsultError, Problem
from consult.importers.yaml.reader import YamlSource
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.replies import read_answer
from consult.knowledge.source import Doubt, ProblemError

_QUESTIONS_PLANNED = 24
"""So many are chosen as `run` would choose them. The rest are chosen by a quicker strategy."""

Most = Mapping[Severity, int]
"""How many findings of any one code are shown."""


class Reported(NamedTuple):
    """A finding, as it is shown."""

    severity: Severity
    code: str
    problem: Problem
    classes: tuple[str, ...] = ()
    witness: Witness | None = None


@dataclass
class Omitted:
    """The findings of one code that are counted, and not shown."""

    count: int = 0
    classes: Counter[str] = field(default_factory=Counter)
    """How many of them each class has a part in."""


@dataclass
class Report:
    findings: list[Reported] = field(default_factory=list)
    omitted: dict[str, Omitted] = field(default_factory=dict)
    totals: Counter[Severity] = field(default_factory=Counter)
    """Of all the findings, shown or not."""


def check(kb: KnowledgeBase, most: Most | None = None) -> Report:
    """The findings, in the order of the file."""
    report, trials = Report(), _Trials(kb)
    findings = chain(_doubts(kb), logical_findings(kb), example_findings(kb))
    shown = [_reported(kb, finding, trials) for finding in _sift(findings, most, report)]
    report.findings = sorted(shown, key=lambda each: each.problem.line or 0)
    return report


def failed_load(error: ConsultError) -> Report:
    """The report on a file that does not load."""
    findings = [Reported("error", "invalid", problem) for problem in error.problems]
    return Report(findings, totals=Counter(finding.severity for finding in findings))


def _doubts(kb: KnowledgeBase) -> Iterator[Finding]:
    for doubt in kb.doubts:
        yield Finding("warning", doubt.code, f"{doubt.summary} {doubt.remedy}", doubt)


def _sift(findings: Iterable[Finding], most: Most | None, report: Report) -> Iterator[Finding]:
    seen: Counter[tuple[str, Severity]] = Counter()
    for finding in findings:
        report.totals[finding.severity] += 1
        seen[finding.code, finding.severity] += 1
        if most is None or seen[finding.code, finding.severity] <= most[finding.severity]:
            yield finding
            continue
        if finding.code not in report.omitted:
            report.omitted[finding.code] = Omitted()
        omitted = report.omitted[finding.code]
        omitted.count += 1
        for name in finding.classes:
            omitted.classes[name] += 1


def _reported(kb: KnowledgeBase, finding: Finding, trials: "_Trials") -> Reported:
    witness = witness_in(kb.space, finding.cases) if finding.cases else None
    message = finding.message
    if finding.code == "gap" and witness:
        message = f"{message} {trials.outcome(witness)}"
    if isinstance(finding.place, Doubt):
        doubt = finding.place
        problem = Problem(message, doubt.file or kb.source.file, doubt.line, doubt.column)
    elif isinstance(finding.place, int):
        assert isinstance(kb.source, YamlSource)
        problem = kb.source.at(finding.place, message)
    else:
        problem = ProblemError(message, finding.place, at_key=True).located(kb.source)
    return Reported(finding.severity, finding.code, problem, finding.classes, witness)


class _Trials:
    """Consultations on the cases that fit no class."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.kb = kb
        self.questions_left = _QUESTIONS_PLANNED

    def outcome(self, witness: Witness) -> str:
        questions = self.kb.steps
        case = {name: read_answer(questions[name], value) for name, value in witness.case.items()}
        position, would = start(self.kb, "auto"), "would"
        while self.questions_left and position.question:
            position = answer_next(position, case)
            self.questions_left -= 1
        if position.question:
            position, would = replace(position, planner=start(self.kb, "entropy").planner), "might"
        _, verdict = finish(position, case)
        if verdict.status == "no_match":
            return f"A consultation {would} end in no match. If it can occur, add a rule for it."
        how = "guess" if verdict.status == "guessed" else "conclude"
        return (
            f"A consultation {would} still {how} {describe(verdict)}, by elimination. If such a "
            'case can occur, add a rule, an "otherwise" class or "verify: true".'
        )
