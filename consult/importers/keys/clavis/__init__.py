"""Clavis, the JSON format for identification keys."""

from consult.importers.keys.clavis.reader import read_clavis

__all__ = ["read_clavis"]
