"""The author's own tests: each example's answers must lead to the classes that it expects."""

from collections.abc import Iterator, Mapping

from consult.checks.findings import Finding
from consult.consultation.classifying import answer_next, finish
from consult.consultation.position import Position, Verdict
from consult.errors import ConsultError, did_you_mean, listed, quoted
from consult.inference.matching import matching_of
from consult.inference.options import Options
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.replies import Answer, read_answer
from consult.knowledge.schema import ExampleEntry
from consult.knowledge.source import Keys
from consult.planning.planner import planner_for


def example_findings(kb: KnowledgeBase) -> Iterator[Finding]:
    """The examples that fail, and the classes that no example expects."""
    covered: set[str] = set()
    for number, example in enumerate(kb.document.examples):
        expected = _expected(kb, example)
        covered.update(expected)
        keys = ("examples", number)
        if mistakes := list(_mistakes(kb, example, keys)):
            yield from mistakes
        elif repair := _expected_repair(kb, example):
            if message := _other_repair(kb, example.given, repair):
                yield Finding("error", "example_failed", message, (*keys, "expect"))
        elif message := _failure(kb, example.given, expected):
            yield Finding("error", "example_failed", message, (*keys, "expect"), tuple(expected))
    if bare := tuple(name for name in kb.classes if name not in covered):
        names = listed([quoted(name) for name in bare], most=5)
        message = f'no example expects {names}. Add some under "examples", to guard against slips.'
        yield Finding("note", "no_example", message, ("classes",), bare)


def start(kb: KnowledgeBase, strategy: str) -> Position:
    return Position(planner_for(kb, strategy, Options()))


def describe(verdict: Verdict) -> str:
    names = listed([quoted(name) for name in verdict.classes], most=5)
    if verdict.status == "no_match":
        return "no match"
    if verdict.repair:
        return f"fixed by {quoted(verdict.repair)}: {names or 'no match'}"
    return f"undecided between {names}" if verdict.status == "undecided" else names


def _expected(kb: KnowledgeBase, example: ExampleEntry) -> list[str]:
    if isinstance(example.expect, list):
        return example.expect
    is_no_class = example.expect == "no_match" not in kb.classes or _expected_repair(kb, example)
    return [] if is_no_class else [example.expect]


def _expected_repair(kb: KnowledgeBase, example: ExampleEntry) -> str | None:
    name = example.expect
    return name if isinstance(name, str) and name in kb.repairs and name not in kb.classes else None


def _answer(kb: KnowledgeBase, name: str, value: object) -> Answer | None:
    """None for n/a, which follows from the other answers."""
    question = kb.question(name)
    if value is None or value in ("", [], {}):
        raise ConsultError(f"{quoted(name)} needs an answer. Leave it out if it is unknown.")
    return None if value == "n/a" and question.only_if else read_answer(question, value)


def _mistakes(kb: KnowledgeBase, example: ExampleEntry, keys: Keys) -> Iterator[Finding]:
    for name, value in example.given.items():
        try:
            _answer(kb, name, value)
        except ConsultError as error:
            yield Finding("error", "bad_example", str(error), (*keys, "given", name))
    for name in _expected(kb, example):
        if name not in kb.classes:
            hint = (
                did_you_mean(name, [*kb.classes, *kb.repairs])
                or " Name a class by its id, not its label."
            )
            message = f"there is no class {quoted(name)}.{hint}"
            yield Finding("error", "bad_example", message, (*keys, "expect"))


def _given(kb: KnowledgeBase, given: Mapping[str, object], strategy: str) -> Position:
    position = start(kb, strategy)
    for name, value in given.items():
        if answer := _answer(kb, name, value):
            position = position.answering(answer, volunteered=True)
    return position


def _other_repair(kb: KnowledgeBase, given: Mapping[str, object], expected: str) -> str | None:
    """The repair must be the one that worked, or else the next that `run` would offer."""
    position = _given(kb, given, "auto")
    while (step := position.question) and step.kind != "repair":
        position = answer_next(position, {})
    if step:
        repair, outcome = step.id, f"{quoted(step.id)} is offered first"
    else:
        _, verdict = finish(position, {})
        repair, outcome = verdict.repair or "", f"the verdict is {describe(verdict)}"
    remedy = "Mend the costs or chances, or the example."
    return None if repair == expected else f"it expects {quoted(expected)}, but {outcome}. {remedy}"


def _failure(kb: KnowledgeBase, given: Mapping[str, object], expected: list[str]) -> str | None:
    # All that is known is volunteered, so the order of the other questions is of no account.
    position = _given(kb, given, "entropy")
    wanted = position.question
    position, verdict = finish(position, {})
    if verdict.status != "undecided" and _agrees(position, verdict, expected):
        return None
    remedy = "Mend the rules, or the example."
    if verdict.status == "undecided" and wanted:
        remedy = f"Give more answers, such as one to {quoted(wanted.id)}."
    names = listed([quoted(name) for name in expected]) or "no match"
    return f"it expects {names}, but the verdict is {describe(verdict)}. {remedy}"


def _agrees(position: Position, verdict: Verdict, expected: list[str]) -> bool:
    """Under `match: any`, each class that the answers prove is as good a verdict as the next."""
    is_likeliest_cause = verdict.status == "fixed" and verdict.classes[:1] == expected
    if set(verdict.classes) == set(expected) or is_likeliest_cause:
        return True
    any_will_do = matching_of(position.kb).any_will_do
    return any_will_do and bool(expected) and set(expected) <= set(position.proven)
