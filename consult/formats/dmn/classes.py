"""A table's rules gathered into classes, one for each combination of outputs."""

from collections import defaultdict

from consult.formats.cells import Cell
from consult.formats.dmn.policies import Exceptions
from consult.formats.dmn.table import Outputs, Table, TableRule
from consult.formats.keys.ids import distinct
from consult.knowledge.expressions import quote
from consult.knowledge.intervals import Interval, parse_interval
from consult.knowledge.schema import ClassEntry, RuleEntry, WrittenCondition


class ClassWriter:
    """Writes the classes, and the `terms` for the rules that others give way to."""

    def __init__(self, table: Table, exceptions: Exceptions) -> None:
        self._table = table
        self._exceptions = exceptions
        self._places = {
            name: {answer: place for place, answer in enumerate(each.answers())}
            for name, each in table.inputs.items()
        }
        named = {rule.number: rule for rules in exceptions.values() for rule in rules}
        numbers = sorted(named)
        names = distinct([f"rule_{number}" for number in numbers], taken=table.inputs)
        self._term_names = dict(zip(numbers, names, strict=True))
        self.terms = {self._term_names[n]: self._condition(named[n]) for n in numbers}

    def classes(self, order: list[Outputs], *, default_apart: bool) -> dict[str, ClassEntry]:
        """The default takes over the class with its outputs, unless it is to stay apart."""
        table = self._table
        rules = defaultdict(list)
        for rule in table.rules:
            rules[rule.outputs].append(self._rule(rule))
        entries = [
            (outputs, ClassEntry(label=self._label(outputs), rules=rules[outputs]))
            for outputs in order
            if default_apart or outputs != table.default
        ]
        if table.default:
            label = self._label(table.default)
            entries.append((table.default, ClassEntry(label=label, otherwise=True)))
        ids = distinct([", ".join(text or '""' for text, _ in outputs) for outputs, _ in entries])
        return {name: entry for name, (_, entry) in zip(ids, entries, strict=True)}

    def _label(self, outputs: Outputs) -> str | None:
        if len(outputs) == 1:
            return None
        named = zip(self._table.output_names, outputs, strict=True)
        return ", ".join(f"{name}: {text}" if name else text for name, (text, _) in named)

    def _rule(self, rule: TableRule) -> RuleEntry:
        note = f"Rule {rule.number} of the table{': ' if rule.note else '.'}{rule.note}"
        earlier = [self._term_names[e.number] for e in self._exceptions.get(rule.number, [])]
        if not earlier:
            return RuleEntry(when=self._condition(rule), note=note)
        unless = " or ".join(earlier)
        when = f"{self._expression(rule)} unless {unless}" if rule.cells else f"not ({unless})"
        return RuleEntry(when=when, note=note)

    def _condition(self, rule: TableRule) -> WrittenCondition:
        """A mapping, unless a range with an open end calls for an expression."""
        ranges = [each for cell in rule.cells.values() if isinstance(cell, tuple) for each in cell]
        if not all(parse_interval(str(each)) for each in ranges):
            return self._expression(rule)
        cells = {name: self._texts(name, cell) for name, cell in rule.cells.items()}
        return {name: texts[0] if len(texts) == 1 else texts for name, texts in cells.items()}

    def _texts(self, name: str, cell: Cell) -> list[str]:
        if isinstance(cell, tuple):
            return [str(interval) for interval in cell]
        return sorted(cell, key=self._places[name].__getitem__)

    def _expression(self, rule: TableRule) -> str:
        return " and ".join(self._test(name, cell) for name, cell in rule.cells.items())

    def _test(self, name: str, cell: Cell) -> str:
        if isinstance(cell, tuple):
            tests = [_within(quote(name), interval) for interval in cell]
            return tests[0] if len(tests) == 1 else f"({' or '.join(tests)})"
        answers = ", ".join(map(quote, self._texts(name, cell)))
        return f"{quote(name)} is {answers}" if len(cell) == 1 else f"{quote(name)} in [{answers}]"


def _within(name: str, interval: Interval) -> str:
    text = str(interval)
    if text[0] in "<>":
        return " and ".join(f"{name} {bound}" for bound in text.split(" and "))
    return f"{name} in {text}" if ".." in text else f"{name} == {text}"
