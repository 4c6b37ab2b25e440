"""What `learn` and `replay` make of repairs, rejections, notes and the actual class."""

import json
import random
import re
from pathlib import Path

import pytest

import consult
from consult.cli import main
from consult.consultation.recordings.estimating import Trial, estimate
from consult.consultation.recordings.reader import read_recordings
from consult.consultation.recordings.replaying import replay
from consult.exporters.prior_rewriting import with_priors
from consult.planning.planner import STRATEGIES
from consult.planning.plans.saved import fingerprint
from tests.chance_oracle import ChanceWorld
from tests.recordings import begin, edit, recorder
from tests.test_repairs import RepairWorld

FROZEN = Path(__file__).parent / "frozen"
BELL = """\
questions: {light: Light?}
groups: {shop: Shopping}
classes:
  flat: {signs: {light: 20%}}
  unpaired: {signs: {light: 80%}}
  broken: {signs: {light: 80%}}
repairs:
  battery: {do: Change the battery., cost: 5, fixes: [flat]}
  pair: {do: Pair it., cost: 4, fixes: {unpaired: 90%}}
  replace: {do: Buy one., cost: 40, fixes: all, group: shop}
"""


@pytest.fixture
def kb(tmp_path):
    (tmp_path / "cases").mkdir()
    (path := tmp_path / "bell.yaml").write_text(BELL)
    return path


def record(kb, **steps):
    """Each keyword is a question, or a method of the consultation."""
    consultation, folder = begin(kb), kb.with_name("cases")
    with recorder(consultation, kb, folder / f"{len(list(folder.iterdir()))}.jsonl") as writing:
        for name, value in steps.items():
            if name in consultation.kb.steps:
                consultation.answer(name, value)
            else:
                getattr(consultation, name)(value)
    return str(writing.file)


def learnt(kb):
    before = fingerprint(consult.load(kb))
    assert main(["learn", str(kb), str(kb.with_name("cases")), "-o", str(kb)]) == 0
    after = consult.load(kb)
    assert fingerprint(after) == before
    return [each.prior for each in after.classes.values()], {
        name: dict(each.fixes) for name, each in after.repairs.items()
    }


def test_the_actual_class_outranks_the_verdict_and_needs_none(kb):
    record(kb, pair=True, actually="broken")
    record(kb, light=True, actually="broken")
    assert learnt(kb)[0] == [1, 1, 3]


def test_a_failure_counts_against_the_true_class_only(kb):
    record(kb, pair=False, battery=True)
    record(kb, battery=False, pair=False, actually="unpaired")
    record(kb, battery=False, replace=False, actually="flat")
    priors, fixes = learnt(kb)
    assert priors == [3, 2, 1]
    assert (fixes["pair"], fixes["battery"]) == ({"unpaired": 0.75}, {"flat": 0.857})
    assert "fixes: all" in kb.read_text()


def test_a_fix_for_several_classes_is_shared_among_those_not_rejected(kb):
    record(kb, reject="broken", light=True, replace=True)
    flat, unpaired, broken = learnt(kb)[0]
    share = flat - 1
    assert (broken, flat + unpaired) == (1, pytest.approx(3, abs=1e-3))
    assert share == pytest.approx(0.2 * flat / (0.2 * flat + 0.8 * unpaired), abs=1e-3)


def test_a_failure_in_an_abandoned_case_counts_in_part(kb, capsys):
    record(kb, pair=False)
    priors, fixes = learnt(kb)
    chance = fixes["pair"]["unpaired"]
    share = (1 - chance) / (2 + 1 - chance)
    assert (priors, chance) == ([1, 1, 1], pytest.approx(4.5 / (5 + share), abs=1e-3))
    assert "Skipped 1 unfinished" in capsys.readouterr().out


def test_a_fix_that_the_author_did_not_foresee_is_reported(kb, capsys):
    record(kb, pair=True, actually="flat")
    assert learnt(kb)[1]["pair"] == {"unpaired": 0.9}
    assert '"pair" worked for "flat" in 1 case' in capsys.readouterr().out


def test_the_true_chance_is_found_though_no_class_is_ever_told(kb):
    """The author says 90%, and it is 50%. A last resort tells nothing, so only the light does."""
    edit(kb, "broken: {signs: {light: 80%}}", "broken: {signs: {light: 20%}}")
    draw, trials = random.Random(1), []
    lit = {"flat": 0.2, "unpaired": 0.8, "broken": 0.2}
    for name in draw.choices(list(lit), [1, 2, 1], k=600):
        light = draw.random() < lit[name]
        worked = {"pair": name == "unpaired" and draw.random() < 0.5}
        worked |= {} if worked["pair"] else {"battery": name == "flat"}
        trials.append(Trial({c: p if light else 1 - p for c, p in lit.items()}, worked, True))
    found = estimate(consult.load(kb), {}, trials)
    assert found.chances["pair", "unpaired"] == pytest.approx(0.5, abs=0.07)
    assert found.cases["unpaired"] == pytest.approx(300, abs=35)


LAYOUTS = """\
classes: {a: {prior: 1}, "b, c": {prior: 1}}
repairs:
  mapping: {fixes: {a: «usually|50%», "b, c": 0.90}}  # kept
  decimal:
    fixes:
      a: «0.9|0.5»  # kept
  flow: {fixes: «[|{»a«|: 50%»,
                 "b, c"«|: 100%» «]|}»}
  block:
    fixes:
    «-| » a«|: 50%»  # well-known
    «-| » b, c«|: 100%»
  single: {fixes: «a|{a: 50%}»}
  untouched: {fixes: ["b, c"]}
"""


def test_only_the_chances_that_move_are_rewritten(tmp_path):
    before, after = (re.sub(r"«([^|]*)\|([^»]*)»", side, LAYOUTS) for side in (r"\1", r"\2"))
    (path := tmp_path / "kb.yaml").write_text(before)
    kb = consult.load(path)
    priors, names = dict.fromkeys(kb.classes, 1), list(kb.repairs)[:-1]
    assert with_priors(kb, priors, {(name, "a"): 0.5 for name in names}).text == after
    nearly = with_priors(kb, priors, {("decimal", "a"): 0.99999}).kb
    assert nearly.repairs["decimal"].fixes == {"a": 0.999}


def test_a_linked_table_is_neither_left_behind_nor_replaced(kb):
    kb.write_text("table: t.csv")
    (table := kb.with_name("t.csv")).write_text("class,red\ncherry,yes\nlime,no\n")
    file = record(kb, red=True)
    for output in (table, kb.with_name("cases") / "new.yaml"):
        assert main(["learn", str(kb), file, "-o", str(output)]) == 2
    assert (table.read_text()[:5], output.exists()) == ("class", False)


def test_a_folder_ends_with_what_the_author_needs(kb, capsys):
    record(kb, light=None, pair=True, actually="unpaired")
    wrong = record(kb, light=False, battery=True, actually="broken")
    lost = record(kb, light=None, reject="broken", skip="shop", battery=False, pair=None)
    assert main(["replay", str(kb.with_name("cases"))]) == 0
    summary = capsys.readouterr().out.partition("3 recordings")[2]
    for words in (
        "right in 1 of 2 cases",
        f"{wrong}: fixed by battery (flat), but actually broken",
        f"Ended with nothing:\n  {lost}: ",
        "could not answer:\n  light: 2 of 3",
        "could not do:\n  pair: 1 of 2",
        "skipped:\n  shop: 1",
        "rejected:\n  broken: 1",
        "Mean cost of the finished ones: 5.67 then",
    ):
        assert words in summary


def test_another_repair_first_changes_no_verdict_but_a_lost_one_does(kb, capsys):
    file = record(kb, light=True, pair=True)
    edit(kb, "cost: 5", "cost: 0.01")
    assert main(["replay", file]) == 0
    assert "today's plan tries battery" in capsys.readouterr().out
    edit(kb, "{unpaired: 90%}", "{broken: 90%}")
    assert main(["replay", file]) == 1
    assert "it was fixed by pair (unpaired)" in capsys.readouterr().out


def random_move(consultation, draw, *, changing):
    kb, question = consultation.kb, consultation.question
    moves = [
        lambda: consultation.reject(draw.choice(list(kb.classes))),
        lambda: draw.choice([consultation.skip, consultation.unskip])("g"),
        lambda: consultation.note("text"),
        lambda: consultation.actually("c0"),
        *(consultation.confirm, consultation.verify, consultation.go_on),
        *(consultation.back, consultation.back, consultation.restart),
    ]
    other = draw.choice(list(kb.steps.values()))
    if changing or other.id not in consultation.answers:
        moves.append(lambda: consultation.volunteer(other, draw.choice(other.answers)))
    if changing:
        moves += [consultation.guess, lambda: consultation.forget(other)]
    if question and draw.random() < 0.65:
        consultation.answer(question, draw.choice([*question.answers, question.answers[-1], None]))
    else:
        draw.choice(moves)()


def test_an_unchanged_knowledge_base_replays_every_dialogue_unchanged(tmp_path):
    """Unless an answer was changed, the dialogue and its cost are the same too."""
    statuses = set()
    for seed in range(150):
        draw, changing = random.Random(seed), seed % 3 == 0
        world = RepairWorld(seed, last_resort=seed % 4 == 1) if seed % 2 else ChanceWorld(seed)
        world.more["groups"], world.questions["q1"]["group"] = {"g": "G"}, "g"
        options = draw.choice(
            [{}, {}, {"error_rate": 0.1}, {"error_cost": 20}, {"confidence": 0.9}]
        )
        consultation = consult.Consultation(world.kb, draw.choice(list(STRATEGIES)), **options)
        with recorder(consultation, "paper", file := tmp_path / f"{seed}.jsonl"):
            while not consultation.verdict or draw.random() < 0.5:
                random_move(consultation, draw, changing=changing)
        found = replay(read_recordings(file)[0], consultation.planner)
        assert not found.changed, seed
        statuses.add(found.verdict.status)
        if not changing:
            assert (found.missing, found.unasked) == ([], []), seed
            assert (found.dialogue.asked, found.dialogue.cost) == (
                consultation.asked,
                consultation.cost,
            ), seed
    assert len(statuses) == 5


def test_the_frozen_recording_of_format_2(tmp_path, capsys):
    file, report = str(FROZEN / "recording-2.jsonl"), tmp_path / "ticket.md"
    assert main(["replay", file, "--json", "--report", str(report)]) == 0
    expected = {
        **{"status": "fixed", "repair": "battery", "failed_repairs": ["pair"]},
        **{"notes": ["Ticket 4711"], "actual": "flat", "right": True},
        **{"rejected": ["flooded"], "skipped": ["inside"], "unanswered": ["hum"]},
    }
    result = json.loads(capsys.readouterr().out)
    assert {key: result[key] for key in expected} == expected
    assert (result["recorded"]["repair"], result["recorded"]["cost"]) == ("battery", 12)
    for words in ("Ticket 4711", "actually: flat", "| Pair the button again. | failed |"):
        assert words in report.read_text()


def test_the_frozen_saved_consultation_of_format_2():
    saved = json.loads((FROZEN / "consultation-2.json").read_text())
    consultation = consult.Consultation.restore(consult.load(FROZEN / "recording-2.yaml"), saved)
    verdict = consultation.verdict
    assert (verdict.repair, set(verdict.classes)) == ("battery", {"flat", "unpaired"})
    assert (consultation.cost, consultation.save()["events"]) == (12, saved["events"])
    assert consultation.back() and consultation.verdict is None
