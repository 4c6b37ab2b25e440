"""Explanations put into words, as lines that the terminal and plain text both show."""
