"""Cases that fit no class."""

from collections.abc import Iterator

from consult.checks.case_finder import CaseFinder, RowIndex
from consult.checks.findings import Finding
from consult.inference.matching import matching_of
from consult.knowledge.base import KnowledgeBase

_MOST_GAPS = 5


def gaps(kb: KnowledgeBase, index: RowIndex, finder: CaseFinder) -> Iterator[Finding]:
    """The first few gaps; or, of an `otherwise` class, that no gap is left for it.

    Most cases fit no class of a key or a table, and `verify` meets a gap openly. There one gap is
    shown, as a note.
    """
    if kb.weighs:
        return
    gap = finder.find(kb.space.everything, index.cubes)
    if kb.otherwise:
        if gap == 0:
            message = "some other class fits every case, so it is never the verdict. Remove it."
            name = kb.otherwise.id
            yield Finding("warning", "unused_otherwise", message, ("classes", name), (name,))
        return
    expected = matching_of(kb).names_all or kb.document.verify
    found: list[int] = []
    while gap:
        found.append(gap)
        following = finder.find(kb.space.everything, [*index.cubes, *found])
        last = len(found) == (1 if expected else _MOST_GAPS)
        message = "no class fits this case" + (", among others." if last and following else ".")
        yield Finding("note" if expected else "warning", "gap", message, ("classes",), cases=gap)
        gap = None if last else following
