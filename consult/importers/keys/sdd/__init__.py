"""SDD 1.1, Structured Descriptive Data."""

from consult.importers.keys.sdd.reader import read_sdd

__all__ = ["read_sdd"]
