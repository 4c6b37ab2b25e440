"""DELTA, the Description Language for Taxonomy."""

from consult.importers.keys.delta.directives import holds_directives
from consult.importers.keys.delta.reader import read_delta

__all__ = ["holds_directives", "read_delta"]
