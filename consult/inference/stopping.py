"""The logic of stopping: whether the verdict is settled, and which classes are still in it."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from consult.inference.model import Model
from consult.knowledge.space import Cube, SearchTooLongError, Space, hull

_QUICK_SEARCH = 20_000


def live_rows(model: Model, known: Cube, among: Iterable[int] | None = None) -> list[int]:
    """The rows, or those `among` some, that have a real case in common with the answers."""
    space, cubes = model.space, model.matrix.cubes
    rows = range(len(cubes)) if among is None else among
    live = [row for row in rows if space.possible(cubes[row] & known)]
    if not space.ambiguous_ways(known):
        return live
    try:
        parts = space.plain_parts(known)
    except SearchTooLongError:
        return [row for row in live if space.has_case(cubes[row] & known, known)]
    return [row for row in live if any(_meet(space, cubes[row], part) for part in parts)]


def _meet(space: Space, row: Cube, plain: Cube) -> bool:
    """Each spells out why its questions apply or do not. A search is needed only if the two
    together decide that for some further question."""
    if not space.possible(both := row & plain):
        return False
    is_plain = space.decided(both) == space.decided(row) | space.decided(plain)
    return is_plain or space.has_case(both, plain)


def settled(model: Model, known: Cube, live: list[int]) -> tuple[int, ...] | None:
    """The classes of the verdict if no further answer could change it; otherwise None.

    Under `match: any` these are all the classes that are established, and each will do.
    """
    matrix = model.matrix
    if not live:
        return ()
    only = matrix.class_of[live[0]]
    if only == matrix.class_of[live[-1]] and (not model.by_proof or live[0] >= matrix.ruled):
        return () if only == matrix.nothing else (only,)
    free = model.space.free_fields(known)
    return model.matching.winners(
        (index, _holds_throughout(model, cubes, known, live, free))
        for index, cubes in live_classes(model, live)
    )


def live_classes(model: Model, live: list[int]) -> Iterator[tuple[int, list[Cube]]]:
    """Each class that has a live rule, in file order, with its live rows."""
    matrix = model.matrix
    for index, rows in groupby(matrix.split(live)[0], matrix.class_of.__getitem__):
        yield index, [matrix.cubes[row] for row in rows]


def proven(model: Model, known: Cube, live: list[int]) -> list[int]:
    """The classes whose rules hold whatever the other answers are, in file order."""
    space = model.space
    real = space.surely_real(known)
    return [
        index
        for index, cubes in live_classes(model, live)
        if not real & ~hull(cubes) and space.covers(cubes, known)
    ]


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


def contenders(model: Model, known: Cube, live: list[int]) -> list[int]:
    """The classes that could still be in the verdict, in file order."""
    matrix = model.matrix
    ruled, fallbacks = matrix.split(live)
    if model.repairs:
        return sorted({matrix.class_of[row] for row in live} - {matrix.nothing})
    found = {matrix.class_of[row] for row in ruled}
    if (fallbacks or model.matching.in_order) and (sure := proven(model, known, live)):
        return sorted(i for i in found if not (model.matching.in_order and i > sure[0]))
    rules = [matrix.cubes[row] for row in ruled]
    if fallbacks and not model.space.covers(rules, known, work=_QUICK_SEARCH):
        found.update(matrix.class_of[row] for row in fallbacks)
    return sorted(found - {matrix.nothing})
