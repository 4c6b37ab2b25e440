"""Problems in a knowledge base that loads."""

from collections.abc import Iterator

from consult.checks.case_finder import CaseFinder, RowIndex
from consult.checks.chances import same_signs, swamped_priors
from consult.checks.findings import Finding
from consult.checks.gaps import gaps
from consult.checks.negations import loose_negations
from consult.checks.overlaps import overlaps
from consult.checks.pictures import missing_pictures
from consult.checks.repairs import repair_findings
from consult.checks.rules import idle_rules
from consult.checks.unused import cut_texts, never_applying, unused
from consult.knowledge.base import KnowledgeBase

_CHECKS = {
    "questions that never apply": never_applying,
    "shadowed and redundant rules": idle_rules,
    "negations that hold through n/a": loose_negations,
    "overlaps": overlaps,
    "gaps": gaps,
}


def logical_findings(kb: KnowledgeBase) -> Iterator[Finding]:
    """Each check has an allowance of work of its own, and says so if that was not enough."""
    index = RowIndex(kb)
    for subject, check in _CHECKS.items():
        finder = CaseFinder(kb.space)
        yield from check(kb, index, finder)
        if finder.cut_short:
            message = (
                f"the search for {subject} was too long to finish, so some may have been missed. "
                "To be sure, check a part of the knowledge base at a time."
            )
            yield Finding("warning", "incomplete", message, ("classes",))
    yield from unused(kb, index)
    yield from cut_texts(kb)
    yield from swamped_priors(kb)
    yield from same_signs(kb)
    yield from repair_findings(kb)
    yield from missing_pictures(kb)
