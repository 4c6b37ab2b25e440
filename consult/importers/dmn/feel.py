"""The part of FEEL that is read: literals, and simple unary tests on them."""

import json
import math
import re
from typing import NamedTuple, NoReturn

from consult.importers.xml_reader import Element
from consult.knowledge.intervals import HIGHEST, LOWEST, NUMBER, Cut, Interval

MAX_TOKENS = 20_000

Literal = str | float | bool

_TOKEN = re.compile(
    rf"""(?P<comment> //[^\n]* | /\*.*?(?:\*/|\Z) )
      | (?P<string> "(?:[^"\\]|\\.)*" )
      | (?P<number> {NUMBER} )
      | (?P<name> [^\W\d]\w* )
      | (?P<symbol> \.\. | [<>!]= | \S )""",
    re.VERBOSE | re.DOTALL | re.ASCII,
)
_FEATURES = {
    "?": 'the input placeholder "?"',
    "@": "a date or time literal",
    "{": "a context",
    "null": '"null"',
    '"': "a string without its closing quote",
    **{sign: f'arithmetic ("{sign}")' for sign in "+-*/"},
    **{
        word: f'the keyword "{word}"'
        for word in ("and", "or", "in", "if", "for", "some", "every", "between", "instance")
    },
}


class Tests(NamedTuple):
    """An input passes if it is any of the values; or, if `negated`, none of them."""

    values: tuple[str | bool | Interval, ...]
    negated: bool


ANYTHING = Tests((), negated=True)


class _Token(NamedTuple):
    kind: str
    text: str
    offset: int


def parse_tests(entry: Element, where: str) -> Tests:
    """The tests in an entry's text. `where` names the entry in an error."""
    parser = _Parser(entry, where, "Use literals, comparisons, ranges, lists, not(...) or -.")
    if parser.texts in ([], ["-"]):
        return ANYTHING
    if parser.take("!="):
        tests = Tests((parser.value(),), negated=True)
    elif parser.take("not"):
        parser.expect("(")
        tests = Tests(parser.values(), negated=True)
        parser.expect(")")
    else:
        tests = Tests(parser.values(), negated=False)
    parser.expect("")
    return tests


def parse_output(entry: Element, where: str) -> Literal | None:
    """The literal in an entry's text; None for null or nothing."""
    parser = _Parser(entry, where, 'An output is a "string", a number, true, false or null.')
    if parser.texts in ([], ["-"], ["null"]):
        return None
    value = parser.literal()
    parser.expect("")
    return value


class _Parser:
    def __init__(self, entry: Element, where: str, remedy: str) -> None:
        self._place = entry.first("text") or entry
        self._where = where
        self._remedy = remedy
        self._text = entry.text_at("text")
        self._tokens: list[_Token] = []
        self._at = 0
        for found in _TOKEN.finditer(self._text):
            if found.lastgroup != "comment" and not found[0].isspace():
                self._tokens.append(_Token(str(found.lastgroup), found[0], found.start()))
            if found[0] == '"':
                break
            if len(self._tokens) > MAX_TOKENS:
                raise self._place.error(f"{where}: it has over {MAX_TOKENS:,} parts. Shorten it.")
        self.texts = [token.text for token in self._tokens]
        self._tokens.append(_Token("end", "", len(self._text)))

    def values(self) -> tuple[str | bool | Interval, ...]:
        values = [self._test()]
        while self.take(","):
            values.append(self._test())
        return tuple(values)

    def _test(self) -> str | bool | Interval:
        if sign := self.take("<", "<=", ">", ">="):
            cut = Cut(self._number(), after=sign in ("<=", ">"))
            return Interval(LOWEST, cut) if sign[0] == "<" else Interval(cut, HIGHEST)
        if opening := self.take("[", "(", "]"):
            start = Cut(self._number(), after=opening != "[")
            if self._next.text == ",":
                self._refuse("a list in brackets")
            self.expect("..")
            high = self._number()
            return Interval(start, Cut(high, after=self.expect("]", ")", "[") == "]"))
        self.take("=")
        return self.value()

    def value(self) -> str | bool | Interval:
        value = self.literal()
        return Interval.between(value, value) if isinstance(value, float) else value

    def literal(self) -> Literal:
        if word := self.take("true", "false"):
            return word == "true"
        return self._string() if self._next.kind == "string" else self._number()

    def _string(self) -> str:
        as_json = re.sub(r"\\(.)", lambda m: "'" if m[1] == "'" else m[0], self._next.text)
        try:
            text: str = json.loads(as_json, strict=False)
            text.encode()
        except ValueError:
            self._refuse("an escape in this string")
        self._at += 1
        return text

    def _number(self) -> float:
        if self._next.kind == "string":
            self._refuse("a comparison, range or bracketed list of strings")
        if self._next.kind != "number":
            self._refuse(self._feature())
        number = float(self._next.text)
        if math.isinf(number) or (abs(number) >= 2**53 and self._next.text.strip("-").isdigit()):
            self._refuse("a number too long to be held exactly")
        self._at += 1
        return number

    @property
    def _next(self) -> _Token:
        return self._tokens[self._at]

    def take(self, *texts: str) -> str:
        """Move past the next token if it is one of these, and return it."""
        text = self._next.text
        self._at += text in texts
        return text if text in texts else ""

    def expect(self, *texts: str) -> str:
        if self._next.text not in texts:
            self._refuse(self._feature())
        return self.take(*texts)

    def _feature(self) -> str:
        """The name of whatever begins at the next token."""
        kind, text, offset = self._next
        if kind == "end":
            return "a test that ends early"
        if text in _FEATURES or (kind == "number" and text[0] in "+-"):
            return _FEATURES.get(text) or _FEATURES[text[0]]
        if name := re.match(r"([^\W\d][\w. ]{0,60})(\(?)", self._text[offset:]):
            return f'the {"function" if name[2] else "name"} "{name[1].strip()}"'
        return f"the {text[:40]} here"

    def _refuse(self, feature: str) -> NoReturn:
        place = f"character {self._next.offset + 1} of {' '.join(self._text[:60].split())}"
        message = f"{self._where}: {feature} is not supported ({place}). {self._remedy}"
        raise self._place.error(message)
