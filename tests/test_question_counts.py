"""How much a person is asked, on generated keys and fault lists, through the public API alone.

Each limit lies a little above what the default strategy needs, and below what it needs without the
part that the test names. A better planner passes: lower the limit when you write one.
"""

import json
import random
from statistics import fmean

import pytest

import consult

ANSWERS = "abcd"


@pytest.fixture
def load(tmp_path):
    def loaded(document):
        path = tmp_path / "generated.yaml"
        path.write_text(json.dumps(document))
        return consult.load(path)

    return loaded


def key(cells):
    questions = {question: {"answers": list(ANSWERS)} for question in cells[0]}
    return {"questions": questions, "classes": {f"c{n}": {"when": c} for n, c in enumerate(cells)}}


def cell(draw, widths):
    return draw.sample(ANSWERS, draw.choice(widths))


def overlapping_key(seed, classes=24, questions=20):
    """Most cells allow several answers, so an answer may favour a class and rule none out."""
    draw = random.Random(seed)
    widths = {f"q{n}": draw.choice([[1, 1, 4], [1, 2, 3], [2, 3], [2]]) for n in range(questions)}
    return key([{q: cell(draw, each) for q, each in widths.items()} for _ in range(classes)])


def key_of_twins(seed, pairs, questions=24):
    """Only one question tells twins apart. It narrows less than most, but must be asked anyway."""
    draw, cells = random.Random(seed), []
    for _ in range(pairs):
        shared = {f"q{n}": cell(draw, [1] * 9 + [2]) for n in range(questions)}
        cells += [shared | {"last": [answer]} for answer in draw.choice(["ab", "ab", "ac", "bc"])]
    return key(cells)


def lopsided_key(seed, classes=40, questions=30):
    """One answer to a cell. Some questions split the classes evenly, and most do not."""
    draw = random.Random(seed)
    odds = {f"q{n}": [draw.choice([1, 8, 20, 40]), 1, 1, 1] for n in range(questions)}
    return key([{q: draw.choices(ANSWERS, w) for q, w in odds.items()} for _ in range(classes)])


def fault_list(seed, faults=12, symptoms=20):
    """Each fault is proven by two or three symptoms, which it shares with others."""
    draw = random.Random(seed)
    names = [f"s{n}" for n in range(symptoms)]
    questions = {name: {"frequencies": {"yes": 1, "no": draw.choice([2, 9])}} for name in names}
    classes = {
        f"f{n}": {
            "prior": draw.choice([1, 3, 10]),
            "when": dict.fromkeys(draw.sample(names, draw.choice([2, 3])), "yes"),
        }
        for n in range(faults)
    }
    classes["none"] = {"otherwise": True}
    return {"match": "any", "questions": questions, "classes": classes}


def exact_mean(kb):
    plan = consult.plan(kb)
    assert plan.standard_error is None
    return plan.expected_questions


def consulted(kb, replies, **options):
    consultation = consult.Consultation(kb, **options)
    while question := consultation.question:
        consultation.answer(question.id, replies[question.id])
    return consultation


def test_looking_ahead_on_overlapping_cells(load):
    # 3.70; 3.85 if only one first question is followed up; 4.03 by entropy.
    assert exact_mean(load(overlapping_key(0))) < 3.79


def test_allowing_for_the_nearest_rivals(load):
    # 3.47; 3.61 without the allowance; 3.75 by entropy.
    assert fmean(exact_mean(load(key_of_twins(0, pairs))) for pairs in (16, 40, 60)) < 3.55


def test_rollouts_on_a_short_fault_list(load):
    # 2.95; 3.07 by the hybrid alone.
    assert exact_mean(load(fault_list(0, faults=10, symptoms=18))) < 3.02


def test_a_fault_list_too_long_to_try_out(load):
    # 19.4; 30.1 by asking in the order of the file.
    document = fault_list(0, faults=60, symptoms=150)
    kb, nothing = load(document), dict.fromkeys(document["questions"], "no")
    common = [entry for entry in document["classes"].values() if entry.get("prior") == 10]
    assert fmean(len(consulted(kb, nothing | each["when"]).asked) for each in common[:8]) < 25


def test_confirming_when_answers_may_be_wrong(load):
    # 4.5; 11.8 by asking in the order of the file.
    document, draw = lopsided_key(0), random.Random(0)
    kb, counts, right = load(document), [], []
    for name, entry in list(document["classes"].items())[:25]:
        replies = {
            question: draw.choice(ANSWERS.replace(true, "")) if draw.random() < 0.05 else true
            for question, (true,) in entry["when"].items()
        }
        consultation = consulted(kb, replies, error_rate=0.05)
        counts.append(len(consultation.asked))
        right.append(name in consultation.verdict.classes)
    assert fmean(counts) < 5.5
    assert fmean(right) > 0.85
