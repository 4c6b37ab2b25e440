"""The matrix imports back to the same verdicts, or the export says what it lost."""

import itertools
import random

import pytest

import consult
from consult.exporters.table import to_csv
from consult.importers.yaml import compile_yaml
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.replies import read_answer
from consult.knowledge.schema import Document
from consult.knowledge.source import Source
from tests.tables import cells_of, priors_of, rows_of, save, verdict_on

NAMES = [
    *("red", "Red", "dark red", "a, b", "a|b", "a or b", "a/b", '"a"', 'a"b', "?", "n/a", "-", "x"),
    *("1", "0", "010", "2..3", "1,5", "true", "=1+1", "+1", "@a", "'=a", "# a", "(otherwise)"),
    *("class", "cost", "total", "prior", "count", "advice", "notes", "id", "symptom", "name"),
]  # fmt: skip
TESTS = ["< 1", ">= 2", "1..3", "2", "-1.5..0", "> 0.125"]
NUMBERS = [-2, -1, 0.1, 0.5, 1, 1.5, 2, 3, 4]


def random_kb(generator):
    """A knowledge base, and the answers to try for each question."""
    questions, values = {}, {}
    for name in generator.sample(NAMES, generator.randint(1, 3)):
        answers = generator.sample(NAMES, 3)
        questions[name], values[name] = generator.choice(
            [({}, ["yes", "no"]), ({"answers": answers}, answers), ({"number": {}}, NUMBERS)]
        )
        questions[name]["cost"] = generator.choice([1, 1, 0, 2.125])

    def rule():
        chosen = generator.sample(list(questions), generator.randint(1, len(questions)))
        pools = {q: TESTS if values[q] is NUMBERS else values[q] for q in chosen}
        return {
            q: generator.sample(pool, generator.randint(1, len(pool) // 2))
            for q, pool in pools.items()
        }

    classes = {
        name: {"when": [rule() for _ in range(generator.randint(1, 2))]}
        for name in generator.sample(NAMES, generator.randint(2, 4))
    }
    if generator.random() < 0.5:
        classes["other"] = {"otherwise": True, "prior": generator.choice([1, 0.25])}
    return compile_document(Document(questions=questions, classes=classes), Source()), values


def fitting(kb, case):
    """The classes whose rules hold, straight from the rows."""
    cube = kb.space.everything
    for name in case.keys() & kb.questions.keys():
        question = kb.questions[name]
        cube &= kb.space.cube(question.index, read_answer(question, case[name]).mask)
    return {c.id for c in kb.classes.values() if any(row & cube == cube for row in c.cubes)}


def test_random_knowledge_bases_with_awkward_names(tmp_path):
    generator = random.Random(0)
    compared = 0
    for _ in range(300):
        kb, values = random_kb(generator)
        text, notes = to_csv(kb)
        assert not any(cell[:1] in tuple("=+-@") for row in cells_of(text) for cell in row)
        if notes:
            assert "answers that no rule names" in notes[0]
            continue
        back = consult.load(save(tmp_path, text))
        assert priors_of(back) == priors_of(kb), text
        assert bool(back.otherwise) == bool(kb.otherwise)
        assert all(q.cost == kb.questions[name].cost for name, q in back.questions.items())
        for answers in itertools.product(*values.values()):
            case = dict(zip(values, answers, strict=True))
            assert fitting(back, case) == fitting(kb, case), text
        compared += 1
    assert compared > 250


def test_weights_advice_and_open_ranges(tmp_path):
    kb = compile_yaml("""
        questions: {a: {}, v: {number: {unit: V}}}
        classes:
          p: {advice: "=Go home.", rules: [{when: a, weight: 4}, {when: v > 1 and v < 2}]}
          q: {when: not a and v >= 2}
        """)
    text, notes = to_csv(kb)
    back = consult.load(save(tmp_path, text))
    assert (notes, rows_of(back)) == ([], rows_of(kb))
    assert back.classes["p"].advice == "=Go home."
    assert [rule.weight for rule in back.classes["p"].rules] == [1, 0.25]
    assert consult.plan(back).expected_cost == pytest.approx(consult.plan(kb).expected_cost)
    assert verdict_on(back, {"a": "no", "v": "1.5 V"}) == ("concluded", {"p"})


def test_what_a_table_cannot_carry_is_named():
    kb = compile_yaml("""
        match: first
        verify: true
        questions: {a: Is it so, b: {only_if: a}}
        classes: {p: {when: b}, q: {when: not a}, never: {when: a and not a}}
        """)
    notes = " ".join(to_csv(kb)[1])
    for lost in ("match: first", "verify", 'n/a is now a blank: "b"', '"never"', "wording"):
        assert lost in notes


@pytest.mark.parametrize(("name", "header"), [("symptom", "symptom"), ("prior", '"prior"')])
def test_a_header_has_quotes_only_where_it_would_be_misread(tmp_path, name, header):
    kb = compile_yaml(f"""
        questions: {{hot: {{}}, {name}: {{number: {{}}}}}}
        classes: {{p: {{when: hot and {name} == 2.5}}, q: {{when: not hot and {name} == 4.5}}}}
        """)
    text, _ = to_csv(kb)
    assert cells_of(text)[0] == ["class", "hot", header]
    assert rows_of(consult.load(save(tmp_path, text))) == rows_of(kb)
