"""The inputs of a table as questions, and the tests on them as cells."""

import math
import re
from collections import Counter
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from consult.importers.cells import Cell, Numbers, complement, union
from consult.importers.dmn.feel import ANYTHING, Tests, parse_tests
from consult.importers.dmn.types import KINDS, WHOLE, Types
from consult.importers.keys.ids import distinct
from consult.importers.xml_reader import Element
from consult.knowledge.compiling.resolver import as_text
from consult.knowledge.intervals import Interval
from consult.knowledge.schema import NumberEntry, QuestionEntry

OTHER = "other"
"""The answer for a string that the table does not mention."""

_NAME = re.compile(r"[^\W\d][\w.' ]*|")
_KEYWORD = re.compile(r"^(?:if|for|some|every|not) | (?:and|or|in|between|instance of) ")
_TEMPORAL = re.compile("date|time|.*duration|date ?(?:and )?time", re.IGNORECASE)


@dataclass
class Input:
    """One input, which may head several columns."""

    name: str
    columns: list[Element]
    ask: str | None
    help: str | None
    kind: str | None
    """It is "string", "number" or "boolean": as declared, or else as first tested."""
    whole: bool
    allowed: Tests = ANYTHING
    strings: dict[str, None] = field(default_factory=dict)

    def admit(self, tests: Tests, entry: Element, where: str) -> None:
        """Take note of the tests' values, which must be of the input's kind."""
        for value in tests.values:
            kind = {str: "string", bool: "boolean"}.get(type(value), "number")
            self.kind = self.kind or kind
            if kind != self.kind:
                raise entry.error(f"{where}: a {self.kind} is tested against a {kind}. Mend it.")
            if isinstance(value, str):
                self.strings[value] = None

    @property
    def is_open(self) -> bool:
        """Whether it is a string that may be anything."""
        return self.kind in ("string", None) and self.allowed.negated

    def answers(self) -> list[str]:
        """Its answers, once all tests are admitted. A number has none."""
        if self.kind == "boolean":
            return ["yes", "no"]
        return [*self.strings, *(distinct([OTHER], self.strings) if self.is_open else [])]

    def question(self) -> QuestionEntry:
        entry = QuestionEntry(ask=self.ask, help=self.help)
        if self.kind == "number":
            return entry.model_copy(update={"number": self.number()})
        if self.kind == "boolean":
            return entry
        other = self.answers()[-1] if self.is_open else None
        return entry.model_copy(update={"answers": self.answers(), "other_answer": other})

    def number(self) -> NumberEntry:
        span = _numbers(self.allowed) or _numbers(ANYTHING)
        ends = (span[0].start.number, span[-1].end.number)
        low, high = (end if math.isfinite(end) else None for end in ends)
        return NumberEntry(min=low, max=high, whole=self.whole)

    def cell(self, tests: Tests, answers: Sequence[str]) -> Cell:
        if self.kind == "number":
            return _numbers(tests)
        named = frozenset(map(as_text, tests.values))
        return frozenset(answers) - named if tests.negated else named


def _numbers(tests: Tests) -> Numbers:
    named = union(value for value in tests.values if isinstance(value, Interval))
    return complement(named) if tests.negated else named


def read_inputs(table: Element, root: Element) -> list[Input]:
    """The input of each column."""
    declared = {each.get("name"): each for each in root.all("inputData") + root.all("decision")}
    types, columns = Types(root), table.all("input")
    names = _names(columns, declared)
    inputs: dict[str, Input] = {}
    for name, column in zip(names, columns, strict=True):
        if name in inputs:
            inputs[name].columns.append(column)
        else:
            inputs[name] = _input(name, column, declared.get(name), types)
    labels = Counter(each.ask for each in inputs.values())
    for each in inputs.values():
        if each.ask and labels[each.ask] > 1:
            each.ask = f"{each.ask} ({each.name})"
    return [inputs[name] for name in names]


def _names(columns: list[Element], declared: Container[str]) -> list[str]:
    """Columns are one input if they have one expression, or else one label and Camunda variable.

    A column without an expression is named by its label; or, if it shares that, by its variable.
    """
    expressions = [_expression(column, n, declared) for n, column in enumerate(columns, start=1)]
    keys = [
        text or (column.get("label"), column.get("inputVariable") or place)
        for place, (text, column) in enumerate(zip(expressions, columns, strict=True))
    ]
    unnamed = {key: c for key, c in zip(keys, columns, strict=True) if isinstance(key, tuple)}
    labels = {key: " ".join(column.get("label").split()) for key, column in unnamed.items()}
    uses = Counter([*labels.values(), *expressions])
    wanted = [
        label if label and uses[label] == 1 else unnamed[key].get("inputVariable") or label
        for key, label in labels.items()
    ]
    names = dict(zip(labels, distinct(wanted, taken=expressions), strict=True))
    return [names[key] if isinstance(key, tuple) else key for key in keys]


def _expression(column: Element, number: int, declared: Container[str]) -> str:
    text = " ".join(column.text_at("inputExpression/text").split())
    if not (text or column.get("label").strip() or column.get("inputVariable")):
        raise column.error(f"input {number} has no expression. Give it the input's name.")
    if text not in declared and (not _NAME.fullmatch(text) or _KEYWORD.search(text)):
        raise column.error(
            f'input {number}: the expression "{text[:60]}" is not supported. Give it a plain '
            "name, whose value is then asked for."
        )
    return text


def _input(name: str, column: Element, source: Element | None, types: Types) -> Input:
    where = f'input "{name}"'
    typed = column.all("inputExpression") + (source.all("variable") if source else [])
    base, constraints = "", column.all("inputValues")
    for each in (types.resolve(element.get("typeRef")) for element in typed):
        if each.collection:
            message = f"{where}: a collection is not supported. Use a single value."
            raise each.collection.error(message)
        base, constraints = base if base in KINDS else each.base, constraints + each.constraints
    if _TEMPORAL.fullmatch(base):
        raise column.error(f'{where}: the type "{base}" is not supported. Make it a number.')
    described = column.text_at("description") or (source.text_at("description") if source else "")
    ask = column.get("label").strip() or None
    found = Input(name, [column], ask, described or None, KINDS.get(base), whole=base in WHOLE)
    for constraint in constraints:
        if (tests := parse_tests(constraint, where)) != ANYTHING:
            found.admit(tests, constraint, where)
            found.allowed = tests
            break
    return found
