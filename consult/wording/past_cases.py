"""Telling a table of past cases from one that describes its classes."""

from math import prod

from consult.importers.reading import table_of
from consult.knowledge.base import KnowledgeBase

_LEAST_ROWS, _ROWS_PER_CLASS = 30, 5


def fitting_hint(kb: KnowledgeBase) -> list[str]:
    """A pointer to `fit`, if each class has many rows, and yet they leave most cases unseen."""
    rows = sum(len(each.rules) for each in kb.classes.values())
    if not table_of(kb.source) or rows < _LEAST_ROWS:
        return []
    if rows < _ROWS_PER_CLASS * len(kb.classes) and not _is_log(kb):
        return []
    if 2 * rows > prod(len(each.answers) for each in kb.questions.values()):
        return []
    return [
        "These rows look like past cases, and a new case may match none of them. "
        '"consult fit" learns what is usual for each class, and says whether that does better.'
    ]


def _is_log(kb: KnowledgeBase) -> bool:
    """Its tickets have been taken for the classes, and their cause for a question."""
    from consult.importers.tables.words import are_ids, heads_causes

    return are_ids(kb.classes) and any(map(heads_causes, kb.questions))
