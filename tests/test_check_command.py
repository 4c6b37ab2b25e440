import json
from itertools import combinations

import pytest

from consult.cli import main

QUESTIONS = """\
questions:
  a: A?
  b: {only_if: a}
"""


@pytest.fixture
def check(tmp_path, capsys):
    def run(text, *flags):
        (path := tmp_path / "kb.yaml").write_text(text, encoding="utf-8")
        status = main(["check", str(path), *flags])
        out = capsys.readouterr().out
        return status, json.loads(out) if "--json" in flags else out

    return run


@pytest.fixture
def findings(check):
    def run(text, code):
        return [each for each in check(text, "--json")[1]["findings"] if each["code"] == code]

    return run


def test_warnings_fail_only_when_strict(check):
    text = QUESTIONS + "classes:\n  x: {when: a}\n  y: {when: b}\n"
    status, out = check(text)
    assert status == 0
    assert 'kb.yaml:6:3: warning[overlap]: class "y": whenever it fits, "x" does too.' in out
    assert "    6 |   y: {when: b}\n      |   ^\n    Case: a: yes, b: yes\n" in out
    assert check(text, "--strict")[0] == 1


def test_a_file_that_does_not_load_is_bad_input(check):
    text = QUESTIONS + "classes:\n  x: {when: c}\n  y: {wen: b}\n"
    assert check(text) == (2, "")
    status, report = check(text, "--json")
    assert status == 2
    found = [(each["severity"], each["code"], each["line"]) for each in report["findings"]]
    assert found == [("error", "invalid", 5), ("error", "invalid", 6)]


def test_a_gap_says_what_a_consultation_would_conclude(findings):
    text = "questions: {a: A, b: B}\nclasses: {x: {when: a and b}, y: {when: not a}}\n"
    (gap,) = findings(text, "gap")
    assert gap["witness"] == {"a": "yes", "b": "no"}
    assert 'conclude "x", by elimination' in gap["message"]
    assert "no match" in findings("verify: true\n" + text, "gap")[0]["message"]
    assert findings("match: first\n" + text, "gap")[0]["severity"] == "warning"


def test_a_gap_deep_in_a_long_consultation_is_worded_with_care(findings, monkeypatch):
    monkeypatch.setattr("consult.checks.report._QUESTIONS_PLANNED", 0)
    text = "questions: {a: A, b: B}\nclasses: {x: {when: a and b}, y: {when: not a}}\n"
    assert 'might still conclude "x"' in findings(text, "gap")[0]["message"]


def test_what_is_unused(check):
    text = """\
setups: {ladder: {cost: 1}}
questions:
  gate: G?
  colour: {answers: [red, green, blue], only_if: gate}
  spare: Is fuse #3 blown?
terms:
  idle: spare   # This is a comment.
classes:
  x: {when: colour is red}
  y: {when: colour is green}
"""
    found = check(text, "--json")[1]["findings"]
    assert {(each["code"], each["line"]) for each in found if each["severity"] == "warning"} == {
        ("unused_setup", 1),
        ("unused_answer", 4),
        ("unused_question", 5),
        ("cut_text", 5),
        ("unused_term", 7),
    }


@pytest.mark.parametrize(
    ("when", "loose"),
    [
        ("not b", True),
        ("t", True),
        ("b is no", False),
        ("a and not b", False),
        ("not a or not b", False),
        ("not a unless b", False),
    ],
)
def test_a_negation_that_holds_through_not_applicable(findings, when, loose):
    text = QUESTIONS + f"terms: {{t: not b}}\nclasses: {{x: {{when: {when}}}}}"
    found = findings(text, "loose_negation")
    assert [each["witness"] for each in found] == [{"a": "no"}] * loose
    assert all("write b is no" in each["message"] for each in found)


@pytest.mark.parametrize(
    ("head", "example", "words"),
    [
        ("", "{given: {b: yes}, expect: x}", None),
        ("", "{given: {a: no, b: n/a}, expect: [z]}", None),
        ("", "{given: {b: no, c: yes}, expect: [w, y]}", None),
        ("match: any", "{given: {b: no, c: yes}, expect: y}", None),
        ("match: any", "{given: {b: no, c: yes}, expect: w}", None),
        ("match: any", "{given: {b: no, c: no}, expect: w}", 'the verdict is "y"'),
        ("", "{given: {b: no, c: yes}, expect: y}", "the verdict is"),
        ("", "{given: {a: no}, expect: x}", 'expects "x", but the verdict is "z"'),
        ("", "{given: {a: no}, expect: no_match}", "expects no match"),
        ("", "{given: {b: no}, expect: y}", 'such as one to "c"'),
        ("", "{given: {aa: no}, expect: z}", 'Did you mean "a"?'),
        ("", "{given: {a: perhaps}, expect: z}", "not an answer"),
        ("", "{given: {a: }, expect: z}", "needs an answer"),
        ("", "{given: {a: no}, expect: zz}", 'Did you mean "z"?'),
    ],
)
def test_examples(check, head, example, words):
    classes = "x: {when: b}, y: {when: b is no}, z: {when: not a}, w: {when: b is no and c}"
    text = f"{head}\n{QUESTIONS}  c: C?\nclasses: {{{classes}}}\nexamples:\n  - {example}\n"
    status, report = check(text, "--json")
    errors = [each for each in report["findings"] if each["severity"] == "error"]
    assert (status, [each["line"] for each in errors]) == ((1, [8]) if words else (0, []))
    assert all(words in each["message"] for each in errors)


def test_an_example_of_no_match_and_the_classes_without_one(check):
    classes = "classes: {x: {when: b}, y: {when: b is no}}\n"
    examples = "examples: [{given: {a: no}, expect: []}, {given: {b: yes}, expect: x}]"
    status, report = check(f"verify: true\n{QUESTIONS}{classes}{examples}", "--json")
    assert status == 0
    assert [each["classes"] for each in report["findings"] if each["code"] == "no_example"] == [
        ["y"]
    ]


def test_a_flood_is_counted(check):
    questions = ", ".join(f"q{number}: Q" for number in range(20))
    classes = ", ".join(f"c{number}: {{when: q{number}}}" for number in range(20))
    text = f"questions: {{{questions}}}\nclasses: {{{classes}, rest: {{otherwise: true}}}}"
    out = check(text)[1]
    assert out.count("warning[overlap]") == 5
    assert "overlap: 185 more" in out
    assert "190 warnings" in out
    assert check(text, "--json")[1]["omitted"] == {"overlap": 90}
    assert check(text, "--all")[1].count("warning[overlap]") == 190


def test_a_search_that_is_too_long_is_owned_up_to(findings, monkeypatch):
    """Nine pigeons in eight holes leave no gap, but a search takes ages to show it."""
    monkeypatch.setattr("consult.checks.case_finder.WORK_PER_CHECK", 500_000)
    holes = list("abcdefgh")
    rules = [{f"p{i}": h, f"p{j}": h} for i, j in combinations(range(9), 2) for h in holes]
    document = {
        "questions": {f"p{number}": {"answers": holes} for number in range(9)},
        "classes": {"shared": {"when": rules}},
    }
    assert any(
        "for gaps" in each["message"] for each in findings(json.dumps(document), "incomplete")
    )


def test_the_matrix(check):
    text = QUESTIONS + (
        "  n: {number: {unit: V}}\n"
        "classes: {x: {when: b or n < 2}, y: {when: {b: [no, n/a]}}, z: {otherwise: true}}"
    )
    assert check(text, "--matrix")[1].splitlines()[:5] == [
        "class  a    b       n",
        "x      yes  yes     -",
        "x      -    -       < 2 V",
        "y      -    no|n/a  -",
        "z      (otherwise)",
    ]
    rows = check(text, "--matrix", "--json")[1]["matrix"]
    assert rows[0] == {"class": "x", "cells": {"a": ["yes"], "b": ["yes"]}}


@pytest.mark.parametrize("name", ["clips-animal", "clips-auto", "vicflora-juncaceae", "wiser"])
def test_a_real_rule_base_gets_a_short_and_complete_report(data, capsys, name):
    assert main(["check", str(data / "rule_bases" / f"{name}.yaml")]) == 0
    out = capsys.readouterr().out
    assert "incomplete" not in out
    assert len(out.splitlines()) < 60
