"""What the tests of the dialogue share: a small knowledge base, and a way to pipe lines in."""

import io
import json
from typing import NamedTuple

import pytest

from consult.cli import main

LAMP = """\
title: The lamp is dark
description: Finds out why.
setups:
  ladder: {cost: 5, label: Fetch a ladder}
questions:
  others: {ask: "Do other lamps work?", help: Try the one in the hall.}
  breaker: {ask: "Has the breaker tripped?", only_if: not others}
  bulb:
    ask: How does the bulb look?
    answers: {clear: Clear, black: Blackened, broken: Broken glass}
    only_if: others
    setup: ladder
  volts: {ask: "What does the socket read?", number: {min: 0, unit: V}, setup: ladder, cost: 9}
terms:
  spent: bulb in [black, broken]
classes:
  tripped: {label: Tripped breaker, prior: 3, when: breaker, advice: Reset it.}
  outage: {label: Power cut, when: breaker is no and volts < 1}
  bulb:
    label: Dead bulb
    prior: 5
    rules: [{when: spent, note: The filament has gone.}]
  switch: {label: Bad switch, when: bulb is clear and volts < 200}
"""


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def after(self, line):
        """What was said in reply to the last such line."""
        return (self.out + self.err).rsplit(f"\n> {line}\n", 1)[1].split("\n> ")[0]


@pytest.fixture
def lamp(tmp_path):
    path = tmp_path / "lamp.yaml"
    path.write_text(LAMP)
    return path


@pytest.fixture
def run(monkeypatch, capsys):
    def run(arguments, *lines):
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))
        return Run(main(["run", *map(str, arguments)]), *capsys.readouterr())

    return run
