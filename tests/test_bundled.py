"""The advice of the bundled knowledge bases, and what was saved for their earlier versions."""

import io
import json
import shutil
from pathlib import Path

import pytest

import consult
from consult.cli import main
from consult.importers.loading import bundled
from consult.planning.plans.saved import fingerprint
from tests.recordings import edit

PLAN = Path(__file__).parent / "frozen" / "git-undo-1.plan.json"


def endings(name, numbers=None, path=()):
    """The answers and the verdict's classes, for every path of the plan."""
    kb = consult.load(name) if isinstance(name, str) else name
    consultation = consult.Consultation(kb, "entropy", given=dict(path))
    if (question := consultation.question) is None:
        yield dict(path), consultation.verdict.classes
        return
    for answer in numbers if question.kind == "number" else question.answers:
        yield from endings(kb, numbers, (*path, (question.id, answer)))


def test_git_undo_aborts_only_on_request_and_asks_every_commit_about_secrets():
    for answers, classes in endings("git-undo", [0, 2]):
        assert (classes == ["abort"]) <= (answers["mistake"] == "operation")
        if answers["mistake"] == "commit":
            assert (classes == ["revoke"]) == (answers["secret"] == "yes")


def test_a_car_that_does_not_turn_over_always_has_a_fault_named():
    for answers, classes in endings("car", [11.9, 12.6], (("cranks", "no"),)):
        assert classes != ["something_else"], answers


def test_a_burning_printer_is_offered_no_repair():
    consultation = consult.Consultation(consult.load("printer"))
    consultation.answer(consultation.question, "burning")
    assert consultation.verdict.classes == ["hazard"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(*words, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        return main(list(map(str, words))), *capsys.readouterr()

    return command


def test_a_plan_for_an_earlier_version_opens_with_a_note(run):
    Path("cases.csv").write_text("mistake,unfinished\nadd,no\n")
    for command in (
        ["run", "git-undo", "--plan", PLAN, "--record", "case.jsonl"],
        ["run", "--resume", "case.jsonl"],
        ["replay", "case.jsonl"],
        ["classify", bundled()["git-undo"], "cases.csv", "--plan", PLAN],
    ):
        status, out, err = run(*command, "--json", typed="add\nno\n")
        assert (status, json.loads(out)["classes"]) == (0, ["unstage"])
        assert err.count("made for an earlier version") == 1


def test_that_plan_is_refused_for_any_other_rules(run):
    edit(Path(shutil.copy(bundled()["git-undo"], "mine.yaml")), "when: secret", "when: pushed")
    for name in ("car", "mine.yaml"):
        status, _, err = run("run", name, "--plan", PLAN)
        assert (status, "made for different rules" in err) == (2, True)


def test_a_folder_of_recordings_gets_the_note_once(run):
    Path("cases").mkdir()
    for name in "ab":
        run("run", "git-undo", "--plan", PLAN, "--record", f"cases/{name}.jsonl", typed="add\nno\n")
    assert run("replay", "cases")[2].count("made for an earlier version") == 1


@pytest.mark.parametrize("name", ["animals", "car", "clouds", "network"])
def test_a_plan_for_each_released_version_opens(run, data, name):
    released = data / "release-1" / f"{name}.yaml"
    run("plan", released, "--strategy", "entropy", "-o", "old.json")
    status, _, err = run("run", name, "--plan", "old.json", "--no-record", typed="1\ny\n" * 40)
    is_unchanged = fingerprint(consult.load(released)) == fingerprint(consult.load(name))
    assert (status, "made for an earlier version" in err) == (0, not is_unchanged)
