"""Recordings made as the dialogue makes them, for the tests of what reads them."""

import consult
from consult.consultation.recordings.origins import origin_of
from consult.consultation.recordings.writer import Recorder

FRUIT = """\
title: Fruit
questions:
  round: Is it round?
  colour: {ask: "What colour is it?", answers: [red, green, yellow], cost: 2}
  stone: {ask: "Has it a stone?", cost: 5}
classes:
  banana: {when: {round: no, colour: yellow, stone: no}}
  cherry: {when: {round: yes, colour: red, stone: yes}}
  lime: {when: {round: yes, colour: green, stone: no}}
  pear: {when: {round: no, colour: green, stone: no}}
"""


def begin(name, **options):
    return consult.Consultation(consult.load(name), "hybrid", **options)


def recorder(consultation, name, file=None, resumed=None, told=None):
    tell = [].append if told is None else told.append
    return Recorder(consultation, origin_of(str(name), {}), tell, file, resumed)


def record(name, file, answers, **options):
    """Give these answers in this order, whatever is asked."""
    consultation = begin(name, **options)
    with recorder(consultation, name, file) as writing:
        for question, value in answers.items():
            consultation.answer(question, value)
    return writing.file


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
