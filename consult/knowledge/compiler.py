"""From a document to a knowledge base: names checked, numbers cut, conditions reduced."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from consult.errors import ConsultError, did_you_mean, listed
from consult.knowledge.base import Class, KnowledgeBase, Rule
from consult.knowledge.conditions import NOT_APPLICABLE, Condition, Test, walk
from consult.knowledge.dnf import Reducer
from consult.knowledge.intervals import Interval, cut_up, lengths
from consult.knowledge.questions import Kind, Question
from consult.knowledge.resolver import YES_NO, Resolver, dependency_order, is_yes_no
from consult.knowledge.schema import ClassEntry, Document, QuestionEntry, WrittenCondition
from consult.knowledge.source import EntryError, Keys, Source
from consult.knowledge.space import Space
from consult.knowledge.validation import validate
from consult.knowledge.yaml_reader import YamlSource

MAX_ROWS = 200_000
MAX_MATRIX_CELLS = 40_000_000
"""Rows times answers."""
MAX_ANSWERS = 200_000

NEGLIGIBLE = 1e-13
"""The share given to a prior, weight or frequency of 0, so that what it weighs stays reachable."""


class _WrittenRule(NamedTuple):
    when: WrittenCondition
    keys: Keys
    weight: float = 1
    note: str | None = None


def compile_yaml(text: str, file: str | None = None) -> KnowledgeBase:
    """The knowledge base that a YAML text describes."""
    source = YamlSource(file, text)
    return compile_document(validate(source.read(), source), source)


def compile_document(
    document: Document, source: Source, notes: Sequence[str] = ()
) -> KnowledgeBase:
    """The knowledge base that a document describes. Raises one error with all of its faults."""
    faults = list(_entry_faults(document))
    resolver = Resolver(document, faults)
    only_ifs = {
        name: resolver.resolve(entry.only_if, ("questions", name, "only_if"))
        for name, entry in document.questions.items()
        if entry.only_if is not None
    }
    rules = {
        name: [(rule, resolver.resolve(rule.when, rule.keys)) for rule in _rules(name, entry)]
        for name, entry in document.classes.items()
    }
    try:
        order = _gate_order(only_ifs)
        if not faults:
            questions = {
                name: _question(name, index, entry, only_ifs.get(name), resolver.tested[name])
                for index, (name, entry) in enumerate(document.questions.items())
            }
            reducer = _reducer(questions, order)
            classes = _classes(document, rules, reducer)
            return KnowledgeBase(
                document, source, questions, classes, resolver.terms, reducer.space, tuple(notes)
            )
    except EntryError as fault:
        faults.append(fault)
    problems = [fault.located(source) for fault in faults]
    raise ConsultError.of(sorted(problems, key=lambda each: (each.line or 0, each.column or 0)))


def shares(weights: Sequence[float]) -> list[float]:
    """The weights scaled to sum to 1, with none quite 0."""
    most = max(weights, default=0) or 1
    raised = [weight / most or NEGLIGIBLE for weight in weights]
    total = sum(raised)
    return [weight / total for weight in raised]


def _rules(name: str, entry: ClassEntry) -> list[_WrittenRule]:
    keys = ("classes", name)
    if entry.rules is not None:
        return [
            _WrittenRule(rule.when, (*keys, "rules", n, "when"), rule.weight, rule.note)
            for n, rule in enumerate(entry.rules)
        ]
    if isinstance(entry.when, list):
        return [_WrittenRule(when, (*keys, "when", n)) for n, when in enumerate(entry.when)]
    return [] if entry.when is None else [_WrittenRule(entry.when, (*keys, "when"))]


def _gate_order(only_ifs: dict[str, Condition]) -> list[str]:
    needs = {
        name: {part.question for part in walk(only_if) if isinstance(part, Test)} & only_ifs.keys()
        for name, only_if in only_ifs.items()
    }
    return dependency_order(needs, "questions", "only_if makes questions wait for each other")


def _question(
    name: str, index: int, entry: QuestionEntry, only_if: Condition | None, tested: set[Interval]
) -> Question:
    kind: Kind
    intervals: tuple[Interval, ...] = ()
    frequencies = entry.frequencies or {}
    if number := entry.number:
        kind = "number"
        intervals = cut_up(Interval.between(number.min, number.max), tested, whole=number.whole)
        answers = tuple(map(str, intervals))
        weights = lengths(intervals, whole=number.whole)
    else:
        kind = "yes/no" if is_yes_no(entry) else "choice"
        answers = tuple(entry.answers or ()) if kind == "choice" else ("yes", "no")
        if kind == "yes/no":
            frequencies = {YES_NO[text.lower()]: weight for text, weight in frequencies.items()}
        weights = [frequencies.get(answer, 1) for answer in answers]
    labels = entry.answers if isinstance(entry.answers, dict) else {}
    return Question(
        id=name,
        index=index,
        ask=entry.ask or name,
        help=entry.help,
        kind=kind,
        answers=answers,
        labels={answer: labels.get(answer) or answer for answer in answers},
        frequencies=tuple(shares(weights)),
        cost=float(entry.cost),
        setup=entry.setup,
        error_rate=entry.error_rate,
        only_if=only_if,
        intervals=intervals,
        unit=number.unit if number else None,
        whole=bool(number and number.whole),
    )


def _reducer(questions: dict[str, Question], gate_order: list[str]) -> Reducer:
    answers = sum(len(question.answers) for question in questions.values())
    if answers > MAX_ANSWERS or answers * len(questions) > 20 * MAX_MATRIX_CELLS:
        raise _too_large(f"{len(questions):,} questions with {answers:,} answers", ("questions",))
    reducer = Reducer(Space(list(questions.values())))
    for question in map(questions.__getitem__, gate_order):
        assert question.only_if is not None
        try:
            reducer.space.add_gate(question.index, reducer.cubes(question.only_if))
        except EntryError as fault:
            raise EntryError(str(fault), ("questions", question.id, "only_if")) from None
    return reducer


def _classes(
    document: Document, resolved: dict[str, list[tuple[_WrittenRule, Condition]]], reducer: Reducer
) -> dict[str, Class]:
    answers = sum(len(question.answers) for question in reducer.space.questions)
    classes = {}
    rows = 0
    for index, (name, entry) in enumerate(document.classes.items()):
        rules = []
        for written, condition in resolved[name]:
            try:
                cubes = tuple(reducer.rows(condition))
            except EntryError as fault:
                raise EntryError(str(fault), written.keys) from None
            rows += len(cubes)
            if rows > MAX_ROWS or rows * answers > MAX_MATRIX_CELLS:
                raise _too_large(f"{rows:,} rows by {answers:,} answers so far", written.keys)
            rules.append(Rule(condition, written.weight, written.note, written.keys, cubes))
        classes[name] = Class(
            id=name,
            index=index,
            label=entry.label or name,
            advice=entry.advice,
            prior=entry.prior,
            error_cost=entry.error_cost,
            otherwise=entry.otherwise,
            rules=tuple(rules),
        )
    return classes


def _too_large(size: str, keys: Keys) -> EntryError:
    return EntryError(
        f"the matrix is too large: {size}. The limits are {MAX_ROWS:,} rows, {MAX_ANSWERS:,} "
        f"answers, and {MAX_MATRIX_CELLS:,} for rows times answers. Round the numbers, drop some "
        "questions, or split the knowledge base.",
        keys,
    )


def _entry_faults(document: Document) -> Iterator[EntryError]:
    if not document.classes:
        yield EntryError("there are no classes. Add at least one.", ("classes",), at_key=True)
    for name, question in document.questions.items():
        for key, message in _question_faults(question, document):
            yield EntryError(message, ("questions", name, key))
    for name, entry in document.classes.items():
        if (entry.when is not None) + (entry.rules is not None) + entry.otherwise != 1:
            message = 'it needs exactly one of "when", "rules" and "otherwise: true".'
            yield EntryError(message, ("classes", name), at_key=True)
    fallbacks = [name for name, entry in document.classes.items() if entry.otherwise]
    for name in fallbacks[1:]:
        message = f'"{fallbacks[0]}" is already the otherwise class. Give one of them rules.'
        yield EntryError(message, ("classes", name, "otherwise"))


def _question_faults(entry: QuestionEntry, document: Document) -> Iterator[tuple[str, str]]:
    if entry.setup is not None and entry.setup not in document.setups:
        hint = did_you_mean(entry.setup, document.setups) or " Add it under setups."
        yield "setup", f'there is no set-up "{entry.setup}".{hint}'
    if number := entry.number:
        if entry.answers is not None or entry.frequencies:
            yield "number", 'a number has no "answers" or "frequencies". Remove them.'
        span = Interval.between(number.min, number.max)
        if not cut_up(span, (), whole=number.whole):
            yield "number", "no number lies between its min and its max. Mend one of them."
        return
    answers = ["yes", "no"] if entry.answers is None else list(entry.answers)
    if not answers:
        yield "answers", "the list of answers is empty. Leave it out for a yes/no question."
    if repeated := [answer for answer, count in Counter(answers).items() if count > 1]:
        yield "answers", f'the answer "{repeated[0]}" is listed twice. Remove one.'
    if NOT_APPLICABLE in answers and entry.only_if is not None:
        yield "answers", '"n/a" already means that its only_if is false. Remove that answer.'
    for text in entry.frequencies or ():
        if not (text.lower() in YES_NO if is_yes_no(entry) else text in answers):
            hint = did_you_mean(text, answers) or f" Its answers are: {listed(answers)}."
            yield "frequencies", f'there is no answer "{text}".{hint}'
