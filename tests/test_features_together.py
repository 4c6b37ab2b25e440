"""Every command, at random, on knowledge bases that mix signs, repairs, groups and set-ups."""

import random
import re
from pathlib import Path

import pytest

import consult
from consult.cli import main
from tests.dialogues import run  # noqa: F401

HERE = Path(__file__).parent
FILES = [
    HERE / "frozen" / "knowledge-base-2.yaml",
    HERE / "frozen" / "recording-2.yaml",
    HERE / "frozen" / "linked-2.yaml",
    HERE / "frozen" / "knowledge-base-1.yaml",
    HERE / "samples" / "vpn-repairs.yaml",
    *("bread", "printer", "clouds", "car"),
]
OPTIONS = ["", "", "--error-rate 0.05", "--error-cost 30", "--confidence 0.8", "--verify"]
CHANGES = ["guess", "go on", "verify", "confirm", "reject", "restart", "back", "unknown"]
LOOKS = ["why", "how", "?", "candidates", "differences", "questions", "answers"]


def a_line(kb, draw):
    step = draw.choice([*kb.questions.values(), *kb.repairs.values()])
    answer = draw.randint(0, 6) if step.kind == "number" else draw.choice(step.answers)
    name, group = draw.choice(list(kb.classes)), step.group or "nothing"
    named = [f'set "{step.id}" {answer}', f'what if "{step.id}" {answer}', f'forget "{step.id}"']
    named += [f"{verb} {name}" for verb in ("reject", "why not", "actually")]
    named += [f"skip {group}", f"unskip {group}", "note T-1"]
    replies = ["y", "n", "n", "n", "1", "2", "3"]
    return draw.choice(draw.choice([replies, replies, replies, CHANGES, LOOKS, named]))


@pytest.mark.parametrize("seed", range(2 * len(FILES)))
def test_two_sittings_end_as_one_does_and_replay_alike(seed, run, tmp_path, capsys):  # noqa: F811
    draw, file = random.Random(seed), FILES[seed % len(FILES)]
    kb = consult.load(file)
    flags = [
        "--json",
        "--strategy",
        draw.choice(["auto", "entropy"]),
        *draw.choice(OPTIONS).split(),
    ]
    lines = [a_line(kb, draw) for _ in range(draw.randint(5, 30))]
    whole = run([file, *flags], *lines)
    assert not re.search(r"Traceback|\bNone\b(?! of)|\bnan\b|\binf\b", whole.err), lines

    recording, cut = tmp_path / "case.jsonl", draw.randrange(len(lines))
    run([file, *flags, "--record", recording], "note First sitting", *lines[:cut])
    resumed = run(["--json", "--resume", recording], *lines[cut:])
    assert (resumed.status, resumed.json) == (whole.status, whole.json), (lines, cut)
    assert main(["replay", str(recording)]) == 0, capsys.readouterr()
