"""What a program may give as an answer, and what it is told when it gives something else."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import consult
from consult.consultation.recordings.reader import read_recordings
from consult.knowledge.replies import read_answer
from tests.recordings import record

NUMBERS = """\
questions:
  volts: {ask: V, number: {min: 0, max: 16, unit: V}}
  degrees: {ask: D, number: {}}
  legs: {ask: L, number: {whole: true}}
  unused: {ask: U, number: {unit: r}}
classes:
  low: {when: volts < 12.4 and degrees > -1e-7 and legs <= 2}
  high: {when: volts >= 12.4 and degrees < -5.5 and legs == 6}
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "numbers.yaml").write_text(NUMBERS)
    return tmp_path / "numbers.yaml"


def test_a_number_question_takes_its_own_answers_and_a_recording_gives_them_back(path, tmp_path):
    for question in consult.load(path).questions.values():
        for name, mask in question.masks.items():
            assert read_answer(question, name).mask == mask
            file = record(path, tmp_path / "all.jsonl", {question.id: name})
            (event,) = read_recordings(file)[-1].events
            assert read_answer(question, event.values).mask == mask


@pytest.mark.parametrize(
    "value", [12.4, np.float32(12.4), np.float64(12.4), Decimal("12.4"), Fraction(62, 5)]
)
def test_a_number_on_a_threshold_stays_there(value, path):
    assert consult.Consultation(consult.load(path), given={"volts": value}).verdict.classes == [
        "high"
    ]


@pytest.mark.parametrize(
    "value",
    [float("nan"), float("inf"), 10**5000, Fraction(10**400), "3 and 5", "> 3 and x", {}, True],
    ids=range(8),
)
def test_what_is_no_number_is_refused(value, path):
    consultation = consult.Consultation(consult.load(path))
    with pytest.raises(consult.ConsultError):
        consultation.answer("volts", value)
    assert consultation.asked == []


def test_a_question_stands_for_its_id():
    consultation = consult.Consultation(consult.load("paper"), confidence=np.float32(0.9))
    question = consultation.question
    consultation.answer(question, np.True_)
    assert consultation.asked == [question.id]
    consultation.forget(question)
    assert consultation.asked == []


@pytest.mark.parametrize(
    "wrong",
    [
        {"kb": "paper"},
        {"strategy": ["auto"]},
        {"given": [("x1", True)]},
        {"given": {1: True}},
        {"verify": "no"},
        {"confidence": "0.9"},
        {"error_rate": float("nan")},
    ],
)
def test_a_wrong_argument_is_a_consult_error(wrong):
    with pytest.raises(consult.ConsultError):
        consult.Consultation(**{"kb": consult.load("paper")} | wrong)
