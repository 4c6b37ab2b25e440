"""An author's text on its way into a document or a terminal, where it must stay text."""

import re

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
# These two are compiled when first used, since that would add to every start.
_MARKDOWN = r"""(?ix)
    [\\`*\[\]|~&$\#{}] | <(?!=?\ )
    | (?<![^\W_])_ | _(?![^\W_])   # Inside a word, an underscore is plain.
    | ^[-+=:>]   # Lists, rules and quotations.
    | :(?=[a-z/+]) | @ | (?<=www)\.   # Emoji and automatic links.
    """
_IN_AN_ADDRESS = r"""[^\s<>"`()\[\]\x00-\x1f\x7f-\x9f\u2010-\u206f\u3000-\u303f\ud800-\uffff]"""
_ADDRESS = rf"""(?ix)
    (?<![a-z]) (https?://
      (?: {_IN_AN_ADDRESS} | \({_IN_AN_ADDRESS}*\) | \[{_IN_AN_ADDRESS}*\] )+   # Brackets in pairs.
      (?<![.,;:!?'*])   # These end the sentence, not the address.
    )
    """


def harmless(text: str) -> str:
    """The text with each character that could steer a terminal spelt out, as in \\x1b."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def one_line(text: str) -> str:
    """The text without line breaks, or any character that could steer whatever shows it."""
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", " ".join(text.split()))


def markdown(text: str) -> str:
    """One line that Markdown shows as written, in a paragraph, heading, list or table."""
    return _escaped(one_line(text))


def linked_markdown(text: str) -> str:
    """As `markdown`, but each web address is a link, with nothing put into it. Not for a table."""
    parts = around_addresses(one_line(text))
    return "".join(f"<{part}>" if n % 2 else _escaped(part) for n, part in enumerate(parts))


def around_addresses(text: str) -> list[str]:
    """The text in parts, of which every second one is an http or https address."""
    return re.split(_ADDRESS, text) if "://" in text else [text]


def _escaped(text: str) -> str:
    escaped = re.sub(_MARKDOWN, r"\\\g<0>", text)
    return re.sub(r"^(\d+)([.)])(?!\d)", r"\1\\\2", escaped)
