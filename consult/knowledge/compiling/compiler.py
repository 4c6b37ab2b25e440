"""From a document to a knowledge base: names checked, numbers cut, conditions reduced."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from consult.errors import ConsultError
from consult.knowledge.base import Class, KnowledgeBase, Rule
from consult.knowledge.compiling.dnf import Reducer
from consult.knowledge.compiling.entries import check_entries
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.compiling.questions import compile_questions
from consult.knowledge.compiling.repairs import as_entry, as_repair, read_fixes
from consult.knowledge.compiling.resolver import Resolver, dependency_order
from consult.knowledge.compiling.signs import SignReader, Written
from consult.knowledge.compiling.validation import newer_format, validate
from consult.knowledge.conditions import Condition, Test, all_of, parts_of, walk
from consult.knowledge.questions import Question
from consult.knowledge.schema import (
    ClassEntry,
    Document,
    QuestionEntry,
    RepairEntry,
    RuleEntry,
    WrittenCondition,
)
from consult.knowledge.signs import Signs
from consult.knowledge.source import Keys, ProblemError, Source
from consult.knowledge.space import Space

MAX_ROWS = 200_000
MAX_MATRIX_CELLS = 120_000_000
"""Rows times answers."""
MAX_ANSWERS = 200_000
MAX_ANSWERS_PER_QUESTION = 20_000
MAX_WIDTH = 800_000_000
"""Questions times answers: the space keeps a mask of the whole width for each question."""


class _WrittenRule(NamedTuple):
    """With its names checked. Without a condition, it has signs alone."""

    condition: Condition | None
    signs: dict[str, Written]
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
    fixes = {name: read_fixes(name, document, problems) for name in document.repairs}
    check_entries(document, {subject for each in fixes.values() for subject in each}, problems)
    resolver = Resolver(document, problems)
    only_ifs = _only_ifs("questions", document.questions, resolver)
    signs = SignReader(resolver)
    rules = {name: _rules(name, entry, resolver, signs) for name, entry in document.classes.items()}
    for name, repair in document.repairs.items():
        resolver.admit(name, as_entry(name, repair))
    only_ifs |= _only_ifs("repairs", document.repairs, resolver)
    order = _only_if_order(only_ifs, problems)
    if problems:
        raise problems.error()
    questions = compile_questions(resolver, only_ifs)
    repairs = {
        n: as_repair(questions.pop(n), each, fixes[n]) for n, each in document.repairs.items()
    }
    try:
        reducer = _reducer(questions | repairs, order)
        classes = _classes(document, rules, signs, reducer)
    except ProblemError as problem:
        raise ConsultError.of([problem.located(problems.source)]) from None
    if problems:
        raise problems.error()
    return KnowledgeBase(
        document, problems.source, questions, repairs, classes, resolver.terms, reducer.space, notes
    )


def _rules(
    name: str, entry: ClassEntry, resolver: Resolver, reader: SignReader
) -> list[_WrittenRule]:
    """A rule's own signs take the place of its class's, question by question."""
    keys: Keys = ("classes", name)
    signs = reader.read(entry.signs, (*keys, "signs"))

    def long_form(rule: RuleEntry, at: Keys) -> _WrittenRule:
        own = signs | reader.read(rule.signs, (*at, "signs"))
        if rule.when is None and (own or rule.signs is not None):
            return _WrittenRule(None, own, at, rule.weight, rule.note)
        return short_form(rule.when, (*at, "when"))._replace(
            signs=own, weight=rule.weight, note=rule.note
        )

    def short_form(when: WrittenCondition, at: Keys) -> _WrittenRule:
        return _WrittenRule(resolver.resolve(when, at), signs, at)

    if entry.rules is not None:
        return [long_form(rule, (*keys, "rules", n)) for n, rule in enumerate(entry.rules)]
    if isinstance(entry.when, list):
        return [short_form(when, (*keys, "when", n)) for n, when in enumerate(entry.when)]
    if entry.when is None:
        return [_WrittenRule(None, signs, keys)]
    return [short_form(entry.when, (*keys, "when"))]


def _only_ifs(
    section: str, entries: Mapping[str, QuestionEntry | RepairEntry], resolver: Resolver
) -> dict[str, Condition]:
    return {
        name: resolver.resolve(entry.only_if, (section, name, "only_if"))
        for name, entry in entries.items()
        if entry.only_if is not None
    }


def _only_if_order(only_ifs: dict[str, Condition], problems: Problems) -> list[str]:
    """The questions that have an only_if, each after those that it tests."""
    needs: dict[Hashable, Sequence[Hashable]] = {name: [it] for name, it in only_ifs.items()}
    for part in walk(*only_ifs.values()):
        needs[part] = parts_of(part)
        if isinstance(part, Test) and part.question in only_ifs:
            needs[part] = [part.question]
    how = "only_if makes questions wait for each other"
    return dependency_order(needs, "questions", how, problems)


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
    document: Document, resolved: dict[str, list[_WrittenRule]], signs: SignReader, reducer: Reducer
) -> dict[str, Class]:
    questions = {question.id: question for question in reducer.space.questions}
    answers = sum(len(question.answers) for question in questions.values())
    classes = {}
    rows = 0
    for index, (name, entry) in enumerate(document.classes.items()):
        rules: list[Rule] = []
        fallbacks: list[Rule] = []
        for written in resolved[name]:
            rule = _rule(written, *signs.bind(written.signs, questions), reducer)
            rows += len(rule.cubes)
            if rows > MAX_ROWS or rows * answers > MAX_MATRIX_CELLS:
                raise _too_large(f"{rows:,} rows by {answers:,} answers so far", written.keys)
            (fallbacks if written.condition is None else rules).append(rule)
        classes[name] = Class(
            id=name,
            index=index,
            label=entry.label or name,
            advice=entry.advice,
            prior=entry.prior,
            error_cost=entry.error_cost,
            otherwise=entry.otherwise,
            rules=tuple(rules),
            fallbacks=tuple(fallbacks),
            link=entry.link,
            images=tuple(entry.image),
        )
    return classes


def _rule(written: _WrittenRule, signs: Signs, nevers: list[Condition], reducer: Reducer) -> Rule:
    condition = all_of(nevers if written.condition is None else [written.condition, *nevers])
    try:
        cubes = tuple(reducer.rows(condition))
    except ProblemError as problem:
        raise ProblemError(str(problem), written.keys) from None
    return Rule(condition, written.weight, written.note, written.keys, cubes, signs)


def _too_large(size: str, keys: Keys) -> ProblemError:
    return ProblemError(
        f"the matrix is too large: {size}. The limits are {MAX_ROWS:,} rows, {MAX_ANSWERS:,} "
        f"answers, {MAX_MATRIX_CELLS:,} for rows times answers, and {MAX_WIDTH:,} for questions "
        "times answers. Round the numbers, drop some questions, or split the knowledge base.",
        keys,
    )
