"""Classes that nothing repairs, repairs that never pay, and the want of a last resort."""

from collections.abc import Iterator

from consult.checks.findings import Finding, Severity
from consult.errors import listed, quoted
from consult.knowledge.base import Class, KnowledgeBase
from consult.knowledge.questions import Question


def repair_findings(kb: KnowledgeBase) -> Iterator[Finding]:
    if kb.repairs:
        yield from _unrepaired(kb)
        yield from _unheeded(kb)
        yield from _never_worth_trying(kb)
        yield from _no_last_resort(kb)


def _unrepaired(kb: KnowledgeBase) -> Iterator[Finding]:
    """With advice of its own, such a class is a fair way to end."""
    for each in kb.classes.values():
        if not any(repair.fixes.get(each.id) for repair in kb.repairs.values()):
            severity: Severity = "note" if each.advice else "warning"
            end = (
                "its advice" if each.advice else 'nothing to try. Add a repair, or give it "advice"'
            )
            message = f"no repair fixes it, so a consultation that finds it ends with {end}."
            yield Finding(severity, "no_repair", message, ("classes", each.id), (each.id,))


def _unheeded(kb: KnowledgeBase) -> Iterator[Finding]:
    for each in kb.unheeded:
        message = (
            "only a last resort fixes it, so a consultation that proves it goes on. To end with "
            'its advice, list the other classes in place of "fixes: all". To have its questions '
            'asked before a repair, give that repair an "only_if".'
        )
        yield Finding("note", "no_repair", message, ("classes", each.id), (each.id,))


def _never_worth_trying(kb: KnowledgeBase) -> Iterator[Finding]:
    for repair in kb.repairs.values():
        if cause := _why_never(kb, repair):
            remedy = "Mend its cost or its chances, or remove it."
            message = f"it is never worth trying: {cause}. {remedy}"
            yield Finding("warning", "useless_repair", message, ("repairs", repair.id))


def _why_never(kb: KnowledgeBase, repair: Question) -> str | None:
    """Another repair is sure to fix all that this one may, so trying this one first saves at most
    its best chance times that one's cost."""
    fixed = [name for name, chance in repair.fixes.items() if chance]
    if not fixed:
        return "it has no chance for any class"
    for other in kb.repairs.values():
        if other is repair or other.only_if or any(other.fixes.get(name) != 1 for name in fixed):
            continue
        extra = other.setup not in (None, repair.setup)
        cost = other.cost + (kb.document.setups[str(other.setup)].cost if extra else 0)
        if repair.cost > cost * max(repair.fixes.values()):
            return f"{quoted(other.id)} is sure to fix all that it may, and is better value"
    return None


def _no_last_resort(kb: KnowledgeBase) -> Iterator[Finding]:
    if stuck := [each.id for each in kb.classes.values() if _may_stay_broken(kb, each)]:
        names = listed([quoted(name) for name in stuck], 4)
        message = (
            f"every repair may fail for {names}, and then nothing is left to try. "
            'Add a last resort, such as a call for help, with "fixes: all".'
        )
        yield Finding("warning", "no_last_resort", message, ("repairs",), tuple(stuck))


def _may_stay_broken(kb: KnowledgeBase, subject: Class) -> bool:
    chances = [repair.fixes.get(subject.id, 0) for repair in kb.repairs.values()]
    return 0 < max(chances) < 1
