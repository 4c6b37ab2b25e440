"""Repairs and signs, as `classify`, `plan`, `check` and `learn` meet them."""

import io
import json
from pathlib import Path

import pytest

import consult
from consult.cli import main

BELL = """
questions:
  light: Does the button light up?
classes:
  flat: {prior: 6, when: not light}
  wet: {prior: 1, when: not light}
  unpaired: {prior: 3, signs: {light: usually}}
repairs:
  battery: {do: Change the battery., cost: 5, fixes: {flat: 90%, wet: 50%}}
  pair: {cost: 4, fixes: {unpaired: 90%}}
  replace: {cost: 40, fixes: all}
"""
FAULTS = """fault,prior,light,fix,fix cost
Flat,6,no,Change the battery,5
"Wet: contact #2",1,no,Change the battery,5
Unpaired,3,yes,Pair,4
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("bell.yaml").write_text(BELL)

    def command(line, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return main(line.split()), *capsys.readouterr()

    return command


@pytest.mark.parametrize("flag", ["", "--all-answers"])
def test_cases_say_which_repairs_worked(run, flag):
    Path("cases.csv").write_text(
        "light,Change the battery,pair,truth\nno,Worked,,flat\nyes,,✓,pair\nno,failed,no,fixed\n",
        encoding="utf-8",
    )
    status, out, err = run(f"classify bell.yaml cases.csv --expect truth --json {flag}")
    results = [json.loads(line) for line in out.splitlines()]
    assert [(each.get("repair"), each["agrees"]) for each in results] == [
        ("battery", True),
        ("pair", True),
        (None, False),
    ]
    assert (status, "Ignored" in err, "unknown" in err) == (1, False, False)


def test_a_repair_that_cannot_be_done_costs_nothing(run):
    consultation = consult.Consultation(consult.load("bell.yaml"))
    for name, reply in {"light": "no", "battery": "no", "replace": None}.items():
        consultation.answer(name, reply)
    assert consultation.cost == 1 + 5


def test_a_saved_plan_costs_a_case_what_the_report_says(run):
    assert "Expected questions and repairs: " in run("plan bell.yaml -o plan.json")[1]
    Path("cases.csv").write_text("light,battery,pair,replace\nyes,no,no,yes\n")
    result = json.loads(run("classify bell.yaml cases.csv --plan plan.json --json")[1])
    costs = {"light": 1, "battery": 5, "pair": 4, "replace": 40}
    assert (result["repair"], result["classes"]) == ("replace", ["unpaired"])
    assert result["cost"] == sum(map(costs.get, result["asked"]))
    assert result["cost"] <= json.loads(run("plan bell.yaml --json")[1])["worst_cost"]


@pytest.mark.parametrize(
    ("given", "expect", "fault"),
    [
        ("light: no", "battery", None),
        ("light: no, battery: yes", "battery", None),
        ("light: no, battery: yes", "flat", None),
        ("light: no, battery: yes", "[wet, flat]", None),
        ("light: yes", "battery", 'but "pair" is offered first'),
        ("pair: yes", "battery", 'the verdict is fixed by "pair": "unpaired"'),
        ("light: no, battery: yes", "wet", 'fixed by "battery": "flat", "wet"'),
        ("light: no", "batery", 'Did you mean "battery"?'),
    ],
)
def test_an_example_may_give_a_repair_or_expect_one(run, given, expect, fault):
    Path("bell.yaml").write_text(f"{BELL}examples:\n  - {{given: {{{given}}}, expect: {expect}}}\n")
    status, out, _ = run("check bell.yaml")
    assert status == bool(fault)
    assert (fault or "1 example passed") in out


@pytest.mark.parametrize(("chance", "code"), [("50%", "overlap"), ("90%", "indistinguishable")])
def test_repairs_may_tell_classes_with_one_rule_apart(run, chance, code):
    Path("bell.yaml").write_text(BELL.replace("50%", chance))
    findings = json.loads(run("check bell.yaml --json")[1])["findings"]
    assert [each["code"] for each in findings if each["classes"] == ["flat", "wet"]] == [code]


def test_the_matrix_leaves_no_class_out(run):
    assert "unpaired  (signs)" in run("check bell.yaml --matrix")[1]


@pytest.mark.parametrize(
    "link",
    [
        "table: faults.csv\n",
        "{table: faults.csv}\n",
        "table: faults.csv\nrepairs:\nclasses:\n",
        "table: faults.csv\nrepairs:\n",
        "table: faults.csv\nrepairs:\n  pair: {cost: 3}\n",
        "table: faults.csv\nrepairs:\n  change_battery:\n",
        "table: faults.csv\nrepairs:\n  change_battery:\n    cost: 3 # Mine.\n",
        "table: faults.csv\nrepairs: {change_battery: {fixes: {Flat: 0.9}}}\n",
        "table: faults.csv\nrepairs:\n  change_battery:\n    fixes:\n      Flat: 90%\n",
    ],
)
def test_learn_lays_chances_over_a_linked_table(run, link):
    table, kb = Path("faults.csv"), Path("kb.yaml")
    table.write_text(FAULTS)
    kb.write_text(link)
    run("run kb.yaml --given light=no --record a.jsonl", "no\nactually Wet: contact #2\n")
    wet = [1]
    for _ in range(2):
        assert run("learn kb.yaml a.jsonl -o kb.yaml")[0] == 0
        wet.append(consult.load(kb).repairs["change_battery"].fixes["Wet: contact #2"])
    assert wet[0] > wet[1] > wet[2]
    assert table.read_text() == FAULTS
    table.write_text(FAULTS + "Loose,1,no,Change the battery,5\n")
    assert consult.load(kb).repairs["change_battery"].fixes["Loose"] == 1
