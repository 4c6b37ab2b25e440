"""Format 1 keeps its meaning for ever."""

from itertools import product
from pathlib import Path

import pytest
from pydantic import BaseModel

import consult
from consult.checks.report import check
from consult.knowledge import schema

KB = consult.load(Path(__file__).parent / "frozen" / "knowledge-base-1.yaml")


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
    new_models = {schema.GroupEntry, schema.ImageEntry, schema.AnswerEntry, schema.RepairEntry}
    return {
        (model, key)
        for model in set(schema.Document.__base__.__subclasses__()) - new_models
        for key in model.model_fields
        if key not in schema.NEW_IN_FORMAT_2.get(model, ())
    }


def test_it_uses_every_key():
    assert set(keys_used(KB.document)) == every_key()
