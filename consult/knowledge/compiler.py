"""From a document to a knowledge base: names checked, numbers cut, conditions reduced."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from consult.errors import ConsultError
from consult.knowledge.base import Class, KnowledgeBase, Rule
from consult.knowledge.conditions import Condition, Test, parts_of, walk
from consult.knowledge.dnf import Reducer
from consult.knowledge.entries import check_entries
from consult.knowledge.faults import Faults
from consult.knowledge.intervals import Interval, cut_up, lengths
from consult.knowledge.questions import Kind, Question
from consult.knowledge.resolver import YES_NO, Resolver, dependency_order, is_yes_no
from consult.knowledge.schema import ClassEntry, Document, QuestionEntry, WrittenCondition
from consult.knowledge.source import EntryError, Keys, Source
from consult.knowledge.space import Space
from consult.knowledge.validation import newer_format, validate
from consult.knowledge.yaml_reader import read_yaml

MAX_ROWS = 200_000
MAX_MATRIX_CELLS = 40_000_000
"""Rows times answers."""
MAX_ANSWERS = 200_000
MAX_ANSWERS_PER_QUESTION = 20_000
MAX_WIDTH = 800_000_000
"""Questions times answers: the space keeps a mask of the whole width for each question."""

NEGLIGIBLE = 1e-13
"""The share given to a prior, weight or frequency of 0, so that what it weighs stays reachable."""


class _WrittenRule(NamedTuple):
    when: WrittenCondition
    keys: Keys
    weight: float = 1
    note: str | None = None


def compile_yaml(text: str, file: str | None = None) -> KnowledgeBase:
    """The knowledge base that a YAML text describes. Raises one error with all of its faults."""
    data, source, problems, spoilt_lines = read_yaml(text, file)
    if message := newer_format(data):
        raise ConsultError.of([source.problem(("format",), message)])
    faults = Faults(source, problems, spoilt_lines)
    if data is None or (document := validate(data, faults)) is None:
        raise faults.error()
    return _compile(document, faults, ())


def compile_document(
    document: Document, source: Source, notes: Sequence[str] = ()
) -> KnowledgeBase:
    """The knowledge base that a document describes. Raises one error with all of its faults."""
    return _compile(document, Faults(source), tuple(notes))


def _compile(document: Document, faults: Faults, notes: tuple[str, ...]) -> KnowledgeBase:
    check_entries(document, faults)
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
    order = _gate_order(only_ifs, faults)
    if faults:
        raise faults.error()
    questions = {
        name: _question(name, index, entry, only_ifs.get(name), resolver.tested[name])
        for index, (name, entry) in enumerate(document.questions.items())
    }
    try:
        reducer = _reducer(questions, order)
        classes = _classes(document, rules, reducer)
    except EntryError as fault:
        raise ConsultError.of([fault.located(faults.source)]) from None
    return KnowledgeBase(
        document, faults.source, questions, classes, resolver.terms, reducer.space, notes
    )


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


def _gate_order(only_ifs: dict[str, Condition], faults: Faults) -> list[str]:
    """The questions that have an only_if, each after those that it tests."""
    needs: dict[Hashable, Sequence[Hashable]] = {name: [it] for name, it in only_ifs.items()}
    for part in walk(*only_ifs.values()):
        needs[part] = parts_of(part)
        if isinstance(part, Test) and part.question in only_ifs:
            needs[part] = [part.question]
    how = "only_if makes questions wait for each other"
    return dependency_order(needs, "questions", how, faults)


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
    if answers > MAX_ANSWERS or answers * len(questions) > MAX_WIDTH:
        raise _too_large(f"{len(questions):,} questions with {answers:,} answers", ("questions",))
    for question in questions.values():
        if len(question.answers) > MAX_ANSWERS_PER_QUESTION:
            size = (
                f"{len(question.answers):,} answers, and the limit is {MAX_ANSWERS_PER_QUESTION:,}"
            )
            remedy = "Round the numbers." if question.intervals else "Split it into two questions."
            raise EntryError(f"it has {size}. {remedy}", ("questions", question.id), at_key=True)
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
        f"answers, {MAX_MATRIX_CELLS:,} for rows times answers, and {MAX_WIDTH:,} for questions "
        "times answers. Round the numbers, drop some questions, or split the knowledge base.",
        keys,
    )
