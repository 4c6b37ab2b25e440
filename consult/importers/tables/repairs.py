"""Repairs, from a column of fixes and one of their costs."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from consult.errors import quoted
from consult.importers.keys.ids import make_ids
from consult.importers.keys.model import Name
from consult.importers.tables.grid import named
from consult.importers.tables.matrix import Matrix
from consult.importers.tables.words import DASHES, DITTOS, UNKNOWN, fold, unquoted
from consult.knowledge.schema import RepairEntry

NO_FIX = UNKNOWN | DASHES | {"", "none"}


def repairs_of(matrix: Matrix, weights: Mapping[int, float]) -> dict[str, RepairEntry]:
    """Rows with the same fix share a repair. `weights` has how much each row counts in its class:
    where the rows of a class have different fixes, each works for its share of them."""
    texts = matrix.cells_for("fixes")
    rows = defaultdict(list)
    for n, text in enumerate(texts):
        if (words := fold(text).rstrip(".!")) in DITTOS:
            message = f"{quoted(text)} is no fix. Copy the words of the one that is meant."
            raise matrix.grid.error(message, matrix.rows[n], matrix.roles.others["fixes"])
        if words not in NO_FIX:
            rows[words].append(n)
    totals: dict[str, float] = defaultdict(float)
    for n in sorted(n for each in rows.values() for n in each):
        totals[matrix.classes[n]] += weights[n]
    actions = [unquoted(texts[each[0]]) for each in rows.values()]
    ids = make_ids([Name(each, each) for each in actions], "repair", matrix.questions)
    repairs, uncosted = {}, []
    for name, action, own in zip(ids, actions, rows.values(), strict=True):
        shares: dict[str, float] = defaultdict(float)
        for n in own:
            shares[matrix.classes[n]] += weights[n]
        fixes = {c: float(f"{s / totals[c]:.3g}") if totals[c] else 1 for c, s in shares.items()}
        cost = _cost(matrix, own, action)
        uncosted += [action] * (cost is None)
        sure = list(fixes) if set(fixes.values()) == {1} else None
        repairs[name] = RepairEntry(
            do=action, cost=1 if cost is None else cost, fixes=sure or fixes
        )
    if uncosted:
        matrix.grid.notes.append(f"A fix without a cost has 1: {named(uncosted)}.")
    return repairs


def _cost(matrix: Matrix, rows: Sequence[int], action: str) -> float | None:
    stated = [n for n in rows if matrix.fix_costs[n] is not None]
    for n in stated:
        if matrix.fix_costs[n] != matrix.fix_costs[stated[0]]:
            raise matrix.grid.error(
                f"{quoted(action)} has another cost in the row of "
                f"{quoted(matrix.classes[stated[0]])}. Give it one cost, or word the two "
                "fixes differently.",
                matrix.rows[n],
                matrix.roles.others["costs of the fixes"],
            )
    return matrix.fix_costs[stated[0]] if stated else None
