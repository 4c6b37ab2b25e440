import random
import re

import pytest

from consult import ConsultError, load
from consult.importers import xml_reader
from consult.importers.keys.sdd import read_sdd
from tests.importing import SAMPLES, edited, is_read, mutants

BEETLES = SAMPLES / "keys" / "beetles.sdd.xml"
TEXT = BEETLES.read_text("utf-8")


def test_characters_become_readable_questions():
    document = read_sdd(BEETLES).document
    wings, wing_length, body_length = document.questions.values()
    assert document.title == "Made-up beetles"
    assert (wings.ask, wings.cost) == ("Wings", 0.25)
    assert wings.labels == {"yes": "Yes, it has wings", "no": "No, it has none"}
    assert wings.help == "Lift the covers. Gently."
    assert wings.details["no"].help == "Stubs count as none."
    assert list(wing_length.answers) == ["under_2_mm", "2-5_mm", "5-9_mm", "over_9_mm"]
    assert (wing_length.only_if, wing_length.help) == ({"wings": "yes"}, None)
    assert (body_length.ask, body_length.number.unit) == ("Body length", "mm")


def test_descriptions_become_classes():
    classes = read_sdd(BEETLES).document.classes
    assert {name: entry.when for name, entry in classes.items()} == {
        "green_beetle": {
            "wings": "yes",
            "wing_length": ["under_2_mm", "2-5_mm", "5-9_mm"],
            "body_length": "3..6.5",
        },
        "ground_beetle": {"wings": "no", "body_length": ">= 10"},
        "ground_beetle_2": {"wing_length": ["5-9_mm", "over_9_mm", "n/a"]},
    }
    assert classes["ground_beetle"].advice == "Under stones."


def test_whatever_is_dropped_is_counted():
    imported = read_sdd(BEETLES)
    for words in ("Text characters", "lone mean", "one bound", "Modifiers", "no data"):
        assert any(words in note and ": 1" in note for note in imported.notes)
    assert "Unseen beetle" in imported.document.description


@pytest.mark.parametrize(
    ("declared", "saved"),
    [("UTF-8", "utf-16"), ("UTF-8", "cp1252"), ("ISO-8859-1", "latin-1"), ("ISO-8859-1", "utf-8")],
)
def test_the_way_of_saving_does_not_matter(tmp_path, declared, saved):
    path = tmp_path / "key.xml"
    path.write_text(TEXT.replace("UTF-8", declared), saved, newline="\r\n")
    assert read_sdd(path).document == read_sdd(BEETLES).document


def test_a_code_page_is_declared_or_named_or_else_guessed_openly(tmp_path):
    def read(declared, **reading):
        text = TEXT.replace("UTF-8", declared).replace("Made-up beetles", "Střevlíci")
        (tmp_path / "key.xml").write_bytes(text.encode("cp1250", "replace"))
        kb = load(tmp_path / "key.xml", **reading)
        return kb.title == "Střevlíci", "--encoding" in " ".join(kb.notes)

    assert read("windows-1250") == (True, False)
    assert read("UTF-8", encoding="cp1250") == (True, False)
    assert read("ISO-8859-1", encoding="cp1250") == (True, False)
    assert read("UTF-8") == (False, True)


def test_a_unit_takes_its_prefix(tmp_path):
    default = "<Default><MeasurementUnitPrefix>centi</MeasurementUnitPrefix></Default>"
    unit = ">{}</Label></MeasurementUnit>"
    path = edited(BEETLES, tmp_path / "key.xml", unit.format("mm"), unit.format("m") + default)
    assert [each.unit for each in load(path).questions.values() if each.unit] == ["cm"]


def test_one_of_several_data_sets_is_chosen_by_name_or_number(tmp_path):
    second = re.search("<Dataset .*</Dataset>", TEXT, re.DOTALL)[0].replace("Made-up", "More")
    path = edited(BEETLES, tmp_path / "key.xml", "</Datasets>", f"{second}</Datasets>")
    with pytest.raises(ConsultError, match=r'--dataset.*2 "More beetles"'):
        read_sdd(path)
    assert read_sdd(path, "More beetles").document.title == "More beetles"
    assert read_sdd(path, "1").document.title == "Made-up beetles"


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('<State ref="s3"/>', '<State ref="s1"/>', 32, 'has no state "s1"'),
        ('<Quantitative ref="c3">', '<Quantitative ref="c9">', 33, 'no character "c9"'),
        ('value="6.5"', 'value="NaN"', 33, "not a number"),
        ('<State ref="S1"/>', '<State ref="s9"/>', 25, 'the state "s9"'),
        ("</Characters>", "", 49, "not well-formed"),
        ("<Datasets ", '<!DOCTYPE d [<!ENTITY e "x">]><Datasets ', 2, "never resolved"),
        ("<Datasets ", '<!DOCTYPE d [<!ENTITY e SYSTEM "near.txt">]><Datasets ', 2, "never"),
        ("<Characters>", "<a>" * 300 + "</a>" * 300 + "<Characters>", 6, "nested over"),
    ],
)
def test_faults_are_placed(tmp_path, old, new, line, words):
    with pytest.raises(ConsultError, match=words) as caught:
        read_sdd(edited(BEETLES, tmp_path / "key.xml", old, new))
    assert caught.value.line == line


def test_too_many_elements_are_refused(monkeypatch):
    monkeypatch.setattr(xml_reader, "MAX_ELEMENTS", 50)
    with pytest.raises(ConsultError, match="over 50 elements"):
        read_sdd(BEETLES)


def test_a_file_of_branching_keys_says_so(tmp_path):
    path = tmp_path / "key.xml"
    keys = "<IdentificationKeys><IdentificationKey/></IdentificationKeys>"
    path.write_text(f"<Datasets><Dataset>{keys}</Dataset></Datasets>")
    with pytest.raises(ConsultError, match="only branching keys"):
        read_sdd(path)


def test_the_root_tells_the_formats_apart():
    assert xml_reader.root_name(BEETLES) == "Datasets"
    assert xml_reader.root_name(SAMPLES / "postage.dmn") == "definitions"


def test_fuzz(tmp_path):
    """Most random changes break the XML, so whole lines and values are changed as well."""
    rng = random.Random(0)
    texts = list(mutants(TEXT, [*'<>&"\0', "&#0;", "&amp;#xD800;", "rot13"], 200))
    values = [*re.findall(r'(?<==)"[^"]*"', TEXT), '""', '"1e999"', '"-1"']
    for _ in range(300):
        text = re.sub(r'(?<==)"[^"]*"', lambda m: _now_and_then(rng, m[0], values), TEXT)
        whole = r"<(\w+)\b[^<>]*(?:/>|>[^<]*</\1>)"
        texts.append(re.sub(whole, lambda m: _now_and_then(rng, m[0], ["", m[0] * 2]), text))
    outcomes = set()
    for text in texts:
        (tmp_path / "key.xml").write_text(text, "utf-8")
        outcomes.add(is_read(read_sdd, tmp_path / "key.xml"))
    assert outcomes == {True, False}


def _now_and_then(rng, usual, others):
    return rng.choice(others) if rng.random() < 0.03 else usual
