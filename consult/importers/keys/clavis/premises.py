"""A `logicalPremise`, such as `state:male && !(state:young || state:worn)`, as needs."""

import re
from collections.abc import Mapping
from itertools import product

from consult.importers.keys.model import Key, Need

_TOKEN = re.compile(r"&&|\|\||[\w:.-]+|\S")
_MOST_TOKENS = 200
_MOST_NEEDS = 64


def parse_premise(premise: str, owners: Mapping[str, str], key: Key) -> list[Need]:
    """`owners` has the character of each state. Raises `ValueError` for what is not read."""
    tokens = _TOKEN.findall(premise)
    if len(tokens) > _MOST_TOKENS:
        raise ValueError
    parser = _Parser(tokens[::-1], owners, key)
    needs = parser.either(negated=False)
    if parser.tokens:
        raise ValueError
    return needs


class _Parser:
    """Each method gives needs that must all be met. A "!" is passed down to the states."""

    def __init__(self, tokens: list[str], owners: Mapping[str, str], key: Key) -> None:
        self.tokens = tokens
        self._owners = owners
        self._key = key

    def either(self, *, negated: bool) -> list[Need]:
        needs = self._both(negated=negated)
        while self._take("||"):
            others = self._both(negated=negated)
            needs = needs + others if negated else _any_of(needs, others)
        return needs

    def _both(self, *, negated: bool) -> list[Need]:
        needs = self._single(negated=negated)
        while self._take("&&"):
            others = self._single(negated=negated)
            needs = _any_of(needs, others) if negated else needs + others
        return needs

    def _single(self, *, negated: bool) -> list[Need]:
        if self._take("!"):
            return self._single(negated=not negated)
        if self._take("("):
            needs = self.either(negated=negated)
            if self._take(")"):
                return needs
        elif self.tokens and (state := self.tokens.pop()) in self._owners:
            states = self._key.characters[self._owners[state]].states
            return [{self._owners[state]: frozenset(s for s in states if (s == state) != negated)}]
        raise ValueError

    def _take(self, token: str) -> bool:
        return self.tokens[-1:] == [token] and bool(self.tokens.pop())


def _any_of(these: list[Need], those: list[Need]) -> list[Need]:
    if len(these) * len(those) > _MOST_NEEDS:
        raise ValueError
    return [
        this | {name: states | this.get(name, states) for name, states in that.items()}
        for this, that in product(these, those)
    ]
