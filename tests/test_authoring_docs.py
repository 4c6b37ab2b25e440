"""The authoring pages are run: each file that they show is written, and each command is tried."""

import io
import re
import shlex
from pathlib import Path

import pytest

from consult.cli import main
from consult.importers.yaml import compile_yaml
from tests.test_frozen_knowledge_base import every_key

ROOT = Path(__file__).parents[1]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def blocks(name):
    return re.findall(r"^```(\w+)\n(.*?)^```", page(name), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("name", ["tutorial", "format", "checking", "signs", "repairs"])
def test_the_commands_print_what_the_page_shows(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sys.stdin", io.StringIO("n\nn\n"))
    commands = 0
    for kind, text in blocks(name):
        if named := re.match(r"# (\w+\.yaml)(, continued)?\n", text):
            with Path(named[1]).open("a" if named[2] else "w", encoding="utf-8") as file:
                file.write(text)
        elif kind == "console":
            command, _, shown = text.removeprefix("$ consult ").partition("\n")
            status = main(shlex.split(command.partition(" > ")[0]))
            printed = "".join(capsys.readouterr())
            assert status == (2 if "slips.yaml" in command else 0), printed
            pattern = ".*".join(re.escape(part.strip()) for part in (shown or "...").split("..."))
            assert printed and re.fullmatch(pattern, printed.strip(), re.DOTALL), printed
            commands += 1
    assert commands


def test_the_conditions_in_the_reference_load():
    text = page("format")
    tables = text[text.index("## Conditions") : text.index("From tightest")]
    conditions = re.findall(r"^\|[^|]+\| `([^`]+)` \|", tables, re.MULTILINE)
    assert len(conditions) == 13
    head = blocks("format")[0][1].partition("classes:")[0]
    for condition in conditions:
        assert compile_yaml(f"{head}classes:\n  x:\n    when: {condition}").classes["x"].cubes


def test_the_pages_name_every_key_and_every_code():
    reference = page("format") + page("repairs")
    assert [key for _, key in every_key() if f"`{key}" not in reference] == []
    sources = ROOT.glob("consult/checks/*.py")
    code = "".join(path.read_text(encoding="utf-8") for path in sources)
    found = re.findall(
        r'(?:"(?:error|warning|note)",|\(severity,|code(?:, \w+)? = \(?)\s*"(\w+)"', code
    )
    table = page("checking").partition("## Findings")[2].partition("## Examples")[0]
    cells = "".join(line.split("|")[1] for line in table.splitlines() if line.startswith("| `"))
    assert set(found) - {"warning", "note"} == set(re.findall(r"`(\w+)`", cells))
