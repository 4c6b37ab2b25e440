import shutil

import pytest

from consult import ConsultError
from consult.importers.keys.delta import read_delta
from tests.importing import SAMPLES, edited, is_read, mutants

TREES = SAMPLES / "keys" / "trees"
SEEDS = "seeds_per_fruit_and_or_cone"
BARK = "bark_as_in_betula_look_low"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(TREES, tmp_path / "trees")


def change(folder, name, old, new):
    edited(folder / name, folder / name, old, new)


def test_characters_become_readable_questions():
    document = read_delta(TREES).document
    questions = document.questions
    assert document.title == "Garden trees"
    assert [question.ask for question in questions.values()] == [
        "Kind of leaves",
        "Leaves (whether lobed)",
        "Leaf width",
        "Height (of a grown tree)",
        "Seeds per fruit and/or cone",
        "Bark (as in Betula \N{EN DASH} look low)",
        "Thorns",
    ]
    assert questions["kind_leaves"].answers == {"broad": "broad", "needles": "needles (or scales)"}
    assert questions["leaf_width"].only_if == {"kind_leaves": "broad"}
    assert questions["leaf_width"].help == "Measure several."
    assert questions["height_grown_tree"].number.unit == "m"
    assert questions[SEEDS].number.whole
    assert [question.cost for question in questions.values()] == [0.5, 1, 1, 1.68, 1, 100, 1]


def test_items_become_classes():
    classes = read_delta(TREES).document.classes
    assert classes["quercus_robur"].label == "Quercus robur (L.)"
    assert classes["quercus_robur"].when == {
        "kind_leaves": "broad",
        "leaves_lobed": "lobed",
        "leaf_width": ["medium", "wide", "very_wide"],
        "height_grown_tree": "10..40",
        SEEDS: "1",
        BARK: ["grey", "brown_like_cafe_au_lait"],
        "thorns": "absent",
    }
    tall, dwarf = classes["betula"].when
    assert tall[BARK] == ["white", "brown_like_cafe_au_lait"]  # 1-3 of unordered states
    assert tall["leaves_lobed"] == "not_lobed"
    assert tall["height_grown_tree"] == ["8..20", "25"]
    assert dwarf == tall | {"height_grown_tree": "0.5..1"}
    assert set(classes["pinus"].when) == {"kind_leaves", "height_grown_tree", SEEDS, "thorns"}
    assert classes["crataegus"].when["leaf_width"] == ["medium", "n/a"]
    assert classes["crataegus"].when["thorns"] == "present"


def test_any_file_names_the_data_set_and_one_file_may_hold_it_all(folder, tmp_path):
    expected = read_delta(TREES).document
    (folder / "picture.gif").write_bytes(b"GIF89a\x81\x00*")
    assert read_delta(folder / "chars").document == expected
    texts = [(folder / name).read_text("utf-8") for name in ("items", "specs", "chars")]
    (tmp_path / "all.txt").write_text("".join(texts), "utf-8")
    assert read_delta(tmp_path / "all.txt").document == expected


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16", "utf-8-sig"])
def test_the_way_of_saving_does_not_matter(folder, encoding):
    for file in folder.iterdir():
        file.write_text(file.read_text("utf-8") + "\x1a", encoding, newline="\r\n")
    assert read_delta(folder).document == read_delta(TREES).document


def test_rival_files_are_chosen_openly_or_not_at_all(folder):
    edited(folder / "items", folder / "old", "Pinus", "Abies")
    assert "Took *ITEM DESCRIPTIONS from items, not from old." in read_delta(folder).notes
    assert "abies" in read_delta(folder / "old").document.classes
    (folder / "items").rename(folder / "new")
    with pytest.raises(ConsultError, match="differs from that in old"):
        read_delta(folder)


def test_shortened_directives_abundances_and_applicable_characters(folder):
    change(folder, "specs", "*DEPENDENT CHARACTERS 2,2:3-4", "*APP CHAR 2,1:3:4 *ITE ABU 1,7 4,4")
    document = read_delta(folder).document
    assert document.questions == read_delta(TREES).document.questions
    assert [entry.prior for entry in document.classes.values()] == [4, 1, 0.5, 1]


@pytest.mark.parametrize(
    ("value", "cell"), [("-5--2", "-5..-2"), ("3(-50)", "3..50"), ("(-9-)-1", "-9..-1")]
)
def test_minus_signs_and_extremes(folder, value, cell):
    change(folder, "items", "5,15-35", f"5,{value}")
    assert read_delta(folder).document.classes["pinus"].when["height_grown_tree"] == cell


def test_a_circle_of_dependencies_is_dropped_and_counted(folder):
    change(folder, "specs", "2,2:3-4", "2,2:3-4 3,1:2")
    imported = read_delta(folder)
    assert "Dependencies ignored, as they run in a circle: 2." in imported.notes
    assert imported.document.questions["leaf_width"].only_if


@pytest.mark.parametrize(
    ("name", "old", "new", "line", "words"),
    [
        ("items", "2,2 ", "2,3 ", 14, '"3" is not a state'),
        ("items", "2,2 ", "9,1 ", 14, "no character 9"),
        ("items", "15-35", "15to35", 14, "not a number"),
        ("items", "<rarely>", "<rarely", 8, "never closed"),
        ("items", "# Betula/", "# Betula", 7, 'no "/"'),
        ("items", "6,20-60", "6,1 " * 500, 14, "far more attributes"),
        ("chars", "#3.", "#4.", 6, 'expected "#3."'),
        ("chars", "2. medium/", "2. medium", 13, 'expected state "3."'),
        ("specs", "CHARACTERS 8", "CHARACTERS 9", 3, "does not agree"),
        ("specs", "2,2:3-4", "2,2:3-999999", 8, "not within 1-8"),
        ("specs", "2,7", "2,11", 9, "from 0 to 10"),
    ],
)
def test_faults_are_placed(folder, name, old, new, line, words):
    change(folder, name, old, new)
    with pytest.raises(ConsultError, match=words) as caught:
        read_delta(folder)
    assert (caught.value.file, caught.value.line) == (str(folder / name), line)


def test_a_folder_without_directives_asks_for_an_export(tmp_path):
    (tmp_path / "trees.dlt").write_bytes(bytes(range(256)))
    for path in (tmp_path, tmp_path / "trees.dlt"):
        with pytest.raises(ConsultError, match="export the directives"):
            read_delta(path)


def test_too_many_items_are_refused(folder):
    change(folder, "items", "# Pinus/", "# x/\n" * 20_000 + "# Pinus/")
    with pytest.raises(ConsultError, match="too large"):
        read_delta(folder)


@pytest.mark.parametrize("name", ["specs", "chars", "items"])
def test_fuzz(folder, name):
    extras = [*"<>/#*,-&:()UV0.\\{}\0²٣", "#+", "9" * 5000, "\\u55357?", "\\'81", " *ITE DES "]
    outcomes = set()
    for text in mutants((folder / name).read_text("utf-8"), extras, 250):
        (folder / name).write_text(text, "utf-8")
        outcomes.add(is_read(read_delta, folder))
    assert outcomes == {True, False}
