"""From a question's entry to the question, once all that is said of it has been read."""

from collections.abc import Mapping
from dataclasses import replace

from consult.knowledge.compiling.dnf import passing
from consult.knowledge.compiling.resolver import YES_NO, Resolver, is_yes_no
from consult.knowledge.compiling.signs import listing_problem
from consult.knowledge.conditions import Condition, Test
from consult.knowledge.intervals import Interval, cut_up, lengths
from consult.knowledge.questions import Kind, Question
from consult.knowledge.signs import Sign, answer_weights
from consult.knowledge.weights import shares


def compile_questions(resolver: Resolver, only_ifs: Mapping[str, Condition]) -> dict[str, Question]:
    """The resolver must have seen every condition and sign. Adds to its problems."""
    return {
        name: _question(name, index, only_ifs.get(name), resolver)
        for index, name in enumerate(resolver.questions)
    }


def _question(name: str, index: int, only_if: Condition | None, resolver: Resolver) -> Question:
    entry = resolver.questions[name]
    kind: Kind
    intervals: tuple[Interval, ...] = ()
    frequencies = entry.frequencies or {}
    ranges = {}
    if number := entry.number:
        keys = ("questions", name, "frequencies")
        ranges = {resolver.answer_test(name, t, (*keys, t)): n for t, n in frequencies.items()}
        kind, span = "number", Interval.between(number.min, number.max)
        intervals = cut_up(span, resolver.tested[name], whole=number.whole)
        answers = tuple(map(str, intervals))
        weights = lengths(intervals, whole=number.whole)
    else:
        kind = "yes/no" if is_yes_no(entry) else "choice"
        answers = tuple(entry.answers or ()) if kind == "choice" else ("yes", "no")
        if kind == "yes/no":
            frequencies = {YES_NO[text.lower()]: weight for text, weight in frequencies.items()}
        weights = [frequencies.get(answer, 1) for answer in answers]
    labels = entry.labels
    question = Question(
        id=name,
        index=index,
        ask=entry.ask or name,
        help=entry.help,
        kind=kind,
        answers=answers,
        labels={answer: labels.get(answer, answer) for answer in answers},
        frequencies=tuple(shares(weights)),
        cost=float(entry.cost),
        setup=entry.setup,
        error_rate=entry.error_rate,
        only_if=only_if,
        intervals=intervals,
        unit=number.unit if number else None,
        whole=bool(number and number.whole),
        group=entry.group,
        images=tuple(entry.image),
        details=entry.details,
        ask_last=entry.ask_last,
        other_answer=entry.other_answer,
    )
    return _weighed(question, ranges, resolver) if ranges else question


def _weighed(number: Question, ranges: Mapping[Test | None, float], resolver: Resolver) -> Question:
    """The intervals in a range share its frequency by length. What no range covers has 1."""
    masks = {test: passing(test, number) for test in ranges if test}
    if message := listing_problem(list(masks.values()), number):
        resolver.problems.add(("questions", number.id, "frequencies"), message, at_key=True)
        return number
    weights = [ranges[test] for test in masks] + [1] * (sum(masks.values()) != number.any_answer)
    signs = [Sign(*pair) for pair in zip(masks.values(), shares(weights), strict=False)]
    return replace(number, frequencies=tuple(shares(answer_weights(signs, number.frequencies))))
