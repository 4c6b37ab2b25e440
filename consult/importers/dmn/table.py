"""A decision table read into rows of cells."""

from dataclasses import dataclass
from typing import NamedTuple

from consult.importers.cells import Cell, shared
from consult.importers.dmn.feel import ANYTHING, Literal, Tests, parse_output, parse_tests
from consult.importers.dmn.inputs import Input, read_inputs
from consult.importers.xml_reader import Element
from consult.knowledge.compiling.compiler import MAX_MATRIX_CELLS
from consult.knowledge.intervals import Interval, show_number

MAX_RULES = 10_000

Outputs = tuple[tuple[str, bool], ...]
"""Each output's text, and whether it is a string: "1" and 1 are different values."""

NULL = ("null", False)


class TableRule(NamedTuple):
    number: int
    cells: dict[str, Cell]
    outputs: Outputs
    note: str
    element: Element


@dataclass
class Table:
    inputs: dict[str, Input]
    output_names: list[str]
    rules: list[TableRule]
    default: Outputs | None


def read_table(element: Element, root: Element) -> Table:
    """The table's rules as written, including any that can never hold."""
    columns, outputs, rules = read_inputs(element, root), element.all("output"), element.all("rule")
    if not (columns and outputs and rules):
        raise element.error("the table needs at least one input, one output and one rule.")
    if len(rules) > MAX_RULES:
        raise rules[MAX_RULES].error(f"the table has over {MAX_RULES:,} rules. Split it.")
    names = [output.get("name") or output.get("label") for output in outputs]
    tests = [_tests(rule, number, columns) for number, rule in enumerate(rules, start=1)]
    inputs = {column.name: column for column in columns}
    answers = {name: each.answers() for name, each in inputs.items()}
    if len(rules) * sum(map(len, answers.values())) > MAX_MATRIX_CELLS:
        message = f"its rules times its strings come to over {MAX_MATRIX_CELLS:,}. Split the table."
        raise element.error(message)
    read = [
        TableRule(n, _cells(columns, row, answers), _outputs(rule, n, names), _note(rule), rule)
        for n, (rule, row) in enumerate(zip(rules, tests, strict=True), start=1)
    ]
    return Table(inputs, names, read, _default(outputs))


def _entries(rule: Element, number: int, side: str, count: int) -> list[Element]:
    entries = rule.all(f"{side}Entry")
    if len(entries) != count:
        message = (
            f"rule {number} has {len(entries)} {side} entries, not {count}. Give one for each."
        )
        raise rule.error(message)
    for entry in entries:
        if (language := entry.get("expressionLanguage")) and "feel" not in language.lower():
            raise entry.error(f'rule {number}: "{language}" is not supported. Write it in FEEL.')
    return entries


def _tests(rule: Element, number: int, columns: list[Input]) -> list[Tests]:
    row = []
    for column, entry in zip(columns, _entries(rule, number, "input", len(columns)), strict=True):
        where = f'rule {number}, input "{column.name}"'
        row.append(parse_tests(entry, where))
        column.admit(row[-1], entry, where)
    return row


def _cells(
    columns: list[Input], row: list[Tests], answers: dict[str, list[str]]
) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for column, tests in zip(columns, row, strict=True):
        if tests != ANYTHING:
            cell = column.cell(tests, answers[column.name])
            cells[column.name] = shared(cells[column.name], cell) if column.name in cells else cell
    return {name: cell for name, cell in cells.items() if cell != (Interval.between(None, None),)}


def _outputs(rule: Element, number: int, names: list[str]) -> Outputs:
    entries = _entries(rule, number, "output", len(names))
    return tuple(
        _shown(parse_output(entry, f"rule {number}, output {place}"))
        for place, entry in enumerate(entries, start=1)
    )


def _default(outputs: list[Element]) -> Outputs | None:
    entries = [output.first("defaultOutputEntry") for output in outputs]
    default = tuple(_shown(parse_output(e, "the default output") if e else None) for e in entries)
    return default if set(default) != {NULL} else None


def _shown(value: Literal | None) -> tuple[str, bool]:
    if isinstance(value, str):
        return value, True
    if isinstance(value, float):
        return show_number(value), False
    return NULL if value is None else (str(value).lower(), False)


def _note(rule: Element) -> str:
    texts = [each.text for each in rule.all("description") + rule.all("annotationEntry/text")]
    return " ".join(" ".join(texts).split())
