"""The rows that the rules reduce to, written out for an author to read."""

from collections.abc import Iterator
from functools import cache

from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import Question
from consult.knowledge.space import Cube


def written_rows(kb: KnowledgeBase) -> Iterator[tuple[str, dict[str, list[str]]]]:
    """Each row's class, and the answers in each of its cells that is not blank."""
    space, answers = kb.space, cache(_answers)

    def cells(cube: Cube) -> dict[str, list[str]]:
        tested = map(space.questions.__getitem__, space.tested(cube))
        return {each.id: answers(each, space.cell(cube, each.index)) for each in tested}

    return ((name, cells(cube)) for name, each in kb.classes.items() for cube in each.cubes)


def _answers(question: Question, mask: int) -> list[str]:
    return question.phrases(mask) if question.kind == "number" else list(question.answers_in(mask))
