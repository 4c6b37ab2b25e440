"""YAML's syntax errors in an author's terms, each with a mended text in which to read on.

A mended text keeps every line in its place, so that later problems are reported on the right one.
"""

import re
from typing import Any, NamedTuple

import yaml

from consult.knowledge.schema import ClassEntry, QuestionEntry

MAX_NESTING = 100
TOO_DEEP = f"this is nested over {MAX_NESTING} deep. Flatten it."
NOT_FOR_BANG = 'In a condition write "not"; put any other such text in quotes.'

_UNPRINTABLE = re.compile(
    "[^\t\n\r\x20-\x7e\x85\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]",
)
_ODD_SPACES = "\xa0\u2002\u2003\u2009\u202f\u3000"
_ODD_INDENT = re.compile(rf"^ *[{_ODD_SPACES}][ {_ODD_SPACES}]*(?=[\w-]+:|- )", re.MULTILINE)
_ODD_GAP = re.compile(rf"^( *(?:- +)*[\w-]+:)[{_ODD_SPACES}]", re.MULTILINE)
_FENCE = re.compile(r"^```.*", re.MULTILINE)
_TAB_INDENT = re.compile(r"^ *\t[ \t]*", re.MULTILINE)
_BLOCK_ENTRY = re.compile(r""" *(?:- +)*(?:(?:"[^"]*"|'[^']*'|[^\s"'\[{](?:[^:]|:\S)*):\s+)?""")
_FLOW_KEY = re.compile(r"[{,]\s{0,99}[\w-]{1,99}:\s+|^ *[\w-]+:\s+")
_FLOW_VALUE = re.compile(r"(?:\[[^\[\]]*\]|(?!,\s*[\w-]+:\s)[^\[\]{}])*")
_UNSPACED = re.compile(r" *(?:- +)*[\w-]+:(?=[^\s/])")
_LONGEST_LINE = 5_000
"""Longer lines are a program's work, and are not searched for an author's problems."""


class YamlProblem(NamedTuple):
    """A problem at some character, and the text without it where that can be guessed."""

    offset: int
    message: str
    mended: str | None = None
    sure: bool = True
    """Whether the mended text is likely to have the shape that the author meant."""
    spoils_line: bool = True
    """Whether other problems on its line are likely to be mere consequences."""


class _Line(NamedTuple):
    """The line that holds some offset of a text."""

    whole: str
    start: int
    text: str
    column: int

    @classmethod
    def at(cls, whole: str, offset: int) -> "_Line":
        start, end = whole.rfind("\n", 0, offset) + 1, whole.find("\n", offset)
        return cls(whole, start, whole[start : end if end >= 0 else None], offset - start)

    def replaced(self, first: int, beyond: int, new: str) -> str:
        return self.whole[: self.start + first] + new + self.whole[self.start + beyond :]

    def quoted(self, first: int, beyond: int, cause: str) -> YamlProblem:
        """The trap that quotes around this part of the line would avoid."""
        value = self.text[first:beyond].rstrip()
        plain = '"' not in value and "\\" not in value
        quoted = f'"{value}"' if plain else "'" + value.replace("'", "''") + "'"
        remedy = f"Put it in quotes: {quoted}" if len(value) < 80 else "Put all of it in quotes."
        mended = self.replaced(first, first + len(value), quoted)
        return YamlProblem(self.start + self.column, f"{cause} {remedy}", mended)


def hidden_character(text: str) -> YamlProblem | None:
    """A character that an editor does not show, and that YAML refuses or takes for a letter."""
    odd_spaces = any(space in text for space in _ODD_SPACES)
    if odd_spaces and (found := _ODD_GAP.search(text)):
        message = "this is a no-break space, as pasted text often has. Type a plain space."
        return YamlProblem(found.end(1), message, _ODD_GAP.sub(r"\1 ", text))
    if odd_spaces and (found := _ODD_INDENT.search(text)):
        message = "the indentation has no-break spaces, as pasted text often does. Retype them."
        return YamlProblem(found.start(), message, _ODD_INDENT.sub(lambda f: " " * len(f[0]), text))
    if found := _UNPRINTABLE.search(text):
        message = f"there is a control character here (U+{ord(found[0]):04X}). Delete it."
        return YamlProblem(found.start(), message, _UNPRINTABLE.sub("", text), found[0] != "\0")
    return None


def explain(text: str, error: yaml.MarkedYAMLError, last_scalar: Any) -> YamlProblem:
    """What the author did that led to PyYAML's error. `last_scalar` was read just before it."""
    assert error.problem_mark is not None
    offset = min(error.problem_mark.index, len(text))
    opened = error.context_mark.index if error.context_mark else offset
    context, problem = error.context or "", error.problem or ""
    line = _Line.at(text, offset)
    if "nesting" in problem:
        found: YamlProblem | None = YamlProblem(offset, TOO_DEEP)
    elif len(line.text) > _LONGEST_LINE:
        found = None
    elif _FENCE.match(line.text):
        message = "the ``` lines belong to Markdown, not to the knowledge base. Remove them."
        found = YamlProblem(offset, message, _FENCE.sub("", text))
    elif _TAB_INDENT.match(line.text):
        found = _tabs(line)
    elif "escape" in problem or "hexdecimal" in problem:
        message = "between double quotes a backslash is special. Double it, or use single quotes."
        found = YamlProblem(
            offset, message, line.replaced(0, len(line.text), line.text.replace("\\", "/"))
        )
    elif "quoted scalar" in context:
        found = _open_quote(text, opened)
    elif _swallowed_lines(last_scalar, offset):
        found = _open_quote(text, last_scalar.start_mark.index)
    elif "simple key" in context:
        found = _missing_colon(_Line.at(text, opened))
    elif "flow" in context and "node" not in context:
        found = _in_brackets(line, _Line.at(text, opened))
    else:
        signed = any(word in context for word in ("block scalar", "tag", "alias", "anchor"))
        found = _in_block(_Line.at(text, opened) if signed else line, problem, last_scalar)
    remedy = "Check the indentation, and put quotes around any text that has punctuation."
    return found or YamlProblem(offset, f"this is not valid YAML: {problem}. {remedy}")


def _tabs(line: _Line) -> YamlProblem:
    others = len(_TAB_INDENT.findall(line.whole)) - 1
    also = f" (so {'is 1 other' if others == 1 else f'are {others:,} others'})" * bool(others)
    message = f"this line is indented with a tab{also}, which YAML forbids. Use spaces."
    offset = line.start + line.text.index("\t")
    if not re.search(r"^ +[^\s#]", line.whole, re.MULTILINE):
        return YamlProblem(
            offset, message, _TAB_INDENT.sub(lambda f: f[0].expandtabs(2), line.whole)
        )
    lines = line.whole.split("\n")
    above = ""
    for number, text in enumerate(lines):
        if _TAB_INDENT.match(text):
            depth = len(above) - len(above.lstrip()) + 2 * above.rstrip().endswith(":")
            lines[number] = " " * depth + text.lstrip()
        above = lines[number] if text.strip() else above
    return YamlProblem(offset, message, "\n".join(lines), sure=False)


def _swallowed_lines(scalar: Any, offset: int) -> bool:
    """Whether a quotation ran on over lines, to a quote that was meant to open another."""
    quoted = scalar is not None and scalar.style in ("'", '"')
    return (
        quoted
        and scalar.start_mark.line < scalar.end_mark.line
        and (scalar.end_mark.index == offset)
    )


def _open_quote(text: str, offset: int) -> YamlProblem:
    line = _Line.at(text, offset)
    quote, end = text[offset], len(line.text)
    in_brackets = "{" in line.text[: line.column] or "[" in line.text[: line.column]
    mended = None if in_brackets else line.replaced(end, end, quote)
    return YamlProblem(
        offset, f"this quote is never closed. Add a {quote} where the text ends.", mended
    )


def _missing_colon(line: _Line) -> YamlProblem:
    if found := _UNSPACED.match(line.text):
        mended = line.replaced(found.end(), found.end(), " ")
        return YamlProblem(line.start + found.end() - 1, "a colon needs a space after it.", mended)
    message = 'expected "name: value" here. Add the colon, or indent a text that runs on.'
    return YamlProblem(line.start + line.column, message)


def _in_brackets(line: _Line, opening: _Line) -> YamlProblem | None:
    bracket = opening.text[opening.column : opening.column + 1]
    closing = "}" if bracket == "{" else "]"
    sign = line.text[line.column : line.column + 1]
    rest = line.whole[opening.start + opening.column : line.start + len(line.text)]
    if rest.count(bracket) > rest.count(closing) and (line.start > opening.start or sign in "]}"):
        message = f'this "{bracket}" is never closed. Add a "{closing}" where it ends.'
        end = len(opening.text)
        mended = opening.replaced(end, end, closing) if line.start > opening.start else None
        return YamlProblem(opening.start + opening.column, message, mended, sure=False)
    keys = list(_FLOW_KEY.finditer(line.text, 0, line.column))
    if bracket != "{" or not keys or sign not in (":", "?", "["):
        message = f'expected a comma or "{closing}" here. Add one, or put quotes around the text.'
        return YamlProblem(line.start + line.column, message)
    first = keys[-1].end()
    if sign == ":" and _lacks_comma(keys[-1][0].strip("{,: "), line.text[first : line.column]):
        message = "a comma is missing before this key; or, if it is all one text, quotes."
        gap = line.text.rfind(" ", first, line.column)
        return YamlProblem(line.start + gap + 1, message, line.replaced(gap, gap, ","))
    cause = f'between {{ and }}, YAML gives "{sign}" a meaning of its own.'
    return line.quoted(first, _end_in_brackets(line.text, first), cause)


def _lacks_comma(key: str, value: str) -> bool:
    """Whether the value's last word is the next key, rather than part of a text."""
    *before, last = value.split() or [""]
    if key in ("ask", "help", "label", "advice", "note"):
        return bool(before) and last in QuestionEntry.model_fields | ClassEntry.model_fields
    return bool(before) and last.isidentifier()


def _end_in_brackets(text: str, first: int) -> int:
    found = _FLOW_VALUE.match(text, first)
    return found.end() if found else first


def _in_block(line: _Line, problem: str, last_scalar: Any) -> YamlProblem | None:
    entry = _BLOCK_ENTRY.match(line.text)
    first = entry.end() if entry else 0
    beyond = first + len(re.sub(r"\s#.*", "", line.text[first:]))
    sign, before = line.text[line.column : line.column + 1], line.text[: line.column].rstrip()
    if sign and sign in "><|!*&@%`?-," and before[-1:] in tuple(":,[{-"):
        return _leading_sign(line, first, beyond)
    if line.column > first and line.text[:first].strip():
        if re.fullmatch(r"\w'\w", line.text[line.column - 2 : line.column + 1]):
            message = "an apostrophe ends a text in single quotes. Use double quotes around it."
            return line.quoted(first, beyond, "")._replace(message=message)
        if line.text[first] in "\"'[{":
            cause = "the value goes on after its closing quote or bracket."
            return line.quoted(first, beyond, cause)
        if sign == ":":
            return line.quoted(first, beyond, 'YAML takes ":" in a text to begin another value.')
    return _misaligned(line, problem, last_scalar)


def _misaligned(line: _Line, problem: str, last_scalar: Any) -> YamlProblem | None:
    if "mapping values" in problem and last_scalar is not None:
        above = _Line.at(line.whole, last_scalar.start_mark.index)
        if above.start < line.start and not above.text[: above.column].strip(" -"):
            return _missing_colon(above)
        message = (
            "this key is indented under a line that already has its value. Line it up with its "
            'neighbours; a question that has more than its text needs "ask:" on a line of its own.'
        )
        return YamlProblem(line.start + len(line.text) - len(line.text.lstrip()), message)
    if not line.text[: line.column].strip() and line.text.strip():
        message = (
            "this line does not line up with those above it. Mend its indentation or its dash."
        )
        return YamlProblem(line.start + line.column, message)
    return None


def _leading_sign(line: _Line, first: int, beyond: int) -> YamlProblem:
    """A value that begins with one of YAML's signs. The line's own runs from `first`."""
    sign, before = line.text[line.column], line.text[: line.column]
    if before.count("[") > before.count("]"):
        beyond = line.column + len(re.split(r"[,\]]", line.text[line.column :])[0])
    elif line.column != first:
        beyond = _end_in_brackets(line.text, line.column)
    if sign == ",":
        return YamlProblem(line.start + line.column, "there is a comma too many. Remove it.")
    cause = f'YAML gives "{sign}" a meaning of its own at the start of a value.'
    found = line.quoted(line.column, beyond, cause)
    return found._replace(message=f"{cause} {NOT_FOR_BANG}") if sign == "!" else found
