"""Lines as the paragraphs, lists and code blocks of a Markdown document."""

import re
import textwrap
from collections.abc import Iterable

from consult.wording.lines import Line
from consult.wording.markup import harmless, linked_markdown

_MARKS = {"met": "\N{CHECK MARK}", "failed": "\N{BALLOT X}"}
_BULLETS = ("-", "*", "\N{BULLET}")
_NUMBER = re.compile(r"\d+[.)]")


def markdown_blocks(lines: Iterable[Line]) -> list[str]:
    """Indented lines become lists, nested as they are indented."""
    blocks: list[str] = []
    items: list[tuple[int, int]] = []  # For each open item: its margin, and its marker's width.
    for line in lines:
        if not (line.text or line.aside):
            continue
        margin, in_a_list = _margin(line), bool(items)
        items = [item for item in items if item[0] < margin]
        indent = " " * sum(width for _, width in items)
        if line.style == "verbatim":
            blocks.append(textwrap.indent(_fenced(line.text), indent))
        elif line.lead:
            marker, words = _item(line)
            # Only a list that starts at 1 may follow a line of text directly.
            joins = in_a_list and not (items and marker != "- ")
            before = blocks.pop() + "\n" if joins else ""
            blocks.append(before + indent + marker + _broken(words, indent + " " * len(marker)))
            items.append((margin, len(marker)))
        else:
            words = _broken(f"{line.text} {line.aside}", "")
            bold = line.style in ("verdict", "warning", "strong")
            blocks.append(f"**{words}**" if bold else words)
    return blocks


def _margin(line: Line) -> int:
    """A share is padded to line up with the others, which is no nesting."""
    return 0 if line.lead.strip().endswith("%") else len(line.lead) - len(line.lead.lstrip())


def _item(line: Line) -> tuple[str, str]:
    """The marker of the list item, and its words."""
    mark = line.lead.strip() and _MARKS.get(line.style, line.lead.strip())
    words = f"{line.text} {line.aside}"
    if _NUMBER.fullmatch(mark):
        return f"{mark} ", words
    return "- ", words if mark in _BULLETS else f"{mark} {words}"


def _broken(text: str, indent: str) -> str:
    """With the author's line breaks, which Markdown keeps after two spaces."""
    return f"  \n{indent}".join(filter(None, map(linked_markdown, text.split("\n"))))


def _fenced(command: str) -> str:
    """The fence is longer than any run of backticks that could close it."""
    fence = "`" * max(3, *(len(run) + 1 for run in re.findall("`*", command)))
    return f"{fence}\n{harmless(command)}\n{fence}"
