"""What a program may give as an answer, and what it is told when it gives something else."""

import gc
import weakref
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import consult
from consult.consultation.recordings.reader import read_recordings
from consult.consultation.typed_replies import read_reply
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


TEXTS = """\
questions:
  land: {answers: [Nigeria, Chad, "yes", "7", elsewhere], other_answer: elsewhere}
  bird: {answers: [skipper, wren]}
  step: {answers: [skip, "don't know"]}
  wet: Is it wet?
  size: {number: {}}
classes:
  a: {when: land is Nigeria and bird is wren and step is skip and wet and size < 3}
"""


@pytest.fixture
def questions(tmp_path):
    (tmp_path / "texts.yaml").write_text(TEXTS)
    return consult.load(tmp_path / "texts.yaml").questions


@pytest.mark.parametrize("read", [read_answer, read_reply])
def test_ways_of_not_knowing(questions, read):
    for text in ("skip", "IDK", "don\u2019t know", "I do not know.", "not sure", "??"):
        for name in ("land", "bird", "wet", "size"):
            assert read(questions[name], text).values == ()
    assert read(questions["step"], "Skip").values == ("skip",)
    assert read(questions["step"], "don\u2019t know").values == ("don't know",)


@pytest.mark.parametrize("read", [read_answer, read_reply])
def test_any_text_is_an_answer_beside_an_other_answer(questions, read):
    for text in ("Niger", "07", "7.0", "1", "y", "true", "Chad/Nigeria", "Chad, Lake"):
        assert read(questions["land"], text).values == ("elsewhere",)
    assert read(questions["land"], "nigeria ").values == ("Nigeria",)
    assert read(questions["land"], "Chad or Niger").values == ("Chad", "elsewhere")


@pytest.mark.parametrize("value", [float("nan"), np.float32("nan"), {}, " ", ["Chad", None]])
def test_what_is_no_text_is_not_the_other_answer(questions, value):
    with pytest.raises(consult.ConsultError):
        read_answer(questions["land"], value)


@pytest.mark.parametrize(
    ("question", "words"),
    [("answers: [a, others]", 'Did you mean "others"'), ("number: {}", "a list"), ("", "a list")],
)
def test_an_other_answer_is_one_of_a_choice(tmp_path, question, words):
    text = f"questions: {{q: {{other_answer: other, {question}}}}}\nclasses: {{a: {{when: {{}}}}}}"
    (tmp_path / "kb.yaml").write_text(text)
    with pytest.raises(consult.ConsultError, match=words):
        consult.load(tmp_path / "kb.yaml")


@pytest.mark.parametrize("value", ["1;" * 10**6, ["1"] * 10**6, ["1" * 900] * 9], ids=range(3))
def test_a_reply_of_absurd_size_is_refused_in_few_words(questions, value):
    for question in questions.values():
        with pytest.raises(consult.ConsultError, match="too long") as caught:
            read_answer(question, value)
        assert len(str(caught.value)) < 200


def test_reading_replies_keeps_no_question_alive(tmp_path):
    (tmp_path / "texts.yaml").write_text(TEXTS)
    question = consult.load(tmp_path / "texts.yaml").questions["bird"]
    assert read_reply(question, "2, SKI").values == ("skipper", "wren")
    reference = weakref.ref(question)
    del question
    gc.collect()
    assert reference() is None
