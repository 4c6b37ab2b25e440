"""Each directive of DELTA that can change a verdict is honoured, or named in a warning."""

import pytest

import consult
from consult.importers.keys.delta import read_delta
from tests.importing import fits, is_read, mutants, warnings_on

DATA = """
*CHARACTER TYPES 3,RN
*CHARACTER LIST
#1. wings/ 1. present/ 2. absent/
#2. colour/ 1. red/ 2. blue/
#3. length/ mm/
*ITEM DESCRIPTIONS
# Aus/ 1,1 2,1 3,1-2
#+ Aus <wingless>/ 1,2 3,8-9
# Bus/ 1,1 2,1 3,8-9
# Cus/ 1,1 2,2 3,20-30
"""
ILLUSTRATED = """
*CHARACTER HEADINGS !
#1. !\\b{}Wings and their colour.\\b0{}!
#3. !Size!
#9. !Stale!
*CHARACTER IMAGES
#1. WINGS.gif <@subject Both pairs> <@state 1 x=1 y=2> <@text x=1 y=2 t=Drawn for this test>
  ..\\out.gif song.wav
*TAXON IMAGES
# \\i{}Bus\\i0{} <L.>/ https://example.org/bus.jpg http://example.org/plain.jpg
#4. cus.png
# Nobody/ x.png
*TAXON LINKS
# Bus/ bus.rtf <@subject Description> http://example.org/bus <@subject Profile>
"""


@pytest.fixture
def load(tmp_path):
    def load(specs="", data=DATA, named="", **others):
        for name, text in {"specs": f"*SHOW\n{specs}", "items": data, **others}.items():
            (tmp_path / name).write_text(text)
        return consult.load(tmp_path / named)

    return load


@pytest.mark.parametrize(
    ("directive", "value", "cell"),
    [
        ("*ABSOLUTE ERROR 3,0.1", "0.3", "0.2..0.4"),
        ("*PERCENT ERROR 3,25", "10", "8..12.5"),
        ("*PER ERR 3,25", "-10", "-12.5..-8"),
        ("*ABS ERR 3,1", "5/9", ["4..6", "8..10"]),
        ("*ABS ERR 3,1", "5(-9)", "4..9"),
        ("*ABS ERR 3,1", "5-6", "5..6"),
        ("*absolute error 3,1", "5", "4..6"),
    ],
)
def test_an_error_widens_a_single_value(load, directive, value, cell):
    kb = load(directive, DATA.replace("20-30", value))
    assert kb.document.classes["cus"].when["length"] == cell
    assert not kb.doubts


def test_the_remedy_for_an_exact_measurement_works(load):
    data = DATA.replace("20-30", "20")
    (doubt,) = load("", data).doubts
    assert (doubt.code, doubt.line) == ("exact_measurement", 11)
    assert fits(load(doubt.remedy.partition(": ")[2], data), length=21) == {"cus"}


def test_a_variant_inherits_only_what_can_apply_to_it(load):
    chain = DATA.replace("1,2 3,8-9", "1,2")
    kb = load("*DEPENDENT CHARACTERS 1,2:2 2,2:3", chain)
    assert kb.document.classes["aus"].when[1] == {"wings": "absent"}
    assert fits(kb, wings="present", colour="red", length=8.5) == {"bus"}


@pytest.mark.parametrize(
    ("mask", "classes"),
    [
        ("*EXCLUDE ITEMS 3", {"aus": 2, "cus": 1}),
        ("*INCLUDE ITEMS 3-50", {"bus": 1, "cus": 1}),
        ("*INCLUDE ITEMS 1-3 *EXCLUDE ITEMS 2", {"aus": 1, "bus": 1}),
    ],
)
def test_an_excluded_item_is_no_class(load, mask, classes):
    assert {name: len(each.cubes) for name, each in load(mask).classes.items()} == classes


def test_a_variant_outlives_its_excluded_main_item(load):
    entry = load("*EXCLUDE ITEMS 1").document.classes["aus"]
    assert (entry.label, entry.when["colour"]) == ("Aus (wingless)", "red")


@pytest.mark.parametrize("mask", ["*EXCLUDE CHARACTERS 1", "*INCLUDE CHARACTERS 2-3"])
def test_an_excluded_character_is_asked_last_with_a_warning(load, mask):
    kb = load(mask)
    assert [each.ask_last for each in kb.document.questions.values()] == [True, False, False]
    assert mask[:19] in warnings_on(kb)


def test_a_mask_counts_only_for_the_output_that_it_is_for(load):
    files = {
        "toint": "*TRANSLATE INTO INTKEY FORMAT *INPUT FILE MASK",
        "mask": "*EXCLUDE ITEMS 4",
        "tonat": "*TRANSLATE INTO NATURAL LANGUAGE *EXCLUDE ITEMS 3",
    }
    kb = load(**files)
    assert list(kb.classes) == ["aus", "bus"]
    assert "*EXCLUDE ITEMS in tonat is not used" in warnings_on(kb)
    assert list(load(named="tonat").classes) == ["aus", "cus"]


def test_input_files_are_followed_within_the_folder(load, tmp_path):
    (tmp_path / "more").mkdir()
    (tmp_path / "more" / "Extra").write_text("*ITEM DESCRIPTIONS\n# Dus/ 1,2 2,2")
    inputs = "*INPUT FILE items\n*INPUT FILE more\\extra\n*INPUT FILE run\n*INPUT FILE ../items"
    kb = load(named="run", run=inputs)
    assert list(kb.classes) == ["aus", "bus", "cus", "dus"]
    assert [(doubt.summary, doubt.line) for doubt in kb.doubts] == [
        ('*INPUT FILE "../items" is not read.', 4)
    ]


@pytest.mark.parametrize(
    "directive",
    ["*USE NORMAL VALUES 3", "*KEY STATES 3,~2/2~", "*STATE CODES 0 1", "*EXLCUDE ITEMS 3"],
)
def test_what_is_not_applied_is_named(load, directive):
    kb = load(f"*OMIT INNER COMMENTS *PRINT WIDTH 80\n{directive}")
    assert [(doubt.code, doubt.line) for doubt in kb.doubts] == [("key_unread", 3)]
    assert " ".join(directive.split()[:2]) in warnings_on(kb)


def test_weights_are_reliabilities_and_abundances_on_another_scale(load):
    weighed = load("*CHARACTER WEIGHTS 1,4 2,0.03125 *ITEM WEIGHTS 3,0.5").document
    assert weighed == load("*CHARACTER RELIABILITIES 1,7 2,0 *ITEM ABUNDANCES 3,4").document
    assert weighed.questions["wings"].cost == 0.5


def test_a_character_without_states_is_skipped_unless_it_has_values(load):
    spare = DATA.replace("*ITEM", "#4. spare/\n*ITEM") + " 4,U"
    assert len(load("*IMPLICIT VALUES 4,1 *DEP CHA 1,2:4", spare).questions) == 3
    with pytest.raises(consult.ConsultError, match="character 3 has no states"):
        load("", DATA.replace("*CHARACTER TYPES 3,RN", ""))


@pytest.mark.parametrize(
    ("character", "values"),
    [("family/ 1. Aidae/ 2. Bidae/", "1 2 2"), ("record/", "480211 480213 771032")],
)
def test_what_nearly_names_the_taxon_is_asked_last(load, character, values):
    data = f"*CHARACTER LIST\n#1. {character}\n#2. wings/ 1. long/ 2. short/\n*ITEM DESCRIPTIONS\n"
    data += "".join(f"# Taxon {n}/ 1,{v} 2,{n % 2 + 1}\n" for n, v in enumerate(values.split()))
    kb = load("" if "1." in character else "*CHARACTER TYPES 1,IN", data)
    assert [each.ask_last for each in kb.document.questions.values()] == [True, False]
    assert [doubt.code for doubt in kb.doubts] == ["names_the_class"]


def test_headings_pictures_and_links(load, tmp_path):
    (tmp_path / "Images").mkdir()
    (tmp_path / "Images" / "wings.GIF").write_bytes(b"GIF89a")
    kb = load(ILLUSTRATED)
    questions, classes = kb.document.questions, kb.document.classes
    assert [each.group for each in questions.values()] == ["wings", "wings", "size"]
    assert kb.document.groups["wings"].label == "Wings and their colour"
    assert [each.model_dump() for each in questions["wings"].image] == [
        {"file": "Images/wings.GIF", "caption": "Both pairs", "credit": "Drawn for this test"}
    ]
    assert [each.file for each in classes["bus"].image + classes["cus"].image] == [
        *("https://example.org/bus.jpg", "cus.png")
    ]
    assert classes["bus"].link == "http://example.org/bus"
    assert any(note.startswith("Pictures dropped") and note.endswith(" 3.") for note in kb.notes)


def test_a_picture_that_links_out_of_the_folder_is_dropped(tmp_path):
    (folder := tmp_path / "key").mkdir()
    (tmp_path / "private.png").write_bytes(b"")
    try:
        (folder / "cus.png").symlink_to(tmp_path / "private.png")
    except OSError:
        pytest.skip("symbolic links are not allowed here")
    (folder / "items").write_text(ILLUSTRATED + DATA)
    assert consult.load(folder).document.classes["cus"].image == []


def test_fuzz(tmp_path):
    specs = "*EXC ITE 2 *INC CHA 1-2 *PER ERR 3,5 *CHA WEI 1,2 *INPUT FILE items" + ILLUSTRATED
    (tmp_path / "items").write_text(DATA)
    outcomes = set()
    for text in mutants(specs, [*"<>/#*,-:!.\\\0²", "..", "0", "9" * 5000, "%00", "://"], 200):
        (tmp_path / "specs").write_text(text, "utf-8")
        outcomes.add(is_read(read_delta, tmp_path))
    assert outcomes == {True, False}
