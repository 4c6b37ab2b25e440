"""Things that the author wrote, and that come to nothing."""

from collections.abc import Iterator, Sequence

from consult.checks.case_finder import CaseFinder, RowIndex
from consult.checks.findings import Finding
from consult.errors import listed, quoted
from consult.importers.yaml.reader import YamlSource
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.dnf import passing
from consult.knowledge.conditions import Condition, Test, parts_of
from consult.knowledge.questions import Question, members


def never_applying(kb: KnowledgeBase, index: RowIndex, finder: CaseFinder) -> Iterator[Finding]:
    """Questions whose only_if holds in no case."""
    for question in kb.steps.values():
        if question.only_if is None:
            continue
        needed_by_a_row = index.allowing(question.index, question.not_applicable) != index.every_row
        applies = kb.space.cube(question.index, question.any_answer)
        if not needed_by_a_row and finder.find(applies) == 0:
            message = "its only_if can never hold, so it is never asked. Mend the condition."
            yield Finding("warning", "never_applies", message, (*kb.keys_of(question), "only_if"))


def unused(kb: KnowledgeBase, index: RowIndex) -> Iterator[Finding]:
    """Questions, answers, terms and set-ups on which no rule or sign depends."""
    rules = [rule for each in kb.classes.values() for rule in (*each.rules, *each.fallbacks)]
    signed = {question for rule in rules for question in rule.signs}
    only_ifs = {kb.space.questions[question].only_if for question in signed}
    only_ifs |= {repair.only_if for repair in kb.repairs.values()}
    reached = _reached(kb, {rule.condition for rule in rules} | set(filter(None, only_ifs)))
    tests: dict[str, list[Test]] = {}
    for part in reached:
        if isinstance(part, Test):
            tests.setdefault(part.question, []).append(part)
    for name, question in kb.questions.items():
        if question.index in signed:
            continue
        if name not in tests:
            message = "no rule depends on it, so it is never asked. Use it, or remove it."
            yield Finding("warning", "unused_question", message, ("questions", name))
        elif question.kind == "choice":
            yield from _unused_answers(kb, question, tests[name], index)
    for name, term in kb.terms.items():
        if term not in reached:
            message = "no rule depends on it. Use it, or remove it."
            yield Finding("warning", "unused_term", message, ("terms", name))
    for name in sorted(kb.document.groups.keys() - {each.group for each in kb.steps.values()}):
        message = 'no question is in it. Name it in a "group", or remove it.'
        yield Finding("warning", "unused_group", message, ("groups", name))
    needed = {question.setup for question in kb.steps.values()}
    for name in kb.document.setups:
        if name not in needed:
            message = 'no question needs it. Name it in a "setup", or remove it.'
            yield Finding("warning", "unused_setup", message, ("setups", name))


def cut_texts(kb: KnowledgeBase) -> Iterator[Finding]:
    """Texts such as `Is fuse #3 blown?`, of which YAML keeps only the start."""
    for offset in kb.source.cut_texts() if isinstance(kb.source, YamlSource) else ():
        message = (
            'YAML takes "#" to begin a comment, and drops the rest of the line. Put the text in '
            'quotes; or, if this is a comment, put a space after the "#".'
        )
        yield Finding("warning", "cut_text", message, offset)


def _reached(kb: KnowledgeBase, reached: set[Condition]) -> set[Condition]:
    """With every part of these, and of the only_if of a question that such a part tests."""
    waiting = list(reached)
    while waiting:
        parts = parts_of(part := waiting.pop())
        if isinstance(part, Test) and (only_if := kb.steps[part.question].only_if):
            parts = (only_if,)
        fresh = set(parts) - reached
        reached |= fresh
        waiting += fresh
    return reached


def _unused_answers(
    kb: KnowledgeBase, question: Question, tests: Sequence[Test], index: RowIndex
) -> Iterator[Finding]:
    """It is only a note if some class can fit with the answer: it may just mean "all is well"."""
    unnamed = question.any_answer
    for test in tests:
        unnamed &= 0 if test.inverted else ~passing(test, question)
    answers = list(members(unnamed))
    if not answers:
        return
    names = listed([quoted(question.answers[answer]) for answer in answers])
    message = f"no condition mentions its answer{'s' * (len(answers) > 1)} {names}"
    place = ("questions", question.id, "answers")
    if (
        kb.otherwise
        or kb.weighs
        or any(index.allowing(question.index, 1 << answer) for answer in answers)
    ):
        yield Finding("note", "unused_answer", f"{message}.", place)
    else:
        message += ", with which no class can fit. Add a rule, or shorten the list."
        yield Finding("warning", "unused_answer", message, place)
