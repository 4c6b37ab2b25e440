"""`consult serve` as its keeper meets it: starting, editing, recording and stopping."""

import json
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from consult.cli import main
from consult.consultation.recordings import folder
from consult.consultation.recordings.reader import read_recordings
from consult.errors import ConsultError
from consult.web.running import listen
from tests.serving import answers, command, serving

LAMP = "questions: {lit: %s}\nclasses: {fine: {when: lit}, dead: {when: not lit}}\n"
NO_FUEL = answers(cranks="yes", slowly="no", fuel="empty")
REJECT = {"event": "reject", "class": "no_fuel"}


def test_an_edit_is_served_and_a_broken_one_is_reported(tmp_path):
    file = tmp_path / "lamp.yaml"
    file.write_text(LAMP % "First")
    with command(file) as server:
        for text, ask in [("Second", "Second"), ("[", "Second"), (None, "Second"), ("3rd", "3rd")]:
            file.write_text(LAMP % text) if text else file.unlink()
            assert [server.consult("lamp")["question"]["ask"] for _ in "12"] == [ask, ask]
        server.process.send_signal(signal.SIGINT)
        _, told = server.process.communicate(timeout=30)
    assert server.process.returncode == 130
    assert told.count("was read again") == told.count("still served as it was") == 2
    assert "lamp.yaml:1:" in told
    assert "Traceback" not in told


def test_an_edit_of_a_linked_table_is_served(tmp_path):
    (tmp_path / "birds.csv").write_text("name,flies\nwren,yes\nemu,no\n")
    (tmp_path / "birds.yaml").write_text("table: {file: birds.csv}\n")
    with serving(tmp_path / "birds.yaml") as server:
        (tmp_path / "birds.csv").write_text("name,flies\nwren,yes\nkiwi,no\n")
        assert server.consult("birds", answers(flies="no"))["verdict"]["classes"] == ["kiwi"]


def test_workers_record_each_consultation_once_and_die_with_the_server(tmp_path, capsys):
    kept = tmp_path / "kept"
    with command("car", "--workers", 2, "--record", kept) as server, ThreadPoolExecutor(4) as pool:
        replies = pool.map(lambda n: server.consult("car", NO_FUEL, id=f"{n % 3}"), range(24))
        assert all(each["recorded"] for each in replies)
    assert main(["replay", str(kept), "--json"]) == 0
    replayed = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [each["recorded"]["classes"] for each in replayed] == [["no_fuel"]] * 3
    assert main(["learn", "car", str(kept)]) == 0
    assert any(is_free(server.port) or time.sleep(0.1) for _ in range(200))


def is_free(port):
    try:
        listen("127.0.0.1", port).close()
    except ConsultError:
        return False
    return True


@pytest.mark.parametrize("who", [{"id": "../one"}, {}], ids=["with an id", "without"])
def test_a_recording_follows_its_consultation(tmp_path, who):
    def kept(events, **more):
        server.consult("car", events, **who, **more)
        found = [each for file in tmp_path.iterdir() for each in read_recordings(file)]
        return [(len(each.events), each.verdict and each.verdict.status) for each in found]

    with serving("car", record=tmp_path) as server:
        assert kept(NO_FUEL[:2]) == kept(NO_FUEL, record=False) == []
        assert kept(NO_FUEL) == kept(NO_FUEL) == kept(NO_FUEL[:2]) == [(3, "concluded")]
        assert kept([*NO_FUEL, REJECT]) in ([(4, None)], [(4, "concluded")], [(4, "no_match")])


def test_the_folder_stops_growing_and_consultations_go_on(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(folder, "MOST_BYTES", 3 * 4096)
    with serving("car", record=tmp_path) as server:
        replies = [server.consult("car", NO_FUEL, id=f"{n}") for n in range(6)]
    assert [each["recorded"] for each in replies] == [True] * 3 + [False] * 3
    assert all(each["verdict"] for each in replies)
    assert len([*tmp_path.iterdir()]) == 3
    assert caplog.text.count("are not recorded") == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["carr"], 'Did you mean "car"'),
        (["car", "car"], "Rename one"),
        (["car", "--port", "70000"], "from 0 to 65535"),
        (["car", "--workers", "0"], "1 to 64 workers"),
        (["car", "--allow-host", "*"], "no host's name"),
        (["car", "--confidence", "2"], "confidence"),
        (["car", "--record", __file__], "cannot keep recordings here"),
    ],
)
def test_a_bad_start_is_explained(capsys, arguments, words):
    assert main(["serve", "--port", "0", *arguments]) == 2
    assert words in capsys.readouterr().err


def test_a_port_in_use_is_explained(capsys):
    with listen("127.0.0.1", 0) as taken:
        assert main(["serve", "car", "--port", str(taken.getsockname()[1])]) == 2
    assert "Choose another with --port" in capsys.readouterr().err


def test_without_the_extra_it_says_how_to_install_it(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert main(["serve", "car"]) == 2
    assert 'pip install ".[web]"' in capsys.readouterr().err


def test_the_dialogue_imports_none_of_it():
    program = "import sys, consult.cli; consult.cli.main(['run', 'paper']); print(*sys.modules)"
    words = [sys.executable, "-c", program]
    loaded = set(subprocess.check_output(words, input="no\nno\n", encoding="utf-8").split())
    assert "consult.terminal.dialogue" in loaded
    assert not loaded & {"consult.web", "fastapi", "starlette", "uvicorn", "anyio"}
