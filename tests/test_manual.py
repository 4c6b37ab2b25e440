"""The README, and the pages on the API and on guessing, are run; and every link leads somewhere."""

import io
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import consult
from consult.cli import main
from consult.importers.yaml import compile_yaml

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def blocks(name, kind):
    text = (ROOT / name).read_text(encoding="utf-8")
    return re.findall(rf"^```{kind}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def test_the_api_page_runs_and_names_every_export():
    exec("".join(blocks("docs/api.md", "python")), {})
    text = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in consult.__all__ if name not in text] == []
    assert all(getattr(consult, name) for name in consult.__all__)


def test_the_api_pages_program_holds_a_consultation_across_processes(tmp_path):
    (tmp_path / "step.py").write_text(blocks("docs/api.md", "py")[0])
    kb, case = consult.load("car"), {"cranks": "yes", "slowly": "no", "fuel": "empty"}

    def step(*answer):
        command = [sys.executable, "step.py", *answer]
        return subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")

    printed, direct = step(), consult.Consultation(kb)
    while question := direct.question:
        assert printed.startswith(question.ask)
        direct.answer(question, answer := case.get(question.id, "unknown"))
        printed = step(answer)
    assert printed == f"{direct.how()}\n"
    assert "Out of fuel" in printed


def test_each_way_of_guessing_can_be_wrong(capsys):
    commands = blocks("docs/signs.md", "sh")
    for command in commands:
        assert main([*shlex.split(command)[1:], "--strategy", "entropy"]) == 0
        assert "Chance of a wrong guess" in capsys.readouterr().out
    assert len(commands) == 3


@pytest.mark.parametrize("shown", blocks("README.md", "console"), ids=lambda text: text.split()[3])
def test_the_readme_dialogue_is_real(monkeypatch, capsys, shown):
    replies = re.findall(r"^> (.+)", shown, re.MULTILINE)
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(replies)))
    assert main(shown.splitlines()[0].split()[2:]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    lines = [line.strip() for line in shown.splitlines() if re.match(r"[A-Z0-9]", line)]
    assert len(lines) > 4
    assert [line for line in lines if line not in printed] == []


def test_the_readme_knowledge_base_reaches_its_verdict():
    kb = compile_yaml(blocks("README.md", "yaml")[0])
    given = {"burning": False, "others": True}
    assert consult.Consultation(kb, given=given).verdict.classes == ["bulb"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w/.-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
