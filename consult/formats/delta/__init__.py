"""DELTA, the Description Language for Taxonomy."""

from consult.formats.delta.directives import holds_directives
from consult.formats.delta.reader import read_delta

__all__ = ["holds_directives", "read_delta"]
