"""Telling Lucid and Clavis keys from other files, without loading their readers."""

import re
from pathlib import Path
from typing import Literal

from consult.errors import ConsultError

_START = re.compile(rb"\s*(?:(?:var|let|const)\s+(\w+)\s*=\s*)?\{")
_OLD_LIF = re.compile(rb"\s*(?:#\s*Lucid Interchange|\[\.\.\w[\w ]*\.\.\])", re.IGNORECASE)


def key_format(data: bytes, path: Path) -> Literal["lucid", "clavis"] | None:
    """By the names that the file holds. A knowledge base may be JSON too."""
    start = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    if _OLD_LIF.match(start) or (path.suffix.lower() == ".lif" and b"<" not in start[:10]):
        message = "this is an old Lucid LIF file. Open it in the Lucid builder, and export LIF3."
        raise ConsultError(message, file=path)
    if not (head := _START.match(start)):
        return None
    text = data.replace(b"\0", b"")

    def holds(*names: bytes) -> bool:
        return all(re.search(rb'"%b"\s*:' % name, text) for name in names)

    if not head[1] and holds(b"questions", b"classes"):
        return None
    if holds(b"taxa", b"characters") or holds(b"taxa", b"statements"):
        return "clavis"
    return "lucid" if head[1] == b"key" or holds(b"features", b"entities") else None
