import errno
import json
import os
import random
import shutil
import stat
from pathlib import Path

import pytest

import consult
from consult import ConsultError
from consult.cli import main
from consult.consultation.recordings.origins import load_recorded, origin_of
from consult.consultation.recordings.reader import latest_recording, read_recordings
from consult.planning.planner import planner_for
from tests.recordings import FRUIT, begin, edit, record, recorder

FROZEN = Path(__file__).parent / "frozen" / "recording-1.jsonl"


@pytest.fixture
def kb(tmp_path):
    path = tmp_path / "fruit.yaml"
    path.write_text(FRUIT)
    return path


def resume(recording):
    planner = planner_for(load_recorded(recording), recording.strategy, recording.options)
    return consult.Consultation.resuming(planner, recording.events)


def answers(consultation):
    return {name: answer.values for name, answer in consultation.position.answers.items()}


def test_the_frozen_sample_still_reads():
    (recording,) = read_recordings(FROZEN)
    consultation = resume(recording)
    assert answers(consultation) == {"hums": ("no",), "voltage": ("231.5",), "lit": ("no",)}
    assert consultation.position.asked == ["lit"]
    assert consultation.position.planner.model.options.verify
    assert (recording.strategy, recording.options.confidence) == ("entropy", 0.99)
    assert consultation.verdict == recording.verdict == consult.Verdict("concluded", ["blown"])


def test_given_answers_outlast_back_and_restart(kb):
    planner = begin(kb).planner
    consultation = consult.Consultation(planner.model.kb, given={"round": True})
    assert not consultation.back()
    consultation.answer("colour", "red")
    consultation.restart()
    assert answers(consultation) == {"round": ("yes",)}
    assert consultation.back()
    assert (consultation.verdict.classes, consultation.position.cost) == (["cherry"], 2)


def test_an_answer_that_a_reload_has_no_place_for_returns_with_the_next(kb):
    consultation = begin(kb)
    consultation.answer("colour", "red")
    original = consultation.position.kb
    edit(kb, "red", "black")
    consultation.reload(consult.load(kb))
    assert [misfit.event.subject for misfit in consultation.position.misfits] == ["colour"]
    assert answers(consultation) == {}
    consultation.reload(original)
    assert not consultation.position.misfits
    assert answers(consultation) == {"colour": ("red",)}


def test_the_file_holds_the_whole_state_after_every_event(kb, tmp_path):
    draw, consultation, file = random.Random(1), begin(kb), tmp_path / "r.jsonl"
    moves = [
        lambda: consultation.answer("round", draw.choice([True, False, "?"])),
        lambda: consultation.volunteer("colour", draw.choice(["red", "red or green"])),
        lambda: consultation.answer("stone", draw.random() < 0.5),
        lambda: consultation.forget("round"),
        *(
            consultation.back,
            consultation.restart,
            consultation.verify,
            consultation.guess,
            consultation.go_on,
        ),
    ]
    with recorder(consultation, kb, file):
        for move in draw.choices(moves, [4, 4, 4, 2, 3, 1, 1, 1, 1], k=100):
            move()
            (recording,) = read_recordings(file)
            resumed = resume(recording)
            assert answers(resumed) == answers(consultation)
            assert resumed.position.cost == consultation.position.cost
            assert resumed.verdict == consultation.verdict == recording.verdict


def test_the_state_folder_is_private(kb):
    file = record(kb, None, {"round": True})
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert stat.S_IMODE(file.parent.stat().st_mode) == 0o700


def test_the_latest_has_answers_and_may_be_of_one_knowledge_base(kb):
    with pytest.raises(ConsultError, match="no recording to resume"):
        latest_recording()
    fruit, paper = record(kb, None, {"round": True}), record("paper", None, {"x1": True})
    os.utime(fruit, (1, 1))
    assert record(kb, None, {}) is None
    assert latest_recording().file == paper
    assert latest_recording(origin_of(str(kb), {})).file == fruit


def test_a_damaged_latest_is_not_passed_over_for_an_older_one(kb):
    os.utime(record(kb, None, {"round": False}), (1, 1))
    edit(record(kb, None, {"round": True, "stone": True}), '"round"', "round")
    with pytest.raises(ConsultError, match=r":2: .* damaged"):
        latest_recording()


def test_a_tear_anywhere_loses_only_the_last_line_and_can_be_added_to(kb, tmp_path):
    file = record(kb, tmp_path / "r.jsonl", {"round": True, "colour": "red"})
    whole = file.read_bytes()
    for size in range(whole.index(b"\n"), len(whole), 3):
        file.write_bytes(whole[:size])
        (recording,) = read_recordings(file)
        consultation = resume(recording)
        kept = ["round", "colour"][: whole[: size + 1].count(b"\n") - 1]
        assert list(answers(consultation)) == kept
        with recorder(consultation, kb, file, recording):
            consultation.answer("stone", True)
        (recording,) = read_recordings(file)
        assert list(answers(resume(recording))) == [*kept, "stone"]


@pytest.mark.parametrize(("mark", "ending"), [(b"", b"\r"), (b"\xef\xbb\xbf", b"\r\n")])
def test_a_recording_that_an_editor_saved_can_be_added_to(mark, ending, kb, tmp_path):
    file = record(kb, tmp_path / "r.jsonl", {"colour": "red"})
    file.write_bytes(mark + file.read_bytes().replace(b"\n", ending))
    record(kb, file, {"colour": "yellow"})
    assert [each.verdict.classes for each in read_recordings(file)] == [["cherry"], ["banana"]]


def test_a_torn_first_line_is_started_afresh(kb, tmp_path):
    file = tmp_path / "r.jsonl"
    file.write_text('{"kind": "consult recording", "form')
    assert len(read_recordings(record(kb, file, {"round": True}))) == 1


def test_looking_at_a_finished_recording_leaves_it_alone(kb, tmp_path):
    file = record(kb, tmp_path / "r.jsonl", {"colour": "red"})
    before = file.read_bytes()
    edit(kb, "cherry", "plum")
    (recording,) = read_recordings(file)
    recorder(resume(recording), kb, file, recording).close()
    assert file.read_bytes() == before


def test_an_earlier_recording_is_kept(kb, tmp_path):
    file, told = record(kb, tmp_path / "r.jsonl", {"colour": "red"}), []
    consultation = begin(kb)
    with recorder(consultation, kb, file, told=told):
        consultation.answer("colour", "yellow")
        with pytest.raises(ConsultError, match="another consultation"):
            recorder(begin(kb), kb, file)
    assert [each.verdict.classes for each in read_recordings(file)] == [["cherry"], ["banana"]]
    assert "added after it" in told[0]


def test_no_other_file_is_written_to(kb, tmp_path):
    (tmp_path / "link").symlink_to(kb)
    (tmp_path / "notes").write_text("mine")
    for name, cause in [("link", "the knowledge base"), ("notes", "exists"), ("a/b", "cannot")]:
        with pytest.raises(ConsultError, match=cause):
            record(kb, tmp_path / name, {"round": True})
    assert (kb.read_text(), (tmp_path / "notes").read_text()) == (FRUIT, "mine")


def test_a_pipe_takes_a_recording(kb, tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    record(kb, pipe, {"colour": "red"})
    (tmp_path / "r.jsonl").write_bytes(os.read(reader, 10_000))
    os.close(reader)
    assert resume(read_recordings(tmp_path / "r.jsonl")[0]).verdict.classes == ["cherry"]


def test_a_full_disk_warns_once_and_catches_up_when_there_is_room(kb, tmp_path, monkeypatch):
    consultation, file, told = begin(kb), tmp_path / "r.jsonl", []
    write, room = os.write, [9]

    def cramped(descriptor, data):
        if not room:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return write(descriptor, data[: room.pop()])

    with recorder(consultation, kb, file, told=told):
        with monkeypatch.context() as patch:
            patch.setattr(os, "write", cramped)
            consultation.answer("round", True)
            consultation.answer("stone", True)
        assert read_recordings(file)[0].torn
    assert len(told) == 1
    assert "No space left" in told[0]
    assert read_recordings(file)[0].verdict.classes == ["cherry"]


def test_an_unusable_state_folder_warns_and_goes_on(kb, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(kb))
    consultation, told = begin(kb), []
    with recorder(consultation, kb, told=told):
        consultation.answer("colour", "red")
    assert (len(told), consultation.verdict.classes) == (1, ["cherry"])


def test_a_newer_format_asks_for_an_upgrade(kb, tmp_path):
    edit(file := record(kb, tmp_path / "r.jsonl", {}), '"format": 1', '"format": 3')
    with pytest.raises(ConsultError, match="upgrade consult"):
        read_recordings(file)


ODD = [None, True, -1, 2, 1e999, float("nan"), 10**400, "", ".", "\0", "\ud800", "x" * 5000]
ODD += [[], [[]], [""], ["\ud800"], {}, {"sheet": "\0"}, {"layout": "x"}, "back", "lit", "guessed"]


def spoilt(draw):
    lines = [json.loads(line) for line in FROZEN.read_text().splitlines()]
    settings = [line for line in lines if "kb" in line]
    for _ in range(draw.randint(0, 2)):
        entry = draw.choice(lines + settings * 5)
        key = draw.choice(list(entry))
        while isinstance(entry[key], dict) and entry[key] and draw.random() < 0.8:
            entry, key = entry[key], draw.choice(list(entry[key]))
        entry[key] = json.loads(json.dumps(draw.choice(ODD)))
    texts = [json.dumps(line).encode() for line in lines]
    texts.insert(draw.randrange(len(texts)) + 1, draw.choice(texts))
    data = b"\n".join(texts)
    if draw.random() < 0.3:
        at = draw.randrange(len(data))
        junk = draw.choice([b"", b"\n", b"[" * 5000, b"9" * 5000, draw.randbytes(3)])
        data = data[:at] + junk + data[at + draw.choice([0, 1, 40, 5000]) :]
    return data


def test_a_spoilt_recording_gives_a_result_or_a_message(tmp_path, capsys):
    shutil.copy(FROZEN.with_suffix(".yaml"), tmp_path)
    draw, file, statuses = random.Random(0), tmp_path / "r.jsonl", set()
    for _ in range(250):
        file.write_bytes(spoilt(draw))
        statuses.add(status := main(["replay", str(file)]))
        assert status != 2 or str(tmp_path) in capsys.readouterr().err
    assert statuses == {0, 1, 2}
