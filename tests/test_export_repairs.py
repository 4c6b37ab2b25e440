"""What the exports make of repairs."""

import re

import pytest

import consult
from consult.exporters.yaml_writer import to_yaml
from consult.importers.yaml import compile_yaml
from tests.exporting import REPAIRED, exported, saved, walks


def test_every_way_through_the_key_is_the_consultation(tmp_path):
    path = saved(tmp_path, REPAIRED)
    kb, statuses = consult.load(path), set()
    for answers, end in walks(exported(path, tmp_path, "md").read_text("utf-8")):
        consultation = consult.Consultation(kb)
        for step, answer in answers.items():
            assert consultation.question.id == step
            consultation.answer(step, answer)
        verdict = consultation.verdict
        assert re.findall("|".join(kb.classes), end) == verdict.classes
        assert end.startswith("**Fixed.") == (verdict.status == "fixed")
        assert end.startswith("*Not fixed") == (verdict.status == "no_match")
        statuses.add(verdict.status)
    assert statuses == {"fixed", "no_match"}


def test_a_red_flag_stands_at_the_step_before_which_it_must_be_read(tmp_path):
    key = exported(saved(tmp_path, REPAIRED), tmp_path, "md").read_text("utf-8")
    step = re.search(r"smoke.*\n\n- yes → go to (\*\*\d+)", key)[1]
    assert re.search(rf"{re.escape(step)}\.\*\* replace.*\n\n\*\*Proven: burnt\.", key)
    assert "### burnt\n\nUnplug it." in key


@pytest.mark.parametrize("suffix", ["dot", "mmd"])
def test_the_graphs(tmp_path, suffix):
    text = exported(saved(tmp_path, REPAIRED), tmp_path, suffix).read_text("utf-8")
    text = text.replace("#58;", ":")
    for words in ("battery. Did that fix it?", "Fixed. The cause: flat", "Proven: burnt", "steps"):
        assert words in text


def test_a_large_plan_is_cut_short_and_not_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("consult.planning.tuning.PLAN_STEPS", 4)
    ruled = REPAIRED | {"classes": {name: {"when": "light"} for name in REPAIRED["classes"]}}
    assert "More questions follow" in exported(saved(tmp_path, ruled), tmp_path, "md").read_text(
        "utf-8"
    )
    assert "end sooner" in capsys.readouterr().err


def test_a_table_carries_one_sure_repair_a_class(tmp_path, capsys):
    repairs = {
        "a": {"do": "Change the battery.", "cost": 5, "fixes": ["flat", "leaky"]},
        "b": {"do": "=Pair it.", "cost": 0.5, "fixes": ["unpaired"]},
    }
    classes = {"flat": {"when": "not light"}, "leaky": {}, "unpaired": {"when": "light"}}
    classes["leaky"] = {"when": "light", "prior": 3}
    path = saved(
        tmp_path, {"questions": {"light": {"cost": 2}}, "classes": classes, "repairs": repairs}
    )
    kb, back = consult.load(path), consult.load(exported(path, tmp_path, "csv"))
    assert "may change" not in capsys.readouterr().err
    for own, read in zip(kb.repairs.values(), back.repairs.values(), strict=True):
        assert (own.action, own.cost, own.fixes) == (read.action, read.cost, read.fixes)
    assert consult.plan(back).expected_cost == pytest.approx(consult.plan(kb).expected_cost)


def test_a_table_names_the_repairs_that_it_cannot_carry(tmp_path, capsys):
    assert not consult.load(exported(saved(tmp_path, REPAIRED), tmp_path, "csv")).repairs
    assert 'may change: repairs, so it ends at a verdict: "battery"' in capsys.readouterr().err


def test_repairs_without_questions_in_every_format(tmp_path):
    repairs = {"kick": {"fixes": {"stuck": "60%"}}, "oil": {"fixes": "all", "cost": 9}}
    path = saved(tmp_path, {"classes": {"stuck": {}, "dry": {}}, "repairs": repairs})
    for suffix in ("md", "html", "dot", "mmd"):
        assert "kick" in exported(path, tmp_path, suffix).read_text("utf-8")
    assert "stuck" in exported(path, tmp_path, "csv").read_text("utf-8")
    for document in (consult.load(path).document, consult.load("printer").document):
        assert compile_yaml(to_yaml(document)).document.repairs == document.repairs
