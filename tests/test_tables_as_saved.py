"""However a table was saved, it reads as the clean one does."""

import datetime
import unicodedata

import pytest

from consult import ConsultError, load
from tests.tables import BIRDS, cells_of, priors_of, rows_of, save, save_workbook

HEADER, BODY = BIRDS.split("\n", 1)
SAVED = {
    "mark": BIRDS.encode("utf-8-sig"),
    "utf-16": BIRDS.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": BIRDS.encode("utf-16-le"),
    "cp1252": BIRDS.encode("cp1252"),
    "decomposed": unicodedata.normalize("NFD", BIRDS),
    "crlf": BIRDS.replace("\n", "\r\n"),
    "cr": BIRDS.replace("\n", "\r"),
    "decimal commas": BIRDS.replace(",", ";").replace(".5.", ",5.").replace("1200", "1.200"),
    "declared": "sep=:\n" + BIRDS.replace(",", ":"),
    "padded": BIRDS.replace(",", " ,\N{NO-BREAK SPACE}"),
    "quoted": "\n".join(", ".join(f'"{cell}"' for cell in row) for row in cells_of(BIRDS)),
    "empty rows": BIRDS.replace("\n", "\n\n,,,,\n"),
    "empty columns": "".join(f",{line},\n" for line in BIRDS.splitlines()),
    "title": f"Birds, of all places\n,,,,\n{BIRDS}",
    "details": f"Exported:,2020\nBy:,the club\n{BIRDS}",
    "groups": f"Who,,Looks,,Size\n{BIRDS}",
    "footer": f"{BIRDS}Total,1220,,,\n\nSource: the club\n",
    "count": f"{BIRDS},,,,\nTotal: 5 birds,,,,\n",
    "signed": f"{BIRDS}\nJB March 2024\n",
    "joined": f"{HEADER}\n" + BODY.replace("Crow", f"{HEADER}\nCrow"),
    "reversed": "\n".join(",".join(row[::-1]) for row in cells_of(BIRDS)),
    "fenced": f"```csv\n{BIRDS}```\n",
}


def meaning(kb):
    rows = rows_of(kb)
    return rows, priors_of(kb)


@pytest.fixture
def clean(tmp_path):
    return meaning(load(save(tmp_path, BIRDS, "clean.csv")))


@pytest.mark.parametrize("way", SAVED)
def test_text(tmp_path, clean, way):
    assert meaning(load(save(tmp_path, SAVED[way]))) == clean


@pytest.mark.parametrize("name", ["birds.CSV", "birds.txt", "birds", "birds.xls"])
def test_any_suffix(tmp_path, clean, name):
    assert meaning(load(save(tmp_path, BIRDS, name))) == clean


@pytest.mark.parametrize("name", ["kb.txt", "kb", "kb.YML"])
def test_yaml_is_told_from_a_table(tmp_path, name):
    text = "questions: {a: A, b: B}\nclasses: {x: {when: a}, z: {when: b}}\n"
    assert list(load(save(tmp_path, text, name)).classes) == ["x", "z"]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Mésange à tête noire", "Grünfink"]),
        ("cp1251", ["Большая синица", "Домовый воробей"]),
        ("cp1251", ["Гусь", "Утка"]),
        ("cp932", ["シジュウカラという鳥", "すずめの仲間"]),
        ("gbk", ["一种常见的大山雀", "我们家的麻雀"]),
        ("cp949", ["우리나라의 박새", "집에 사는 참새"]),
    ],
)
def test_a_code_page_is_guessed_aloud(tmp_path, encoding, names):
    kb = load(save(tmp_path, "class,a\n{},1\n{},0\n".format(*names).encode(encoding)))
    assert list(kb.classes) == names
    assert any("--encoding" in note for note in kb.notes)


def test_a_code_page_can_be_named(tmp_path):
    path = save(tmp_path, "class,a\nŁyska,1\nŻuraw,0\n".encode("cp1250"))
    assert list(load(path, encoding="cp1250").classes) == ["Łyska", "Żuraw"]
    for wrong in ("ascii", "no-such", "hex"):
        with pytest.raises(ConsultError, match="encoding"):
            load(path, encoding=wrong)


def test_a_stray_byte_leaves_the_rest_as_utf8(tmp_path):
    data = "class,a\nGrünfink,1\n".encode() + "Émeu,0\n".encode("cp1252")
    assert list(load(save(tmp_path, data)).classes) == ["Grünfink", "Émeu"]


def test_yaml_in_a_code_page_has_a_note(tmp_path):
    text = "questions: {a: A}\nclasses: {Émeu: {when: a}}\n"
    kb = load(save(tmp_path, text.encode("cp1252"), "kb.yaml"))
    assert list(kb.classes) == ["Émeu"]
    assert "cp1252" in kb.notes[0]


def test_a_workbook(tmp_path, clean):
    rows = [[], [None, "Birds"], *([None, *row] for row in cells_of(BIRDS))]
    rows[4][2:4] = [1200, True]
    path = save_workbook(tmp_path, {"Read me": [["From the club"]], "Birds": rows})
    kb = load(path)
    assert meaning(kb) == clean
    assert any('"Read me"' in note for note in kb.notes)


def test_several_tables_need_the_flag(tmp_path, clean):
    small = [["class", "a"], ["p", 1], ["q", 0]]
    path = save_workbook(tmp_path, {"Small": small, "Birds": cells_of(BIRDS)})
    with pytest.raises(ConsultError, match="--sheet"):
        load(path)
    assert meaning(load(path, sheet="birds")) == clean
    with pytest.raises(ConsultError, match=r'no sheet "Fish".*"Small", "Birds"'):
        load(path, sheet="Fish")


def test_stored_numbers_beside_typed_ones(tmp_path):
    rows = [["class", "a"], ["p", 1.234], ["q", "2,5"], ["r", 0.1 + 0.2], ["s", "1.100"]]
    cells = [row["a"] for (row,) in rows_of(load(save_workbook(tmp_path, {"S": rows}))).values()]
    assert cells == ["1.234", "2.5", "0.3", "1100"]


def test_a_merged_cell_holds_for_each_of_its_rows(tmp_path):
    rows = [["class", "a", "b"], ["p", "red", 1], ["q", None, 0], ["r", "blue", 0]]
    path = save_workbook(tmp_path, {"S": rows}, change=lambda sheet: sheet.merge_cells("B2:B3"))
    assert rows_of(load(path))["q"] == [{"a": "red", "b": "no"}]


def test_dates_and_cells_without_a_value_are_counted(tmp_path):
    rows = [["class", "a", "b"], ["p", datetime.date(2020, 1, 3), "=1+1"], ["q", "red", "#REF!"]]
    notes = " ".join(load(save_workbook(tmp_path, {"S": rows})).notes)
    assert "1 date" in notes
    assert "2 cells with an error" in notes


def test_a_row_of_units_gives_the_units(tmp_path):
    kb = load(save(tmp_path, f"{HEADER}\n,-,,,cm\n{BODY}"))
    assert list(kb.classes) == ["Émeu", "Robin", "Crow", "Hen"]
    assert rows_of(kb)["Crow"] == [{"flies": "yes", "colour": "black", "length": "45..50 cm"}]
