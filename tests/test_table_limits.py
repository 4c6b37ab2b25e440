"""Tables past a limit, and damaged ones: a result or a ConsultError, and nothing else."""

import random
import zipfile
from contextlib import suppress

import pytest

from consult import ConsultError, load
from consult.importers.cases import read_cases
from consult.importers.tables import workbook
from consult.importers.tables.grid import MAX_COLUMNS, MAX_LINES
from tests.tables import BIRDS, cells_of, save, save_workbook

PIECES = [
    *("", "", "", "yes", "no", "1", "0", "x", "-", "?", "n/a", "red", "Red", "blue", "a|b", "|"),
    *("1,5", "1.200", "1,200", "2..3", "3-2", "> 1 and < 2", "1e999", "5 cm", "5 mm", "60+", ">3"),
    *("class", "name", "cost", "prior", "count", "total", "symptom", "answer", "id", "advice"),
    *("(otherwise)", '""', '"""a"""', '""""""', '"', "'=1", "# x", "Part 1", "Part 2"),
    *("\0", "²", "٣", ",", ";", "/", " or ", "\n", "\t", "1e100", "unit"),
]  # fmt: skip
READINGS = [{}, {}, {}, {"transpose": True}, {"class_column": "1"}, {"class_column": "2"}]
READINGS += [{"layout": layout} for layout in ("matrix", "lists", "long")]
READINGS += [{"layout": layout, "transpose": True} for layout in ("lists", "long")]


@pytest.mark.parametrize(
    "text",
    [
        "class" + ",a" * MAX_COLUMNS,
        "class,a\n" + "p,1\n" * MAX_LINES,
        "class" + ",a" * 10_000 + "\np,1" * 1000,
        "".join(f"c{n},f{n}x,f{n + 1}x\n" for n in range(3000)),
    ],
    ids=["columns", "lines", "ragged", "lists"],
)
def test_too_many_cells(tmp_path, text):
    with pytest.raises(ConsultError, match=r"too large.*limits"):
        load(save(tmp_path, text))


def test_bare_separators_below_the_table_do_not_count(tmp_path):
    assert len(load(save(tmp_path, BIRDS + ",,,,\n" * 2**20)).classes) == 4


@pytest.mark.parametrize("corner", ["XFD1048576", "Z300000"])
def test_a_stray_cell_far_from_the_table(tmp_path, corner):
    sheets = {"Birds": cells_of(BIRDS), "Stray": cells_of(BIRDS)}
    path = save_workbook(tmp_path, sheets, change=lambda sheet: sheet.__setitem__(corner, "x"))
    with pytest.raises(ConsultError, match='sheet "Stray" is too large'):
        load(path)
    assert len(load(path, sheet="Birds").classes) == 4


def test_a_workbook_that_unpacks_too_far(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 2**20)
    path = save_workbook(tmp_path, {"Birds": cells_of(BIRDS)})
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2**21)
    with pytest.raises(ConsultError, match=r"unpacks to over 1 MB.*padding"):
        load(path)


def test_damaged_workbooks(tmp_path):
    whole = save_workbook(tmp_path, {"Birds": cells_of(BIRDS)}).read_bytes()
    with pytest.raises(ConsultError, match="damaged"):
        load(save(tmp_path, whole[:900], "cut.xlsx"))
    with pytest.raises(ConsultError, match="password"):
        load(save(tmp_path, b"\xd0\xcf\x11\xe0" + bytes(600), "locked.xlsx"))
    generator = random.Random(0)
    for _ in range(15):
        data = bytearray(whole)
        data[generator.randrange(4, len(data))] ^= 0xFF
        with suppress(ConsultError):
            assert load(save(tmp_path, bytes(data), "flipped.xlsx")).classes


def random_table(generator):
    pieces = generator.sample(PIECES, generator.randint(2, 12))
    if generator.random() < 0.5:
        rows = cells_of(BIRDS)
        for _ in range(generator.randint(1, 4)):
            generator.choice(rows)[generator.randrange(5)] = generator.choice(pieces)
    else:
        width = generator.randint(1, 5)
        rows = [generator.choices(pieces, k=width) for _ in range(generator.randint(1, 6))]
    data = "\n".join(map(generator.choice(",;\t").join, rows)).encode()
    return data + generator.randbytes(generator.choice([0] * 20 + [6]))


@pytest.mark.parametrize("seed", range(3))
def test_generated_tables(tmp_path, seed):
    generator = random.Random(seed)
    birds = load(save(tmp_path, BIRDS, "birds.csv"))
    read = 0
    for _ in range(400):
        path = save(tmp_path, random_table(generator))
        with suppress(ConsultError):
            read_cases(path, birds, generator.choice([None, "bird"]))
        try:
            kb = load(path, **generator.choice(READINGS))
        except ConsultError as error:
            assert error.file == str(path)
        else:
            read += bool(read_cases(path, kb).cases)
    assert read > 50
