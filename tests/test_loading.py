"""Knowledge bases that are no plain file: mappings, records, and zips."""

import copy
import json
import zipfile

import numpy as np
import pytest
import yaml

from consult import ConsultError, load
from consult.importers import archives
from consult.importers.loading import bundled
from consult.planning.plans.saved import fingerprint
from tests.importing import SAMPLES
from tests.tables import BIRDS, rows_of, save


@pytest.mark.parametrize("name", list(bundled()))
def test_a_mapping_means_what_its_yaml_does(name):
    mapping = yaml.safe_load(bundled()[name].read_text(encoding="utf-8"))
    if "on" not in str(load(name).document.model_dump()).split("'"):  # PyYAML makes that True.
        assert fingerprint(load(mapping)) == fingerprint(load(name))


def test_a_mapping_with_problems_is_left_as_it_was():
    mapping = {
        "questions": {"a": {"cost": -1, "colour": 2}, "n": {"answers": (1, np.int64(2))}},
        "classes": {"x": {"when": {"a": True, "n": 3}}},
    }
    before = copy.deepcopy(mapping)
    with pytest.raises(ConsultError, match='question "a"'):
        load(mapping)
    assert mapping == before
    mapping["questions"]["a"], mapping["classes"]["x"]["when"]["n"] = "A?", 2
    assert rows_of(load(mapping)) == {"x": [{"a": "yes", "n": "2"}]}
    mapping["terms"] = mapping
    with pytest.raises(ConsultError, match="holds itself"):
        load(mapping)


def test_rows_as_a_data_frame_gives_them():
    rows = [
        {"name": "Ant", "legs": 6.0, "flies": np.False_, "size": 0.125, "id": 1},
        {"name": "Bat", "legs": float("nan"), "flies": True, "size": None, "id": 2},
        {"name": "Cat", "legs": np.int64(4), "flies": False, "size": np.float32(1.25), "id": 3},
    ]
    assert rows_of(load(rows)) == {
        "Ant": [{"legs": "6", "flies": "no", "size": "0.125"}],
        "Bat": [{"flies": "yes"}],
        "Cat": [{"legs": "4", "flies": "no", "size": "1.25"}],
    }


def test_lists_and_records_within_records(tmp_path):
    records = [
        {"name": "Ant", "it": ["a|b", "c"], "n": [2, 4, 6], "size": {"min": 1, "max": 2.5}},
        {"name": "Bat", "it": ["d"], "n": [8], "weight": [5, 7.5]},
        {"name": "Cat", "weight": 9},
    ]
    rows = rows_of(load(save(tmp_path, json.dumps(records, indent=1), "kb.json")))
    assert rows["Ant"] == [{"it": "a|b or c", "n": "2 or 4 or 6", "size": "1..2.5"}]
    assert rows["Bat"] == [{"it": "d", "n": "8", "weight": "5..7.5"}]


@pytest.mark.parametrize(
    ("text", "line"),
    [("[]", None), ('[{"a": 1},\n 2]', 2), ('[{"a": 1},\n\n{a}]', 3), ("[" * 10**5, None)],
    ids=["empty", "no record", "syntax", "deep"],
)
def test_faulty_records(tmp_path, text, line):
    with pytest.raises(ConsultError, match="Write a list of records") as caught:
        load(save(tmp_path, text, "kb.json"))
    assert caught.value.line == line


def zipped(folder, files):
    with zipfile.ZipFile(folder / "key.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return folder / "key.zip"


EXTRAS = {"README.txt": "Read, me", "a.png": b"\x89PNG\0", "__MACOSX/._k.xml": "x", "m.xml": "<m/>"}


@pytest.mark.parametrize("name", ["keys/trees", "keys/beetles.sdd.xml", "postage.dmn"])
def test_a_zip_is_the_key_in_it(tmp_path, name):
    key = SAMPLES / name
    files = {f"in/{p.name}": p.read_bytes() for p in (key.iterdir() if key.is_dir() else [key])}
    kb = load(zipped(tmp_path, files | EXTRAS | {"list.csv": BIRDS}))
    assert fingerprint(kb) == fingerprint(load(key))
    assert kb.source.file == str(tmp_path / "key.zip")
    assert "consult-" not in str([kb.notes, kb.doubts])


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (EXTRAS, "holds no key"),
        ({"../up.csv": BIRDS, "/root.csv": BIRDS}, "holds no key"),
        ({"a.csv": BIRDS, "b.csv": BIRDS}, "several: a.csv, b.csv"),
        ({"a.csv": "name,it\n"}, r"key\.zip.a\.csv:1: there is a header"),
        ({"a.csv": BIRDS * 100}, "too large"),
    ],
)
def test_zips_that_are_refused(tmp_path, monkeypatch, files, words):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ConsultError, match=words):
        load(zipped(tmp_path, files))
