"""Each format keeps its meaning for ever."""

from collections import Counter
from itertools import product
from pathlib import Path

import pytest
from pydantic import BaseModel

import consult
from consult.checks.report import check
from consult.knowledge import schema

FROZEN = Path(__file__).parent / "frozen"
KB = consult.load(FROZEN / "knowledge-base-1.yaml")
KETTLE = consult.load(FROZEN / "knowledge-base-2.yaml")


def verdict_of(hums, mode, lamp, volts, blades):
    """The file's rules, written out again in Python. None is n/a."""
    alarm = lamp == "red"
    if mode == "off" and not hums:
        return "switched_off"
    if volts is not None and ((volts < 1 and not alarm) or volts == 5):
        return "no_supply"
    if (blades in (0, 1, 2) and mode != "off") or alarm + hums + (mode != "1:30") >= 2:
        return "broken"
    if volts is not None and not 11.8 <= volts < 15 and blades in (4, None):
        return "wrong_supply"
    if alarm and ((volts or 0) > 12 or blades in (0, 1, 2, 3)):
        return "wrong_supply"
    return "sound"


def test_every_case_has_the_verdict_that_it_always_had():
    seen = set()
    for hums, mode, lamp in product((True, False), ("off", "010", "1:30"), ("red", "green")):
        all_volts = [None] if hums else [0, 0.9, 1, 5, 11.7, 11.8, 12, 12.1, 14.9, 15, 20]
        for volts, blades in product(all_volts, range(5) if hums or mode == "010" else [None]):
            case = {"hums": hums, "mode": mode, "lamp colour": lamp, "volts": volts}
            consultation = consult.Consultation(KB, "entropy")
            while question := consultation.question:
                consultation.answer(question.id, (case | {"blades": blades})[question.id])
            expected = verdict_of(hums, mode, lamp, volts, blades)
            assert consultation.verdict.classes == [expected], (case, blades)
            seen.add(expected)
    assert seen == set(KB.classes)
    assert not check(KB).totals["error"]


def test_its_figures_and_texts():
    questions, classes = KB.questions, KB.classes
    assert [each.cost for each in questions.values()] == [1, 0.5, 1, 2, 1]
    assert questions["mode"].frequencies == pytest.approx((1 / 8, 2 / 8, 5 / 8))
    assert questions["lamp colour"].labels["red"] == "Red or orange"
    assert (questions["volts"].unit, questions["volts"].setup) == ("V", "cover")
    assert [each.prior for each in classes.values()] == [3, 1, 1, 0, 5]
    assert [rule.weight for rule in classes["broken"].rules] == [3, 1]
    assert (len(classes["wrong_supply"].rules), classes["no_supply"].error_cost) == (3, 50)
    consultation = consult.Consultation(KB)
    for answer in (("hums", False), ("mode", "010"), ("volts", 12), ("blades", 4)):
        consultation.answer(*answer)
    assert consultation.cost == 1 + 0.5 + (4 + 2) + 1


def keys_used(value):
    if isinstance(value, BaseModel):
        yield from ((type(value), key) for key in value.model_fields_set)
        value = vars(value)
    for part in value.values() if isinstance(value, dict) else value:
        if isinstance(part, BaseModel | dict | list):
            yield from keys_used(part)


def every_key():
    models = schema.Document.__base__.__subclasses__()
    return {(model, key) for model in models for key in model.model_fields}


def keys_of_format_1():
    return set(keys_used(KB.document))


def test_the_samples_use_every_key():
    assert keys_of_format_1() | set(keys_used(KETTLE.document)) == every_key()
    assert (KB.document.version, KETTLE.document.version) == (1, 2)


EVEN = {"nothing": 1 / 3, "chalk": 1 / 3, "rust": 1 / 3}
KETTLE_ROWS = [
    # Class, prior, and the chances of: a lamp, each crust, five years or more, and descaling.
    ("scale", 6, 0.9, {"nothing": 0.15, "chalk": 0.8, "rust": 0.05}, 0.25, 0.9),
    ("element", 2, 0.6, EVEN, 0.7, 0.1),
    ("element", 1, 0, {"nothing": 0.35, "chalk": 0.35, "rust": 0.3}, 0.25, 0.1),
    ("fuse", 1, 0.02, EVEN, 0.25, 0),
]


def heard(chance, answers=2):
    """One answer in ten is wrong."""
    return 0.9 * chance + 0.1 * (1 - chance) / (answers - 1)


@pytest.mark.parametrize(("lamp", "crust", "age"), list(product((True, False), EVEN, (4, 5))))
def test_format_2_keeps_its_probabilities(lamp, crust, age):
    weights = Counter()
    for name, prior, lit, crusts, old, descaled in KETTLE_ROWS:
        answers = heard(lit if lamp else 1 - lit) * heard(old if age >= 5 else 1 - old)
        weights[name] += prior * answers * heard(crusts[crust], 3) * (1 - descaled)
    consultation = consult.Consultation(KETTLE)
    case = {"smoke": False, "lamp": lamp, "crust": crust, "age": age, "descale": False}
    for answer in case.items():
        consultation.answer(*answer)
    expected = {name: weight / weights.total() for name, weight in weights.items()}
    assert consultation.candidates == pytest.approx(expected)
    assert consultation.cost == 1 + 1 + (2 + 1) + 1 + 5
    consultation.answer("replace", True)
    assert (consultation.verdict.status, consultation.verdict.repair) == ("fixed", "replace")


def test_a_linked_table_keeps_its_reading():
    kb = consult.load(FROZEN / "linked-2.yaml")
    assert {name: each.kind for name, each in kb.questions.items()} == {
        "hardness": "number",
        "colour": "choice",
        "fizzes": "yes/no",
        "streak": "choice",
    }
    assert (kb.questions["hardness"].cost, kb.classes["Oxide Hematite"].prior) == (3, 5)
    for answers, left in [
        ({"hardness": 3.5}, {"Carbonate Dolomite", "Carbonate Malachite"}),
        ({"colour": "red"}, {"Oxide Hematite"}),
        ({"fizzes": False}, {"Oxide Hematite", "Carbonate Dolomite"}),
        ({"streak": "green"}, {"Carbonate Malachite"}),
        ({"streak": "brown"}, {"Oxide Hematite"}),
    ]:
        consultation = consult.Consultation(kb)
        for answer in answers.items():
            consultation.answer(*answer)
        assert set(consultation.candidates) == left, answers
