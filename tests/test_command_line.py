"""What holds for every command: help, closed pipes, full disks and Ctrl-C."""

import io
import os
import re
import shlex
import signal
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

import pytest

from consult.cli import main
from consult.cli.dispatch import COMMANDS
from tests.recordings import FRUIT, edit, record

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and signals")

ROOT = Path(__file__).parents[1]
STATUSES = {
    "run fruit.yaml": 3,
    "run paper --json --given x2=no --given x4=no": 0,
    "classify fruit.yaml cases.csv": 0,
    "classify fruit.yaml cases.csv --expect fruit": 1,
    "replay lime.jsonl --report ticket.md": 1,
    "plan paper": 0,
    "check wrong.yaml": 1,
    "check wrong.yaml --json": 1,
    "import cases.csv --class-column fruit": 0,
    "export paper --format key": 0,
    "learn fruit.yaml lime.jsonl -o learnt.yaml": 0,
    "list": 0,
    "new": 0,
    "schema": 0,
    "--version": 0,
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    Path("fruit.yaml").write_text(FRUIT)
    Path("wrong.yaml").write_text(FRUIT + "examples: [{given: {colour: red}, expect: lime}]")
    Path("cases.csv").write_text("round,colour,fruit\nyes,green,lime\nyes,red,pear\n")
    record("fruit.yaml", Path("lime.jsonl"), {"round": True, "colour": "green"})
    edit(Path("fruit.yaml"), "lime:", "kiwi:")
    edit(Path("cases.csv"), "lime", "kiwi")


def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    return writing


def status_with(monkeypatch, command, buffering=1, **targets):
    with open(os.devnull) as nothing, monkeypatch.context() as patch:  # noqa: PTH123
        patch.setattr(sys, "stdin", nothing)
        streams = {name: open(to, "w", buffering) for name, to in targets.items()}  # noqa: PTH123, SIM115
        for name, stream in streams.items():
            patch.setattr(sys, name, stream)
        status = main(command.split())
    for stream in streams.values():
        stream.close()  # As Python does on exit, when it must not fail.
    return status


def python(code, *arguments, **options):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, capture_output=True, text=True, input="", timeout=60, **options)


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_an_example_and_the_manual_has_every_flag(name, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([name, "--help"])
    text = capsys.readouterr().out
    assert shlex.split(text.split("Example:")[1])[:2] == ["consult", name]
    manual = (ROOT / "docs" / "commands.md").read_text("utf-8")
    assert f"## {name}\n" in manual
    assert set(re.findall(r"--[a-z-]+", text)) <= set(re.findall(r"--[a-z-]+", manual))


@pytest.mark.parametrize("buffering", [1, -1])
@pytest.mark.parametrize(("command", "status"), STATUSES.items())
def test_a_closed_pipe_changes_no_status_and_no_file(
    command, status, buffering, monkeypatch, capsys
):
    assert status_with(monkeypatch, command, buffering, stdout=closed_pipe()) == status
    assert "pipe" not in capsys.readouterr().err
    assert all(Path(word).exists() for word in command.split() if "." in word)


@pytest.mark.parametrize(("command", "status"), STATUSES.items())
def test_lost_notes_change_no_status(command, status, monkeypatch):
    assert status_with(monkeypatch, command, stderr="/dev/full") == status


@pytest.mark.parametrize("buffering", [1, -1])
@pytest.mark.parametrize("command", STATUSES)
def test_a_full_disk_is_an_error(command, buffering, monkeypatch, capsys):
    assert status_with(monkeypatch, command, buffering, stdout="/dev/full") == 2
    assert capsys.readouterr().err.count("cannot write to standard output: No space") == 1


@pytest.mark.parametrize("place", ["missing/out", "fruit.yaml/out", "/dev/full", "."])
@pytest.mark.parametrize(
    "command",
    [
        "plan paper -o",
        "export paper --format dot -o",
        "import cases.csv --class-column fruit -o",
        "learn fruit.yaml lime.jsonl -o",
        "replay lime.jsonl --report",
        "new",
    ],
)
def test_an_unwritable_output_is_named(command, place, capsys):
    before = set(Path().iterdir())
    assert main([*command.split(), place]) == 2
    assert capsys.readouterr().err.splitlines()[-1].startswith(f"{place}: ")
    assert set(Path().iterdir()) == before


@pytest.mark.parametrize(
    "command",
    [
        "plan fruit.yaml -o link",
        "export fruit.yaml --format csv -o link",
        "import fruit.yaml -o link",
        "replay lime.jsonl --report link",
        "run fruit.yaml --record link",
        "new link",
    ],
)
def test_no_input_is_replaced_under_another_name(command):
    before = Path("fruit.yaml").read_bytes()
    Path("link").symlink_to("fruit.yaml")
    assert main(command.split()) == 2
    assert Path("fruit.yaml").read_bytes() == before


def test_notes_stay_out_of_the_json_when_standard_error_is_closed():
    code = "from consult.cli import main; main()"
    done = python(code, "run", "paper", "--json", preexec_fn=lambda: os.close(2))
    assert done.stdout.startswith('{"status": "undecided"') and done.stdout.count("\n") == 1


@pytest.mark.parametrize("module", ["argparse", "pydantic_core", "numpy._core._multiarray_umath"])
def test_ctrl_c_during_an_import(module):
    code = f"""if True:
        import os, sys
        from consult.cli import main
        class Finder:
            def find_spec(name, *_):
                if name == {module!r}:
                    try:
                        os.kill(os.getpid(), 2)
                        sum(range(10))
                    except KeyboardInterrupt:
                        raise ImportError("as a library may put it")
        sys.meta_path.insert(0, Finder)
        sys.exit(main())
    """
    done = python(code, "run", "paper")
    assert (done.returncode, done.stderr) == (130, "Interrupted.\n")


def test_ctrl_c_at_a_piped_prompt_says_how_to_go_on():
    command = [sys.executable, "-m", "consult", "run", "paper", "--record", "new.jsonl"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, text=True, **pipes) as child:
        assert any("[x2]" in line for line in child.stdout)
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 130
        assert child.stderr.read().splitlines() == [
            "To go on later: consult run --resume new.jsonl",
            "Interrupted.",
        ]


def test_ctrl_c_while_writing_keeps_the_old_file(monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert main(["learn", "fruit.yaml", "lime.jsonl", "-o", "fruit.yaml"]) == 130
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_the_examples_in_the_manual_run(tmp_path, monkeypatch):
    (tmp_path / "empty").mkdir()
    monkeypatch.chdir("empty")
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/commands.md").read_text("utf-8"), re.S)
    assert len(blocks) == len(COMMANDS.keys() - {"serve"})  # That one would never end.
    for line in "".join(blocks).splitlines():
        words, typed = shlex.split(line), ""
        if words[0] == "printf":
            typed, words = words[1].replace("\\n", "\n"), words[2:]
        if words[0] == ">":
            Path(words[1]).write_text(typed)
        else:
            monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
            assert main(list(takewhile(">".__ne__, words[words.index("consult") + 1 :]))) == 0, line
