"""Small inputs that were once misread. faults/faults.yaml says what must hold for each:

given or typed, and verdict    `run` with those answers, and unknown for the rest, names these
cases, verdicts                `classify` gives these, row by row
names                          a warning of `check`, or the refusal, has this text
or_names, or_merged            also right: such a warning; or one question of this id
loads, questions, first_is_not it loads; with so many questions; and begins with none of these
"""

import json
from pathlib import Path

import pytest
import yaml

import consult
from consult.checks.report import check
from consult.cli import main

FAULTS = Path(__file__).parent / "faults"
ENTRIES = yaml.safe_load((FAULTS / "faults.yaml").read_text(encoding="utf-8"))


def warnings_on(path):
    try:
        findings = check(consult.load(path)).findings
    except consult.ConsultError as error:
        return " ".join(problem.message for problem in error.problems)
    return " ".join(each.problem.message for each in findings if each.severity == "warning")


def verdict_of(kb, entry):
    consultation = consult.Consultation(kb)
    if "typed" in entry:
        consultation.answer(consultation.question.id, entry["typed"])
    for name, value in entry.get("given", {}).items():
        consultation.volunteer(name, str(value))
    while consultation.question:
        consultation.answer(consultation.question.id, consult.UNKNOWN)
    return sorted(consultation.verdict.classes)


def marked(entry):
    return pytest.param(entry, id=entry["file"])


@pytest.mark.parametrize("entry", list(map(marked, ENTRIES)))
def test_each_fault_is_mended(entry, capsys):
    path = FAULTS / entry["file"]
    if "or_names" in entry and entry["or_names"] in warnings_on(path):
        return
    if "or_merged" in entry and entry["or_merged"] in consult.load(path).questions:
        return
    if "names" in entry:
        assert entry["names"] in warnings_on(path)
    if entry.keys() <= {"file", "right", "names", "or_merged"}:
        return
    kb = consult.load(path)
    if "verdict" in entry:
        assert verdict_of(kb, entry) == sorted(entry["verdict"])
    if "questions" in entry:
        assert len(kb.questions) == entry["questions"]
    if "first_is_not" in entry:
        assert consult.Consultation(kb).question.id not in entry["first_is_not"]
    if "cases" in entry:
        main(["classify", str(path), str(FAULTS / entry["cases"]), "--json"])
        lines = capsys.readouterr().out.splitlines()
        assert [json.loads(line)["classes"] for line in lines] == entry["verdicts"]
