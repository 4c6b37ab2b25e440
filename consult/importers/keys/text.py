"""Text as keys hold it: with HTML in it, and in several languages."""

import html
import re
from collections.abc import Sequence
from pathlib import Path

from consult.errors import ConsultError, listed, quoted
from consult.importers.keys.model import Name

_BREAK = re.compile(r"</?(?:br|p|div|li|ul|ol|tr|td|h\d)\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:a|b|i|u|s|em|strong|su[bp]|span|font|img|map|area|table|tbody|th|hr|small|big|center"
    r"|html|body|\w+:\w+)(?:\s[^<>]*)?/?>|<!--[^<>]*-->",
    re.IGNORECASE,
)
"""Only known tags, as a label may well say "<a third" or "<2 mm or >5 mm"."""
_BRACKETED = re.compile(r"\([^()]*\)")


def plain(text: str) -> str:
    """The text on one line, without the HTML that editors leave in it."""
    if "<" in text or "&" in text:
        text = html.unescape(_TAG.sub("", _BREAK.sub(" ", re.sub(r"&#\d{9,};?", "", text))))
    words = text.split()
    return "" if words == ["_"] else " ".join(words)  # Xper writes "_" for "nothing".


def named(label: str) -> Name:
    """The brief form leaves out what is in brackets."""
    return Name(_BRACKETED.sub(" ", label).strip(), label)


def paragraphs(*texts: str | None) -> str | None:
    """Those of the texts that say something, each once."""
    return "\n\n".join(dict.fromkeys(filter(None, texts))) or None


def tongue(code: str) -> str:
    """The language without its region: "en" for "en-AU"."""
    return re.split("[-_]", code.lower())[0]


def choose_language(wanted: str | None, offered: Sequence[str], path: Path) -> str:
    """The language that the user asked for, or else the first, which is the key's own."""
    if wanted and tongue(wanted) not in map(tongue, offered):
        known = [code for code in dict.fromkeys(offered) if code]
        remedy = f"Give --language one of: {listed(known)}." if known else "Leave out --language."
        raise ConsultError(f"it has no text in the language {quoted(wanted)}. {remedy}", file=path)
    return wanted or next(iter(offered), "")


def language_note(chosen: str, offered: Sequence[str]) -> str:
    """The part of the note on how a key was read that tells of its languages."""
    others = [
        code for code in dict.fromkeys(map(tongue, offered)) if code not in ("", tongue(chosen))
    ]
    also = f" (--language also takes {listed(others)})" if others else ""
    return f", in the language {chosen}{also}" if chosen else also
