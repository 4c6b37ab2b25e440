"""The plan in Graphviz's DOT language."""

from consult.exporters.chart import Chart
from consult.exporters.labels import COLOURS, arrow_lines, kind_of, node_lines, title_lines

# Graphviz reads entities even in a plain label, and a backslash can name the node or the graph.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def to_dot(chart: Chart) -> str:
    lines = [
        f"graph [rankdir=LR, labelloc=t, fontname=Helvetica, label={_label(title_lines(chart))}]",
        'node [shape=box, style=filled, fontname=Helvetica, fontsize=11, margin="0.15,0.08"]',
        'edge [fontname=Helvetica, fontsize=10, color="#777777"]',
    ]
    for number, node in enumerate(chart.nodes):
        fill, outline = COLOURS[kind_of(node)]
        shape = "" if node.question else ', style="filled,rounded"'
        look = f'fillcolor="{fill}", color="{outline}"{shape}'
        lines.append(f"n{number} [label={_label(node_lines(node))}, {look}]")
        lines += [
            f"n{number} -> n{arrow.target} [label={_label(arrow_lines(node, arrow))}]"
            for arrow in node.arrows
        ]
    return "digraph plan {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _label(lines: list[str]) -> str:
    return '"' + "\\n".join(line.translate(_ESCAPES) for line in lines) + '"'
