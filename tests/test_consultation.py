"""The public Consultation: changing, explaining and saving it, and sharing a knowledge base."""

import gc
import json
import random
import re
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

import consult
from consult.importers.yaml import compile_yaml
from tests.dialogues import lamp, run  # noqa: F401
from tests.oracle import NA, World

FAULTS = """
match: any
questions: {denied: Denied?, changed: Password changed?, locked: Locked?, slow: Slow?}
classes:
  password: {prior: 3, when: denied and changed, advice: Retype it.}
  account: {prior: 2, when: denied and locked, advice: Unlock it.}
  line: {when: slow}
  other: {otherwise: true}
"""
TIED = """
questions:
  colour: {answers: [red, green], error_rate: 0.2}
  spots: {error_rate: 0.2}
classes:
  aus: {when: {colour: red, spots: yes}}
  bus: {when: {colour: green, spots: no}}
"""


def standing(consultation):
    parts = ("question", "verdict", "candidates", "proven", "answers", "asked", "cost")
    return [getattr(consultation, part) for part in parts]


def act(consultation, world, draw):
    name = draw.choice(list(world.answers))
    value = draw.sample(world.answers[name], draw.choice([0, 1, 1, 1, 2]))
    draw.choice(
        3 * [lambda: consultation.answer(name, value), lambda: consultation.volunteer(name, value)]
        + [lambda: consultation.forget(name), consultation.back, consultation.restart]
        + [consultation.guess, consultation.verify, consultation.go_on]
    )()


def explanations(consultation, world, draw):
    name, (a, b) = draw.choice(list(world.answers)), draw.sample(list(world.classes), 2)
    yield from (consultation.why(), consultation.how(), consultation.questions())
    yield consultation.why_not(a)
    yield consultation.what_if(name, draw.choice(world.answers[name]))
    with suppress(consult.ConsultError):  # No case fits one of them.
        yield consultation.differences(a, b)


def test_whatever_is_done_can_be_explained_saved_and_restored():
    for seed in range(60):
        world, draw = World(seed, setups=True), random.Random(seed)
        options = draw.choice([{}, {"error_rate": 0.1}, {"confidence": 0.7}])
        consultation = consult.Consultation(world.kb, "entropy", **options)
        for _ in range(6):
            act(consultation, world, draw)
            before = standing(consultation)
            for explanation in explanations(consultation, world, draw):
                assert str(explanation).strip()
                assert json.loads(json.dumps(explanation.data, allow_nan=False)) == explanation.data
            assert standing(consultation) == before
        restored = consult.Consultation.restore(
            world.kb, json.loads(json.dumps(consultation.save()))
        )
        while True:
            assert standing(restored) == standing(consultation)
            undone = consultation.back()
            assert restored.back() == undone
            if not undone:
                break


def test_proven_is_what_enumeration_says():
    found = 0
    for seed in range(200):
        world, draw = World(seed), random.Random(seed)
        case = draw.choice(world.cases)
        given = {name: a for name, a in case.items() if a != NA and draw.random() < 0.6}
        left = [c for c in world.cases if all(c[name] == a for name, a in given.items())]
        always = [name for name in world.rules if all(name in world.fitting(c) for c in left)]
        assert consult.Consultation(world.kb, given=given).proven == always, world.text
        found += len(always)
    assert found > 100


def test_an_explanation_has_the_dialogues_words(lamp, run):  # noqa: F811
    consultation = consult.Consultation(consult.load(lamp))
    consultation.answer("others", False)
    explained = {
        "why": consultation.why(),
        "how": consultation.how(),
        "why not bulb": consultation.why_not("bulb"),
        "what if breaker yes": consultation.what_if("breaker", True),
        "differences bulb switch": consultation.differences("bulb", "switch"),
        "questions": consultation.questions(),
    }
    done = run([lamp], "n", *explained)
    for command, explanation in explained.items():
        assert done.after(command).startswith(f"{explanation}\n")


def test_a_volunteered_answer_is_free_and_an_answer_is_not():
    consultation = consult.Consultation(consult.load("car"))
    consultation.volunteer(consultation.question, False)
    consultation.answer("voltage", 12.5)
    consultation.volunteer("fuel", consult.UNKNOWN)
    assert consultation.answers == {"cranks": "no", "voltage": 12.5, "fuel": consult.UNKNOWN}
    assert consultation.asked == ["voltage"]


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        ([], "mapping"),
        ({}, '"events" must be a list'),
        ({"format": 99, "events": []}, "upgrade"),
        ({"events": [], "options": {"confidence": 10**400}}, "confidence"),
        ({"events": [], "strategy": ["auto"]}, "strategy"),
        ({"events": [{"event": ["back"]}]}, "event 1"),
        ({"events": [{"event": "back"}, {"event": "set", "question": "x1"}]}, "event 2"),
        ({"events": [{"event": "set", "question": "x9", "answer": []}]}, 'no question "x9"'),
        ({"events": [{"event": "set", "question": "x1", "answer": ["maybe"]}]}, "not an answer"),
    ],
)
def test_what_cannot_be_restored_is_refused(saved, message):
    with pytest.raises(consult.ConsultError, match=message):
        consult.Consultation.restore(consult.load("paper"), saved)


def test_a_second_proven_class_is_shown_and_none_has_a_percentage(run, tmp_path):  # noqa: F811
    (path := tmp_path / "faults.yaml").write_text(FAULTS)
    given = [f"--given={name}=yes" for name in ("denied", "changed", "locked")]
    done = run([path, "--json", *given], "candidates", "why not account")
    assert (done.json["classes"], done.json["proven"]) == (["password"], ["password", "account"])
    assert "Also proven: account\n  Unlock it." in done.err
    assert "%" not in done.err


def test_a_proven_class_is_named_while_the_rest_is_undecided(run, tmp_path):  # noqa: F811
    (path := tmp_path / "faults.yaml").write_text(FAULTS.replace("match: any", "match: all"))
    done = run([path, "--json", "--given=denied=yes", "--given=locked=yes"], *["unknown"] * 2)
    assert (done.json["status"], done.json["proven"]) == ("undecided", ["account"])
    assert "proven  account" in done.err
    assert "Unlock it." in done.err


def test_a_tie_is_mentioned(run, tmp_path):  # noqa: F811
    (path := tmp_path / "tied.yaml").write_text(TIED)
    done = run([path, "--json", "--given=colour=red", "--given=spots=no"])
    assert done.json["rivals"] == {"bus": pytest.approx(0.5)}
    assert "Just as likely: bus (50%)" in done.err


def test_how_lists_a_class_that_an_only_if_rules_out():
    kb = compile_yaml(
        "questions: {a: A?, b: B?, g: {only_if: a or b}}\n"
        "classes: {neither: {when: not a and not b}, with: {when: g}, without: {when: g is no}}"
    )
    (gone,) = consult.Consultation(kb, given={"g": True}).how().data["eliminations"]
    assert gone["classes"] == ["neither", "without"]


def test_nothing_that_is_returned_is_shared():
    consultation = consult.Consultation(compile_yaml(FAULTS), given={"slow": True})
    before = json.dumps(consultation.how().data)
    returned = [consultation.verdict.classes, consultation.proven, consultation.candidates]
    for part in [*returned, *consultation.how().data.values()]:
        if isinstance(part, list | dict):
            part.clear()
    assert consultation.verdict.classes == ["line"]
    assert json.dumps(consultation.how().data) == before


def wide(size):
    draw = random.Random(0)
    names = [f"q{n}" for n in range(size)]
    classes = {
        f"c{n}": {"when": {q: draw.choice(["yes", "no"]) for q in names}} for n in range(size)
    }
    return compile_yaml(json.dumps({"questions": dict.fromkeys(names, "?"), "classes": classes}))


@pytest.mark.parametrize("option", ["confidence", "error_rate"])
def test_memory_stops_growing_with_the_options_tried(option):
    kb, used = wide(100), []
    tracemalloc.start()
    try:
        for number in range(60):
            assert consult.Consultation(kb, "entropy", **{option: 0.4 + number / 1000}).question
            used.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert used[-1] < 1.5 * used[15]


def test_a_deep_search_leaves_the_hosts_settings_alone(monkeypatch):
    def refuse(*_):
        raise AssertionError

    monkeypatch.setattr(gc, "disable", refuse)
    monkeypatch.setattr(sys, "setrecursionlimit", refuse)
    whole = consult.plan(wide(14), "optimal").expected_cost
    monkeypatch.setattr("consult.planning.search.branch_and_bound._DEEPEST", 1)
    assert consult.plan(wide(14), "optimal").expected_cost == pytest.approx(whole)
    assert consult.plan(consult.load("paper"), "optimal", verify=True).optimal


def test_threads_may_share_a_knowledge_base(monkeypatch):
    monkeypatch.setattr("consult.planning.tuning.PLANNER_BYTES", 3_000)

    def consulted(kb, seed):
        draw = random.Random(seed)
        consultation = consult.Consultation(kb, "hybrid", confidence=0.8 + seed % 20 / 100)
        while question := consultation.question:
            consultation.answer(question, draw.random() < 0.5)
        return consultation.asked, consultation.verdict, str(consultation.how())

    alone, shared, interval = wide(12), wide(12), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as pool:
            together = list(pool.map(lambda seed: consulted(shared, seed), range(40)))
    finally:
        sys.setswitchinterval(interval)
    assert together == [consulted(alone, seed) for seed in range(40)]


def test_no_front_end_touches_the_engine():
    root = Path(consult.__file__).parent
    engine = re.compile(r"(?<!app)\.(state|planner|model|space|matrix|cubes|masks?)\b")
    files = [*root.glob("terminal/*.py"), *root.glob("web/*.py")]
    assert len(files) > 5
    assert [path.name for path in files if engine.search(path.read_text("utf-8"))] == []
