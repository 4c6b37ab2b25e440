"""Columns that nearly name the class are told from those that a person can observe."""

import pytest

from consult.importers.giveaways import find_giveaways

SPECIES = ["Alpha una", "Alpha duo", "Beta tres", "Gamma quat"]


def holds(cells, classes=SPECIES, header="column"):
    found = find_giveaways(classes, {header: [cell.split("|") if cell else [] for cell in cells]})
    return found[0].holds if found else None


@pytest.mark.parametrize(
    ("cells", "word"),
    [
        (["XK0001", "XK0002", "XK0003", "XK0004"], "codes"),
        (["180543", "180544", "552479", "726821"], "codes"),
        (["ALPUNA", "ALPDUO", "BETTRE", "GAMQUA"], "codes"),
        (["una.jpg", "duo.jpg", "tres.png", ""], "codes"),
        (["L.", "Mill.", "Hook.f.", "(L.) Sm."], "authorities"),
        (["Smith 1990", "(Jones, 2001)", "own observation", "Smith 1990"], "citations"),
        (["Alpha", "Alpha", "Beta", "Gamma"], "name"),
        (["Rosaceae", "Rosaceae", "Poaceae", "Fabaceae"], "groups"),
    ],
)
def test_what_nobody_can_observe_is_found(cells, word):
    assert word in holds(cells)


@pytest.mark.parametrize(
    "cells",
    [
        ["red", "green", "blue", "black"],
        ["Oval.", "Round.", "Lobed.", "Linear."],
        ["B.C.|Ont.|Que.", "N.S.|Ont.", "Man.", "B.C.|N.W.T. (Mack.)"],
        ["M8", "M10", "M12", "M16"],
        ["12000", "15000", "20000", "45000"],
        ["Herbivore", "Carnivore", "Omnivore", "Herbivore"],
        ["before 1990", "after 1990", "after 1990", "before 1990"],
    ],
)
def test_ordinary_answers_are_not(cells):
    assert holds(cells) is None


def test_among_many_classes_an_answer_for_each_is_a_name():
    classes = [f"class {n}" for n in range(12)]
    names = [letter * 3 for letter in "abcdefghijkl"]
    assert "remark" in holds(names, classes)
    assert holds([f"{name}|red" for name in names], classes) is None


def test_a_long_table_is_judged_by_a_sample_as_by_all_of_its_rows(monkeypatch):
    genera = [("Acer", "Betula", "Carex")[n * n % 7 % 3] for n in range(3000)]
    classes = [f"{genus} species{n}" for n, genus in enumerate(genera)]
    columns = {
        "kind": [[genus] for genus in genera],
        "group": [[f"{genus}aceae"] * (n > 4) for n, genus in enumerate(genera)],
        "tag": [[f"XK{n:04}"] * (n % 2) for n in range(3000)],
        "colour": [["red", "Blue"][: n % 3] for n in range(3000)],
    }
    sampled = find_giveaways(classes, columns)
    assert [each.column for each in sampled] == ["kind", "group", "tag"]
    monkeypatch.setattr("consult.importers.giveaways._ROWS_PER_ANSWER", len(classes))
    assert find_giveaways(classes, columns) == sampled
