"""Rules that can have no effect on a verdict."""

from collections.abc import Iterator

from consult.checks.case_finder import CaseFinder, RowIndex
from consult.checks.findings import Finding
from consult.errors import listed, quoted
from consult.inference.matching import matching_of
from consult.knowledge.base import Class, KnowledgeBase, Rule
from consult.knowledge.questions import members


def idle_rules(kb: KnowledgeBase, index: RowIndex, finder: CaseFinder) -> Iterator[Finding]:
    """Rules that never hold, that lose to earlier classes, or that add nothing to their class."""
    for each in index.classes:
        earlier = index.span(0, each.index) if matching_of(kb).in_order else 0
        yield from reversed(list(_last_to_first(each, earlier, index, finder)))


def _last_to_first(
    each: Class, earlier: int, index: RowIndex, finder: CaseFinder
) -> Iterator[Finding]:
    """A rule that is reported no longer counts, so that all of those reported can go together."""
    own = index.span(each.index, each.index + 1)
    beyond = index.starts[each.index + 1]
    for number, rule in reversed(list(enumerate(each.rules, start=1))):
        rows = (1 << beyond) - (1 << beyond - len(rule.cubes))
        beyond -= len(rule.cubes)
        subject = f"rule {number}" if len(each.rules) > 1 else "its rule"
        if not rule.cubes:
            cause = "its tests contradict each other, an only_if, or a number's range"
            code, message = (
                "impossible_rule",
                f"{subject} can never hold: {cause}. Mend or remove it.",
            )
        elif finder.covered(rule.cubes, index, earlier):
            winners = _winners(rule, earlier, index)
            remedy = "Move the class up, or remove the rule."
            code = "shadowed_rule"
            message = (
                f"{subject} never wins: an earlier class always fits too ({winners}). {remedy}"
            )
        elif finder.covered(rule.cubes, index, own ^ rows):
            code = "redundant_rule"
            message = f"{subject} adds nothing: another of its rules always holds too. Remove it."
        else:
            continue
        own ^= rows
        cases = rule.cubes[0] if rule.cubes else 0
        yield Finding("warning", code, message, rule.keys, (each.id,), cases)


def _winners(rule: Rule, earlier: int, index: RowIndex) -> str:
    """An earlier class that takes all of the rule; failing that, those that share it out."""
    meeting = 0
    for cube in rule.cubes:
        meeting |= index.meeting(cube, earlier)
    names: dict[str, None] = {}
    for row in members(meeting):
        name = quoted(index.classes[index.class_of[row]].id)
        if all(not cube & ~index.cubes[row] for cube in rule.cubes):
            return name
        names[name] = None
    return f"one of {listed(list(names), most=4)}" if len(names) > 1 else next(iter(names))
