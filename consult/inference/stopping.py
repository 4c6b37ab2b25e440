"""The logic of stopping: whether the verdict is settled, and which questions bear on it."""

from collections.abc import Iterator
from functools import reduce
from itertools import groupby
from operator import and_

from consult.inference.model import Model
from consult.knowledge.space import Cube, hull

_QUICK_SEARCH = 20_000


def settled(model: Model, known: Cube, live: list[int]) -> tuple[int, ...] | None:
    """The classes of the verdict if no further answer could change it; otherwise None.

    Under `match: any` these are all the classes that are established, and each will do.
    """
    matrix = model.matrix
    if not live:
        return ()
    only = matrix.class_of[live[0]]
    if only == matrix.class_of[live[-1]] and (not model.by_proof or live[0] == matrix.blank_row):
        return () if only == matrix.nothing else (only,)
    match = model.kb.match
    free = model.space.free_fields(known)
    winners = []
    for index, cubes in live_classes(model, live):
        if _holds_throughout(model, cubes, known, live, free):
            winners.append(index)
        elif match != "any":
            return None
        if match == "first":
            break
    return tuple(winners) or None


def live_classes(model: Model, live: list[int]) -> Iterator[tuple[int, list[Cube]]]:
    """Each class that has a live rule, in file order, with its live rows."""
    matrix = model.matrix
    for index, rows in groupby(live, matrix.class_of.__getitem__):
        if cubes := [matrix.cubes[row] for row in rows if row != matrix.blank_row]:
            yield index, cubes


def _holds_throughout(
    model: Model, cubes: list[Cube], known: Cube, live: list[int], free: int
) -> bool:
    """Whether a class fits every case that is left: by elimination, those of the live rows."""
    rows = model.matrix.cubes
    # Most classes fail on an answer that none of their rows allows, which is far cheaper to see.
    if known & free & ~hull(cubes) & (rows[live[-1]] | rows[live[0]]):
        return False
    if model.by_proof:
        return model.space.covers(cubes, known)
    return all(model.space.covers(cubes, known & rows[row]) for row in (live[-1], *live[:-1]))


def in_doubt(model: Model, known: Cube, live: list[int]) -> tuple[list[int], Cube]:
    """The live rows whose holding or failing could change the verdict, and a cube that holds all
    the cases left. By elimination, what every live row shares counts as met."""
    matrix, match = model.matrix, model.kb.match
    cases = known
    if not model.by_proof:
        cases &= hull(map(matrix.cubes.__getitem__, live))
    ruled = live[:-1] if model.by_proof else live
    proven = {matrix.class_of[row] for row in ruled if cases & matrix.cubes[row] == cases}
    if not proven or match == "any":
        return ruled, cases
    if match == "all":
        return [row for row in ruled if matrix.class_of[row] not in proven], cases
    first = min(proven)
    return [row for row in ruled if matrix.class_of[row] < first], cases


def relevant(model: Model, known: Cube, live: list[int]) -> list[int]:
    """The questions whose true answers could change the verdict, whether or not they are open."""
    rows, cases = in_doubt(model, known, live)
    shared = reduce(and_, map(model.matrix.cubes.__getitem__, rows), cases)
    return model.space.questions_in(cases ^ shared)


def askable(model: Model, heard: Cube, skipped: frozenset[int], wanted: list[int]) -> list[int]:
    """Those of the wanted questions that can be asked now, and what the others wait for."""
    if not (model.prerequisites or model.fallible or skipped):
        return wanted
    cell, questions = model.space.cell, model.questions
    ahead = waiting_for(model, heard, skipped, wanted)
    return [each for each in ahead if not cell(heard, each) & questions[each].not_applicable]


def waiting_for(model: Model, heard: Cube, skipped: frozenset[int], wanted: list[int]) -> list[int]:
    """The wanted questions that are still open, with every open question that they wait for."""
    found = []
    waiting, seen = list(wanted), set(wanted)
    while waiting:
        question = waiting.pop()
        cell = model.space.cell(heard, question)
        if cell.bit_count() == 1:
            continue
        if cell & model.questions[question].not_applicable:
            needed = model.space.open_prerequisites(heard, question)
            waiting += needed - seen
            seen |= needed
        if question not in skipped:
            found.append(question)
    return sorted(found)


def contenders(model: Model, known: Cube, live: list[int]) -> list[int]:
    """The classes that could still be in the verdict, in file order."""
    space, otherwise = model.space, model.kb.otherwise
    found = []
    for index, cubes in live_classes(model, live):
        found.append(index)
        if space.covers(cubes, known):
            otherwise = None
            if model.kb.match == "first":
                break
    rules = [model.matrix.cubes[row] for row in live if row != model.matrix.blank_row]
    if otherwise and not space.covers(rules, known, work=_QUICK_SEARCH):
        found.append(otherwise.index)
    return sorted(found)
