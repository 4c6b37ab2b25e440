import io
import json
import random
import shutil

import pytest

import consult
from consult.cli import main
from tests.recordings import FRUIT, begin, edit, record, recorder

LIME = {"colour": "green", "round": True}


@pytest.fixture
def kb(tmp_path):
    path = tmp_path / "project" / "fruit.yaml"
    (path.parent / "recordings").mkdir(parents=True)
    path.write_text(FRUIT)
    return path


@pytest.fixture
def lime(kb):
    return record(kb, kb.parent / "recordings" / "lime.jsonl", LIME)


@pytest.fixture
def replay(capsys):
    def run(*arguments):
        status = main(["replay", "--json", *map(str, arguments)])
        return status, *map(json.loads, capsys.readouterr().out.splitlines())

    return run


def test_it_prints_the_dialogue_and_the_costs(lime, capsys):
    assert main(["replay", str(lime)]) == 0
    text = capsys.readouterr().out
    for words in ("What colour is it? green", "Verdict: lime", "Same verdict", "3 then, 3 now"):
        assert words in text


def test_a_changed_verdict_is_a_fault(kb, lime, replay, capsys):
    edit(kb, "lime:", "apple:")
    status, result = replay(lime)
    assert (status, result["classes"], result["recorded"]["classes"]) == (1, ["apple"], ["lime"])
    main(["replay", str(lime)])
    assert "it was lime, and is now apple" in capsys.readouterr().out


def test_a_question_that_the_recording_lacks_changes_no_verdict_by_itself(kb, lime, replay):
    edit(kb, "cost: 5", "cost: 0.01")
    edit(kb, "cost: 2", "cost: 9")
    status, result = replay(lime)
    assert (status, result["missing"], result["cost"]) == (0, ["stone"], 10)


def test_a_question_that_is_now_needed_leaves_it_undecided(kb, lime, replay):
    kb.write_text(FRUIT + "  greengage: {when: {round: yes, colour: green, stone: yes}}\n")
    status, result = replay(lime)
    assert (status, result["status"], result["missing"]) == (1, "undecided", ["stone"])


def test_an_answer_that_is_no_longer_asked_for_still_counts(kb, tmp_path, replay, capsys):
    file = record(kb, tmp_path / "r.jsonl", {"stone": False, **LIME})
    assert replay(file)[1]["cost"] == 3
    edit(kb, "round: yes, colour: green, stone: no", "round: yes, colour: green, stone: yes")
    edit(kb, "cost: 5", "cost: 500")
    status, result = replay(file)
    assert (status, result["status"]) == (1, "no_match")
    main(["replay", str(file)])
    assert "Without the answers not asked today, it would be lime" in capsys.readouterr().out


def test_invalid_answers_are_named(kb, tmp_path, replay):
    file = record(kb, tmp_path / "r.jsonl", {"stone": True, "colour": "red"})
    edit(kb, "red", "black")
    status, result = replay(file)
    assert (status, result["invalid"]) == (0, ["colour"])
    edit(kb, "stone", "pit")
    status, result = replay(file)
    assert (status, result["invalid"]) == (1, ["stone", "colour"])


def test_under_match_any_the_verdict_that_is_still_reached_stands(tmp_path, replay):
    kb = tmp_path / "any.yaml"
    kb.write_text(
        "match: any\nquestions: {a: {cost: 1}, b: {cost: 50}}\n"
        "classes: {one: {when: a}, two: {when: a and b, prior: 0}, none: {otherwise: true}}"
    )
    file = record(kb, tmp_path / "r.jsonl", {"b": True, "a": True})
    edit(kb, "prior: 0", "prior: 9")
    assert consult.Consultation(consult.load(kb), given={"a": 1, "b": 1}).verdict.classes == ["two"]
    status, result = replay(file)
    assert (status, result["classes"]) == (0, ["one"])


def test_an_unfinished_recording_has_no_verdict_to_change(kb, tmp_path, replay):
    status, result = replay(record(kb, tmp_path / "r.jsonl", {"round": True}))
    assert (status, result["recorded"], result["asked"]) == (0, None, ["round"])


@pytest.mark.parametrize(
    "options", [{}, {"verify": True}, {"confidence": 0.7}, {"error_rate": 0.1}, {"error_cost": 9}]
)
def test_nothing_changes_while_the_knowledge_base_does_not(options, tmp_path, replay):
    draw, costs = random.Random(2), []
    for number in range(6):
        consultation = begin("car", **options)
        with recorder(consultation, "car", tmp_path / f"{number}.jsonl"):
            while not consultation.verdict:
                question = consultation.position.question
                values = (11, 12.5) if question.kind == "number" else question.answers
                consultation.answer(question.id, draw.choice([*values * 2, "?"]))
                if number > 3:
                    draw.choice([consultation.back, consultation.guess, consultation.verify])()
        costs.append(consultation.position.cost)
    status, *results = replay(tmp_path)
    assert (status, len(results)) == (0, 6)
    assert [result["cost"] for result in results[:4]] == costs[:4]
    assert not any(result["missing"] for result in results[:4])


def test_a_copy_of_a_project_is_tested_on_its_own_rules(kb, lime, tmp_path, replay):
    copy = shutil.copytree(kb.parent, tmp_path / "copy")
    edit(copy / kb.name, "lime:", "apple:")
    assert replay(copy)[0] == 1
    assert replay(shutil.copy(lime, tmp_path))[0] == 0
    assert replay(lime, "--kb", copy / kb.name)[0] == 1


def test_a_lost_knowledge_base_is_named(kb, lime, capsys):
    kb.unlink()
    assert main(["replay", str(lime)]) == 2
    assert "--kb" in capsys.readouterr().err


def test_a_table_is_read_as_it_was_when_recorded(tmp_path, monkeypatch, replay):
    table, file = tmp_path / "t.csv", tmp_path / "r.jsonl"
    table.write_text("a,b,c\nx,p,u\ny,q,v\n")
    given = ["--class-column", "b", "--given", "a=y", "--json"]
    monkeypatch.setattr("sys.stdin", io.StringIO())
    assert main(["run", str(table), "--record", str(file), *given]) == 0
    status, _, result = replay(file)
    assert (status, result["classes"]) == (0, ["q"])


def test_flags_win_over_the_recorded_options(lime, replay):
    status, result = replay(lime, "--verify")
    assert (status, result["missing"]) == (1, ["stone"])


def test_a_folder_may_hold_other_files_but_no_damaged_recording(kb, lime, replay):
    (kb.parent / "log.jsonl").write_text('{"level": "info"}\n')
    assert len(replay(kb.parent, lime)) == 2
    lime.with_name("bad.jsonl").write_text(lime.read_text().replace('"colour"', "colour"))
    status, result = replay(kb.parent)
    assert (status, result["file"]) == (2, str(lime))
    lime.with_name("bad.jsonl").write_text(lime.read_text().partition("\n")[2])
    assert replay(kb.parent)[0] == 2
    edit(lime, '"cost": 3.0}', '"cost": 3.0,}')
    assert replay(lime) == (2,)


def test_no_recording_at_all_is_no_pass(kb, replay):
    assert replay(kb.parent) == replay(kb) == replay(kb.parent / "absent") == (2,)


def test_the_report_keeps_text_as_text_and_spares_its_sources(kb, lime, tmp_path, replay):
    edit(kb, "What colour is it?", "<b>Colour</b> | *hue*?")
    assert replay(lime, "--report", report := tmp_path / "ticket.md")[0] == 0
    assert "**Verdict: lime**" in report.read_text()
    assert r"| \<b>Colour\</b> \| \*hue\*? | green |" in report.read_text()
    for source in (kb, lime):
        before = source.read_bytes()
        assert replay(lime, "--report", source) == (2,)
        assert source.read_bytes() == before
