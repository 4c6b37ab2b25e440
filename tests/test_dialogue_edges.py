"""The dialogue on unusual knowledge bases, and with saved plans."""

import json

import pytest

from consult.cli import main
from tests.dialogues import run  # noqa: F401
from tests.recordings import FRUIT, edit

# ruff: noqa: F811

CHAIN = 1_200


@pytest.fixture
def kb(tmp_path):
    def write(**document):
        (tmp_path / "kb.yaml").write_text(json.dumps(document))
        return tmp_path / "kb.yaml"

    return write


def test_a_long_chain_of_terms_is_spelt_out_near_the_margin(kb, run):
    terms = {"t0": "q"} | {f"t{n + 1}": f"t{n} and r" for n in range(CHAIN)}
    classes = {"a": {"when": f"t{CHAIN}"}, "b": {"when": "not q"}}
    done = run([kb(questions={"q": "Q", "r": "R"}, terms=terms, classes=classes)], "y", "how")
    how = done.after("how")
    assert all(f" {name}:\n" in how for name in terms) and "+ Q: yes" in how
    assert max(map(len, how.splitlines())) < 80
    assert len(done.after("y").splitlines()) < 50


def test_a_long_chain_of_only_ifs_is_traced_to_its_cause(kb, run):
    questions = {"q0": "First"}
    questions |= {f"q{n + 1}": {"ask": "Next", "only_if": f"q{n}"} for n in range(400)}
    classes = {"a": {"when": "q400"}, "b": {"when": "not q0"}}
    done = run([kb(questions=questions, classes=classes), "--given", "q0=no"], "why not a")
    assert "since First: no" in done.after("why not a")


def test_why_leads_with_what_the_answers_would_settle(kb, run):
    classes = {"a": {"when": ["q and r", "not q and not r"]}, "b": {"when": "q and not r"}}
    done = run([kb(questions={"q": "Q", "r": {"ask": "R", "cost": 9}}, classes=classes)], "why")
    assert done.after("why").startswith("What each answer would do:\n  If yes")
    assert "If no (25% likely)\n    rules out b\n    settles it: a" in done.after("why")


def test_a_guess_against_an_answer_shows_the_answers_for_it(tmp_path, run):
    (tmp_path / "fruit.yaml").write_text(FRUIT)
    given = ["--given", "round=no", "--given", "colour=red", "--given", "stone=yes"]
    out = run([tmp_path / "fruit.yaml", "--error-rate", "0.1", *given]).out
    assert "Guess: cherry" in out
    assert "+ Has it a stone? yes" in out and "x Is it round? no" in out


def test_differences_leave_out_what_cannot_help(kb, run):
    classes = {"a": {"when": "q and r"}, "b": {"when": "not r"}, "never": {"when": "q and not q"}}
    path = kb(questions={"q": "Q", "r": "R"}, classes=classes)
    done = run([path], "differences b a", "set q yes", "differences a b", "differences a never")
    assert "[q]" in done.after("differences b a")
    assert "[q]" not in done.after("differences a b")
    assert "No case fits never" in done.after("differences a never")


@pytest.fixture
def planned(tmp_path, monkeypatch, run):
    """A recording begun on a saved plan that asks `stone` first, as no strategy would."""
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "fruit.yaml"
    path.write_text(FRUIT.replace("cost: 5", "cost: 0"))
    main(["plan", "fruit.yaml", "-o", "plan.json"])
    path.write_text(FRUIT)
    run(["fruit.yaml", "--plan", "plan.json", "--record", "one.jsonl"])
    return path


def test_resume_and_replay_follow_the_recorded_plan(planned, run, capsys):
    assert "[stone]" not in run(["fruit.yaml"]).out
    assert run(["--resume", "one.jsonl", "--json"], "yes").json["asked"] == ["stone"]
    assert main(["replay", "one.jsonl", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["missing"] == []


def test_a_plan_that_no_longer_fits_is_left_with_a_note(planned, run):
    edit(planned, "pear:", "quince:")
    done = run(["--resume", "one.jsonl"])
    assert "going on without" in done.err and "[stone]" not in done.out


def test_a_knowledge_base_may_follow_resume(planned, run):
    assert "there is no recording of" in run(["--resume", "fruit.yaml"]).err
