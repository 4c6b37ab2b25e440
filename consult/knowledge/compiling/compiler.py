"""From a document to a knowledge base: names checked, numbers cut, conditions reduced."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from consult.errors import ConsultError
from consult.knowledge.base import Class, KnowledgeBase, Rule
from consult.knowledge.compiling.dnf import Reducer
from consult.knowledge.compiling.entries import check_entries
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.compiling.resolver import YES_NO, Resolver, dependency_order, is_yes_no
from consult.knowledge.compiling.validation import newer_format, validate
from consult.knowledge.conditions import Condition, Test, parts_of, walk
from consult.knowledge.intervals import Interval, cut_up, lengths
from consult.knowledge.questions import Kind, Question
from consult.knowledge.schema import ClassEntry, Document, QuestionEntry, WrittenCondition
from consult.knowledge.source import Keys, ProblemError, Source
from consult.knowledge.space import Space
from consult.knowledge.weights import shares

MAX_ROWS = 200_000
MAX_MATRIX_CELLS = 40_000_000
"""Rows times answers."""
MAX_ANSWERS = 200_000
MAX_ANSWERS_PER_QUESTION = 20_000
MAX_WIDTH = 800_000_000
"""Questions times answers: the space keeps a mask of the whole width for each question."""


class _WrittenRule(NamedTuple):
    when: WrittenCondition
    keys: Keys
    weight: float = 1
    note: str | None = None


def compile_data(data: object, problems: Problems) -> KnowledgeBase:
    """The knowledge base that plain data describes. Raises one error with all of its problems,
    among them those that its reader has already found."""
    if message := newer_format(data):
        raise ConsultError.of([problems.source.problem(("format",), message)])
    if data is None or (document := validate(data, problems)) is None:
        raise problems.error()
    return _compile(document, problems, ())


def compile_document(
    document: Document, source: Source, notes: Sequence[str] = ()
) -> KnowledgeBase:
    """The knowledge base that a document describes. Raises one error with all of its problems."""
    return _compile(document, Problems(source), tuple(notes))


def _compile(document: Document, problems: Problems, notes: tuple[str, ...]) -> KnowledgeBase:
    check_entries(document, problems)
    resolver = Resolver(document, problems)
    only_ifs = {
        name: resolver.resolve(entry.only_if, ("questions", name, "only_if"))
        for name, entry in document.questions.items()
        if entry.only_if is not None
    }
    rules = {
        name: [(rule, resolver.resolve(rule.when, rule.keys)) for rule in _rules(name, entry)]
        for name, entry in document.classes.items()
    }
    order = _only_if_order(only_ifs, problems)
    if problems:
        raise problems.error()
    questions = {
        name: _question(name, index, entry, only_ifs.get(name), resolver.tested[name])
        for index, (name, entry) in enumerate(document.questions.items())
    }
    try:
        reducer = _reducer(questions, order)
        classes = _classes(document, rules, reducer)
    except ProblemError as problem:
        raise ConsultError.of([problem.located(problems.source)]) from None
    return KnowledgeBase(
        document, problems.source, questions, classes, resolver.terms, reducer.space, notes
    )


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


def _only_if_order(only_ifs: dict[str, Condition], problems: Problems) -> list[str]:
    """The questions that have an only_if, each after those that it tests."""
    needs: dict[Hashable, Sequence[Hashable]] = {name: [it] for name, it in only_ifs.items()}
    for part in walk(*only_ifs.values()):
        needs[part] = parts_of(part)
        if isinstance(part, Test) and part.question in only_ifs:
            needs[part] = [part.question]
    how = "only_if makes questions wait for each other"
    return dependency_order(needs, "questions", how, problems)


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
    labels = entry.labels
    return Question(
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


def _reducer(questions: dict[str, Question], only_if_order: list[str]) -> Reducer:
    answers = sum(len(question.answers) for question in questions.values())
    if answers > MAX_ANSWERS or answers * len(questions) > MAX_WIDTH:
        raise _too_large(f"{len(questions):,} questions with {answers:,} answers", ("questions",))
    for question in questions.values():
        if len(question.answers) > MAX_ANSWERS_PER_QUESTION:
            size = (
                f"{len(question.answers):,} answers, and the limit is {MAX_ANSWERS_PER_QUESTION:,}"
            )
            remedy = "Round the numbers." if question.intervals else "Split it into two questions."
            raise ProblemError(f"it has {size}. {remedy}", ("questions", question.id), at_key=True)
    reducer = Reducer(Space(list(questions.values())))
    for question in map(questions.__getitem__, only_if_order):
        assert question.only_if is not None
        try:
            reducer.space.add_only_if(question.index, reducer.cubes(question.only_if))
        except ProblemError as problem:
            raise ProblemError(str(problem), ("questions", question.id, "only_if")) from None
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
            except ProblemError as problem:
                raise ProblemError(str(problem), written.keys) from None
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
            link=entry.link,
            images=tuple(entry.image),
        )
    return classes


def _too_large(size: str, keys: Keys) -> ProblemError:
    return ProblemError(
        f"the matrix is too large: {size}. The limits are {MAX_ROWS:,} rows, {MAX_ANSWERS:,} "
        f"answers, {MAX_MATRIX_CELLS:,} for rows times answers, and {MAX_WIDTH:,} for questions "
        "times answers. Round the numbers, drop some questions, or split the knowledge base.",
        keys,
    )
