"""The words on a graph's nodes and arrows, as short lines of plain text."""

import textwrap

from consult.exporters.chart import Arrow, Chart, Node
from consult.wording.figures import amount, percent
from consult.wording.markup import one_line

COLOURS = {
    "question": ("#eef3fb", "#44639a"),
    "concluded": ("#e4f4e7", "#2d7a43"),
    "guessed": ("#fdf3d8", "#9a7209"),
    "open": ("#f3f3f3", "#777777"),
}
"""The fill and the outline for each `kind_of` node."""


def kind_of(node: Node) -> str:
    kind = "question" if node.question else node.status
    return kind if kind in COLOURS else "open"


def title_lines(chart: Chart) -> list[str]:
    lines = [*_wrapped(chart.kb.title, 80), chart.summary]
    if any(node.dead_ends for node in chart.nodes):
        lines.append("An answer with no arrow fits no class.")
    return lines


def node_lines(node: Node) -> list[str]:
    figure = (
        f"cost {amount(node.cost)}" if node.question else f"{percent(node.probability)} of cases"
    )
    return [*_wrapped(node.headline(), 32), figure]


def arrow_lines(node: Node, arrow: Arrow) -> list[str]:
    assert node.question
    *lines, last = _wrapped(node.question.describe(arrow.answers), 24) or [""]
    return [*lines, f"{last} ({percent(arrow.probability)})"]


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(one_line(text), width, max_lines=12, placeholder=" ...")
