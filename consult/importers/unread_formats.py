"""Formats that are recognised and not read. Their owners are told so, and what to do instead."""

import re
from pathlib import Path

from consult.errors import ConsultError

DICHOTOMOUS = (
    "this looks like a dichotomous key, whose couplets lead to one another, and such keys are not "
    "read. Make a table of it, with a row for each class and a column for each character."
)

_HEAD_BYTES = 2**16
_SIGNS = {
    r"\A(?:\s*+%.*+\n)*+\s*+@relation\s": (
        "this is an ARFF file, and those are not read. Open it in Weka, and save it as CSV."
    ),
    r"\A\s*#nexus\b": (
        "this is a NEXUS file, and those are not read. Export its matrix as a table, with a row "
        "for each taxon and a column for each character."
    ),
    r"\A%PDF-\d": "this is a PDF file, and those are not read. Copy its table into a spreadsheet.",
    r"\ASQLite format 3": "this is an SQLite file, and those are not read. Export a table as CSV.",
}
_LEAD = re.compile(r"^ *(\d+)(?:[ab'\u2032*]\.?|\.[ab']?|\))? +[^\W\d].*$", re.MULTILINE)
_GOES_ON = re.compile(r"(?i)(?:\.\.|…|\t|  |go to|->|→) ?(\d+)\.? *$")


def refuse_unread(data: bytes, path: Path) -> None:
    """Raise `ConsultError` if the file begins as one of these formats does."""
    head = data[:_HEAD_BYTES].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    text = re.sub("\r\n?", "\n", head.decode(errors="replace"))
    for sign, message in _SIGNS.items():
        if re.match(sign, text, re.IGNORECASE):
            raise ConsultError(message, file=path)
    if path.suffix.lower() in ("", ".txt", ".md", ".key") and _has_couplets(text):
        raise ConsultError(DICHOTOMOUS, file=path)


def _has_couplets(text: str) -> bool:
    """Lines such as "1a. Wings present ..... 2", which lead on to all the later numbers."""
    numbers = {found[1] for found in _LEAD.finditer(text)}
    targets = {found[1] for line in text.split("\n") if (found := _GOES_ON.search(line[-20:]))}
    return "1" in numbers - targets and 0 < len(numbers) - 1 <= 1.2 * len(targets & numbers)
