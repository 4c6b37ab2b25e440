"""DELTA's free text: pieces that end in a slash, comments in angle brackets, and RTF marks."""

import re

from consult.importers.keys.delta.directives import Passage
from consult.importers.keys.model import Name

_BRACKET = r"(?<![^\s<>}])<|>(?![^\s<>/\\])"
"""In text, a bracket counts only at the edge of a word."""
_BRACKETS = re.compile(_BRACKET)
_BRACKETS_AND_SLASHES = re.compile(rf"{_BRACKET}|/(?!\S)|\n[ \t]*#")
_RTF = re.compile(r"\\(?:u(-?\d{1,5})(?:\\'..|[^\\{}])?|'([0-9a-f]{2})|([a-z]+)-?\d* ?|(.))|[{}]")
_RTF_WORDS = {
    "par": " ",
    "line": " ",
    "tab": " ",
    "endash": "\N{EN DASH}",
    "emdash": "\N{EM DASH}",
    "lquote": "'",
    "rquote": "'",
    "ldblquote": '"',
    "rdblquote": '"',
    "~": " ",
    "_": "-",
    "\\": "\\",
    "{": "{",
    "}": "}",
}
_SPACE = re.compile(r"\s*")


class Scanner:
    """A place in a directive's data, which moves forward."""

    def __init__(self, passage: Passage) -> None:
        self._passage = passage
        self.text = passage.text
        self.at = 0

    def more(self) -> bool:
        """Move past blanks, and say whether anything follows."""
        self.take(_SPACE)
        return self.at < len(self.text)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Move past the pattern, if it is what comes next."""
        if found := pattern.match(self.text, self.at):
            self.at = found.end()
        return found

    def sees(self, text: str) -> bool:
        return self.text.startswith(text, self.at)

    def here(self) -> Passage:
        return self._passage.part(self.at)

    def piece(self) -> str:
        """The text up to the slash that ends it."""
        depth = 0
        for mark in _BRACKETS_AND_SLASHES.finditer(self.text, self.at):
            if mark[0] in "<>":
                depth = depth + 1 if mark[0] == "<" else max(0, depth - 1)
            elif depth == 0 and mark[0] == "/":
                piece, self.at = self.text[self.at : mark.start()], mark.end()
                return piece
            elif depth == 0:
                break
        missing = 'a comment in it has no closing ">"' if depth else 'it has no "/" at its end'
        raise self.here().error(f"this text does not end: {missing}. Add one.")


def plain(text: str) -> str:
    """The text on one line, without RTF marks."""
    return " ".join(_RTF.sub(_rtf_meaning, text).split())


def name_in(piece: str) -> Name:
    """The text without its comments, and with them. Comments within comments are private."""
    runs: list[tuple[int, str]] = []
    depth = start = 0
    for mark in _BRACKETS.finditer(piece):
        if mark[0] == "<" or depth:
            runs.append((depth, piece[start : mark.start()]))
            depth += 1 if mark[0] == "<" else -1
            start = mark.end()
    runs.append((depth, piece[start:]))
    brief = plain(" ".join(text for level, text in runs if level == 0))
    full, comment = [], []
    for level, text in runs:
        if level == 1:
            comment.append(text)
        elif level == 0:
            said, comment = plain(" ".join(comment)), []
            full += [f"({said})" if brief and said and said[0] != "(" else said, plain(text)]
    return Name(brief, " ".join(filter(None, full)))


def _rtf_meaning(mark: re.Match[str]) -> str:
    code, byte, word, symbol = mark.groups()
    if code:
        return chr(int(code) % 0x10000).encode("utf-8", "ignore").decode()
    if byte:
        return bytes.fromhex(byte).decode("cp1252", "ignore")
    return _RTF_WORDS.get(word or symbol, "")
