"""Lines fitted to the width of a terminal, as styled fragments."""

import re
from collections.abc import Iterator, Sequence

from consult.consultation.position import Candidate
from consult.terminal.output import text_width
from consult.wording.lines import Line
from consult.wording.markup import harmless
from consult.wording.verdict import chance_of

Fragment = tuple[str, str]
"""A style, and some text."""

_TICKS = str.maketrans({"+": "\N{CHECK MARK}", "x": "\N{BALLOT X}"})
_MARKED = ("met", "failed", "open")
_LEAST_ROOM = 16
_WORD = re.compile(r" *(?:`[^`]+`|[^ ])+")
_QUOTATION_OR_WORD = re.compile(r""" *(?:`[^`]+`|(?<!\w)"[^"]+"|[^ ])+""")
_TO_BE_COPIED = re.compile(r"`.+`|://|[\w:]\\\w+\\")
"""A command in backticks, an address, or a Windows path."""


def wrapped(line: Line, width: int, *, unicode: bool) -> Iterator[list[Fragment]]:
    """The rows that the line takes. What a person may copy is never broken: a row that holds it
    may be too long, and the terminal then folds it without adding a line break."""
    if line.style == "verbatim":
        yield from ([("", line.lead + row)] for row in harmless(line.text).split("\n"))
        return
    marked = line.style in _MARKED
    lead = line.lead.translate(_TICKS) if marked and unicode else line.lead
    margin = min(len(lead), max(0, width - _LEAST_ROOM))
    row, used, fresh = [(f"class:{line.style}" if marked else "", lead)], len(lead), True
    for style, word in _words(line, "" if marked else line.style, max(2, width - margin)):
        if word == "\n" or (used + text_width(word) > width and (used > margin or not fresh)):
            yield row
            row, used, fresh = [("", " " * margin)], margin, True
        word = word.lstrip() if fresh else word
        row.append((style, word))
        used, fresh = used + text_width(word), fresh and not word
    yield row


def bars(leaders: Sequence[Candidate], width: int, *, unicode: bool) -> Iterator[list[Fragment]]:
    """A row for each class: a bar, its probability, and as much of its label as fits."""
    length = max(4, min(20, width // 6))
    full, empty = ("\N{FULL BLOCK}", "\N{LIGHT SHADE}") if unicode else ("#", ".")
    digits = max([4, *(len(chance_of(each)) for each in leaders)])
    for each in leaders:
        filled = length if each.proven else round(each.probability * length)
        label = shortened(
            " ".join(harmless(each.subject.label).split()), width - length - digits - 4
        )
        bar = [("class:bar", " " + full * filled), ("class:faint", empty * (length - filled))]
        yield [*bar, ("", f" {chance_of(each):>{digits}} {label}")]


def shortened(text: str, width: int) -> str:
    return text if text_width(text) <= width else next(_pieces(text, max(2, width - 3))) + "..."


def _words(line: Line, style: str, room: int) -> Iterator[Fragment]:
    """Each with the spaces before it; and each line break."""
    for name, text in ((style, line.text.rstrip()), ("faint", line.aside and f" {line.aside}")):
        for number, part in enumerate(harmless(text).replace("\t", " ").split("\n")):
            if number:
                yield "", "\n"
            yield from ((name and f"class:{name}", piece) for piece in _unbroken(part, room))


def _unbroken(text: str, room: int) -> Iterator[str]:
    """A quotation, which is often a command, stays together if a row can hold it."""
    for phrase in _QUOTATION_OR_WORD.findall(text):
        for word in [phrase] if text_width(phrase.lstrip()) <= room else _WORD.findall(phrase):
            yield from [word] if _TO_BE_COPIED.search(word) else _pieces(word, room)


def _pieces(text: str, room: int) -> Iterator[str]:
    if text_width(text.lstrip()) <= room:
        yield text
        return
    start = used = 0
    for place, character in enumerate(text):
        used += text_width(character)
        if used > room:
            yield text[start:place]
            start, used = place, text_width(character)
    yield text[start:]
