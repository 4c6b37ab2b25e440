"""Addresses, commands and steps stay whole, judged by a Markdown parser where it is Markdown."""

import io
import random
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from consult.cli import main
from consult.terminal.layout import wrapped
from consult.wording.advice import advice_blocks, advice_lines
from consult.wording.documents import markdown_blocks
from consult.wording.markup import around_addresses
from tests.exporting import ADDRESS, ADVICE, COMMAND, NASTY, advising, exported


def rows(advice, width):
    lines = advice_lines(advice)
    found = [row for line in lines for row in wrapped(line, width, unicode=True)]
    return ["".join(text for _, text in row) for row in found]


def parsed(markdown):
    html = MarkdownIt("commonmark", {"xhtmlOut": True}).enable("table").render(markdown)
    return ElementTree.fromstring(f"<body>{html}</body>")


@pytest.mark.parametrize("width", [20, 40, 79])
def test_a_terminal_breaks_only_the_prose(width):
    shown = rows(ADVICE, width)
    assert [row.strip() for row in shown if len(row) > width] == [COMMAND, f"{ADDRESS}."]
    assert " ".join(shown).split() == ADVICE.split()
    second, third = (next(n for n, r in enumerate(shown) if r[:2] == k) for k in ("2.", "3."))
    assert {len(row) - len(row.lstrip()) for row in shown[second + 1 : third]} == {3}


@pytest.mark.parametrize(
    "whole", ['"git stash pop"', "`ip route show table all | grep tun`", "C:\\Users\\" + "x" * 30]
)
def test_what_is_copied_from_a_sentence_stays_on_one_row(whole):
    for words in range(8):
        assert any(whole in row for row in rows(f"{'so ' * words}{whole} and so on.", 24))


@pytest.mark.parametrize(
    ("advice", "shape"),
    [
        ("Wait.\nThen try again.\n\nOr give up.", "text0 text0"),
        ("1. Open it,\n   and look.\n2) Close it.", "step0 step0"),
        (
            "1. Run:\n   git stash pop\n   - or not\n\tls\nDone.",
            "step0 command1 step1 command2 text0",
        ),
        ("1. Flush it\n   ipconfig /flushdns", "step0 command1"),
        ("Run:\n```sh\n- x\n\nmake\n```\nDone.", "text0 command0 text0"),
        ("Run\n$ make\nGet-Service -Name vpn\nrm -r x", "text0 command0"),
        ("ask for the -v flag.", "text0"),
        ("Use 5 V -max 1.5 A", "text0"),
        (f"1. See:\n   {ADDRESS}", "step0"),
        (" \n", ""),
    ],
)
def test_the_shape_of_advice(advice, shape):
    assert " ".join(f"{block.kind}{block.depth}" for block in advice_blocks(advice)) == shape


@pytest.mark.parametrize(
    ("text", "addresses"),
    [
        ("See [it](https://a.example/b), or http://c.", ["https://a.example/b", "http://c"]),
        ("(https://a.example/Fuse_(car))", ["https://a.example/Fuse_(car)"]),
        ("请看https://a.example/é。好", ["https://a.example/é"]),
        ('https://a.example/"onclick="x', ["https://a.example/"]),
        ("javascript:alert(1) file:///x https://", []),
    ],
)
def test_where_an_address_ends(text, addresses):
    assert around_addresses(text)[1::2] == addresses


def test_the_key_and_the_ticket(tmp_path, monkeypatch):
    kb, recording, ticket = advising(tmp_path), tmp_path / "r.jsonl", tmp_path / "ticket.md"
    monkeypatch.setattr("sys.stdin", io.StringIO("yes\n"))
    assert main(["run", str(kb), "--record", str(recording)]) == 0
    assert main(["replay", str(recording), "--report", str(ticket)]) == 0
    for file in (exported(kb, tmp_path, "md"), ticket):
        text = file.read_text("utf-8")
        assert COMMAND in text and ADDRESS in text
        document = parsed(text)
        *_, third = steps = document.findall("ol/li")
        assert len(steps) == 3 and third.findtext("pre/code") == COMMAND + "\n"
        assert {link.get("href") for link in document.iter("a")} == {ADDRESS}


def test_any_advice_stays_text_in_markdown():
    pieces = [*NASTY, "# h", "===", "a ``` b", "![i](http://a.example/i)", "<http://a.example>"]
    leads = ["", "", "1. ", "7) ", "- ", "   ", "     - ", "      ", "   2. ", "\n"]
    for seed in range(300):
        draw = random.Random(seed)
        chosen = draw.choices(pieces, k=5)
        advice = "\n".join(draw.choice(leads) + piece for piece in chosen)
        document = parsed("\n\n".join(markdown_blocks(advice_lines(advice))))
        tags = {each.tag for each in document.iter()}
        assert tags <= {"body", "p", "br", "ol", "ul", "li", "pre", "code", "a"}, advice
        text = "".join(document.itertext())
        assert all(piece.removeprefix("1. ") in text for piece in chosen), advice
