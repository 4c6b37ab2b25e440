"""`classify --all-answers`: the verdicts of a consultation, for a table of any length."""

import csv
import io
import json
import os
import random
import sys
import threading
import tracemalloc
from collections import Counter

import pytest

import consult
from consult.cli import main
from consult.consultation.classifying import classifier
from consult.importers import case_columns, case_sample, case_stream
from consult.importers.reading import Reading
from consult.knowledge.replies import read_answer
from consult.terminal import progress
from tests.chance_oracle import ChanceWorld
from tests.oracle import World
from tests.tables import save
from tests.test_repairs import RepairWorld

WORLDS = {
    "rules": World,
    "signs": lambda seed: ChanceWorld(seed, size=5),
    "repairs": lambda seed: RepairWorld(seed, last_resort=seed % 2),
}
OPTIONS = [
    *[{}] * 3,
    *[{"error_rate": 0.1}] * 2,
    {"verify": True},
    {"confidence": 0.8},
    {"error_cost": 9},
    {"error_rate": 0.2, "verify": True, "error_cost": 30},
]
KEY = """
questions:
  colour: {answers: [red, green, bléu]}
  hairy: Is it hairy?
  length: {number: {min: 0, max: 5000, unit: mm}}
  legs: {number: {min: 0, whole: true}, only_if: hairy}
classes:
  ant: {when: colour is red and length < 12.5}
  bee: {when: hairy and legs == 6 and length >= 12.5}
  slug: {when: not hairy and colour is not red}
"""


def random_row(kb, rng):
    """No answer heeds the others, so a row may fit nothing, or answer what does not apply."""
    row = {}
    for name, question in kb.steps.items():
        answers = list("0123") if question.kind == "number" else question.answers
        if question.kind == "repair":
            row[name] = rng.choice(["yes", "no", "no", "no", "", "", "", "?"])
        else:
            row[name] = "|".join(rng.sample(answers, rng.choice([0, 1, 1, 1, 1, 2])))
    return row


def consulted(kb, row, options):
    given = {name: cell for name, cell in row.items() if cell}
    consultation = consult.Consultation(kb, "entropy", given=given, **options)
    if kb.repairs and not consultation.position.state.ending:
        # Declined one by one, they would end with whichever class is first to have none left.
        return consult.Consultation(kb, given=dict.fromkeys(kb.steps) | given, **options)
    while question := consultation.question:
        consultation.answer(question, consult.UNKNOWN)
    return consultation


def written(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def classified(capsys, *arguments):
    status = main(["classify", *map(str, arguments), "--all-answers", "--json"])
    out, err = capsys.readouterr()
    return status, [json.loads(line) for line in out.splitlines()], err


@pytest.fixture
def streaming(monkeypatch):
    """Any file is long, and is read in short blocks after a small sample."""
    monkeypatch.setattr(case_stream, "_LONG_BYTES", 0)
    monkeypatch.setattr(case_stream, "_BLOCK_CELLS", 200)
    monkeypatch.setattr(case_sample, "_FEW_TEXTS", 8)
    monkeypatch.setattr(case_columns, "_MOST_TEXTS", 5)


@pytest.mark.parametrize("kind", WORLDS)
def test_each_row_ends_as_a_consultation_does(kind):
    statuses = Counter()
    for seed in range(100):
        kb, rng = WORLDS[kind](seed).kb, random.Random(seed)
        options = rng.choice(OPTIONS)
        conclude = classifier(consult.Consultation(kb, **options).planner, at_once=True)
        for row in (random_row(kb, rng) for _ in range(10)):
            ours = conclude({q: read_answer(kb.steps[q], cell) for q, cell in row.items() if cell})
            theirs, where = consulted(kb, row, options), (seed, options, row)
            probability = pytest.approx(theirs.verdict.probability)
            assert vars(ours.verdict) == vars(theirs.verdict) | {"probability": probability}, where
            assert ours.candidates == pytest.approx(theirs.candidates), where
            assert ours.state.posteriors == pytest.approx(theirs.position.state.posteriors), where
            assert ours.proven == theirs.proven, where
            statuses[ours.verdict.status] += 1
    assert {"concluded", "no_match", "undecided", "guessed"} <= statuses.keys()
    assert ("fixed" in statuses) == (kind == "repairs")


@pytest.mark.parametrize("kind", WORLDS)
def test_the_command_gives_those_verdicts(kind, streaming, tmp_path, capsys):
    for seed in range(6):
        world, rng = WORLDS[kind](seed), random.Random(seed)
        kb = world.kb
        rows = [random_row(kb, rng) for _ in range(25)]
        text = written([["id", *kb.steps], *([n, *row.values()] for n, row in enumerate(rows))])
        files = save(tmp_path, world.text, "kb.yaml"), save(tmp_path, text)
        _, results, _ = classified(capsys, *files)
        verdicts = [consulted(kb, row, {}).verdict for row in rows]
        assert [(r["status"], r["classes"], r.get("repair"), r["asked"]) for r in results] == [
            (each.status, each.classes, each.repair, []) for each in verdicts
        ]


def specimens(count, length="{:.2f}".format):
    rng = random.Random(count)
    rows = [["colour", "hairy", "length", "legs", "name"]]
    for _ in range(count):
        colour = rng.choice(["red", " Green", "red|green", "?", ""])
        legs = rng.choice(["6", "8", "n/a", "4-6", "6.0"])
        size = length(rng.choice([12.5, rng.uniform(0, 30), rng.uniform(0, 4000)]))
        rows.append([colour, rng.choice(["x", ""]), size, legs, rng.choice(["ant", "Bee", ""])])
    return rows


def changed(rows, at, *new):
    return [*rows[:at], *new, *rows[at:]]


ROWS = specimens(700)
COMMAS = specimens(700, lambda number: f"{number:.3f}".replace(".", ","))
SAVED = {
    "plain": written(ROWS),
    "a tick late, so that x is no": written(changed(ROWS, 400, ["red", "✓", "3", "", ""])),
    "decimal commas, shown late": written(changed(COMMAS, 400, ["red", "", "3,5"]), ";"),
    "points between thousands": written(
        changed(specimens(700, lambda n: f"{n:,.0f}".replace(",", ".")), 400, ["", "", "3,5"]), ";"
    ),
    "another unit": written([["colour", "hairy", "length (µm)", "legs", "name"], *ROWS[1:]]),
    "units in cells": written(specimens(700, lambda number: f"{number / 10:.2f} cm")),
    "a title and a total": written([["My finds"], [], *ROWS, [], ["Total", "", "9", "9"]]),
    "the header again": written(changed(changed(ROWS, 400, ROWS[0], ["\t"]), 300, ROWS[0])),
    "a cell of two lines": written(changed(ROWS, 400, ["red", "x", "3", "6", "an\nant"])),
    "a declared separator": "sep=;\n" + written(ROWS, ";"),
    "utf-16": written(ROWS, "\t").encode("utf-16"),
    "a mark": written(ROWS).encode("utf-8-sig"),
    "a mark and a declaration": ("sep=;\n" + written(ROWS, ";")).encode("utf-8-sig"),
    "a mark and quotes": written(ROWS).replace("colour", '"colour"').encode("utf-8-sig"),
    "a code page": written(changed(ROWS, 400, ["bléu", "x", "3"])).encode("cp1252"),
    "carriage returns": written(ROWS).replace("\r\n", "\r"),
}


class Notes(list):
    tell = list.append

    def reading(self, rows):
        pass


def opened(path, kb):
    with case_stream.open_cases(path, kb, "name", Reading(), notes := Notes()) as (cases, _):
        return [
            (line, {q: (a.values, a.mask) for q, a in answers.items() if a.mask}, expected)
            for line, answers, expected in cases
        ], notes


@pytest.mark.parametrize("name", SAVED)
def test_a_long_file_means_what_it_would_if_it_were_held(name, request, tmp_path):
    kb, path = consult.load(save(tmp_path, KEY, "kb.yaml")), tmp_path / "cases.csv"
    path.write_bytes(data if isinstance(data := SAVED[name], bytes) else data.encode())
    whole = opened(path, kb)
    request.getfixturevalue("streaming")
    assert opened(path, kb) == whole
    assert len(whole[0]) >= 700


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["rad", "x", "3"], 'Did you mean "red"?'),
        (["red", "x", "9999.99"], "up to 5000"),
        (["red", "x", "3", "6.5"], "a whole number"),
        (["red", "x", "3", "6", "ant", "more"], "this row has 6 cells"),
    ],
)
def test_a_fault_far_down_is_placed(row, message, streaming, tmp_path, capsys):
    cases = save(tmp_path, written(changed(ROWS, 400, row)))
    status, _, err = classified(capsys, save(tmp_path, KEY, "kb.yaml"), cases)
    assert status == 2
    assert f"{cases}:401" in err and message in err


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
@pytest.mark.parametrize("count", [3, 700])
def test_cases_may_come_down_a_pipe(count, tmp_path, monkeypatch):
    monkeypatch.setattr(case_stream, "_LONG_BYTES", 1000)
    kb, text = consult.load(save(tmp_path, KEY, "kb.yaml")), written(specimens(count))
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=[text.encode()], daemon=True).start()
    assert opened(pipe, kb) == opened(save(tmp_path, text), kb)


def test_memory_does_not_grow_with_the_rows(streaming, tmp_path, monkeypatch):
    kb, peaks = save(tmp_path, KEY, "kb.yaml"), []
    with (tmp_path / "out.txt").open("w") as out:
        monkeypatch.setattr(sys, "stdout", out)
        for count in (10, 600, 1_800):
            cases = save(tmp_path, written(specimens(count)))
            tracemalloc.start()
            assert main(["classify", str(kb), str(cases), "--all-answers"]) == 0
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(terminal, streaming, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_PAUSE_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    files = save(tmp_path, KEY, "kb.yaml"), save(tmp_path, written(ROWS))
    _, results, err = classified(capsys, *files)
    assert len(results) == 700
    assert ("Reading: 701 rows" in err, "350 of 700 cases" in err) == (terminal, terminal)
