"""The shape of a class's advice: paragraphs, the steps of a list, and commands.

Advice is plain text and never markup. Its shape only decides where a front end may break a line,
and how far it indents one.
"""

import re
import textwrap
from collections.abc import Iterator
from typing import Literal, NamedTuple

from consult.wording.lines import BLANK, Line
from consult.wording.markup import around_addresses

_STEP = re.compile(r" *(\d{1,3}[.)]|[a-z][.)]|[-*\N{BULLET}]) +(?=\S)")
_FENCE = re.compile(r" *(```|~~~)\w*")
_SHELL_SIGNS = re.compile(r" (--?|/)[A-Za-z]| (&&|\|\|?|>>) |\w\\\w")
_OPENS_AS_A_COMMAND = re.compile(r"[a-z./~]|[A-Z][a-z]+-[A-Z]|[A-Z]:\\")
_ENDS_AS_A_SENTENCE = re.compile(r"\S[.!?:,;]$")


class Block(NamedTuple):
    kind: Literal["text", "step", "command"]
    text: str
    """With the author's own line breaks."""
    depth: int = 0
    """How many steps it stands under."""
    marker: str = ""
    """A step's number or bullet, as typed."""
    apart: bool = False
    """Whether an empty line comes before it."""


def advice_blocks(advice: str) -> list[Block]:
    blocks: list[Block] = []
    for block in _by_line(advice):
        last = blocks[-1] if blocks else None
        if last and _continues(last, block):
            blocks[-1] = last._replace(text=last.text + "\n" * (1 + block.apart) + block.text)
        else:
            blocks.append(block)
    return [block._replace(text=textwrap.dedent(block.text)) for block in blocks]


def advice_lines(advice: str) -> list[Line]:
    """A step hangs from its marker, and a command is not to be broken."""
    lines, margins = [], [""]
    for block in advice_blocks(advice):
        margin = margins[block.depth]
        lines += [BLANK] * block.apart
        if block.kind == "command":
            lines.append(Line(block.text, "verbatim", margin + "  "))
        elif block.kind == "step":
            lines.append(Line(block.text, lead=f"{margin}{block.marker} "))
            margins[block.depth + 1 :] = [" " * len(lines[-1].lead)]
        else:
            lines.append(Line(block.text, lead=margin))
    return lines


def advice_data(advice: str) -> list[dict[str, object]]:
    """The blocks as JSON, for a page. Every second one of a block's `parts` is a web address."""
    return [
        {
            "kind": block.kind,
            "depth": block.depth,
            "marker": block.marker,
            "parts": [block.text] if block.kind == "command" else around_addresses(block.text),
        }
        for block in advice_blocks(advice)
    ]


def _by_line(advice: str) -> Iterator[Block]:
    steps: list[re.Match[str]] = []  # Those that the line stands under, outermost first.
    fenced, apart, before = False, False, ""
    for line in map(str.rstrip, textwrap.dedent(advice.replace("\r\n", "\n")).split("\n")):
        indent = len(line.expandtabs()) - len(line.expandtabs().lstrip())
        if not line:
            apart = bool(before)
            continue
        if not fenced:
            steps = [step for step in steps if step.start(1) < indent]
        if _FENCE.fullmatch(line):
            fenced = not fenced
            continue
        if not fenced and (step := _STEP.match(line)):
            yield Block("step", line[step.end() :], len(steps), step[1], apart)
            steps.append(step)
        elif fenced or _is_command(line.lstrip(), indent, steps[-1].end() if steps else 0, before):
            yield Block("command", line, len(steps), apart=apart)
        else:
            yield Block("text", line.lstrip(), len(steps), apart=apart)
        apart, before = False, line


def _is_command(text: str, indent: int, margin: int, before: str) -> bool:
    """`margin` is where the words of the step above begin. Deeper than that is always a command."""
    if indent > margin or text.startswith("$ "):
        return True
    if _ENDS_AS_A_SENTENCE.search(text) or around_addresses(text)[::2] == ["", ""]:
        return False
    if indent and before.endswith(":"):
        return True
    return bool(_SHELL_SIGNS.search(text) and (indent or _OPENS_AS_A_COMMAND.match(text)))


def _continues(last: Block, line: Block) -> bool:
    if "command" in (last.kind, line.kind):
        return (last.kind, last.depth) == (line.kind, line.depth)
    depth = last.depth + (last.kind == "step")
    return line.kind == "text" and line.depth == depth and not line.apart
