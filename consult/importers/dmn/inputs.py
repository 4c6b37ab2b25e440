"""The inputs of a table as questions, and the tests on them as cells."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from consult.importers.cells import Cell, Numbers, complement, union
from consult.importers.dmn.feel import ANYTHING, Tests, parse_tests
from consult.importers.keys.ids import distinct
from consult.importers.xml_reader import Element
from consult.knowledge.compiling.resolver import as_text
from consult.knowledge.intervals import Interval
from consult.knowledge.schema import NumberEntry, QuestionEntry

OTHER = "other"
"""The answer for a string that the table does not mention."""

_NAME = re.compile(r"[^\W\d][\w.' ]*|")
_KEYWORD = re.compile(r"^(?:if|for|some|every|not) | (?:and|or|in|between|instance of) ")
_WHOLE = {"integer", "int", "long"}
_KINDS = {"string": "string", "boolean": "boolean"} | dict.fromkeys(
    {"number", "double", "decimal", *_WHOLE}, "number"
)
_TEMPORAL = re.compile("date|time|.*duration|date ?(?:and )?time", re.IGNORECASE)


@dataclass
class Input:
    """One input, which may head several columns."""

    name: str
    element: Element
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
        entry = QuestionEntry(ask=self.element.get("label").strip() or None, help=self.help)
        if self.kind == "number":
            return entry.model_copy(update={"number": self._number()})
        if self.kind == "boolean":
            return entry
        return entry.model_copy(update={"answers": self.answers()})

    def _number(self) -> NumberEntry:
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
    types = {each.get("name"): each for each in root.all("itemDefinition")}
    inputs: dict[str, Input] = {}
    columns = []
    for number, column in enumerate(table.all("input"), start=1):
        name = " ".join((column.text_at("inputExpression/text") or column.get("label")).split())
        if not name:
            raise column.error(f"input {number} has no expression. Give it the input's name.")
        if name not in declared and (not _NAME.fullmatch(name) or _KEYWORD.search(name)):
            raise column.error(
                f'input {number}: the expression "{name[:60]}" is not supported. Give it a plain '
                "name, whose value is then asked for."
            )
        if name not in inputs:
            inputs[name] = _input(name, column, declared.get(name), types)
        columns.append(inputs[name])
    return columns


def _input(name: str, column: Element, source: Element | None, types: dict[str, Element]) -> Input:
    where = f'input "{name}"'
    typed = column.all("inputExpression") + (source.all("variable") if source else [])
    base, constraints = "", column.all("inputValues")
    for each in typed:
        resolved, allowed = _resolve(each.get("typeRef"), types, where)
        base, constraints = base if base in _KINDS else resolved, constraints + allowed
    if _TEMPORAL.fullmatch(base):
        raise column.error(f'{where}: the type "{base}" is not supported. Make it a number.')
    described = column.text_at("description") or (source.text_at("description") if source else "")
    found = Input(name, column, described or None, _KINDS.get(base), whole=base in _WHOLE)
    for constraint in constraints:
        if (tests := parse_tests(constraint, where)) != ANYTHING:
            found.admit(tests, constraint, where)
            found.allowed = tests
            break
    return found


def _resolve(reference: str, types: dict[str, Element], where: str) -> tuple[str, list[Element]]:
    """The built-in type behind a name, and the allowed values on the way to it."""
    constraints: list[Element] = []
    seen = set()
    while (name := reference.rpartition(":")[2].strip()) in types and name not in seen:
        seen.add(name)
        definition = types[name]
        if definition.get("isCollection") == "true":
            raise definition.error(f"{where}: a collection is not supported. Use a single value.")
        constraints += definition.all("allowedValues") + definition.all("typeConstraint")
        reference = definition.text_at("typeRef")
    return name.lower(), constraints
