"""`consult run` in a pseudo-terminal, seen through a terminal emulator."""

import json
import os
import re
import signal
import sys
import time

import pytest

from consult.terminal.commands import COMMANDS
from tests.dialogues import LAMP, lamp  # noqa: F401

# ruff: noqa: F811

pexpect = pytest.importorskip("pexpect")
pyte = pytest.importorskip("pyte")
pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it has no pseudo-terminals")

PATIENCE = 30
PANEL = "| help |"


class Terminal:
    def __init__(self, arguments, columns, environment):
        self.screen = pyte.Screen(columns, 400)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        inherited = {k: v for k, v in os.environ.items() if k not in ("NO_COLOR", "LC_ALL")}
        self.child = pexpect.spawn(
            sys.executable,
            ["-m", "consult", "run", *map(str, arguments)],
            dimensions=(400, columns),
            env=inherited | {"TERM": "xterm", "LC_CTYPE": "C.UTF-8"} | environment,
        )
        self.child.delaybeforesend = None

    @property
    def rows(self):
        lines = (self.screen.buffer[y] for y in sorted(self.screen.buffer))
        return ["".join(line[x].data for x in range(self.screen.columns)) for line in lines]

    @property
    def text(self):
        return " ".join(" ".join(self.rows).split())

    def wait(self, ready):
        deadline = time.monotonic() + PATIENCE
        while not ready():
            assert time.monotonic() < deadline, self.text
            assert self.read(), self.text

    def read(self):
        try:
            data = self.child.read_nonblocking(65536, 0.05)
        except pexpect.TIMEOUT:
            return True
        except pexpect.EOF:
            return False
        self.raw += data
        self.stream.feed(data)
        return True

    def see(self, text):
        self.wait(lambda: text in self.text)

    def enter(self, line):
        """Type a line, and return all that follows it once the next prompt is up."""
        self.see(PANEL)
        start = len(self.text.rpartition(" > ")[0])
        self.child.send(f"{line}\r")
        answered = re.compile(rf" > {re.escape(line)} (.*)> [-─] .*{re.escape(PANEL)}")
        self.wait(
            lambda: (found := answered.match(self.text, start)) and "left, cost" not in found[1]
        )
        return self.text[start + len(line) + 3 :]

    def status(self):
        deadline = time.monotonic() + PATIENCE
        while self.read():
            assert time.monotonic() < deadline, self.text
        self.child.wait()
        assert b"Traceback" not in self.raw
        return self.child.exitstatus


@pytest.fixture
def start():
    started = []

    def start(*arguments, columns=60, ready=PANEL, **environment):
        started.append(Terminal(arguments, columns, environment))
        started[-1].see(ready)
        return started[-1]

    yield start
    for terminal in started:
        terminal.child.close(force=True)


SCRIPT = [
    ("?", "Try the one in the hall."),
    ("why", "rules out Tripped breaker; Power cut"),
    ("candidates", "4 candidates: 50% Dead bulb 30% Tripped breaker"),
    ("questions", "1. Do other lamps work? [others] cost 1"),
    ("differences dead bulb bad switch", "A: Blackened or Broken glass B: Clear"),
    ("what if breaker yes", "Then: Verdict: Tripped breaker"),
    ("guess", "Guess: Dead bulb (50% likely; not certain)"),
    ("go on", "Going on until it is settled."),
    ("maybe", 'Give yes or no (y or n), or "unknown".'),
    ("Y", "First: Fetch a ladder How does the bulb look?"),
    ("unknown", "What does the socket read?"),
    ("back", "Taken back: How does the bulb look? don't know"),
    ("cl", "Verdict: Bad switch"),
    ("how", "? What does the socket read? < 200 V (assumed)"),
    ("why not dead", "✗ How does the bulb look? Clear (needs Blackened or Broken glass)"),
    ("verify", "What does the socket read?"),
    ("230,5 V", "No match"),
    ("answers", "What does the socket read? 230.5 V [volts]"),
    ("recheck", "(you said Clear)"),
    ("set others no", "Set aside"),
    ("forget volts", "Forgotten: What does the socket read? 230.5 V"),
    ("reload", "Reloaded, with 2 answers kept."),
    ("reject power", "Going on without Power cut."),
    ("confirm", "Going on as if any answer may be wrong."),
    ("skip attic", 'There is no group "attic".'),
    ("unskip attic", 'There is no group "attic".'),
    ("note Ticket 7", "Noted."),
    ("actually switch", "Noted that it was Bad switch."),
    ("restart", "4 of 4 left, cost 0"),
    ("help", "what if QUESTION ANSWER"),
]


def test_the_script_has_every_command():
    lines = [line for line, _ in SCRIPT] + ["quit"]
    assert all(any(line.startswith(each.name) for line in lines) for each in COMMANDS)


@pytest.mark.parametrize("columns", [60, 120])
def test_each_command(start, lamp, columns):
    terminal = start(lamp, columns=columns)
    assert re.search(r"4 of 4 left, cost 0, about [\d.]+ to come ─+ █+░+ 50% Dead", terminal.text)
    for line, expected in SCRIPT:
        assert expected in terminal.enter(line)
    assert terminal.text.count("left, cost") == 1
    assert all(row.endswith(" ") for row in terminal.rows)
    terminal.child.send("quit\r")
    assert terminal.status() == 3


def test_completion_searches_a_thousand_answers_and_knows_the_commands(start, tmp_path):
    path, answers = tmp_path / "many.yaml", [f"moss {n} green" for n in range(1000)]
    classes = {"wanted": {"when": {"kind": answers[777]}}, "other": {"otherwise": True}}
    questions = {"kind": {"ask": "Which?", "answers": answers}}
    path.write_text(json.dumps({"questions": questions, "classes": classes}))
    terminal = start(path)
    assert "and 970 more" in terminal.text
    for typed, completed in [("cand", "candidates"), ("why not wa", "why not wanted")]:
        terminal.child.send(f"{typed}\t")
        terminal.see(f"> {completed}")
        terminal.child.sendcontrol("u")
    terminal.child.send("777 gr\t")
    terminal.see("> moss 777 green")
    terminal.child.send("\r")
    terminal.see("Verdict: wanted")


def test_lines_that_are_typed_ahead_or_pasted_are_all_taken(start, lamp):
    terminal = start(lamp)
    terminal.child.send("n\ry\r")
    terminal.see("2 questions asked")
    assert "4 of 4" in terminal.enter("restart")
    terminal.child.send("\x1b[200~y\nblack\x1b[201~\r")
    terminal.see("Verdict: Dead bulb")


@pytest.mark.parametrize(("lines", "key", "status"), [("", "c", 130), ("", "d", 3), ("ny", "d", 0)])
def test_control_keys_end_it_cleanly(start, lamp, lines, key, status):
    terminal = start(lamp)
    for line in lines:
        terminal.enter(line)
    terminal.child.sendcontrol(key)
    assert terminal.status() == status


def test_reload_keeps_the_answers_and_survives_a_broken_file(start, lamp):
    terminal = start(lamp)
    terminal.enter("y")
    terminal.enter("broken")
    lamp.write_text(LAMP.replace("when: spent", "when: spnt"))
    assert re.search(r'Did you mean "spent"\?.* Not reloaded', terminal.enter("reload"))
    lamp.write_text(LAMP.replace("Dead bulb", "Spent bulb"))
    assert "Verdict: Spent bulb" in terminal.enter("reload")
    lamp.write_text(LAMP.replace("broken", "cracked").replace("Broken", "Cracked"))
    assert "Left out: bulb = broken" in terminal.enter("reload")


def test_after_kill_9_at_each_prompt_resume_has_every_answer(start, lamp):
    terminal = start(lamp, "--verify")
    for count, line in enumerate(["y", "clear", "230"], 1):
        terminal.enter(line)
        terminal.child.kill(signal.SIGKILL)
        terminal.child.wait()
        terminal = start("--resume")
        assert f"{count} answer" in terminal.text
    assert "No match" in terminal.text


def test_no_record_leaves_nothing_behind(start, lamp, tmp_path):
    terminal = start(lamp, "--no-record")
    terminal.enter("y")
    assert not (tmp_path / "state").exists()


def test_an_ascii_locale_without_colour(start, lamp):
    terminal = start(lamp, LC_ALL="C", NO_COLOR="1")
    assert "#" in terminal.text
    terminal.enter("n")
    assert "+ Has the breaker tripped? yes" in terminal.enter("y")
    assert terminal.raw.isascii()
    cells = [cell for line in terminal.screen.buffer.values() for cell in line.values()]
    assert {(cell.fg, cell.bg) for cell in cells} == {("default", "default")}


def test_wide_characters_fit_and_markup_stays_text(start, tmp_path):
    path, wide = tmp_path / "wide.yaml", "苔" * 70
    questions = {"q": {"ask": f"<b>{wide}</b> [red]\x1b]0;title\x07?", "answers": [wide, "b\x1bc"]}}
    classes = {answer: {"when": {"q": answer}} for answer in questions["q"]["answers"]}
    path.write_text(json.dumps({"questions": questions, "classes": classes}))
    terminal = start(path)
    assert all(row.endswith(" ") for row in terminal.rows)
    terminal.child.send("\t")
    terminal.see("unknown skip unskip")
    assert "</b> [red]\\x1b]0;title\\x07?" in terminal.text
    assert terminal.screen.title == ""


def test_a_dumb_terminal_gets_plain_lines(start, lamp):
    terminal = start(lamp, ready="(yes or no) >", TERM="dumb")
    terminal.child.send("n\ry\rquit\r")
    assert terminal.status() == 0
    assert "Verdict: Tripped breaker" in terminal.text
    assert b"\x1b" not in terminal.raw
