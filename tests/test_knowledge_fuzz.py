"""Whatever the text, loading and checking end in a result or a ConsultError."""

import json
import os
import random
from pathlib import Path

import yaml

from consult.checks.report import check
from consult.errors import ConsultError
from consult.importers.yaml import compile_yaml
from consult.terminal.output import describe_problem

SAMPLE = (Path(__file__).parent / "frozen" / "knowledge-base-1.yaml").read_text(encoding="utf-8")
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "500"))

ATOMS = ["a", "b", "t", "c is x", "c in [x, y]", "n < 3", "n in 1..2", "b is n/a", "n != 1e308"]
WORDS = [
    *ATOMS,
    *["not", "and", "or", "unless", "is", "in", "at", "least", "of", "c", "n", "x", "n/a"],
    *["2", "0", "-1", "1e999", ">=", "==", *"é()[],<!'\""],
    *["\\", "\n", "\0", "at least 2 of (", "٣", "²"],
]
SIGNS = [
    *":,[]{}#&*!|>'\"%@`?-\t\n \\\0\xa0\u2028\ufeff\ud800\x85\r",
    *[": ", "- ", "? ", "\n---\n", "\n...\n", "<<: ", "&a ", "*a", "\n  ", "\n%YAML 9.9\n", "!!"],
]
VALUES = [None, "", "x", "n/a", "-1", "0", "1e400", "yes", [], {}, [[]], [None], {"a": None}]


def loads(text):
    try:
        kb = compile_yaml(text, "kb.yaml")
    except ConsultError as error:
        for problem in error.problems:
            assert 1 <= problem.line <= text.count("\n") + 1, text
            assert problem.message in describe_problem(problem)
        return False
    check(kb)
    return True


def expression(rng, depth=3):
    if not depth or rng.random() < 0.3:
        return rng.choice(ATOMS)
    a, b = expression(rng, depth - 1), expression(rng, depth - 1)
    shapes = ["{} and {}", "( {} or {} )", "{} unless {}", "at least 1 of ( not {} , {} )"]
    return rng.choice(shapes).format(a, b)


def test_conditions():
    rng = random.Random(1)
    outcomes = set()
    for _ in range(ROUNDS):
        words = expression(rng).split()
        for _ in range(rng.randrange(3)):
            at = rng.randrange(len(words))
            words[at : at + rng.randrange(2)] = [rng.choice(WORDS)]
        document = {
            "questions": {
                "a": "A?",
                "b": {"only_if": "a"},
                "c": {"answers": ["x", "y"]},
                "n": {"number": {"whole": rng.random() < 0.5}},
            },
            "terms": {"t": "a or b"},
            "classes": {"k": {"when": rng.choice([" ", " ", ""]).join(words)}},
        }
        outcomes.add(loads(json.dumps(document)))
    assert outcomes == {True, False}


def test_damaged_text():
    rng = random.Random(2)
    outcomes = set()
    for _ in range(ROUNDS):
        text = SAMPLE
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(text) + 1)
            end = at + rng.choice([0, 0, 0, 1, 1, 5, 40, 5000])
            text = text[:at] + rng.choice([*SIGNS, "", "", ""]) + text[end:]
        outcomes.add(loads(text))
    assert outcomes == {True, False}


def slots(value):
    for key in range(len(value)) if isinstance(value, list) else list(value):
        yield value, key
        if isinstance(value[key], list | dict):
            yield from slots(value[key])


def test_values_in_the_wrong_places():
    rng = random.Random(3)
    sample = compile_yaml(SAMPLE).document.model_dump_json(exclude_unset=True)
    outcomes = set()
    for _ in range(ROUNDS):
        document = json.loads(sample)
        places = list(slots(document))
        for container, key in rng.sample(places, rng.randint(1, 3)):
            other, other_key = rng.choice(places)
            container[key] = rng.choice([rng.choice(VALUES), other[other_key]])
        # A value in two places is written with an alias, even one that is inside itself.
        outcomes.add(loads(yaml.dump(document, Dumper=getattr(yaml, "CDumper", yaml.Dumper))))
    assert outcomes == {True, False}
