"""What the exports and the schema make of signs."""

import jsonschema
import pytest
import yaml

from consult.exporters.yaml_writer import to_yaml
from consult.importers.yaml import compile_yaml
from consult.knowledge.json_schema import json_schema
from tests.exporting import SIGNED, exported, saved


def test_a_table_says_that_it_has_lost_the_signs(tmp_path, capsys):
    exported(saved(tmp_path, SIGNED), tmp_path, "csv")
    (line,) = [line for line in capsys.readouterr().err.splitlines() if "signs" in line]
    assert "verdicts may change" in line
    assert line.endswith('"flu", "pox", "cold".')


def test_a_branch_that_is_cut_short_has_its_best_guess(tmp_path):
    classes = {
        "flu": {"prior": 3, "signs": {"cough": 0.8, "ache": 0.8, "more": 0.7}},
        "cold": {"signs": {"cough": 0.6, "ache": 0.1, "more": 0.2}},
    }
    alike = {"questions": {"cough": {}, "ache": {}, "more": {}}, "classes": classes}
    key = exported(saved(tmp_path, alike), tmp_path, "md", "--depth", "1").read_text("utf-8")
    # Without an ache: 1 x 0.9 for a cold, against 3 x 0.2.
    assert "The best guess so far, 60% probable: cold" in key


def test_but_not_while_a_rule_could_still_be_proven(tmp_path):
    flagged = SIGNED | {"questions": SIGNED["questions"] | {"smoke": "Smoke?"}}
    flagged["classes"] = SIGNED["classes"] | {"alarm": {"when": "fire or smoke"}}
    key = exported(saved(tmp_path, flagged), tmp_path, "md", "--depth", "1").read_text("utf-8")
    assert "More questions follow" in key
    assert "best guess" not in key


def test_one_question(tmp_path):
    document = {"questions": {"q": {}}, "classes": {"a": {"when": "q"}, "b": {"when": "not q"}}}
    assert "asks 1 question, at" in exported(saved(tmp_path, document), tmp_path, "md").read_text()


SHORT_FORMS = """\
format: 2

groups:
  lab: Tests

questions:
  fever: {group: lab, image: fever.png}
  onset: {answers: {sudden: {image: fast.png}, slow: Over days}}

classes:
  flu: {signs: {fever: 90%}, image: [a.png, {file: b.png, credit: Me}]}
  cold: {signs: {fever: rarely, onset: {slow: 0.8}}}
"""


def test_short_forms_stay_short():
    document = compile_yaml(SHORT_FORMS).document
    text = to_yaml(document)
    assert compile_yaml(text).document == document
    assert yaml.safe_load(text) == yaml.safe_load(SHORT_FORMS)
    assert "{fever: 90%}" in text


@pytest.mark.parametrize("wrong", ["90", "usualy", "[often]"])
def test_the_schema_knows_chances_and_short_forms(wrong):
    validator = jsonschema.Draft7Validator(json_schema())
    validator.validate(yaml.safe_load(SHORT_FORMS))
    assert not validator.is_valid(yaml.safe_load(SHORT_FORMS.replace("90%", wrong)))
