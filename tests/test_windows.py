"""Windows, as far as it can be simulated: each test stands in for what that system would do."""

import ctypes
import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import DummyInput

import consult
from consult.cli import main
from consult.terminal.output import prepare_streams
from consult.terminal.screen import TerminalScreen
from consult.terminal.windows import argument


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "birds.csv"
    path.write_text("\n".join(["class,цвет", "Грач,чёрный", "Чайка,белый"]), encoding="utf-8")
    return path


def failing(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


class Kernel:
    """The calls by which prompt_toolkit finds the console. A handle is a file descriptor."""

    def __init__(self, console, output):
        self.console, self.output = console, output

    def __getattr__(self, name):
        calls = {
            "GetStdHandle": lambda _: self.output,
            "SetStdHandle": lambda _, handle: setattr(self, "output", handle.value),
        }
        return calls.get(name, lambda handle, *_: int(handle.value == self.console))


def test_the_dialogue_finds_the_console_when_standard_output_is_a_file(tmp_path, monkeypatch):
    with (tmp_path / "console").open("w") as console, (tmp_path / "out.json").open("w") as file:
        kernel = Kernel(console.fileno(), file.fileno())
        with monkeypatch.context() as patch, create_app_session(DummyInput()):
            patch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
            patch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=int))
            patch.setattr(sys, "stdout", file)
            patch.setattr(sys, "platform", "win32")
            TerminalScreen(MagicMock(), console)
        assert "prompt_toolkit.output.win32" in sys.modules
        assert kernel.output == file.fileno()


@pytest.mark.parametrize(
    ("code_page", "typed_in"), [("cp1252", "utf-8"), ("cp1252", "utf-8-sig"), ("cp1251", "cp1251")]
)
def test_redirected_streams_are_utf8(table, code_page, typed_in):
    done = subprocess.run(
        [sys.executable, "-m", "consult", "run", table],
        input="белый\r\n".encode(typed_in),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": code_page},
    )
    assert "Verdict: Чайка" in done.stdout.decode()


def test_the_null_device_is_no_terminal(monkeypatch):
    class Nul(io.FileIO):
        def isatty(self):
            return True

    class Console(io.BytesIO):
        isatty = Nul.isatty

    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Nul(os.devnull))))
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Console()))
    monkeypatch.setattr(sys, "platform", "win32")
    prepare_streams()
    assert (sys.stdin.isatty(), sys.stdin.readline(), sys.stdout.isatty()) == (False, "", True)


def test_a_closed_pipe_is_an_invalid_argument(tmp_path, monkeypatch):
    with (tmp_path / "pipe").open("w") as pipe:
        pipe.write = failing(errno.EINVAL)
        monkeypatch.setattr(sys, "stdout", pipe)
        assert main(["plan", "paper", "-o", str(tmp_path / "plan.json")]) == 0
    assert json.loads((tmp_path / "plan.json").read_text())["steps"]
    monkeypatch.undo()
    monkeypatch.setattr(Path, "write_bytes", failing(errno.EINVAL))
    assert main(["export", "paper", "--format", "csv", "-o", os.devnull]) == 0


def test_a_csv_file_has_the_mark_that_excel_needs(table, tmp_path, monkeypatch, capsys):
    named, redirected = tmp_path / "named.csv", tmp_path / "redirected.csv"
    assert main(["export", str(table), "--format", "csv"]) == 0
    assert capsys.readouterr().out.startswith("class,")
    assert main(["export", str(table), "-o", str(named)]) == 0
    with redirected.open("w") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(["export", str(table), "--format", "csv"]) == 0
    assert named.read_bytes() == redirected.read_bytes()
    assert named.read_bytes().startswith(b"\xef\xbb\xbfclass,")
    assert list(consult.load(named).classes) == ["Грач", "Чайка"]


@pytest.mark.parametrize("permitted", [True, False])
def test_a_file_that_is_open_in_excel(table, monkeypatch, capsys, permitted):
    before = table.read_bytes()
    monkeypatch.setattr(os, "access", lambda *_: permitted)
    with monkeypatch.context() as patch, pytest.raises(consult.ConsultError) as caught:
        patch.setattr(Path, "open", failing(errno.EACCES))
        consult.load(table)
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES))
    assert main(["export", "paper", "-o", str(table)]) == 2
    assert ("Excel" in str(caught.value)) == ("Excel" in capsys.readouterr().err) == permitted
    assert (table.read_bytes(), list(table.parent.iterdir())) == (before, [table])


def test_a_read_only_output_leaves_no_draft(table, monkeypatch):
    def unlink(path, **_):
        (os.unlink if path.stat().st_mode & 0o200 else failing(errno.EACCES))(path)

    table.chmod(0o444)
    monkeypatch.setattr(Path, "replace", failing(errno.EACCES))
    monkeypatch.setattr(Path, "unlink", unlink)
    assert main(["export", "paper", "-o", str(table)]) == 2
    assert list(table.parent.iterdir()) == [table]


def test_a_name_that_windows_forbids(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(Path, "replace", failing(errno.EINVAL))
    assert main(["export", "paper", "-o", str(tmp_path / "which?.csv")]) == 2
    assert "may not have ?" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "in_cmd", "in_powershell"),
    [
        (r"C:\Users\Zoë\r.jsonl", r"C:\Users\Zoë\r.jsonl", r"C:\Users\Zoë\r.jsonl"),
        (r"C:\Jo's R&D\r.jsonl", '"C:\\Jo\'s R&D\\r.jsonl"', '"C:\\Jo\'s R&D\\r.jsonl"'),
        ("Jo's $5.yaml", '"Jo\'s $5.yaml"', "'Jo''s $5.yaml'"),
    ],
)
def test_a_suggested_command_is_quoted_for_the_shell(monkeypatch, name, in_cmd, in_powershell):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setenv("PROMPT", "$P$G")
    assert argument(PureWindowsPath(name)) == in_cmd
    monkeypatch.delenv("PROMPT")
    assert argument(PureWindowsPath(name)) == in_powershell


def test_a_delta_file_that_is_open_elsewhere(monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(consult.ConsultError, match="another prog"):
        patch.setattr(Path, "open", failing(errno.EACCES))
        consult.load(Path(__file__).parent / "samples" / "keys" / "trees")
