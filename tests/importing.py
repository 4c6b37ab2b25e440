"""What the tests of the readers of keys and of DMN share."""

import copy
import json
import random
import re
from pathlib import Path

import consult
from consult.checks.report import check
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.source import Source

SAMPLES = Path(__file__).parent / "samples"


def compiled(imported):
    return compile_document(imported.document, Source("imported"), imported.notes)


def verdict_on(kb, case):
    """The verdict when each question is answered from the case, or else with "don't know"."""
    consultation = consult.Consultation(kb, strategy="entropy")
    while (question := consultation.question) is not None:
        consultation.answer(question.id, case.get(question.id, consult.UNKNOWN))
    return consultation.verdict, consultation.asked


def edited(source, target, old, new):
    """Write a copy of a file with one change."""
    text = source.read_text(encoding="utf-8")
    assert old in text
    target.write_text(text.replace(old, new, 1), encoding="utf-8")
    return target


def mutants(text, extras, count):
    """Seeded copies of the text, each with a few of its tokens dropped, swapped or added."""
    rng = random.Random(0)
    original = re.findall(r"\w+|\s+|.", text)
    for _ in range(count):
        tokens = list(original)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(tokens))
            new = rng.choice([[], [rng.choice(original)], [rng.choice(extras)]])
            tokens[at : at + rng.choice([0, 1, 1, 3])] = new
        yield "".join(tokens)


def is_read(reader, path):
    """Whether the file is read. A refusal must name a file, and what is read must compile."""
    try:
        imported = reader(path)
    except consult.ConsultError as error:
        assert error.file
        return False
    compiled(imported)
    return True


def fits(kb, **case):
    """The classes that these answers leave."""
    consultation = consult.Consultation(kb, strategy="entropy", given=case)
    while consultation.question is not None:
        consultation.answer(consultation.question.id, consult.UNKNOWN)
    return set(consultation.verdict.classes)


def warnings_on(kb):
    """What `consult check` warns of, in one text."""
    findings = check(kb).findings
    return " ".join(each.problem.message for each in findings if each.severity == "warning")


def json_mutants(data, extras, count):
    """Seeded copies of the data, each with a value or two removed, or replaced by another."""
    rng = random.Random(0)

    def places(value):
        keys = list(value) if isinstance(value, dict) else range(len(value))
        for key in keys:
            yield value, key
            if isinstance(value[key], dict | list):
                yield from places(value[key])

    values = [holder[key] for holder, key in places(data)]
    odd = [None, "", -1, 0, 0.5, 1e308, [], {}, True, "\ud800", "\0", *extras]
    for _ in range(count):
        mutant = copy.deepcopy(data)
        for _ in range(rng.randint(1, 2)):
            holder, key = rng.choice(list(places(mutant)))
            alike = [each for each in values if type(each) is type(holder[key])]
            if rng.random() < 0.2:
                del holder[key]
            else:
                holder[key] = copy.deepcopy(rng.choice(rng.choice([alike, odd])))
        yield json.dumps(mutant)
