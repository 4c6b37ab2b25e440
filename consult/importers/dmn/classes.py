"""A table's rules gathered into classes, one for each combination of outputs."""

from consult.importers.cells import Cell
from consult.importers.dmn.policies import Exceptions
from consult.importers.dmn.table import Outputs, Table, TableRule
from consult.importers.keys.ids import distinct
from consult.knowledge.compiling.expressions import quote
from consult.knowledge.intervals import Interval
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

    def classes(self, groups: list[list[TableRule]]) -> dict[str, ClassEntry]:
        """A class for each group of rules with the same outputs, and one for the default."""
        entries = [(g[0].outputs, ClassEntry(rules=list(map(self._rule, g)))) for g in groups]
        if self._table.default:
            entries.append((self._table.default, ClassEntry(otherwise=True)))
        ids = distinct([", ".join(text or '""' for text, _ in outputs) for outputs, _ in entries])
        return {
            name: entry.model_copy(update={"label": self._label(outputs, name)})
            for name, (outputs, entry) in zip(ids, entries, strict=True)
        }

    def _label(self, outputs: Outputs, class_id: str) -> str | None:
        names = self._table.output_names if len(outputs) > 1 else [""]
        named = zip(names, outputs, strict=True)
        label = ", ".join(f"{name}: {text}" if name else text for name, (text, _) in named)
        return None if label == class_id else label

    def _rule(self, rule: TableRule) -> RuleEntry:
        note = f"Rule {rule.number} of the table{': ' if rule.note else '.'}{rule.note}"
        earlier = [self._term_names[e.number] for e in self._exceptions[rule.number]]
        if not earlier:
            return RuleEntry(when=self._condition(rule), note=note)
        unless = " or ".join(earlier)
        when = f"{self._expression(rule)} unless {unless}" if rule.cells else f"not ({unless})"
        return RuleEntry(when=when, note=note)

    def _condition(self, rule: TableRule) -> WrittenCondition:
        """A mapping, unless a range with an open end calls for an expression."""
        ranges = [each for cell in rule.cells.values() if isinstance(cell, tuple) for each in cell]
        if any(" and " in str(each) for each in ranges):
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
