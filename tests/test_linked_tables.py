"""A YAML file that takes its classes from a table, with every command that reads one."""

import io

import jsonschema
import pytest

from consult import ConsultError, load
from consult.cli import main
from consult.exporters.prior_rewriting import with_priors
from consult.knowledge.json_schema import json_schema
from consult.planning.plans.saved import fingerprint
from tests.tables import BIRDS, priors_of, rows_of, save, verdict_on

ROCKS = """\
group,name,formula,softest,hardest,fresh,worn,acid,acid_source
Oxide,Hematite,Fe2O3,5,6.5,grey,red,never,Dana 1868
Carbonate,Calcite,CaCO3,3,3,white,-,strongly,Dana 1868
Carbonate,Dolomite,CaMg,3.5,4,white,brown,if powdered,own
"""
LINK = """\
table:
  file: table.csv
  class_column: [group, name]
  ignore: [formula, "*_source"]
  columns:
    hardness: {range: [softest, hardest]}
    colour: {any_of: [fresh, worn]}
    acid: {yes: [strongly], no: [never], either: [if powdered]}
questions:
  hardness: {ask: How hard is it?, cost: 3, number: {max: 10}}
  colour: {answers: {white: Snow white}}
classes:
  Oxide Hematite: {prior: 5}
"""


@pytest.fixture
def link(tmp_path):
    save(tmp_path, ROCKS)
    return save(tmp_path, LINK, "kb.yaml")


def test_the_file_is_laid_over_the_table(link):
    kb = load(link)
    assert rows_of(kb) == {
        "Oxide Hematite": [{"hardness": "5..6.5", "colour": "grey or red", "acid": "never"}],
        "Carbonate Calcite": [{"hardness": "3", "colour": "Snow white", "acid": "strongly"}],
        "Carbonate Dolomite": [{"hardness": "3.5..4", "colour": "Snow white or brown"}],
    }
    assert (kb.document.version, kb.doubts, kb.questions["hardness"].cost) == (2, (), 3)
    assert list(priors_of(kb).values()) == [5, 1, 1]
    for reply in ("yes", "strongly"):
        assert verdict_on(kb, {"acid": reply, "hardness": 3})[1] == {"Carbonate Calcite"}


def test_the_schema_takes_a_linked_file_and_still_wants_rules_without_one():
    written = {
        "table": {"file": "a.csv", "ignore": "x", "columns": {"a": {"cells": {"b": ["c", 1]}}}},
        "questions": {"a": "A?"},
        "classes": {"x": {"prior": 5}},
    }
    validator = jsonschema.Draft7Validator(json_schema())
    assert list(validator.iter_errors(written)) == []
    assert not validator.is_valid(written | {"table": {"file": "a.csv", "ignor": "x"}})
    del written["table"]
    assert not validator.is_valid(written)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("file: table", "file: ../table", 2, "leads out"),
        ("file: table", "file: C:/table", 2, "leads out"),
        ("file: table", "file: other", 2, "there is no file"),
        ("ignore:", "ignor:", 4, 'Did you mean "ignore"'),
        ("range:", "rang:", 6, 'Did you mean "range"'),
        ("hardest]", "hardest, x]", 6, "one column or two"),
        ("  hardness: {ask", "  hardnes: {ask", 10, 'Did you mean "hardness"'),
        ("Oxide Hematite:", "Hematite:", 13, "not in the table"),
        (", either: [if powdered]", "", 4, "neither yes nor no"),
        ("[formula,", "[formla,", None, 'Did you mean "formula"'),
    ],
)
def test_problems(link, old, new, line, words):
    link.write_text(LINK.replace(old, new))
    with pytest.raises(ConsultError, match=words) as caught:
        load(link)
    assert caught.value.line == line


def test_a_symbolic_link_may_not_lead_out(tmp_path):
    (tmp_path / "in").mkdir()
    try:
        (tmp_path / "in" / "table.csv").symlink_to(save(tmp_path, BIRDS))
    except OSError:
        pytest.skip("symbolic links are not allowed here")
    with pytest.raises(ConsultError, match="leads out"):
        load(save(tmp_path / "in", "table: table.csv", "kb.yaml"))


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (BIRDS, []),
        (ROCKS, ["--class-column", "group,name", "--ignore", "*_source"]),
        ("soup,leek,salt\nstew,beef,leek,salt\ncake,egg\n", []),
        ("id,trait,A,B\n1,size,1-2,3-4\n2,wings,yes,no\n", ["--question-column", "trait"]),
    ],
)
def test_a_link_and_a_copy_mean_the_same(tmp_path, text, flags):
    (tmp_path / "data").mkdir()
    table = str(save(tmp_path / "data", text))
    for name, more in (("copy.yaml", []), ("link.yaml", ["--link"])):
        assert main(["import", table, *flags, *more, "-o", str(tmp_path / name)]) == 0
    assert fingerprint(load(tmp_path / "link.yaml")) == fingerprint(load(tmp_path / "copy.yaml"))


def test_no_command_overwrites_the_table_or_links_it_from_elsewhere(link, tmp_path):
    table = tmp_path / "table.csv"
    (tmp_path / "in").mkdir()
    assert main(["export", str(link), "--format", "csv", "-o", str(table)]) == 2
    assert main(["import", str(table), "--link", "-o", str(tmp_path / "in" / "kb.yaml")]) == 2
    assert table.read_text() == ROCKS


@pytest.mark.parametrize(
    "rest",
    [
        "",
        "\nclasses:\n",
        "\nclasses: {}\n",
        "\nclasses: {Hen: {}}\n",
        "\r\nclasses:  # mine\r\n    Hen:\r\n    Crow:\r\n      advice: Caw.\r\ntitle: Birds",
    ],
)
def test_priors_find_a_place(tmp_path, rest):
    save(tmp_path, BIRDS)
    priors = {"Émeu": 1, "Robin": 2, "Crow": 3, "Hen": 4}
    text, _ = with_priors(load(save(tmp_path, f"table: table.csv{rest}", "kb.yaml")), priors)
    assert priors_of(load(save(tmp_path, text, "kb.yaml"))) == priors
    assert text.startswith("table: table.csv")


@pytest.mark.parametrize("linked", [True, False])
def test_recordings_replay_and_teach(link, tmp_path, monkeypatch, linked):
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    flags = [
        "--class-column",
        "group",
        "--class-column",
        "name",
        "--ignore",
        "f*",
        "--ignore",
        "w*",
    ]
    kb = [str(link)] if linked else [str(tmp_path / "table.csv"), *flags]
    given = ["--given", "hardness=3" if linked else "softest=3"]
    recording, learnt = str(tmp_path / "one.jsonl"), tmp_path / "learnt.yaml"
    assert main(["run", *kb, *given, "--record", recording]) == 0
    assert main(["replay", recording]) == 0
    assert main(["learn", kb[0], recording, *kb[1:], "-o", str(learnt)]) == 0
    priors = priors_of(load(learnt))
    assert priors["Carbonate Calcite"] > priors["Carbonate Dolomite"]


def test_cases_are_classified_in_the_tables_own_words(link, tmp_path):
    cases = save(tmp_path, "acid,hardness,is\nnever,6,Oxide Hematite\n", "cases.csv")
    assert main(["classify", str(link), str(cases), "--expect", "is"]) == 0
