"""The bundled knowledge bases, the starter and the JSON Schema."""

import json
from pathlib import Path

import jsonschema
import pytest
import yaml

import consult
from consult.cli import main
from consult.importers.loading import bundled
from tests.test_frozen_knowledge_base import keys_of_format_1, keys_used

ROOT = Path(__file__).parents[1]
FILES = [
    *bundled().values(),
    ROOT / "consult" / "knowledge" / "starter.yaml",
    ROOT / "tests" / "frozen" / "knowledge-base-1.yaml",
]


@pytest.mark.parametrize("name", bundled())
def test_a_bundled_file_passes_the_strict_check(name):
    assert consult.load(name).document.examples
    assert main(["check", name, "--strict"]) == 0


def test_the_bundled_files_show_every_key_of_format_1_and_every_match():
    kbs = [consult.load(name) for name in bundled()]
    assert set(keys_used([kb.document for kb in kbs])) >= keys_of_format_1()
    assert {kb.match for kb in kbs} == {"all", "first", "any"}


def test_the_starter_is_faultless_and_never_overwrites(tmp_path, capsys):
    path = tmp_path / "lamp.yaml"
    assert main(["new", str(path)]) == 0
    assert main(["check", str(path)]) == 0
    assert "no faults" in capsys.readouterr().out
    assert main(["new"]) == 0
    assert capsys.readouterr().out == path.read_text()
    path.write_text("mine")
    assert main(["new", str(path)]) == 2
    assert path.read_text() == "mine"


@pytest.fixture
def validator(capsys):
    assert main(["schema"]) == 0
    schema = json.loads(capsys.readouterr().out)
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_schema_accepts(validator, path):
    validator.validate(yaml.safe_load(path.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("match: first", "match: frist"),
        ("format: 1\n", "format: 3\n"),
        ("cost: 0.5", "cost: -1"),
        ("cost: 0.5", "cots: 1"),
        ("whole: true", "whole: 3"),
        ("{otherwise: true, prior: 5}", "{prior: 5}"),
        ("{lamp colour: red}", "{lamp colour: {is: red}}"),
    ],
)
def test_the_schema_refuses(validator, right, wrong):
    text = FILES[-1].read_text(encoding="utf-8")
    assert not validator.is_valid(yaml.safe_load(text.replace(right, wrong)))
