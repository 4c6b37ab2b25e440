"""Other people's tables, against the readings and optima published with them."""

import pytest

import consult
from consult.importers.cases import read_cases
from consult.knowledge.matrix import Matrix
from tests.tables import rows_of, verdict_on

OPTIMA = {
    "zoo": 135 / 59,
    "soybean-small": 63 / 47,
    "balance-scale": 2220 / 625,
    "car": 5093 / 1728,
    "tic-tac-toe": 4171 / 958,
    "mushroom": 12380 / 8124,
}


@pytest.mark.parametrize("name", OPTIMA)
def test_known_optima(data, name):
    plan = consult.plan(consult.load(data / "tables/uci" / f"{name}.csv"), strategy="optimal")
    assert plan.optimal
    assert plan.expected_cost == pytest.approx(OPTIMA[name])


@pytest.mark.parametrize("name", OPTIMA)
def test_rows_are_equally_likely_and_classify_as_their_class(data, name):
    path = data / "tables/uci" / f"{name}.csv"
    kb = consult.load(path)
    cases = read_cases(path, kb, "class").cases
    assert Matrix(kb).weights.tolist() == pytest.approx([1 / len(cases)] * len(cases))
    for case in cases[:: 1 + len(cases) // 30]:
        assert verdict_on(kb, case.cells) == ("concluded", {case.expected})


@pytest.mark.parametrize(
    ("name", "classes", "questions", "rows", "expect"),
    [
        ("faces-blank-is-no.csv", 24, 15, 24, "Name"),
        ("faces-semicolons.csv", 24, 18, 24, "1"),
        ("materials-portuguese.csv", 7, 16, 7, "Material"),
        ("diseases-matrix.csv", 41, 132, 304, "prognosis"),
        ("diseases-lists.csv", 41, 131, 304, "class"),
        ("diseases-long.xlsx", 134, 401, 134, "Disease"),
    ],
)
def test_as_saved(data, name, classes, questions, rows, expect):
    path = data / "tables/as_saved" / name
    kb = consult.load(path)
    assert (len(kb.classes), len(kb.questions)) == (classes, questions)
    assert {question.kind for question in kb.questions.values()} == {"yes/no"}
    assert sum(len(each.cubes) for each in kb.classes.values()) == rows
    cases = read_cases(path, kb, expect).cases
    for case in cases[:: 1 + len(cases) // 40]:
        status, found = verdict_on(kb, case.cells)
        assert status == "concluded"
        assert case.expected in found


def test_the_matrix_and_the_lists_hold_the_same_diseases(data):
    def symptoms(name):
        return {
            disease: {
                frozenset(q.removesuffix(" (2)") for q, answer in row.items() if answer == "yes")
                for row in rows
            }
            for disease, rows in rows_of(consult.load(data / "tables/as_saved" / name)).items()
        }

    assert symptoms("diseases-matrix.csv") == symptoms("diseases-lists.csv")
