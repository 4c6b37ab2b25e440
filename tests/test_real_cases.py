"""Parts that are missing, answers that are wrong, and verdicts that are rejected."""

import json
import random
from pathlib import Path
from statistics import fmean

import pytest

import consult
from consult.consultation.recordings.reader import read_recordings
from consult.importers.yaml import compile_yaml
from tests.dialogues import lamp, run  # noqa: F401
from tests.oracle import World

GROUPS = {"flowers": range(5), "leaves": range(5, 10), "stem": range(10, 14)}


def key(seed=0, classes=40):
    """The flowers tell most, as they do in a real key."""
    draw = random.Random(seed)
    questions = {
        f"q{n}": {"answers": list("abcd" if group == "flowers" else "ab"), "group": group}
        for group, numbers in GROUPS.items()
        for n in numbers
    }
    rows = [{q: draw.choice(e["answers"]) for q, e in questions.items()} for _ in range(classes)]
    entries = {f"c{n}": {"when": row} for n, row in enumerate(rows)}
    groups = {name: name.title() for name in GROUPS}
    return {"groups": groups, "questions": questions, "classes": entries}


@pytest.fixture(scope="module")
def plants():
    return compile_yaml(json.dumps(key()))


@pytest.fixture
def plants_file(tmp_path):
    (path := tmp_path / "plants.yaml").write_text(json.dumps(key()))
    return path


def finish(consultation, case):
    while question := consultation.question:
        consultation.answer(question, case.get(question.id))
    return consultation


def specimens(without=()):
    lacking = {f"q{n}" for group in without for n in GROUPS[group]}
    for name, entry in key()["classes"].items():
        yield name, {q: answer for q, answer in entry["when"].items() if q not in lacking}


def test_a_skipped_group_is_never_asked_and_can_come_back(plants):
    for name, case in list(specimens())[:10]:
        consultation = consult.Consultation(plants, "entropy")
        first = consultation.question
        consultation.skip("flowers")
        assert (consultation.asked, consultation.cost, consultation.answers) == ([], 0, {})
        consultation.unskip("flowers")
        assert consultation.question is first and first.group == "flowers"
        consultation.back()
        assert name in finish(consultation, case).verdict.classes
        assert all(plants.questions[q].group != "flowers" for q in consultation.asked)


def test_after_an_unknown_its_group_comes_last_but_is_not_closed(plants):
    unknowns = []
    for name, case in specimens(without=["flowers"]):
        ended = finish(consult.Consultation(plants), case)
        assert name in ended.verdict.classes
        unknowns.append(sum(q not in case for q in ended.asked))
        assert unknowns[-1] == 1 or len(ended.verdict.classes) > 1
    assert max(unknowns) > 1


def test_a_question_that_is_to_be_asked_last_waits():
    document = key(classes=6)
    document["questions"]["code"] = {"answers": list(document["classes"]), "ask_last": True}
    for name, entry in document["classes"].items():
        entry["when"]["code"] = name
    kb = compile_yaml(json.dumps(document))
    assert consult.plan(kb).expected_questions > 1
    ended = finish(consult.Consultation(kb), {"code": "c3"})
    assert (ended.asked[-1], ended.verdict.classes) == ("code", ["c3"])


def test_the_dialogue_offers_to_skip_after_a_second_unknown(run, plants_file):  # noqa: F811
    done = run([plants_file, "--json"], "unknown", "set q4 unknown", "skip flow", "answers", "back")
    assert "skip flowers" not in done.after("unknown")
    assert '"skip flowers" leaves out 3 more questions' in done.after("set q4 unknown")
    assert "Skipped: Flowers" in done.after("answers")
    assert "Taken back: Skipped: Flowers" in done.after("back")
    flags = [f"--skip={group}" for group in GROUPS]
    assert '"unskip GROUP"' in run([plants_file, *flags]).out
    assert "The groups are: flowers, leaves, stem" in run([plants_file, "--skip=roots"]).err


def test_confirm_catches_a_slip_and_costs_little_without_one(plants):
    draw, caught, fooled, added = random.Random(0), [], [], []
    for name, case in list(specimens())[:20]:
        first = consult.Consultation(plants).question
        slip = {first.id: draw.choice([a for a in first.answers if a != case[first.id]])}
        consultation = finish(consult.Consultation(plants), case | slip)
        fooled.append(consultation.verdict.status == "concluded")
        consultation.confirm()
        caught.append(finish(consultation, case).verdict.classes == [name])
        assert consultation.how().data["disagreeing"] == [first.id] or not caught[-1]
        consultation = finish(consult.Consultation(plants), case)
        before = len(consultation.asked)
        consultation.confirm()
        assert finish(consultation, case).verdict.classes == [name]
        added.append(len(consultation.asked) - before)
    assert fmean(fooled) > 0.5 and fmean(caught) >= 0.9 and 0 < fmean(added) <= 2


def test_a_verdict_by_elimination_says_which_answers_it_hangs_on(plants):
    rows = dict(specimens())
    for name, case in list(rows.items())[:10]:
        ended = finish(consult.Consultation(plants, "entropy"), case)
        differing = [[q for q in ended.asked if row[q] != case[q]] for row in rows.values()]
        assert set(ended.how().data["fragile"]) == {d[0] for d in differing if len(d) == 1}
        near = sum(len(questions) == 1 for questions in differing)
        assert (f"one of {near} other" if near > 1 else "one other class") in str(ended.how())
        assert ended.verdict.classes == [name]


def test_a_long_tail_brings_an_offer_to_stop(run, tmp_path):  # noqa: F811
    names = [f"q{n}" for n in range(12)]
    classes = {"common": {"prior": 1000, "when": dict.fromkeys(names, "yes")}}
    classes |= {f"like_{q}": {"when": dict.fromkeys(names, "yes") | {q: "no"}} for q in names}
    document = {"questions": dict.fromkeys(names, "?"), "classes": classes}
    (path := tmp_path / "tail.yaml").write_text(json.dumps(document))
    done = run([path, "--json"], "guess")
    assert 'common is 99% likely, but to be sure takes many more questions. "guess"' in done.err
    assert "Not ruled out: like_q0; like_q1; like_q2; and 9 more." in done.err
    assert (done.json["status"], done.json["classes"]) == ("guessed", ["common"])
    assert "guess" not in run([path], *"y" * 11).out.split("> y")[-2]


def test_rejecting_a_class_is_as_if_it_had_no_rules():
    for seed in range(150):
        world, draw = World(seed), random.Random(seed)
        case, out = draw.choice(world.cases), draw.choice(list(world.classes))
        by_proof = world.otherwise
        consultation = finish(
            consult.Consultation(world.kb, draw.choice(["auto", "optimal"])), case
        )
        before = consultation.verdict
        consultation.reject(out)
        verdict = finish(consultation, case).verdict
        assert out not in (*verdict.classes, *consultation.candidates, *consultation.proven)
        assert str(consultation.how()) and "rejected" in str(consultation.why_not(out))
        world.rules.pop(out, None)
        world.otherwise &= out != "rest"
        if by_proof or world.fitting(case):
            assert frozenset(verdict.classes) in world.verdicts(case), (world.text, case, out)
        while consultation.position.rejected:
            consultation.back()
        assert consultation.verdict == before


def test_the_dialogue_says_how_to_go_on_from_a_verdict(run, lamp):  # noqa: F811
    done = run([lamp, "--json"], "n", "y", "reject", "back")
    assert '"reject" goes on without it' in done.after("y")
    assert "No match: no other class fits" in done.after("reject")
    assert done.json["classes"] == ["tripped"]


@pytest.mark.parametrize("line", ["reject bulb", "confirm", "note Ticket 7", "actually outage"])
def test_a_recording_is_format_2_only_once_it_needs_to_be(run, lamp, tmp_path, line):  # noqa: F811
    file = tmp_path / "r.jsonl"

    def formats():
        lines = map(json.loads, file.read_text().splitlines())
        return [each["format"] for each in lines if "kind" in each]

    run([lamp, "--record", file], "n", "y")
    run([lamp, "--record", file], "n")
    assert formats() == [1, 1]
    done = run(["--resume", file, "--json"], "y", line, "n")
    assert formats() == [1, 2]
    assert run(["--resume", file, "--json"]).json == done.json
    assert line.split()[0] in [event.kind for event in read_recordings(file)[-1].events]


def test_a_note_changes_nothing_and_back_passes_over_it(lamp):  # noqa: F811
    consultation = consult.Consultation(consult.load(Path(lamp)))
    consultation.answer("others", False)
    consultation.guess()
    consultation.note('"format": 1')
    consultation.actually("outage")
    assert (consultation.verdict.status, consultation.save()["format"]) == ("guessed", 2)
    assert consultation.back() and not consultation.answers


def test_under_errors_a_dull_question_is_asked_for_what_it_opens():
    """Every class has flowers, and the flowers tell most."""
    document = key(classes=30)
    for entry in document["questions"].values():
        entry |= {"only_if": "present"} if entry["group"] == "flowers" else {"cost": 1.3}
    document["questions"]["present"] = {}
    kb = compile_yaml(json.dumps(document))
    assert consult.Consultation(kb, error_rate=0.05).question.id == "present"
