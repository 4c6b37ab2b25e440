"""Explanations put into words, as lines that any front end can show."""
