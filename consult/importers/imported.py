"""What every importer returns."""

from collections.abc import Sequence
from typing import NamedTuple

from consult.knowledge.schema import Document
from consult.knowledge.source import Doubt, Source


class Imported(NamedTuple):
    """A file in another format, as a document."""

    document: Document
    notes: list[str]
    """How the file was read, and counts of whatever was dropped: a sentence each."""
    source: Source | None = None
    """Given where it takes more than the file's name to read cases for it."""
    doubts: Sequence[Doubt] = ()
