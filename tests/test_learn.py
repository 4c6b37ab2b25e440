import re

import pytest

import consult
from consult.cli import main
from consult.exporters.prior_rewriting import with_priors
from tests.recordings import FRUIT, edit, record


@pytest.fixture
def kb(tmp_path):
    path = tmp_path / "fruit.yaml"
    path.write_text(FRUIT)
    return path


def learn(kb, *cases, **options):
    for number, answers in enumerate(cases):
        record(kb, kb.with_name(f"{number}.jsonl"), answers, **options)
    return main(["learn", str(kb), str(kb.parent), "-o", str(kb)])


def priors(kb):
    return [each.prior for each in consult.load(kb).classes.values()]


def test_equal_priors_follow_laplaces_rule_and_the_rest_is_accounted_for(kb, tmp_path, capsys):
    record("paper", tmp_path / "other.jsonl", {"x2": True, "x3": True})
    unknown = dict.fromkeys(["round", "colour", "stone"], "?")
    skipped = [{"round": True}, {"round": False, "colour": "red"}, unknown]
    assert learn(kb, *[{"colour": "red"}] * 6, *skipped) == 0
    assert priors(kb) == [1, 7, 1, 1]
    text = capsys.readouterr().out
    assert "Counted 6 recordings" in text
    assert "1 made on another knowledge base, 1 unfinished, 1 undecided, 1 with no match" in text
    # Colour costs 2, and a green fruit (a half of them before, a fifth after) costs 1 more.
    assert "Expected cost: 2.5 before, 2.2 after" in text


def test_the_old_priors_smooth_the_counts(kb):
    edit(kb, "banana: {", "banana: {prior: 6, ")
    edit(kb, "pear: {", "pear: {prior: 0, ")
    assert learn(kb, {"colour": "red"}) == 0
    assert priors(kb) == [3, 1.5, 0.5, 0]


def test_classes_that_share_a_verdict_share_its_count(kb):
    kb.write_text(FRUIT + "  plum: {when: {round: yes, colour: red, stone: yes}}\n")
    assert learn(kb, {"colour": "red"}) == 0
    assert priors(kb) == [1, 1.5, 1, 1, 1.5]


def test_a_mended_rule_decides_what_is_counted(kb, tmp_path, capsys):
    record(kb, tmp_path / "r.jsonl", {"colour": "red"})
    edit(kb, "cherry:", "plum:")
    assert learn(kb) == 0
    assert consult.load(kb).classes["plum"].prior == 2
    assert "changed the verdict of 1" in capsys.readouterr().out


def test_only_a_confident_guess_counts(kb, capsys):
    assert learn(kb, {"round": True}, confidence=0.5) == 2
    assert "1 guessed at under 95%" in capsys.readouterr().out
    assert kb.read_text() == FRUIT
    record(kb, kb.with_name("sure.jsonl"), {"colour": "red", "stone": True}, error_rate=0.01)
    assert learn(kb) == 0
    assert priors(kb) == [1, 2, 1, 1]


def test_nothing_is_written_unless_it_is_named_and_no_recording_is_replaced(kb, tmp_path):
    file = record(kb, tmp_path / "r.jsonl", {"colour": "red"})
    before = file.read_bytes()
    assert main(["learn", str(kb), str(file)]) == 0
    assert main(["learn", str(kb), str(file), "-o", str(file)]) == 2
    assert (kb.read_text(), file.read_bytes()) == (FRUIT, before)


def test_a_table_is_written_as_yaml(tmp_path):
    table, output = tmp_path / "t.csv", tmp_path / "t.yaml"
    table.write_text("class,red\ncherry,yes\nlime,no\n")
    file = record(table, tmp_path / "r.jsonl", {"red": True})
    assert main(["learn", str(table), str(file), "-o", str(table)]) == 2
    assert main(["learn", str(table), str(file), "-o", str(output)]) == 0
    assert priors(output) == [2, 1]


LAYOUTS = """\
# Caf\u00e9 \U0001f34b, cafe\u0301
questions: {q: "Is it?"}
classes:
  block:   # first
    when: q
    prior:    «30|2»   # a guess
  bare:  # second«|
    prior: 2»
    # about the rule
    when: q
  labelled:
      advice: |
        prior: 9
      label: Third  # its name«|
      prior: 2»
      when: q
  flow: {when: q, "prior": «'0.5'|2»}
  "flow: bare": {«|prior: 2, »when: {q: yes}}
  spread: {
    «|prior: 2, »when: q }
  cafe\u0301: &base«|
    prior: 2»
    when: not q
  alias: «*base|{<<: *base, prior: 2}»
  merged:«|
    prior: 2»
    <<: *base
  anchor: {when: q, prior: &usual «3|2»}
  shared: {when: q, prior: «*usual|2»}
  last:
    when: q
    label: No line break follows«|
    prior: 2»"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_only_the_priors_change(ending, mark, tmp_path):
    before, after = (
        mark + re.sub(r"«([^|]*)\|([^»]*)»", side, LAYOUTS).replace("\n", ending)
        for side in (r"\1", r"\2")
    )
    (path := tmp_path / "kb.yaml").write_bytes(before.encode())
    kb = consult.load(path)
    assert with_priors(kb, dict.fromkeys(kb.classes, 2)).text == after


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_another_encoding_becomes_utf8(encoding, tmp_path):
    text = "# Café\r\nquestions: {q: Is it}\r\nclasses:\r\n  a: {prior: 1, when: q}\r\n"
    (path := tmp_path / "kb.yaml").write_bytes(text.encode(encoding))
    assert with_priors(consult.load(path), {"a": 2}).text == text.replace("1", "2")


def test_a_prior_that_is_also_a_cost_is_refused(tmp_path):
    path = tmp_path / "kb.yaml"
    path.write_text("classes: {a: {prior: &n 3, when: q}}\nquestions: {q: {cost: *n}}")
    with pytest.raises(consult.ConsultError, match="without changing something else"):
        with_priors(consult.load(path), {"a": 2})
