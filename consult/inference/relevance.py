"""Which questions could change the verdict, and which of those can be asked now."""

from functools import reduce
from operator import and_

from consult.inference.model import Model
from consult.inference.stopping import live_classes
from consult.knowledge.space import Cube, hull

_QUICK_SEARCH = 2_000


def rows_in_doubt(model: Model, known: Cube, live: list[int]) -> tuple[list[int], Cube]:
    """The live rows whose holding or failing could change the verdict, and a cube that holds all
    the cases left. By elimination, what every live row shares counts as met."""
    cubes, class_of = model.matrix.cubes, model.matrix.class_of
    cases = known if model.by_proof else known & hull(map(cubes.__getitem__, live))
    ruled, _ = model.matrix.split(live)
    established = {class_of[row] for row in ruled if cases & cubes[row] == cases}
    if not established:
        return ruled, cases
    open_ = model.matching.still_matter(map(class_of.__getitem__, ruled), established)
    return [row for row in ruled if class_of[row] in open_], cases


def relevant(model: Model, known: Cube, live: list[int]) -> list[int]:
    """The questions whose true answers could change the verdict, whether or not they are open."""
    rows, cases = rows_in_doubt(model, known, live)
    shared = reduce(and_, map(model.matrix.cubes.__getitem__, rows), cases)
    tested = model.space.questions_in(cases ^ shared)
    if model.free.isdisjoint(tested):
        return tested
    # No strategy pays for a question that tells only the rows of one class apart. Any might ask
    # it for nothing.
    return [q for q in tested if q not in model.free or _matters(model, cases, rows, q)] or tested


def _matters(model: Model, cases: Cube, rows: list[int], question: int) -> bool:
    """Whether some class might fit with one answer to the question, and fail with another."""
    field = model.space.fields[question]
    earlier: list[Cube] = []
    for _, cubes in live_classes(model, rows):
        for cube in cubes:
            whatever = cases & (cube | field)
            if whatever & ~cube and not model.space.covers(
                earlier + cubes, whatever, _QUICK_SEARCH
            ):
                return True
        if model.matching.in_order:
            earlier += cubes
    return False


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
