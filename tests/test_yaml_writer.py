"""What `consult import` writes reads back as the same knowledge base."""

from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from consult import load
from consult.cli import main
from consult.exporters.yaml_writer import to_yaml
from consult.files import decode
from consult.importers.loading import bundled
from consult.importers.yaml import compile_yaml
from consult.knowledge.schema import Document
from tests.tables import BIRDS, rows_of, save

AWKWARD = [
    "no",
    "010",
    "1:30",
    "<<",
    "~",
    "null",
    "- a",
    "a: b",
    "a #b",
    "? a",
    "*a",
    " a",
    "",
    "1.",
]
texts = (
    st.sampled_from(AWKWARD) | st.text(max_size=8) | st.text("a1 :#,?-[{'\"\\\n\x85", max_size=5)
)


def reread(document):
    return compile_yaml(decode(to_yaml(document).encode(), Path("kb.yaml")).text)


def essence(kb):
    questions = [
        (q.id, q.ask, q.help, q.answers, dict(q.labels), q.frequencies, q.cost, q.unit)
        for q in kb.questions.values()
    ]
    classes = [
        (c.id, c.label, c.advice, c.prior, [(r.weight, r.note, r.cubes) for r in c.rules])
        for c in kb.classes.values()
    ]
    return questions, classes, kb.space.only_ifs, kb.match, kb.document.verify, kb.description


@settings(derandomize=True, deadline=None, max_examples=300, database=None)
@given(texts, st.lists(texts, min_size=3, max_size=14, unique=True), texts)
@example("k" * 2000, ["e\u0301", "\U0001f426", "\u2028"], "é" * 900)
def test_any_text_stays_as_it_is(question, answers, name):
    document = Document(
        title=name,
        questions={question: {"ask": name, "answers": answers}},
        classes={
            name: {"when": [{question: answers}, {question: answers[0]}], "advice": question},
            f"{name}2": {
                "rules": [{"when": {question: answers[1:]}, "weight": 1e-7, "note": name}]
            },
        },
    )
    assert reread(document).document == document


@pytest.mark.parametrize("name", bundled())
def test_bundled(name):
    kb = load(name)
    assert reread(kb.document).document == kb.document


@pytest.mark.parametrize(
    "pattern", ["keys/delta-grass", "keys/delta-ponerini", "keys/*.xml", "dmn/**/*.dmn", "*/uci/z*"]
)
def test_every_importer(data, pattern):
    paths = sorted(data.glob(pattern))
    assert paths
    for kb in map(load, paths):
        assert essence(reread(kb.document)) == essence(kb)


def test_the_command(tmp_path, capfd):
    source, output = save(tmp_path, BIRDS), tmp_path / "birds.yaml"
    assert main(["import", str(source), "-o", str(output)]) == 0
    assert rows_of(load(output)) == rows_of(load(source))
    assert main(["import", str(source)]) == 0
    out, err = capfd.readouterr()
    assert out == output.read_text(encoding="utf-8")
    assert "  Hen: {prior: 7, when: {length: 40..60}}\n" in out
    assert "4 classes" in err
    assert main(["import", str(source), "-o", str(source)]) == 2
    assert source.read_text(encoding="utf-8") == BIRDS
