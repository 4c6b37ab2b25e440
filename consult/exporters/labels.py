"""The words on a graph's nodes and arrows, as short lines of plain text."""

import textwrap

from consult.exporters.chart import Arrow, Chart, Node
from consult.wording.figures import amount, percent
from consult.wording.markup import one_line

COLOURS = {
    "question": ("#eef3fb", "#44639a"),
    "repair": ("#f1eafa", "#6f4aa3"),
    "fixed": ("#e4f4e7", "#2d7a43"),
    "concluded": ("#e4f4e7", "#2d7a43"),
    "guessed": ("#fdf3d8", "#9a7209"),
    "open": ("#f3f3f3", "#777777"),
}
"""The fill and the outline for each `kind_of` node."""


def kind_of(node: Node) -> str:
    if node.question:
        return "repair" if node.question.kind == "repair" else "question"
    return node.status if node.status in COLOURS else "open"


def title_lines(chart: Chart) -> list[str]:
    lines = [*_wrapped(chart.kb.title, 80), chart.summary]
    if any(node.dead_ends for node in chart.nodes):
        lines.append("An answer with no arrow fits no class.")
    return lines


def node_lines(node: Node) -> list[str]:
    figure = (
        f"cost {amount(node.cost)}" if node.question else f"{percent(node.probability)} of cases"
    )
    flags = "".join(f"Proven: {each.label}. " for each in node.red_flags)
    return [*_wrapped(flags, 26), *_wrapped(node.headline(), 26), figure]


def arrow_lines(node: Node, arrow: Arrow) -> list[str]:
    assert node.question
    *lines, last = _wrapped(node.question.describe(arrow.answers), 24) or [""]
    return [*lines, f"{last} ({percent(arrow.probability)})"]


def _wrapped(text: str, width: int) -> list[str]:
    return textwrap.wrap(one_line(text), width, max_lines=12, placeholder=" ...")
