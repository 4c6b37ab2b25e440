"""The parts of a DMN file that could change a verdict, and that the knowledge base lacks."""

from collections.abc import Iterator

from consult.errors import ConsultError, listed, quoted
from consult.importers.cells import complement, shared
from consult.importers.dmn.feel import Tests, parse_tests
from consult.importers.dmn.inputs import Input
from consult.importers.dmn.table import NULL, Table
from consult.importers.dmn.types import KINDS, Type, Types
from consult.importers.xml_reader import Element
from consult.knowledge.intervals import Interval, cut_up, parse_interval
from consult.knowledge.source import Doubt

_PARTS = {
    "decisionTable": {"input", "output", "annotation", "rule"},
    "input": {"inputExpression", "inputValues"},
    "output": {"outputValues", "defaultOutputEntry"},
    "rule": {"inputEntry", "outputEntry", "annotationEntry"},
    **{
        name: {"text"}
        for name in (
            *("inputExpression", "inputValues", "inputEntry"),
            *("outputValues", "defaultOutputEntry", "outputEntry"),
        )
    },
}
"""What is read within each element. Any of them may have a description and extensions too."""


def doubt_at(element: Element, code: str, summary: str, remedy: str) -> Doubt:
    return Doubt(code, summary, remedy, element.line, element.column)


def doubts_about(table: Table, element: Element, decision: Element, root: Element) -> list[Doubt]:
    """`element` is the table's own, within `decision`."""
    types = Types(root)
    doubts = [*_unread_parts(element), *_languages(element, root), *_requirements(decision, root)]
    if aggregation := element.get("aggregation"):
        summary = f"The aggregation {aggregation} is not applied, as it needs hit policy COLLECT."
        doubts.append(doubt_at(element, "dmn_unread", summary, "Remove it."))
    for each in table.inputs.values():
        declared = list(_types_of(each, decision, root, types))
        doubts += [*_identity(each), *_odd_types(each, declared), *_barred(each, declared)]
    outputs = element.all("output")
    whole = [element, *decision.all("variable")] if len(outputs) == 1 else []
    for place, output in enumerate(outputs):
        declared = [types.resolve(each.get("typeRef")) for each in (output, *whole)]
        doubts += _barred_outputs(table, place, output, declared)
    return doubts


def _unread_parts(element: Element) -> Iterator[Doubt]:
    for child in element.children:
        if child.name not in (*_PARTS[element.name], "description", "extensionElements"):
            summary = f"The <{child.name}> in <{element.name}> is not read."
            yield doubt_at(child, "dmn_unread", summary, "Write what it holds in the table itself.")
        elif child.name in _PARTS:
            yield from _unread_parts(child)


def _languages(table: Element, root: Element) -> Iterator[Doubt]:
    for each in (root, *table.all("input/inputValues"), *table.all("output/*")):
        if (language := each.get("expressionLanguage")) and "feel" not in language.lower():
            summary = f"Entries in the language {quoted(language)} are read as FEEL."
            remedy = "If they mean the same in FEEL, remove the expressionLanguage."
            yield doubt_at(each, "dmn_unread", summary, remedy)


def _requirements(decision: Element, root: Element) -> Iterator[Doubt]:
    names = {each.get("id"): each.get("name") for each in root.children}
    for required in decision.all("informationRequirement/requiredDecision"):
        name = names.get(_target(required)) or required.get("href")
        summary = f"The decision {quoted(name)} is not worked out: its result is asked for."
        yield doubt_at(required, "dmn_other_decision", summary, "Settle that decision first.")
    for other in root.all("decision"):
        is_table = other.first("decisionTable") is not None
        needs = other.all("*/requiredDecision") + other.all("*/requiredKnowledge")
        if not is_table and decision.get("id") in filter(None, map(_target, needs)):
            summary = f"The decision {quoted(other.get('name'))} uses this table, and is not read."
            remedy = "Take the verdict as the table's own result, and not as that decision's."
            yield doubt_at(other, "dmn_other_decision", summary, remedy)


def _target(reference: Element) -> str:
    return reference.get("href").rpartition("#")[2]


def _identity(each: Input) -> Iterator[Doubt]:
    column = each.columns[0]
    if each.name in ("true", "false", "null") and column.text_at("inputExpression/text"):
        summary = f"The input {each.name} is a constant, yet it is asked for."
        yield doubt_at(column, "dmn_input", summary, "Give it the name of a variable.")
    unnamed = not column.text_at("inputExpression/text") and not column.get("inputVariable")
    if unnamed and each.name != " ".join(column.get("label").split()):
        summary = f'Inputs with the same label are taken to differ: this one is "{each.name}".'
        yield doubt_at(column, "dmn_input", summary, "Give each its expression.")


def _types_of(each: Input, decision: Element, root: Element, types: Types) -> Iterator[Type]:
    """Every type that the file gives an input, be it as a parameter or as part of a structure."""
    for column in each.columns:
        yield from (types.resolve(e.get("typeRef")) for e in column.all("inputExpression"))
    first, *path = each.name.split(".")
    parameters = decision.all("encapsulatedLogic/formalParameter")
    for variable in parameters or root.all("inputData/variable") + root.all("decision/variable"):
        if variable.get("name") == each.name:
            yield types.resolve(variable.get("typeRef"))
        elif variable.get("name") == first:
            yield from filter(None, [types.component(variable.get("typeRef"), path)])


def _odd_types(each: Input, declared: list[Type]) -> Iterator[Doubt]:
    kind = each.kind or "string"
    for found in declared:
        differs = found.base not in ("", "any") and KINDS.get(found.base) != kind
        if found.collection or (differs and each.kind):
            what = "a collection" if found.collection else f"of the type {quoted(found.base)}"
            summary = f'The input "{each.name}" is {what}, and is read as any one {kind}.'
            remedy = f"If that is right, make its type {kind}."
            yield doubt_at(each.columns[0], "dmn_input", summary, remedy)
            return


def _barred(each: Input, declared: list[Type]) -> Iterator[Doubt]:
    """DMN gives no result for a value that is not allowed, and a question may still take it."""
    constraints = [found for column in each.columns for found in column.all("inputValues")]
    for constraint in constraints + [found for one in declared for found in one.constraints]:
        if (tests := _tests(constraint)) is None:
            yield _unread_constraint(constraint)
        elif barred := _taken_despite(each, tests):
            summary = (
                f'The input "{each.name}" takes values that are not allowed: {listed(barred)}.'
            )
            remedy = (
                "They get a verdict here, and none in DMN. Give the input itself one range with "
                "both ends, or a list of all the strings that the rules test."
            )
            yield doubt_at(constraint, "dmn_allowed_values", summary, remedy)
            return


def _taken_despite(each: Input, tests: Tests) -> list[str]:
    allowed = each.cell(tests, each.answers())
    if isinstance(allowed, frozenset):
        return [quoted(answer) for answer in each.answers() if answer not in allowed]
    number = each.number()
    barred = shared((Interval.between(number.min, number.max),), complement(allowed))
    assert isinstance(barred, tuple)
    return [str(piece) for span in barred for piece in cut_up(span, (), whole=number.whole)]


def _barred_outputs(
    table: Table, place: int, output: Element, types: list[Type]
) -> Iterator[Doubt]:
    rows = [rule.outputs for rule in table.rules] + ([table.default] if table.default else [])
    values = [value for value in dict.fromkeys(row[place] for row in rows) if value != NULL]
    kinds = {KINDS[each.base] for each in types if each.base in KINDS}
    barred = {value for value in values if kinds - {_kind(*value)}}
    for constraint in output.all("outputValues") + [c for each in types for c in each.constraints]:
        if (tests := _tests(constraint)) is None:
            yield _unread_constraint(constraint)
        else:
            barred |= {value for value in values if not _passes(*value, tests)}
    if barred:
        texts = listed([quoted(text) if is_text else text for text, is_text in sorted(barred)])
        summary = (
            f"Output {place + 1} has values that its type or its list does not allow: {texts}."
        )
        remedy = "They are verdicts here, and errors in DMN. Mend them, or allow them."
        yield doubt_at(output, "dmn_allowed_values", summary, remedy)


def _kind(text: str, is_string: bool) -> str:
    return "string" if is_string else "boolean" if text in ("true", "false") else "number"


def _passes(text: str, is_string: bool, tests: Tests) -> bool:
    if not is_string and (point := parse_interval(text)):
        named = any(isinstance(each, Interval) and each.overlaps(point) for each in tests.values)
    else:
        named = (text if is_string else text == "true") in tests.values
    return named != tests.negated


def _tests(constraint: Element) -> Tests | None:
    try:
        return parse_tests(constraint, "")
    except ConsultError:
        return None


def _unread_constraint(constraint: Element) -> Doubt:
    summary = f"The allowed values {quoted(constraint.text_at('text'))} are not read."
    return doubt_at(constraint, "dmn_unread", summary, "Write them as literals and ranges.")
