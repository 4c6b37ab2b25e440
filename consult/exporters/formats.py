"""A knowledge base written out for readers without a terminal: a file for each format."""

from consult.exporters.chart import chart_of, depth_notes
from consult.exporters.dot import to_dot
from consult.exporters.html import to_html
from consult.exporters.key import to_key
from consult.exporters.mermaid import mermaid_notes, to_mermaid
from consult.exporters.table import to_csv
from consult.planning.planner import Planner

SUFFIXES = {
    "key": (".md", ".markdown", ".txt"),
    "mermaid": (".mmd", ".mermaid"),
    "dot": (".dot", ".gv"),
    "html": (".html", ".htm"),
    "csv": (".csv",),
}
"""Each format, and the file names that imply it."""

_WRITERS = {"key": to_key, "mermaid": to_mermaid, "dot": to_dot, "html": to_html}


def export(name: str, planner: Planner, depth: int | None = None) -> tuple[str, list[str]]:
    """The text in one of the formats, and sentences that its user should see."""
    if name == "csv":
        return to_csv(planner.model.kb)
    chart = chart_of(planner, depth)
    text = _WRITERS[name](chart)
    notes = depth_notes(chart, depth)
    return text, notes + (mermaid_notes(chart, text) if name == "mermaid" else [])
