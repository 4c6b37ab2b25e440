"""An author's text on its way into a document or a terminal, where it must stay text."""

import re

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_MARKDOWN = re.compile(
    r"""
    [\\`*\[\]|~&$\#{}] | <(?!=?\ )
    | (?<![^\W_])_ | _(?![^\W_])   # Inside a word, an underscore is plain.
    | ^[-+=:>]   # Lists, rules and quotations.
    | :(?=[a-z/+]) | @ | (?<=www)\.   # Emoji and automatic links.
    """,
    re.VERBOSE | re.IGNORECASE,
)


def harmless(text: str) -> str:
    """The text with each character that could steer a terminal spelt out, as in \\x1b."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def one_line(text: str) -> str:
    """The text without line breaks, or any character that could steer whatever shows it."""
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", " ".join(text.split()))


def markdown(text: str) -> str:
    """One line that Markdown shows as written, in a paragraph, heading, list or table."""
    escaped = _MARKDOWN.sub(r"\\\g<0>", one_line(text))
    return re.sub(r"^(\d+)([.)])(?!\d)", r"\1\\\2", escaped)
