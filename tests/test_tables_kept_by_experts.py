"""The habits of people who keep a table for themselves, and not for a program."""

import zipfile
from xml.sax.saxutils import escape

import pytest

from consult import ConsultError, load
from consult.exporters.table import to_csv
from consult.importers.cases import read_cases
from consult.importers.yaml import compile_yaml
from tests.importing import SAMPLES
from tests.tables import BIRDS, cells_of, priors_of, rows_of, save, save_workbook

PETS = "animal,fur,wings,legs\nCat,Y,N,4\nHen,N,Y,2\nCod,N,N,0\n"


@pytest.fixture
def read(tmp_path):
    return lambda text: load(save(tmp_path, text))


def column_of(cells):
    return "class\tq\n" + "".join(f"c{n}\t{cell}\n" for n, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("cells", "meanings"),
    [
        (["+", "-", "V", "d", "±", "(+)", "ND"], ["yes", "no", *[None] * 5]),
        (["Y", "N", "Y*", "N?", "Yes (mostly)", "varies"], ["yes", "no", *[None] * 4]),
        (["yes (left)", "yes (right)", "no"], ["yes (left)", "yes (right)", "no"]),
        (["++", "+", "-"], ["++", "+", "-"]),
        (["y", "n", "v"], ["y", "n", "v"]),
        (["0-2 bar", "> 1.5 bar", "3 bar"], ["0..2 bar", "> 1.5 bar", "3 bar"]),
        (["2-3 years", "1 year"], ["2..3 years", "1 years"]),
        (["2 doors", "4 doors"], ["2 doors", "4 doors"]),
        (["2-3 days", "1-2 weeks"], ["2-3 days", "1-2 weeks"]),
        (["1", "3 or more", "up to 0", "under -4"], ["1", ">= 3", "<= 0", "< -4"]),
        (["80-89", "lt-80", "90-100", "lt-80"], ["80-89", "lt-80", "90-100", "lt-80"]),
        (["lt-1/8", "gt-1/8", "tan-w/specks"], ["lt-1/8", "gt-1/8", "tan-w/specks"]),
        (["+", "-", "[+]", "[-]"], ["yes", "no", None, None]),
        (["10-30", "varies", "20-40"], ["10..30", None, "20..40"]),
        (["usually red or tan", "red", "blue"], [None, "red", "blue"]),
        (["20 bis 40", "50 à 60"], ["20..40", "50..60"]),
    ],
)
def test_cells(read, cells, meanings):
    assert [rows[0].get("q") for rows in rows_of(read(column_of(cells))).values()] == meanings


@pytest.mark.parametrize(
    "cells", [["yes", "no", "sometimes"], ["red", "not red", "tan"], ["May", "May-July", "June"]]
)
def test_an_answer_that_seems_to_take_in_others_is_remarked_on(read, cells):
    assert "for either" in read(column_of(cells)).notes[-1]


@pytest.mark.parametrize(
    "text",
    [
        PETS + "\nLegend,,,\nY,yes,,\nN,no,,\n",
        PETS + "Y = yes and N = no,,,\n",
        PETS + "Total,1,1,6\nAverage,0.3,0.3,2\n",
        PETS.replace("Cat", "WITH LUNGS,,,\nCat").replace("Cod", "WITH GILLS,,,\nCod"),
        PETS.replace("Cat", "Land,,,\nCat").replace("Cod", "Water,,,\nCod"),
        "animal,coat,,legs\n,fur,wings,\n" + PETS.partition("\n")[2],
    ],
)
def test_rows_that_are_no_classes(read, text):
    assert rows_of(read(text)) == rows_of(read(PETS))


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Specimen ID", ["S-1", "S-2", "S-3"]),
        ("Date seen", ["2024-01-03", "2024-01-03", "5/1/2024"]),
        ("Latin name", ["Felis catus", "Gallus gallus", "Gadus morhua"]),
        ("Total", ["5", "3", "0"]),
        ("Treatment", ["Stroke it", "Feed it", "Let it go"]),
    ],
)
def test_columns_that_are_no_questions(read, header, cells):
    lines = map(",".join, zip(PETS.splitlines(), [header, *cells], strict=True))
    kb = read("\n".join(lines))
    assert rows_of(kb) == rows_of(read(PETS))
    assert f'"{header}"' in " ".join(kb.notes)


def test_what_only_looks_like_those(read):
    kb = read("class,date,total,a,b\nAverage,april,7,1,0\nGood,may,9,0,0\nMean,may,1,1,1\n")
    assert (len(kb.classes), list(kb.questions)) == (3, ["date", "total", "a", "b"])
    assert len(read("animal,fur,wings,sting\nCod,,,\nCat,x,,\nEel,,,\nBee,,x,x\n").classes) == 4


def test_the_ids_of_classes_may_be_the_classes(read):
    assert list(read("Fault ID,hum,lamp\nF1,y,red\nF2,n,red\nF3,n,off\n").classes) == [
        "F1",
        "F2",
        "F3",
    ]


def test_a_mark_that_only_other_columns_settle_is_remarked_on(read):
    assert '"1.200" with a decimal point' in " ".join(
        read("class;a;b\np;1.200;2.5\nq;30;3\n").notes
    )


def test_a_frequency_with_a_unit_is_a_question(read):
    kb = read("fault,frequency\nhum,50-60 Hz\nwhine,900 Hz\n")
    assert rows_of(kb)["hum"] == [{"frequency": "50..60 Hz"}]


def test_a_range_in_two_columns(read):
    text = "class,Min. length (cm),Max. length (cm),time (min)\nWren,9,10,30\nSwan,140,,50\n"
    assert [rows[0]["length (cm)"] for rows in rows_of(read(text)).values()] == [
        "9..10 cm",
        ">= 140 cm",
    ]
    assert len(read(text + "Wren,8,11,30\n").questions) == 3


def test_a_repeated_header_takes_the_name_of_its_group(tmp_path):
    rows = cells_of(
        "bird,male,,female,\n,hue,crest,hue,crest\nJay,pink,y,pink,y\nTeal,green,n,tan,n"
    )
    merge = lambda sheet: [sheet.merge_cells(each) for each in ("A1:A2", "B1:C1", "D1:E1")]  # noqa: E731
    text = "\n".join(map(",".join, rows))
    for path in (save(tmp_path, text), save_workbook(tmp_path, {"Birds": rows}, change=merge)):
        assert list(load(path).questions) == [
            "male hue",
            "male crest",
            "female hue",
            "female crest",
        ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PETS + "\nplant,flower,thorn,petals\nRose,Y,Y,5\n", r":6: a second table"),
        ("If,Rule 1,Rule 2\nprints,N,Y\nlit,Y,N\nAction,Add ink,Wait\n", "--transpose"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(ConsultError, match=message):
        read(text)


def test_cases_take_the_same_spellings(tmp_path, read):
    kb = read("class,indole,age\np,+,1-2 years\nq,-,3-9 years\n")
    cases = read_cases(save(tmp_path, "indole,age\n+,1 year\nv,4-5 years\n", "c.csv"), kb).cases
    assert [case.cells for case in cases] == [{"indole": "yes", "age": "1"}, {"age": "4..5"}]


def test_an_export_is_not_mistaken_for_any_of_this(read):
    kb = compile_yaml(
        """
        questions:
          x min: {number: {}}
          x max: {number: {}}
          pet name: {answers: [Rex, Tom]}
          age: {answers: [1-2 years, 3-4 years]}
        classes:
          ANYTHING: {when: {}}
          a: {when: {x min: 30, x max: 40, pet name: Rex, age: 1-2 years}}
          b: {when: {x min: 50, x max: 60, pet name: Tom, age: 3-4 years}}
        """
    )
    assert rows_of(read(to_csv(kb)[0])) == rows_of(kb)


def save_ods(path, rows):
    """As LibreOffice saves it: empty cells and rows run on to the edge of the sheet."""
    urn = "urn:oasis:names:tc:opendocument:xmlns"
    names = " ".join(f'xmlns:{name}="{urn}:{name}:1.0"' for name in ("office", "table", "text"))
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rest = '<table:table-cell table:number-columns-repeated="1000"/></table:table-row>'
    body = "".join(
        f"<table:table-row>{''.join(cell.format(escape(text)) for text in row)}{rest}"
        for row in rows
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {names}><office:body><office:spreadsheet>"
            f'<table:table table:name="Birds">{body}'
            f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path


def test_xls_and_ods(tmp_path, read):
    for path in (SAMPLES / "birds.xls", save_ods(tmp_path / "birds.ods", cells_of(BIRDS))):
        kb = load(path)
        assert (rows_of(kb), priors_of(kb)) == (rows_of(read(BIRDS)), priors_of(read(BIRDS)))
