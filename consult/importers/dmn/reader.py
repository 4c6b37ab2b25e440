"""A DMN file as a document."""

from itertools import groupby
from pathlib import Path

from consult.errors import ConsultError, listed
from consult.importers.dmn.classes import ClassWriter
from consult.importers.dmn.doubts import doubt_at, doubts_about
from consult.importers.dmn.policies import Exceptions, Rivals
from consult.importers.dmn.table import Outputs, Table, TableRule, read_table
from consult.importers.imported import Imported
from consult.importers.xml_reader import Element, choose, read_xml
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.schema import Document, Match
from consult.knowledge.source import Doubt, Source

_TABLE_UNDER = {
    "decision": "decisionTable",
    "businessKnowledgeModel": "encapsulatedLogic/decisionTable",
}


def read_dmn(path: Path, name: str | None = None, encoding: str | None = None) -> Imported:
    """The file's one decision table, or that of the decision of this name."""
    root, guesses = read_xml(path, encoding)
    decision = _decision(root, name)
    (element, *_) = decision.all(_TABLE_UNDER[decision.name])
    policy = _policy(element)
    table = read_table(element, root)
    notes = [
        f'Read as DMN: the table "{decision.get("name")}", with {len(table.rules):,} rules and '
        f"hit policy {policy}.",
        *guesses,
        *_notes_on_inputs(table),
    ]
    if others := [each.get("name") for each in root.all("decision") if each != decision]:
        notes.append(f"Other decisions skipped: {len(others):,} ({listed(others, 3)}).")
    doubts = doubts_about(table, element, decision, root) + _drop_impossible(table, element, notes)
    rivals = Rivals(table.rules, path)
    document = (
        _first_hit(table, rivals, notes)
        if policy == "FIRST"
        else _hits(table, rivals, policy, notes, doubts)
    )
    title = decision.get("name") or None
    description = decision.text_at("description") or decision.text_at("question") or None
    document = document.model_copy(update={"title": title, "description": description})
    return Imported(document, notes, doubts=doubts)


def _hits(
    table: Table, rivals: Rivals, policy: str, notes: list[str], doubts: list[Doubt]
) -> Document:
    """Under UNIQUE and ANY every rule that holds counts, so a conflict shows in the verdict."""
    conflicts = list(rivals.clashes(same_outputs=False))
    repeats = list(rivals.clashes(same_outputs=True)) if policy == "UNIQUE" else []
    doubts += _violations(policy, conflicts, "differ") + _violations(policy, repeats, "agree")
    if conflicts or repeats:
        notes.append("The table breaks its hit policy, so a case gets every class that it fits.")
    groups = _by_outputs(table)
    if not conflicts:
        notes += _merge_default(groups, table)
    return _document(table, "all", list(groups.values()), {})


def _first_hit(table: Table, rivals: Rivals, notes: list[str]) -> Document:
    """One class for each combination of outputs, if that fits the limits; else one for each run."""
    if ordered := rivals.for_first(table.default):
        order, exceptions = ordered
        groups = _by_outputs(table)
        merged = _merge_default(groups, table)
        document = _document(table, "first", [groups[o] for o in order if o in groups], exceptions)
        if not any(exceptions.values()) or _compiles(document):
            notes += merged
            return document
    notes.append(
        "The rules overlap too much to be gathered by their outputs, so outputs that come again "
        'further down make a class of their own, with an id that ends in "_2" and so on.'
    )
    runs = [list(run) for _, run in groupby(table.rules, lambda rule: rule.outputs)]
    return _document(table, "first", runs, {})


def _by_outputs(table: Table) -> dict[Outputs, list[TableRule]]:
    groups: dict[Outputs, list[TableRule]] = {}
    for rule in table.rules:
        groups.setdefault(rule.outputs, []).append(rule)
    return groups


def _merge_default(groups: dict[Outputs, list[TableRule]], table: Table) -> list[str]:
    """Leave the rules that give the default to the otherwise class, and say so."""
    merged = [str(rule.number) for rule in groups.pop(table.default or (), [])]
    note = (
        f"Rules that give the default outputs, and so became the otherwise class: {listed(merged)}."
    )
    return [note] if merged else []


def _document(
    table: Table, match: Match, groups: list[list[TableRule]], exceptions: Exceptions
) -> Document:
    writer = ClassWriter(table, {r.number: exceptions.get(r.number, []) for g in groups for r in g})
    return Document(
        match=match,
        verify=table.default is None,
        questions={name: each.question() for name, each in table.inputs.items()},
        terms=writer.terms,
        classes=writer.classes(groups),
    )


def _compiles(document: Document) -> bool:
    try:
        compile_document(document, Source())
    except ConsultError:
        return False
    return True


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
    return [
        f'"{name}" lists no values, so any string not in a rule is "{each.answers()[-1]}".'
        for name, each in table.inputs.items()
        if each.is_open
    ]


def _drop_impossible(table: Table, element: Element, notes: list[str]) -> list[Doubt]:
    never = [rule for rule in table.rules if not all(rule.cells.values())]
    table.rules = [rule for rule in table.rules if all(rule.cells.values())]
    if not table.rules:
        raise element.error("none of the table's rules can ever hold. Mend their tests.")
    if never:
        numbers = listed([str(rule.number) for rule in never])
        notes.append(f"Rules dropped, as they can never hold: {len(never):,} ({numbers}).")
    remedy = "Mend its tests, or remove it."
    return [
        doubt_at(rule.element, "impossible_rule", f"Rule {rule.number} can never hold.", remedy)
        for rule in never
    ]


def _violations(policy: str, pairs: list[tuple[TableRule, TableRule]], outputs: str) -> list[Doubt]:
    if not pairs:
        return []
    rules = listed([f"{earlier.number} and {later.number}" for earlier, later in pairs])
    summary = f"Rules {rules} overlap, against the hit policy {policy}. Their outputs {outputs}."
    remedy = "DMN gives no result for a case that fits both. Narrow one, or use hit policy FIRST."
    return [doubt_at(pairs[0][1].element, "dmn_hit_policy", summary, remedy)]
