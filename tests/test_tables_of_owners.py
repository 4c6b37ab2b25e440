"""Six real tables reach their right reading by the messages alone, and rule out no true class.

The truthful answers are taken from the files by plain code of this test's own.
"""

import csv
import json
import re
import shutil
from functools import cache

import pytest
from python_calamine import CalamineWorkbook

from consult.knowledge.replies import read_answer
from tests.tables import following_advice


def sheet(path):
    rows = CalamineWorkbook.from_path(str(path)).get_sheet_by_index(0).to_python()
    return [[" ".join(str(value).split()) for value in row] for row in rows]


def records(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def span(text):
    """Both ends of a range, and its middle."""
    ends = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]
    return [min(ends), max(ends), (min(ends) + max(ends)) / 2] if ends else []


def parts(text, separator):
    found = [part.strip() for part in text.split(separator) if part.strip()]
    return [] if {"Unknown", "?", "n/a", "NA"} & {*found} else found


def bacteria(path):
    header, *rows = sheet(path)
    for name, *cells in filter(any, rows):
        truth = {}
        for question, text in zip(header[1:-1], cells, strict=False):
            either = ["Positive", "Negative"] if text == "Variable" else None
            truth[question] = span(text) if "//" in text else either or parts(text, ";")
        del truth["Colony Morphology"]  # Free text, with a slash in many meanings.
        yield name, truth


def fungi(path):
    for row in records(path):
        lists = {q: text.strip("[]") for q, text in row.items() if text.startswith("[")}
        truth = {q: span(t) if t[0].isdigit() else parts(t, ",") for q, t in lists.items()}
        for question in ("has-ring", "does-bruise-or-bleed"):
            truth[question] = [letter == "t" for letter in truth[question]]
        yield row["name"], truth


def split_minerals(path):
    for row in records(path):
        truth = {q: span(f"{row[q + 'Low']} {row[q + 'High']}") for q in ("hard", "specGrav")}
        for question in ("streak", "color", "luster"):
            texts = [text for key, text in row.items() if key.startswith(question) and text]
            truth[question] = [text.replace("metalic", "metallic") for text in texts]
        yield row["name"], truth


def biscuits(path):
    for row in records(path):
        truth = {q: span(row[q]) for q in ("Width", "Length")}
        truth |= {q: parts(row[q], "|") for q in ("Shape", "BiscuitColour", "FillingColour")}
        truth["Availability"] = ["dec"] if "dec" in row["Availability"] else []
        truth["ChocTaste"] = ["moderate"] if row["ChocTaste"] == "[little-very]" else []
        yield row["Taxon"], truth


def wasps(path):
    header, *rows = sheet(path)
    traits = [row for row in rows if [other[4] for other in rows].count(row[4]) == 1]
    for n, name in list(enumerate(header))[12:]:
        cells = [(row[4], row[6], row[n]) for row in traits if row[n] and "2025-" not in row[n]]
        numbers = {q: span(text) for q, kind, text in cells if kind == "continuous"}
        words = {q: parts(text, ";") for q, kind, text in cells if kind == "categorical_multi"}
        yield name, numbers | words


def recorded_minerals(path):
    for record in json.loads(path.read_text(encoding="utf-8")):
        name = record.pop("name")
        truth = {
            q: [" ".join(str(v).split()) for v in values if v != ""] for q, values in record.items()
        }
        yield name, truth | {"hardness": span(str(record["hardness"]))}


@pytest.mark.parametrize(
    ("name", "truths", "classes", "numeric"),
    [
        ("bacteria-variable.xlsx", bacteria, 148, "Growth Temperature"),
        ("fungi-brackets.csv", fungi, 173, "cap-diameter"),
        ("minerals-split-columns.csv", split_minerals, 14, "hard"),
        ("biscuits-identikit.csv", biscuits, 14, "Width"),
        ("wasps-transposed.xlsx", wasps, 37, "number of flagellomeres"),
        ("minerals-records.json", recorded_minerals, 73, "hardness"),
    ],
)
def test_no_truthful_answer_rules_its_class_out(data, tmp_path, name, truths, classes, numeric):
    path = shutil.copyfile(data / "tables" / "as_saved" / name, tmp_path / name)
    kb = following_advice(path)
    assert (len(kb.classes), kb.questions[numeric].kind) == (classes, "number")
    replies = {"present": "yes", "absent": "no"}

    @cache
    def mask(question, answer):
        is_yes_no = question.kind == "yes/no"
        return read_answer(question, replies.get(answer, answer) if is_yes_no else answer).mask

    for true_class, truth in truths(path):
        (cube,) = kb.classes[" ".join(true_class.split())].cubes
        for question, answers in truth.items():
            for answer in answers:
                asked = kb.questions[question]
                allowed = kb.space.cell(cube, asked.index)
                assert mask(asked, answer) & allowed, (true_class, question, answer)
