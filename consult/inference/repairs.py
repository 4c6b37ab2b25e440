"""Which repairs have worked, have failed, and may still work."""

from consult.inference.model import Model
from consult.inference.relevance import askable
from consult.knowledge.matrix import Indices
from consult.knowledge.space import Cube

WORKED, FAILED = 1, 2
"""The masks of a repair's two answers."""


def with_outcome(model: Model, heard: Cube, outcome: int) -> list[int]:
    return [repair for repair in model.repairs if model.space.cell(heard, repair) == outcome]


def not_refuted(model: Model, heard: Cube, rows: Indices) -> Indices:
    """Less the rows that a failed repair would have fixed, and those that a good one could not."""
    for answer, outcome in enumerate((WORKED, FAILED)):
        for repair in with_outcome(model, heard, outcome):
            rows = rows[model.likelihoods.heard[rows, model.matrix.starts[repair] + answer] > 0]
    return rows


def untried(model: Model, heard: Cube, skipped: frozenset[int], rows: Indices) -> list[int]:
    """Those that may work for some row, and can be tried now or after more questions."""
    if not (model.repairs and len(rows)):
        return []
    works = model.likelihoods.heard[rows, model.matrix.starts[model.repairs[0]] :: 2].max(axis=0)
    return [
        repair
        for repair, may_work in zip(model.repairs, works.tolist(), strict=True)
        if may_work
        and repair not in skipped
        and model.space.cell(heard, repair).bit_count() > 1
        and (repair not in model.prerequisites or askable(model, heard, skipped, [repair]))
    ]


def beyond_repair(model: Model, heard: Cube, left: list[int], index: int) -> bool:
    """Whether to establish this class is the end: no repair for it is `left`, and none has failed.

    One that has failed casts doubt on the class, so the search goes on among the others.
    """
    name = model.classes[index].id
    repairs = (*left, *with_outcome(model, heard, FAILED))
    return not any(model.questions[repair].fixes.get(name) for repair in repairs)
