"""The cases that `classify` reads."""

import pytest

from consult import ConsultError, load
from consult.importers.cases import read_cases
from tests.tables import BIRDS, cells_of, save, save_workbook, verdict_on

CASES = "expected,flies,colour,length\nRobin,yes,red,13.5\nCrow,yes,,46\n"
READ = [
    ({"flies": "yes", "colour": "red", "length": "13.5"}, "Robin"),
    ({"flies": "yes", "length": "46"}, "Crow"),
]


@pytest.fixture
def kb(tmp_path):
    return load(save(tmp_path, BIRDS, "birds.csv"))


def answers(path, kb, expect="expected", **reading):
    return [case[1:] for case in read_cases(path, kb, expect, **reading).cases]


@pytest.mark.parametrize(
    "saved",
    [
        CASES,
        CASES.encode("utf-16"),
        CASES.replace("length\n", "length\n,-,,cm\n"),
        "Seen today\n\n" + CASES.replace(",", " ; ").replace("13.5", "13,5"),
        "EXPECTED,Flies?,Colour ,LENGTH,\nrobin,✓,red,1.35E1,\n,,,,\nCROW,ja,n/a,46.0,",
    ],
)
def test_however_they_were_saved(tmp_path, kb, saved):
    assert answers(save(tmp_path, saved), kb) == READ


def test_the_sheet_that_names_the_questions(tmp_path, kb):
    path = save_workbook(tmp_path, {"Other": [["a", "b"]] * 9, "Cases": cells_of(CASES)})
    assert answers(path, kb) == READ


def test_lines_and_ignored_columns(tmp_path, kb):
    cases, notes = read_cases(save(tmp_path, CASES.replace("\n", "\n\n")), kb)
    assert [(case.line, case.expected) for case in cases] == [(3, None), (5, None)]
    assert notes == ['Ignored, as naming no question: "expected".']


def test_a_blank_is_unknown_even_among_yeses(tmp_path, kb):
    assert answers(save(tmp_path, "n,flies\n1,Y\n2,\n"), kb, None)[1] == ({}, None)


def test_nonsense_is_passed_on_for_the_consultation_to_refuse(tmp_path, kb):
    path = save(tmp_path, "flies,colour,length\nperhaps,mauve,3 kg\n")
    assert answers(path, kb, None)[0][0] == {
        "flies": "perhaps",
        "colour": "mauve",
        "length": "3 kg",
    }


@pytest.mark.parametrize(
    ("text", "expect", "message"),
    [
        (CASES, "expectd", 'no column "expectd". Did you mean "expected"'),
        ("a,b\n1,2\n", None, "no column names a question"),
        ("flies,Flies\ny,n\n", None, ':1:2: .*both answer "flies"'),
        ("flies,length\n", None, "no case"),
        ("flies,length\ny,13,5\n", None, ":2: this row has 3 cells"),
        ("flies;length\ny;1,250\n", None, ":2:2: .*--decimal"),
    ],
)
def test_faults(tmp_path, kb, text, expect, message):
    with pytest.raises(ConsultError, match=message):
        read_cases(save(tmp_path, text), kb, expect)


@pytest.mark.parametrize(
    ("text", "expect", "reading"),
    [
        ("who,hat,beard\nAnn,Y,\nBob,,Y\nCy,,\n", "who", {}),
        ("soup,leek,salt\nstew,beef,leek,salt\ncake,egg\n", "class", {}),
        ("q,oven,fridge\nhot,+,-\nwatts,900-3000,< 300\n", "q", {"transpose": True}),
    ],
)
def test_a_table_classifies_its_own_rows(tmp_path, text, expect, reading):
    kb = load(save(tmp_path, text), **reading)
    cases = read_cases(save(tmp_path, text, "copy.csv"), kb, expect).cases
    assert [verdict_on(kb, case.cells) for case in cases] == [
        ("concluded", {name}) for name in kb.classes
    ]
    assert [case.expected for case in cases] == list(kb.classes)
