"""The expression form of a condition, parsed by recursive descent and never evaluated as code."""

import re
from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple, NoReturn, Protocol, TypeVar

from consult.errors import quoted
from consult.knowledge.amounts import readings
from consult.knowledge.conditions import AtLeast, Condition, Not, all_of, any_of
from consult.knowledge.intervals import parse_interval
from consult.knowledge.source import ProblemError

MAX_BRACKETS = 50
MAX_CHARACTERS = 500_000
NO_ARITHMETIC = (
    "Conditions have no arithmetic: compare one question with one number. Work out a constant "
    "yourself, and make any other result a question of its own."
)

_KEYWORDS = {"not", "and", "or", "unless", "is", "in"}
_COMPARISONS = {"<", "<=", ">", ">=", "==", "=", "!="}
_REMEDIES = {
    **dict.fromkeys(("&&", "&", "+"), 'Write "and".'),
    **dict.fromkeys(("||", "|"), 'Write "or".'),
    **dict.fromkeys(("AND", "OR", "NOT", "UNLESS", "IS", "IN"), "Write it in lower case."),
    ",": 'Join conditions with "and" or "or", and put several answers in [ ] after "in".',
    "between": 'Write a range as "a in 1..3".',
    "[": 'For several answers, write "in [a, b]".',
    **dict.fromkeys(_COMPARISONS, 'Compare one question with one number: "a > 1 and a < 3".'),
}
_OPERATOR = re.compile(r"[-+*/^\u00d7÷]|%$")
_TOKEN = re.compile(
    r"""(?:
        (?P<quoted> "(?:[^"\\]|\\.)*" | '(?:[^'\\]|\\.)*' )
      | (?P<symbol> [<>=!]= | [<>=()\[\],] )
      | (?P<word> [^\s"'<>=!()\[\],] [^\s"<>=!()\[\],]* )
      | (?P<stray> \S )
    )""",
    re.VERBOSE | re.DOTALL,
)

Item = TypeVar("Item")


class Token(NamedTuple):
    kind: str
    text: str
    offset: int


class Names(Protocol):
    """Gives the names in an expression their meaning."""

    def alone(self, name: Token) -> Condition:
        """A term, or a yes/no question answered yes."""

    def test(self, name: Token, cell: list[Token], *, inverted: bool) -> Condition:
        """The question's answer is in the cell."""


def parse_expression(text: str, names: Names) -> Condition:
    """The condition that the text states. Raises `ProblemError` with the offset of a problem."""
    if len(text) > MAX_CHARACTERS:
        raise ProblemError(f"this is over {MAX_CHARACTERS:,} characters long. Split it into rules.")
    parser = _Parser(tokenize(text), names)
    condition = parser.unless()
    if parser.next.kind != "end":
        parser.fail('"and", "or" or "unless"', "A name or answer of several words needs quotes.")
    return condition


def tokenize(text: str) -> list[Token]:
    tokens = []
    for found in _TOKEN.finditer(text.rstrip()):
        kind = str(found.lastgroup)
        word, offset = found[kind], found.start(kind)
        if kind == "stray":
            remedy = 'Write "not".' if word == "!" else "Add the closing quote."
            raise ProblemError(f"there is a stray {word} here. {remedy}", offset=offset)
        if kind == "quoted":
            word = re.sub(r"""\\(["'\\])""", r"\1", word[1:-1])
        tokens.append(Token(kind, word, offset))
    return [*tokens, Token("end", "", len(text.rstrip()))]


def quote(name: str) -> str:
    """The name as an expression must spell it."""
    if re.fullmatch(r"\w[\w./-]*", name) and name not in _KEYWORDS:
        return name
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'


class _Parser:
    """A method for each level of precedence, loosest first."""

    def __init__(self, tokens: list[Token], names: Names) -> None:
        self.tokens = tokens
        self.names = names
        self.position = 0
        self.depth = 0

    def unless(self) -> Condition:
        self.depth += 1
        if self.depth > MAX_BRACKETS:
            message = f"brackets are nested over {MAX_BRACKETS} deep. Name some parts as terms."
            raise ProblemError(message, offset=self.next.offset)
        first, *exceptions = self.separated(self.either, "unless")
        self.depth -= 1
        return all_of([first, *(Not(part, exception=True) for part in exceptions)])

    def either(self) -> Condition:
        return any_of(self.separated(self.both, "or"))

    def both(self) -> Condition:
        return all_of(self.separated(self.negation, "and"))

    def negation(self) -> Condition:
        negated = False
        while self.take("not"):
            negated = not negated
        atom = self.atom()
        return Not(atom) if negated else atom

    def atom(self) -> Condition:
        if self.take("("):
            inner = self.unless()
            self.expect(")")
            return inner
        if self.take("at", "least"):
            return self.at_least()
        if self.next.kind == "word" and self.next.text in _KEYWORDS:
            self.fail("a question or a term")
        return self.test(self.word("a question or a term"))

    def at_least(self) -> Condition:
        if not re.fullmatch(r"[0-9]{1,6}", self.next.text):
            self.fail("a whole number")
        count = self.word("a whole number")
        self.expect("of")
        self.expect("(")
        parts = self.separated(self.unless, ",")
        self.expect(")")
        return AtLeast(int(count.text), tuple(parts))

    def test(self, name: Token) -> Condition:
        if self.take("is"):
            inverted = self.take("not")
            return self.names.test(name, [self.answer()], inverted=inverted)
        if (inverted := self.take("not", "in")) or self.take("in"):
            return self.names.test(name, self.answers(), inverted=inverted)
        if self.next.kind == "symbol" and (sign := self.next.text) in _COMPARISONS:
            self.take(sign)
            value = self.with_unit(self.word("a number"))
            self.refuse_comma(value)
            self.refuse_arithmetic()
            if sign[0] in "<>":
                value = value._replace(text=f"{sign} {value.text}")
            return self.names.test(name, [value], inverted=sign == "!=")
        self.refuse_arithmetic(after_name=True)
        return self.names.alone(name)

    def with_unit(self, value: Token) -> Token:
        """The value, along with the next word if that is its unit, as in `3 cm`."""
        unit, *after = self.tokens[self.position : self.position + 2]
        if unit.kind != "word" or unit.text in _REMEDIES or unit.text in _KEYWORDS - {"in"}:
            return value
        begins_test = after[0].text in (*_COMPARISONS, "is", "in")
        if begins_test or not readings(text := f"{value.text} {unit.text}"):
            return value
        self.position += 1
        return value._replace(text=text)

    def refuse_comma(self, number: Token) -> None:
        """12,000 has come apart into three tokens, which are put together for the remedy."""
        text, end = number.text, self.position
        while self.tokens[end].text == "," and self.tokens[end + 1].text[:1].isdigit():
            if self.tokens[end + 1].offset > self.tokens[end].offset + 1:
                break
            text, end = f"{text},{self.tokens[end + 1].text}", end + 2
        if end > self.position and (found := readings(text)):
            remedy = ", or else ".join(dict.fromkeys(map(str, found.values())))
            message = f"a comma ends the number here. Write {remedy}."
            raise ProblemError(message, offset=self.next.offset)

    def refuse_arithmetic(self, *, after_name: bool = False) -> None:
        """After a name, + and ( are arithmetic only if a comparison follows: + may mean "and"."""
        kind, text, offset = self.next
        if kind == "quoted" or not (_OPERATOR.match(text) or (after_name and text == "(")):
            return
        ahead = (token.text for token in self.tokens[self.position :])
        compared = not _COMPARISONS.isdisjoint(takewhile(lambda t: t not in _KEYWORDS, ahead))
        if compared or not after_name or text not in ("+", "("):
            raise ProblemError(f"there is a {text[0]} here. {NO_ARITHMETIC}", offset=offset)

    def answers(self) -> list[Token]:
        if interval := self.bracketed_range():
            return [interval]
        if not self.take("["):
            value = self.with_unit(self.word("a list of answers in [ ], or a range"))
            self.refuse_comma(value)
            return [value]
        cell = self.separated(self.answer, ",")
        self.expect("]")
        return cell

    def bracketed_range(self) -> Token | None:
        """A range that leaves out an end, such as `[0..18)`. `[0..18]` is a list of one range."""
        tokens = self.tokens[self.position : self.position + 3]
        text = "".join(token.text for token in tokens)
        if not re.fullmatch(r"\(.*[)\]]|\[.*\)", text) or not parse_interval(text):
            return None
        self.position += 3
        return self.with_unit(Token("word", text, tokens[0].offset))

    def answer(self) -> Token:
        return self.with_unit(self.word("an answer"))

    def separated(self, item: Callable[[], Item], separator: str) -> list[Item]:
        items = [item()]
        while self.take(separator):
            items.append(item())
        return items

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def take(self, *texts: str) -> bool:
        """Move past these unquoted tokens, if they are what comes next."""
        ahead = self.tokens[self.position : self.position + len(texts)]
        found = tuple(token.text for token in ahead if token.kind != "quoted") == texts
        self.position += len(texts) * found
        return found

    def expect(self, text: str) -> None:
        if not self.take(text):
            self.fail(f'"{text}"', "Add it.")

    def word(self, wanted: str) -> Token:
        token = self.next
        if token.kind not in ("word", "quoted"):
            self.fail(wanted)
        self.position += 1
        return token

    def fail(self, wanted: str, remedy: str = "") -> NoReturn:
        kind, text, offset = self.next
        found = "the condition ends" if kind == "end" else f"found {quoted(text)}"
        if kind == "word" and text in _KEYWORDS and not remedy:
            remedy = "If that is a name, put it in quotes."
        message = f"expected {wanted}, but {found}. {_REMEDIES.get(text, remedy)}"
        raise ProblemError(message.rstrip(), offset=offset)
