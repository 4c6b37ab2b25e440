"""A workbook's cells are read as they are shown: percentages, errors and units."""

import zipfile
from pathlib import Path

import pytest

from consult import ConsultError, load
from consult.importers.case_columns import answers_of
from consult.importers.cases import read_cases
from tests.tables import rows_of, save, save_workbook

SOILS = {
    "Dry": [{"moisture": "7 %", "clay": "yes"}],
    "Damp": [{"moisture": "15.5 %"}],
    "Wet": [{"moisture": "60 %", "clay": "no"}],
}


def formatted(formats):
    def change(sheet):
        for place, code in formats.items():
            sheet[place].number_format = code

    return change


@pytest.mark.parametrize("lost", ["#N/A", "#DIV/0!", "=B2>0"])
def test_xlsx(tmp_path, lost):
    rows = [["class", "moisture", "clay"], ["Dry", 0.07, "yes"], ["Damp", 0.155, lost], ["Wet", 60]]
    change = formatted({"B2": "0%", "B3": "[>1]0;0.0 %", "B4": '0"%"'})
    kb = load(save_workbook(tmp_path, {"Soils": [*rows, [lost, lost]]}, change=change))
    assert rows_of(kb) == SOILS
    assert any("Read as unknown: 3 cells" in note for note in kb.notes)


def test_xls():
    assert rows_of(load(Path(__file__).parent / "samples" / "soils.xls")) == SOILS


def test_ods(tmp_path):
    def cell(text, attributes='office:value-type="string"'):
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    def percent(value):
        return cell("", f'office:value-type="percentage" office:value="{value}"')

    error = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    rows = [
        cell("class") + cell("moisture") + cell("clay"),
        cell("Dry") + percent(0.07) + cell("yes"),
        cell("Damp") + percent(0.155) + cell("#N/A", error),
        cell("Wet") + percent(0.6),
    ]
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<a><table:table table:name="S">{table}</table:table></a>')
    assert rows_of(load(tmp_path / "t.ods")) == SOILS


def answers(tmp_path, cases, unit="cm", name="x", limit=10):
    number = f"{{unit: '{unit}'}}" if unit else "{}"
    text = f"questions: {{{name}: {{number: {number}}}}}\n"
    text += f"classes: {{a: {{when: {name} < {limit}}}}}"
    kb = load(save(tmp_path, text, "kb.yaml"))
    read = answers_of(read_cases(cases, kb).cases, kb, "cases")
    return [case.answers[name].values[0] for case in read]


@pytest.mark.parametrize(
    ("unit", "limit", "read"), [("%", 1, "15"), ("", 20, "15"), ("", 0.2, "0.15")]
)
def test_a_percentage_in_a_case_is_on_the_scale_of_its_question(tmp_path, unit, limit, read):
    path = save_workbook(tmp_path, {"Cases": [["x"], [0.15]]}, change=formatted({"A2": "0%"}))
    assert answers(tmp_path, path, unit, limit=limit) == [read]


@pytest.mark.parametrize(
    ("header", "name"),
    [("n,x\n,mm", "x"), ("n,x\nunits,(mm)", "x"), ("n,x (mm)", "x"), ("n,x_mm", "x_cm")],
)
def test_cases_are_converted_from_the_unit_of_their_column(tmp_path, header, name):
    path = save(tmp_path, f"{header}\nA,50\nB,0.3 m\nC,[2-4]\n")
    assert answers(tmp_path, path, name=name) == ["5", "30", "0.2..0.4"]


@pytest.mark.parametrize("header", ["n,x\n,kg", "n,x (kg)", "n,x\n,spans"])
def test_cases_in_a_unit_of_another_kind_are_refused(tmp_path, header):
    with pytest.raises(ConsultError, match=r'"50 (kg|spans)" cannot be converted to cm'):
        answers(tmp_path, save(tmp_path, f"{header}\nA,50\n"))
