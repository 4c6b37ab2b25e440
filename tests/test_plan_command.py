"""`consult plan` and `consult classify`, and plans kept in files."""

import csv
import json
import sys
from pathlib import Path

import pexpect
import pytest

from consult.cli import main
from consult.importers.loading import bundled
from tests.test_planning import overlapping_key

FROZEN = Path(__file__).parent / "frozen"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return command


def classified(run, *arguments):
    status, out, _ = run("classify", *arguments, "--json")
    return status, [json.loads(line) for line in out.splitlines()]


def test_the_plan_is_printed_as_a_tree(run):
    status, out, _ = run("plan", "paper")
    assert status == 0
    assert "    yes (33%): => Pattern 0111\n" in out
    assert "Expected cost: 2.9 (worst case 5)" in out
    assert "so this plan is optimal" in out
    assert "Only the top" in run("plan", "paper", "--depth", 1)[1]


def test_compare_shows_every_strategy_beside_the_bound(run):
    result = json.loads(run("plan", "git-undo", "--compare", "--json")[1])
    plans = {each["strategy"]: each for each in result["strategies"]}
    assert list(plans) == ["entropy", "signature", "hybrid", "auto", "optimal"]
    assert result["strategy"] == "auto"
    assert result["lower_bound"] == plans["optimal"]["expected_cost"]
    assert plans["optimal"]["optimal"] and not plans["entropy"]["optimal"]
    assert "Lower bound: 2.9" in run("plan", "paper", "--compare")[1]


def test_a_plan_that_guesses_reports_the_chance_of_being_wrong(run):
    result = json.loads(run("plan", "paper", "--error-cost", 0.5, "--json")[1])
    assert (result["expected_cost"], result["expected_loss"]) == pytest.approx((0, 0.3))
    assert "Chance of a wrong guess: 60%" in run("plan", "paper", "--error-cost", 0.5)[1]


@pytest.mark.parametrize(
    "flag", ["--confidence=0", "--error-rate=1", "--error-cost=nan", "--time-limit=0", "--depth=0"]
)
def test_an_option_out_of_range_is_refused(run, flag):
    status, out, err = run("plan", "paper", flag)
    assert (status, out) == (2, "")
    assert "such as" in err


def test_ctrl_c_at_a_terminal_takes_the_best_plan_so_far(tmp_path):
    path = tmp_path / "key.yaml"
    path.write_text(overlapping_key(0, 60, 25).source.text)
    arguments = ["-m", "consult", "plan", str(path), "--strategy", "optimal"]
    child = pexpect.spawn(sys.executable, arguments, encoding="utf-8", timeout=60)
    child.expect("bound .* .Ctrl-C takes the best")
    child.sendintr()
    child.expect("Lower bound: ")
    child.expect(pexpect.EOF)
    assert child.wait() == 0


def test_a_saved_plan_is_followed_and_left(run):
    assert run("plan", "paper", "-o", "plan.json")[0] == 0
    saved = json.loads(Path("plan.json").read_text())
    saved["steps"] = [{"ask": "x1", "next": {"yes": 1}}, {"ask": "x3"}]
    Path("plan.json").write_text(json.dumps(saved))
    Path("cases.csv").write_text("x1,x2,x3,x4\nyes,no,no,yes\nno,yes,no,yes\n,no,no,yes\n")
    _, results = classified(run, "paper", "cases.csv", "--plan", "plan.json")
    assert [each["asked"] for each in results] == [["x1", "x3"], ["x1", "x3"], ["x1", "x4", "x2"]]
    assert [each["classes"] for each in results] == [["pattern_1"], ["pattern_2"], ["pattern_1"]]


def test_a_plan_for_other_rules_or_flags_is_refused(run):
    run("plan", "paper", "-o", "plan.json")
    text = bundled()["paper"].read_text()
    Path("cases.csv").write_text("x2,x4\nno,no\n")
    Path("reworded.yaml").write_text(text.replace("Is component", "Has part"))
    Path("changed.yaml").write_text(text.replace("x3: yes, x4: no", "x3: no, x4: no"))
    assert run("classify", "reworded.yaml", "cases.csv", "--plan", "plan.json")[0] == 0
    status, _, err = run("classify", "changed.yaml", "cases.csv", "--plan", "plan.json")
    assert status == 2 and "different rules" in err
    assert "--verify" in run("classify", "paper", "cases.csv", "--plan", "plan.json", "--verify")[2]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format": 1', '"format": 2', "upgrade consult"),
        ('"yes": ', '"yes": 99', "a step is missing"),
        ('"steps"', "steps", "not a saved plan"),
        ('"confidence": null', '"confidence": 7', "not a saved plan"),
    ],
)
def test_a_damaged_plan_is_refused(run, old, new, words):
    run("plan", "paper", "-o", "plan.json")
    Path("plan.json").write_text(Path("plan.json").read_text().replace(old, new))
    status, _, err = run("run", "paper", "--plan", "plan.json")
    assert status == 2 and words in err


def test_the_frozen_plan_of_format_1_is_still_followed(run):
    """Its first question is not the one that `auto` would choose."""
    Path("cases.csv").write_text((FROZEN / "plan-1.cases.csv").read_text())
    arguments = FROZEN / "plan-1.yaml", "cases.csv", "--expect", "fault"
    status, results = classified(run, *arguments, "--plan", FROZEN / "plan-1.json")
    assert status == 0
    assert [each["asked"] for each in results] == [
        ["colour"],
        ["colour", "lit", "volts"],
        ["colour", "lit"],
    ]
    assert classified(run, *arguments)[1][0]["asked"][0] != "colour"


def test_classify_compares_and_names_bad_cells(run):
    Path("cases.csv").write_text("x2,x4,is,note\nno,no,pattern_3,a\nno,yes,pattern_2,b\nno,,,c\n")
    status, out, err = run("classify", "paper", "cases.csv", "--expect", "is")
    assert status == 1 and "note" in err
    assert "line 3: pattern_1 (2 asked, cost 2)  EXPECTED pattern_2" in out
    assert "line 4: undecided: pattern_1, pattern_3" in out
    assert "1 of 2 as expected" in out
    Path("cases.csv").write_text("x2,x4\nno,no\nno,perhaps\n")
    status, out, err = run("classify", "paper", "cases.csv")
    assert (status, out) == (2, "") and err.startswith('cases.csv:3: "perhaps" is not an answer')


@pytest.mark.parametrize(("name", "count"), [("clips-auto", 15), ("clips-animal", 43)])
def test_classify_agrees_with_clips(run, data, name, count):
    cases = data / "rule_bases" / f"{name}.cases.csv"
    _, results = classified(run, data / "rule_bases" / f"{name}.yaml", cases)
    expected = [[row["expected"]] for row in csv.DictReader(cases.read_text().splitlines())]
    assert [each["classes"] for each in results] == expected and len(expected) == count
    assert {each["status"] for each in results} == {"concluded"}


def test_the_mushroom_rules_make_no_error(run, data):
    rules, cases = data / "rule_bases/mushroom-rules.yaml", data / "tables/uci/mushroom.csv"
    status, out, _ = run("classify", rules, cases, "--expect", "class")
    assert status == 0 and "8,124 of 8,124 as expected" in out
