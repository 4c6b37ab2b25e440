"""A decision table of DMN, the Decision Model and Notation."""

from consult.importers.dmn.reader import read_dmn

__all__ = ["read_dmn"]
