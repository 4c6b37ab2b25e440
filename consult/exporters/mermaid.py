"""The plan as a Mermaid flowchart."""

import re

from consult.exporters.chart import Chart
from consult.exporters.labels import COLOURS, arrow_lines, kind_of, node_lines, title_lines

_MOST_EDGES, _MOST_CHARACTERS = 500, 50_000
"""Mermaid's defaults for maxEdges and maxTextSize."""

# Mermaid reads a label as Markdown, HTML and KaTeX, so only what is plain in all three goes bare.
_RISKY = re.compile(r"[^\w ,?'/=.%()-]|_|^[-=]|%(?=%)|(?<=www)\.|^\d(?=\d*[.)](?: |$))")
# It finds formulas, icons and line breaks even in entities, so an unseen character splits them.
_SPELLS = re.compile(r"(?<=\$)(?=\$)|(?<=:)(?=fa-)|(?<=\\)(?=[n\\])")


def to_mermaid(chart: Chart) -> str:
    lines = [f'title["{_label(title_lines(chart))}"]:::title']
    for number, node in enumerate(chart.nodes):
        box = f'["{_label(node_lines(node))}"]'
        lines.append(f"n{number}{box if node.question else f'({box})'}:::{kind_of(node)}")
        lines += [
            f'n{number} -->|"{_label(arrow_lines(node, arrow))}"| n{arrow.target}'
            for arrow in node.arrows
        ]
    lines.append("classDef title fill:none,stroke:none")
    lines += [
        f"classDef {kind} fill:{fill},stroke:{outline},color:#111111"
        for kind, (fill, outline) in COLOURS.items()
    ]
    return "flowchart LR\n" + "".join(f"  {line}\n" for line in lines)


def mermaid_notes(chart: Chart, text: str) -> list[str]:
    edges = sum(len(node.arrows) for node in chart.nodes)
    if edges <= _MOST_EDGES and len(text) <= _MOST_CHARACTERS:
        return []
    return [
        f"This chart has {edges:,} arrows and {len(text):,} characters. Unless it is set up for "
        f"more, Mermaid draws at most {_MOST_EDGES} and {_MOST_CHARACTERS:,}. "
        "Use --depth, or --format html."
    ]


def _label(lines: list[str]) -> str:
    lines = [_SPELLS.sub("\N{WORD JOINER}", line) for line in lines]
    return "<br>".join(_RISKY.sub(lambda found: f"#{ord(found[0])};", line) for line in lines)
