import inspect
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import consult
from consult.cli import main
from consult.exporters.formats import export
from consult.inference.options import Options
from consult.planning.planner import planner_for
from consult.wording.markup import markdown
from tests.exporting import NASTY, chain, exported, nasty, saved, small, walks


def test_every_way_through_the_key_is_the_consultation(tmp_path):
    ends = set()
    for seed in range(12):
        path = saved(tmp_path, small(seed))
        kb = consult.load(path)
        for answers, end in walks(exported(path, tmp_path, "md").read_text("utf-8")):
            consultation = consult.Consultation(kb)
            for question, answer in answers.items():
                assert consultation.question.id == question
                consultation.answer(question, answer)
            assert re.findall(r"c\d|gated|rest", end) == consultation.verdict.classes
            ends.add(end)
    assert len(ends) > 5


def test_the_key_says_where_nothing_fits_and_what_is_a_guess(tmp_path):
    classes = {"p": {"when": {"q": "a"}, "prior": 3}, "r": {"when": {"q": "b"}}}
    path = saved(tmp_path, {"questions": {"q": {"answers": ["a", "b", "c"]}}, "classes": classes})
    assert "- c → *Nothing fits*" in exported(path, tmp_path, "md").read_text("utf-8")
    key = exported(path, tmp_path, "md", "--confidence", "0.7").read_text("utf-8")
    assert "nothing to ask. The verdict is: **A guess, 75% probable: p**" in key


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("snake_case, 12:30 >= 2.5 < 3", "snake_case, 12:30 >= 2.5 < 3"),
        ("_a_ *b* `c` [d](e) <f> &g;", r"\_a\_ \*b\* \`c\` \[d\](e) \<f> \&g;"),
        ("1. one\n# two\x1b", "1\\. one \\# two\ufffd"),
        ("- a | b", r"\- a \| b"),
    ],
)
def test_markdown_shows_text_as_written(text, written):
    assert markdown(text) == written


@pytest.mark.skipif(not shutil.which("dot"), reason="Graphviz is not installed")
def test_graphviz_draws_the_text_as_written(tmp_path):
    def drawn(kb):
        command = ["dot", "-Tsvg", exported(kb, tmp_path, "dot")]
        result = subprocess.run(command, capture_output=True, check=True)
        assert not result.stderr
        svg = ElementTree.fromstring(result.stdout)
        return "".join("".join(text.text.split()) for text in svg.findall(".//{*}text"))

    assert "Pattern100140%ofcases" in drawn("paper")
    words = drawn(nasty(tmp_path))
    for text in NASTY:
        assert words.count("".join(text.split())) >= 2


def test_mermaid_labels_hold_no_syntax(tmp_path):
    text = exported(nasty(tmp_path), tmp_path, "mmd").read_text("utf-8")
    labels = [label.replace("<br>", "") for label in re.findall(r'"([^"]*)"', text)]
    assert len(labels) == 2 + 2 * len(NASTY)
    assert not re.search(r"[<>&#`*\[\]{}|\\$;]|%%", re.sub(r"#\d+;", "", "".join(labels)))
    words = re.sub(r"#(\d+);", lambda found: chr(int(found[1])), "".join(labels)).replace(" ", "")
    for each in NASTY:
        assert each.replace(" ", "") in words


def test_a_plan_too_large_needs_a_depth(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("consult.planning.tuning.PLAN_STEPS", 30)
    command = ["export", "animals", "--format", "key", "--strategy", "entropy"]
    assert main(command) == 2
    assert "--depth" in capsys.readouterr().err
    for depth, ran_out in (("2", False), ("40", True)):
        assert main([*command, "--depth", depth]) == 0
        key, notes = capsys.readouterr()
        assert "More questions follow" in key
        assert ("end sooner" in notes) == ran_out


def test_a_deep_plan_needs_no_recursion_and_warns_of_mermaids_limits(tmp_path):
    planner = planner_for(consult.load(chain(tmp_path, 251)), "signature", Options())
    export("mermaid", planner, 1)  # Its imports go deeper than the limit below.
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 100)
    try:
        results = {name: export(name, planner) for name in ("key", "mermaid", "dot", "html")}
    finally:
        sys.setrecursionlimit(limit)
    assert all("Is it 250?" in text for text, _ in results.values())
    assert "502 arrows" in results["mermaid"][1][0]


def test_the_format_and_the_output_are_checked(tmp_path, capsys):
    path = saved(tmp_path, small(0))
    before = path.read_bytes()
    for flags in ([], ["--format", "key", "--depth", "0"], ["--format", "csv", "-o", str(path)]):
        assert main(["export", str(path), *flags]) == 2
    assert path.read_bytes() == before
    assert main(["export", "paper", "--format", "csv"]) == 0
    assert "pattern_4" in capsys.readouterr().out
