"""A knowledge base written out for readers without a terminal: a file for each format."""

from pathlib import Path

from consult.exporters.chart import chart_of, depth_notes
from consult.exporters.dot import to_dot
from consult.exporters.gallery import embedded, linked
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


def export(
    name: str, planner: Planner, depth: int | None = None, folder: Path = Path()
) -> tuple[str, list[str]]:
    """The text in one of the formats, for saving in that folder; and sentences for its user."""
    if name == "csv":
        return to_csv(planner.model.kb)
    chart = chart_of(planner, depth)
    if name == "key":
        addresses, notes = linked(chart, folder)
        text = to_key(chart, addresses)
    elif name == "html":
        addresses, notes = embedded(chart)
        text = to_html(chart, addresses)
    elif name == "mermaid":
        text = to_mermaid(chart)
        notes = mermaid_notes(chart, text)
    else:
        text, notes = to_dot(chart), []
    return text, depth_notes(chart, depth) + notes
