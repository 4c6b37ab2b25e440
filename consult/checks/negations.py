"""`not q` holds when q does not apply, which is seldom what its author had in mind."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from consult.checks.case_finder import CaseFinder, RowIndex
from consult.checks.findings import Finding
from consult.errors import quoted
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.dnf import Reducer, passing
from consult.knowledge.compiling.expressions import quote
from consult.knowledge.conditions import Condition, Not, Test, walk
from consult.knowledge.source import Keys, ProblemError
from consult.knowledge.space import Cube

_WORK_PER_PART = 30


def loose_negations(kb: KnowledgeBase, index: RowIndex, finder: CaseFinder) -> Iterator[Finding]:
    """Conditions that would fail in some case, if a `not` in them failed on n/a as tests do."""
    if not kb.space.only_ifs:
        return
    conditions = list(_conditions(kb))
    everywhere = walk(*(condition for condition, _, _ in conditions))
    suspects = {part: test for part in everywhere if (test := _negated_test(part, kb))}
    for condition, keys, cubes in conditions if suspects else ():
        parts = list(walk(condition))
        if not finder.afford(_WORK_PER_PART * len(parts)):
            return
        for part in filter(suspects.__contains__, parts):
            test = suspects[part]
            opposite = replace(test, inverted=not test.inverted)
            if not finder.afford(_WORK_PER_PART * (len(parts) + len(cubes) + len(kb.questions))):
                return
            if cases := _lost(kb, condition, cubes, {part: opposite}, finder):
                yield Finding(
                    "warning", "loose_negation", _message(kb, opposite), keys, cases=cases
                )


def _conditions(kb: KnowledgeBase) -> Iterator[tuple[Condition, Keys, Sequence[Cube]]]:
    for only_if in kb.space.only_ifs:
        question = kb.space.questions[only_if.question]
        assert question.only_if is not None
        yield question.only_if, (*kb.keys_of(question), "only_if"), only_if.cubes
    for each in kb.classes.values():
        yield from ((rule.condition, rule.keys, rule.cubes) for rule in each.rules)


def _negated_test(part: Condition, kb: KnowledgeBase) -> Test | None:
    """An exception is let be: "a unless q" is meant to hold when q does not apply."""
    if isinstance(part, Not) and not part.exception and isinstance(test := part.part, Test):
        conditional = kb.steps[test.question].only_if is not None
        return test if conditional and not test.not_applicable else None
    return None


def _lost(
    kb: KnowledgeBase,
    condition: Condition,
    cubes: Sequence[Cube],
    readings: dict[Condition, Condition],
    finder: CaseFinder,
) -> Cube:
    """Some cases of the condition in which it would fail under the other reading."""
    try:
        strict = Reducer(kb.space, readings).cubes(condition)
    except ProblemError:
        finder.cut_short = True
        return 0
    for cube in cubes:
        if (cases := finder.find(cube, strict)) != 0:
            return cases or 0
    return 0


def _message(kb: KnowledgeBase, opposite: Test) -> str:
    question = kb.steps[opposite.question]
    if question.kind == "yes/no" and (mask := passing(opposite, question)) in (1, 2):
        remedy = f"write {quote(question.id)} is {question.answers[mask - 1]}"
    else:
        remedy = "test for the answers that you want"
    return (
        f'"not" also holds when {quoted(question.id)} does not apply. If it must apply, {remedy}; '
        'if it need not, say so with "unless" or n/a.'
    )
