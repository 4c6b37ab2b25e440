"""`consult run` through a pipe."""

import json
import subprocess
import sys

import pytest

import consult
from consult.planning.plans.saved import fingerprint
from consult.terminal.commands import COMMANDS
from tests.dialogues import lamp, run  # noqa: F401

# ruff: noqa: F811


@pytest.fixture
def asking(tmp_path):
    """One question with these answers, and a class named after each."""

    def asking(answers):
        path = tmp_path / "one.yaml"
        classes = {answer: {"when": {"q": answer}} for answer in answers}
        questions = {"q": {"ask": "Which?", "answers": answers}}
        path.write_text(json.dumps({"questions": questions, "classes": classes}))
        return [path, "--json"]

    return asking


def test_the_verdict_comes_with_advice_and_reasons(run, lamp):
    result = run([lamp], "n", "y")
    assert result.status == 0
    assert "Verdict: Tripped breaker\n  Reset it." in result.out
    assert "+ Has the breaker tripped? yes" in result.out


def test_json_is_alone_on_standard_output_and_follows_later_changes(run, lamp):
    result = run([lamp, "--json"], "n", "y", "how", "set others yes", "black")
    assert result.json == {
        "status": "concluded",
        "classes": ["bulb"],
        "asked": ["others", "breaker", "bulb"],
        "cost": 8.0,
        "proven": ["bulb"],
    }
    assert "Verdict: Dead bulb" in result.err


@pytest.mark.parametrize("lines", [[], ["n"], ["n", "quit", "y"], ["n", "y", "back"]])
def test_input_that_ends_before_a_verdict_is_status_3(run, lamp, lines):
    result = run([lamp, "--json"], *lines)
    assert (result.status, result.json["status"]) == (3, "undecided")


@pytest.mark.parametrize(
    ("answers", "reply", "meant"),
    [
        (["red", "green", "grey"], "2", ["green"]),
        (["red", "green", "grey"], "GREY", ["grey"]),
        (["red", "green", "grey"], "r", ["red"]),
        (["red", "green", "grey"], "1 3", ["red", "grey"]),
        (["red", "green", "grey"], "r, 2", ["red", "green"]),
        (["red", "green", "grey"], "red or grey", ["red", "grey"]),
        (["red", "reddish"], "red", ["red"]),
        (["a", "A"], "A", ["A"]),
        (["red, dark", "red", "dark"], "red, dark", ["red, dark"]),
        (["3", "1", "2"], "1", ["1"]),
        (["3", "1", "2"], "#1", ["3"]),
        (["1", "2", "many"], "3", ["many"]),
        (["#2", "b"], "#2", ["#2"]),
        (["no", "yes", "maybe"], "1", ["no"]),
        (["no", "yes", "not sure"], "n", ["no"]),
        (["few", "no", "yes"], "f", ["few"]),
        ({"yes": "Flat", "no": "Tall"}, "t", ["no"]),
        (["yes", "no"], "TRUE", ["yes"]),
        (["yes", "no"], "0", ["no"]),
        (["yes", "no"], "2", ["no"]),
        (["front", "back"], "back", ["back"]),
        (["front", "back of leaf"], "back of", ["back of leaf"]),
        (["set", "unset", "loose"], "set or unset", ["set", "unset"]),
        (["known", "unknown"], "unknown", ["unknown"]),
        (["known", "unknown"], "/unknown", ["known", "unknown"]),
        (["!", "?"], "?", ["?"]),
        (["go", "quit"], "quit", ["quit"]),
        (["/quit", "go"], "/quit", ["/quit"]),
        (["red", "green"], "\ufeff red \r", ["red"]),
    ],
)
def test_a_reply_means_what_it_should(run, asking, answers, reply, meant):
    result = run(asking(answers), reply)
    assert (result.status, result.json["classes"]) == (0, meant)


@pytest.mark.parametrize(
    ("answers", "reply", "says"),
    [
        (["red", "green", "grey"], "gre", "could be: 2) green, 3) grey"),
        (["red", "green", "grey"], "4", "Give 1 to 3"),
        (["red", "green", "grey"], "red, blue", "Give 1 to 3"),
        (["red", "green", "grey"], "", "Give 1 to 3"),
        (["dark red", "green"], "red", "part of: 1) dark red"),
        (["3", "4", "6"], "2", "Give #1 to #3"),
        (["10 mm", "20 mm"], "10", "part of: 1) 10 mm"),
        (["normal", "amber", "red"], "n/a", "follows from the other answers"),
        (["yes", "no"], "maybe", "Give yes or no"),
        (["yes", "no"], "bakc", 'the command "back"'),
        (["yes", "no"], "forget", "forget QUESTION"),
        (["yes", "no"], "set p yes", 'no question "p"'),
        (["yes", "no"], "why not nobody", 'no class "nobody"'),
        (["yes", "no"], "candidates some", "not a count"),
        (["front", "back"], "/back", "nothing to go back to"),
        ([f"kind {n}" for n in range(1000)], "nd 777", "778) kind 777"),
    ],
)
def test_a_bad_line_says_why_and_asks_again(run, asking, answers, reply, says):
    result = run(asking(answers), reply)
    assert (result.status, result.json["asked"]) == (3, [])
    assert says in result.err
    assert result.err.count("Which?") == 2
    assert len(result.err) < 2000


@pytest.mark.parametrize("reply", ["0,5", "0.5 V", "0.5v", "0.2..0.7"])
def test_a_number_may_have_a_unit_or_a_decimal_comma(run, lamp, reply):
    assert run([lamp, "--verify", "--json"], "n", "n", reply).json["classes"] == ["outage"]


def test_an_endless_stream_of_useless_lines_ends(run, lamp):
    result = run([lamp], *["y"] * 1500, "black")
    assert result.status == 3
    assert "lines in a row" in result.out


def test_a_changed_answer_sets_others_aside_and_brings_them_back(run, lamp):
    result = run([lamp], "y", "black", "set others no", "answers", "set others = yes")
    assert "Set aside, as it does not apply: How does the bulb" in result.after("set others no")
    assert "Blackened [bulb] (set aside" in result.after("answers")
    assert "Applies again: How does the bulb" in result.after("set others = yes")
    assert "Verdict: Dead bulb" in result.after("set others = yes")


def test_a_volunteered_answer_is_free_and_says_what_it_implies(run, lamp):
    result = run([lamp, "--json"], "set breaker y")
    assert "Implied: Do other lamps work? no" in result.err
    assert (result.json["classes"], result.json["cost"]) == (["tripped"], 0)


def test_how_speaks_in_terms_and_notes_and_lists_what_was_assumed(run, lamp):
    spent = run([lamp], "y", "black", "how").after("how")
    assert "The filament has gone.\n  + spent:\n    + How does the bulb look? Blackened" in spent
    assumed = run([lamp], "y", "clear", "how").after("how")
    assert "By elimination" in assumed
    assert "? What does the socket read? < 200 V (assumed)" in assumed


def test_no_match_names_the_nearest_and_recheck_mends_it(run, lamp):
    lines = ["y", "clear", "230", "recheck"]
    result = run([lamp, "--verify", "--json"], *lines, "clear", "y", "100")
    assert "Bad switch\n    x What does the socket read? 230 V (needs < 200 V)" in result.err
    assert result.json["classes"] == ["switch"]
    assert "Verdict: Dead bulb" in run([lamp, "--verify"], *lines, "black").after("black")


def test_undecided_names_the_answers_that_would_settle_it(run, lamp):
    said = run([lamp], "y", "unknown", "unknown").out
    assert "Undecided" in said
    assert "Bad switch, if:\n    How does the bulb look? Clear [bulb]" in said


def test_a_guess_is_labelled_and_the_user_can_go_on(run, lamp):
    kept = run([lamp, "--json"], "guess")
    assert (kept.status, kept.json["status"]) == (0, "guessed")
    assert "Guess: Dead bulb (50% likely; not certain)" in kept.err
    assert run([lamp, "--json"], "guess", "n", "y").json["classes"] == ["tripped"]
    early = [lamp, "--json", "--confidence", "0.7"]
    assert run(early, "n").json["status"] == "guessed"
    assert run(early, "n", "go on", "n").json["classes"] == ["outage"]


def test_answers_that_disagree_with_a_guess_are_named_and_asked_again(run, tmp_path):
    path = tmp_path / "two.yaml"
    classes = {answer: {"when": dict.fromkeys("abcd", answer)} for answer in ("yes", "no")}
    path.write_text(json.dumps({"questions": {q: f"{q}?" for q in "abcd"}, "classes": classes}))
    given = [f"--given={each}" for each in ("a=yes", "b=no", "c=yes", "d=yes")]
    result = run([path, "--error-rate", "0.1", *given], "recheck", "y")
    assert "these answers are wrong:\n  x b? no (needs yes) [b]" in result.out
    assert "b? [b] (you said no)" in result.after("recheck")
    assert "Guess: yes" in result.after("y")
    assert "wrong" not in result.after("y")


def test_why_shows_a_set_up_and_when_it_is_paid(run, lamp):
    unpaid = run([lamp], "y", "why").after("why")
    assert 'costs 6, of which 5 is the set-up "Fetch a ladder"' in unpaid
    assert "also serves: volts" in unpaid
    assert "is paid" in run([lamp, "--verify"], "y", "clear", "why").after("why")


def test_names_may_hold_spaces(run, tmp_path):
    path = tmp_path / "spaces.yaml"
    path.write_text("""\
questions:
  leaf: {ask: "Leaf?", answers: [shape round, none]}
  leaf shape: {ask: "Shape?", answers: [round, long and thin]}
classes:
  Red oak: {when: {leaf shape: round}}
  Red: {when: {leaf: none}}
  Grey willow: {when: {leaf shape: long and thin}}
""")
    lines = ["set leaf shape round", 'set "leaf shape" round', "set Leaf Shape long and thin"]
    result = run([path], *lines, "differences red oak and grey willow", "why not oak")
    assert "Put the question in quotes" in result.after(lines[0])
    assert "Shape? long and thin (was round)" in result.after(lines[2])
    assert "A: round\n    B: long and thin" in result.after("differences red oak and grey willow")
    assert "Red oak is ruled out" in result.after("why not oak")


def test_control_characters_are_spelt_out(run, asking):
    result = run(asking(["\x1b[2Jred", "green\x07"]), "?", "why", "1", "how", "\x1b[1m")
    assert "\\x1b[2Jred" in result.err
    assert not set(result.err) & {"\x1b", "\x07"}


def test_help_lists_every_command(run, lamp):
    said = run([lamp], "help").after("help")
    assert all(f"  {command.usage} " in said for command in COMMANDS)


def test_given_answers_cost_nothing_and_outlast_a_restart(run, lamp):
    result = run([lamp, "--json", "--given", "others=no"], "n", "restart", "y")
    assert (result.json["classes"], result.json["asked"]) == (["tripped"], ["breaker"])


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        (["--given", "others"], "QUESTION=ANSWER"),
        (["--given", "other=no"], 'Did you mean "others"'),
        (["--given", "bulb=2"], "is not an answer"),
        (["--given", "others=no", "--given", "others=yes"], "two answers"),
        (["--resume"], "no recording"),
        (["--plan", "missing.json"], "cannot read it"),
    ],
)
def test_bad_flags_are_status_2(run, lamp, flags, says):
    result = run([lamp, *flags])
    assert (result.status, result.out) == (2, "")
    assert says in result.err


def test_a_pipe_is_recorded_only_on_request_and_resumes_with_its_options(run, lamp, tmp_path):
    run([lamp], "y")
    assert not (tmp_path / "state").exists()
    file = tmp_path / "lamp.jsonl"
    assert run([lamp, "--verify", "--record", file], "y", "clear").status == 3
    assert run(["--resume", file, "--json"], "230").json["status"] == "no_match"
    assert run(["--resume", file, "--json"]).json["asked"] == ["others", "bulb", "volts"]


def test_a_saved_plan_is_followed(run, tmp_path):
    plan = tmp_path / "plan.json"
    head = {"kind": "consult plan", "format": 1, "rules": fingerprint(consult.load("paper"))}
    steps = [{"ask": "x3", "next": {}}]
    plan.write_text(json.dumps(head | {"strategy": "auto", "options": {}, "steps": steps}))
    result = run(["paper", "--plan", plan, "--json"], "y", "y")
    assert (result.status, result.json["asked"][0]) == (0, "x3")


def test_a_program_that_keeps_the_pipe_open_gets_each_outcome(lamp):
    command = [sys.executable, "-m", "consult", "run", lamp, "--json"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, bufsize=0, **pipes) as child:
        for lines, meant in ((b"n\ny\n", "tripped"), (b"set breaker no\n", "outage")):
            child.stdin.write(lines)
            assert json.loads(child.stdout.readline())["classes"] == [meant]
        assert child.communicate(b"how\n", timeout=30)[0] == b""
    assert child.returncode == 0
