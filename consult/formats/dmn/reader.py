"""A DMN file as a document."""

from pathlib import Path

from consult.errors import listed
from consult.formats.dmn.classes import ClassWriter
from consult.formats.dmn.policies import Exceptions, Rivals
from consult.formats.dmn.table import Table, TableRule, read_table
from consult.formats.imported import Imported
from consult.formats.xml_reader import Element, choose, read_xml
from consult.knowledge.schema import Document

_TABLE_UNDER = {
    "decision": "decisionTable",
    "businessKnowledgeModel": "encapsulatedLogic/decisionTable",
}


def read_dmn(path: Path, name: str | None = None) -> Imported:
    """The file's one decision table, or that of the decision of this name."""
    root = read_xml(path)
    decision = _decision(root, name)
    (element, *_) = decision.all(_TABLE_UNDER[decision.name])
    policy = _policy(element)
    table = read_table(element, root)
    notes = [
        f'Read as DMN: the table "{decision.get("name")}", with {len(table.rules):,} rules and '
        f"hit policy {policy}.",
        *_notes_on_inputs(table),
    ]
    if others := [each.get("name") for each in root.all("decision") if each is not decision]:
        notes.append(f"Other decisions skipped: {len(others):,} ({listed(others, 3)}).")
    _drop_impossible(table, element, notes)
    rivals = Rivals(table.rules, element)
    order = list(dict.fromkeys(rule.outputs for rule in table.rules))
    exceptions: Exceptions = {}
    conflicts = [] if policy == "FIRST" else list(rivals.clashes(same_outputs=False))
    if policy == "FIRST":
        order, exceptions = rivals.for_first(table.default)
    notes += _violations(policy, conflicts, "differ; a case that fits both gets both classes")
    if policy == "UNIQUE":
        notes += _violations(policy, list(rivals.clashes(same_outputs=True)), "are the same")
    if table.default in order and not conflicts:
        notes.append("The rules that give the default outputs are part of the otherwise class.")
    writer = ClassWriter(table, exceptions)
    document = Document(
        title=decision.get("name") or None,
        description=decision.text_at("description") or decision.text_at("question") or None,
        match="first" if policy == "FIRST" else "all",
        verify=table.default is None,
        questions={name: each.question() for name, each in table.inputs.items()},
        terms=writer.terms,
        classes=writer.classes(order, default_apart=bool(conflicts)),
    )
    return Imported(document, notes)


def _decision(root: Element, name: str | None) -> Element:
    if root.name != "definitions":
        raise root.error(f"this is not DMN: it begins with <{root.name}>, not <definitions>.")
    named = [
        (each.get("name"), each)
        for each in root.children
        if each.name in _TABLE_UNDER and each.first(_TABLE_UNDER[each.name])
    ]
    if not named:
        raise root.error("no decision here is a decision table, and only those are supported.")
    return choose(named, name, "decision table", "--decision")


def _policy(table: Element) -> str:
    policy = table.get("hitPolicy") or "UNIQUE"
    if policy not in ("UNIQUE", "ANY", "FIRST"):
        raise table.error(f"the hit policy {policy} is not supported. Use UNIQUE, ANY or FIRST.")
    return policy


def _notes_on_inputs(table: Table) -> list[str]:
    notes = []
    for name, each in table.inputs.items():
        if each.is_open:
            other = each.answers()[-1]
            notes.append(f'"{name}" lists no values, so any string not in a rule is "{other}".')
        elif extra := [text for text in each.strings if text not in each.allowed.values]:
            notes.append(f'Rules test "{name}" for values that it does not list: {listed(extra)}.')
    return notes


def _drop_impossible(table: Table, element: Element, notes: list[str]) -> None:
    if never := [str(rule.number) for rule in table.rules if not all(rule.cells.values())]:
        notes.append(f"Rules dropped, as they can never hold: {len(never):,} ({listed(never)}).")
    table.rules = [rule for rule in table.rules if all(rule.cells.values())]
    if not table.rules:
        raise element.error("none of the table's rules can ever hold. Mend their tests.")


def _violations(policy: str, pairs: list[tuple[TableRule, TableRule]], outputs: str) -> list[str]:
    if not pairs:
        return []
    rules = listed([f"{earlier.number} and {later.number}" for earlier, later in pairs])
    return [
        f"The table breaks its hit policy {policy}: rules {rules} overlap. Their outputs {outputs}."
    ]
