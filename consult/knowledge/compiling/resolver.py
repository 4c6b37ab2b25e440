"""From conditions as written to condition trees, with every name and answer checked."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, cast

from consult.errors import quoted
from consult.knowledge.amounts import AmountError, read_interval
from consult.knowledge.compiling.expressions import Token, parse_expression, quote
from consult.knowledge.compiling.hints import no_such_answer, no_such_number, no_such_question
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.conditions import NOT_APPLICABLE, Condition, Term, Test, all_of, any_of
from consult.knowledge.intervals import Interval
from consult.knowledge.schema import Document, QuestionEntry, WrittenCondition
from consult.knowledge.source import MAX_PROBLEMS, Keys, ProblemError

YES_NO = {"yes": "yes", "true": "yes", "no": "no", "false": "no"}

_STAND_IN = all_of([])
"""Takes the place of a faulty part, so that the problems after it are found too."""


class _BadTest(NamedTuple):
    message: str
    item: int | None = None
    """Which of the cell's answers has the problem; None if it is the question's name."""


class _Parsed(NamedTuple):
    """An expression's meaning, with the message and offset of each problem in it."""

    condition: Condition
    problems: list[tuple[str, int]]


def is_yes_no(entry: QuestionEntry) -> bool:
    answers = entry.answers
    return not entry.number and (
        answers is None or (len(answers) == 2 and {*answers} == {"yes", "no"})
    )


@lru_cache(maxsize=4096)
def _interval_in(text: str, unit: str | None) -> Interval | None:
    return read_interval(text, unit, commas=False)


def written_interval(name: str, text: str, unit: str | None) -> Interval:
    """What an author's text says of the question `name`, in its unit. Raises `ProblemError`."""
    try:
        interval = _interval_in(text, unit)
    except AmountError as error:
        raise ProblemError(str(error)) from None
    if interval is None:
        raise ProblemError(no_such_number(name, text))
    return interval


def as_text(scalar: object) -> str:
    """A scalar as YAML would have delivered it, for documents that a program has built."""
    return ("yes" if scalar else "no") if isinstance(scalar, bool) else str(scalar)


def _is_no_answer(item: object) -> bool:
    return item is None or isinstance(item, dict | list)


def dependency_order(
    needs: Mapping[Hashable, Iterable[Hashable]], section: str, how: str, problems: Problems
) -> list[str]:
    """The names, each after those that it needs, perhaps by way of other things than names."""
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle = [name for name in error.args[1][:0:-1] if isinstance(name, str)]
        path = " -> ".join([*cycle[:10], *["..."] * (len(cycle) > 10), cycle[0]])
        problems.add((section, cycle[0]), f"{how} in a circle: {path}. Break it.", at_key=True)
        order = list(needs)
    return [name for name in order if isinstance(name, str)]


class Resolver:
    """Resolves the conditions of one document, and adds to its `problems`."""

    def __init__(self, document: Document, problems: Problems) -> None:
        self.document = document
        self.questions = dict(document.questions)
        """What a condition may test."""
        self.problems = problems
        self.tested: dict[str, set[Interval]] = defaultdict(set)
        """The intervals that conditions have named, for each numeric question."""
        self.terms = {name: Term(name, _STAND_IN) for name in document.terms}
        self._answers = {name: set(q.answers or ()) for name, q in document.questions.items()}
        self._tests: dict[tuple[object, ...], Condition | _BadTest] = {}
        self._known_cells: dict[str, dict[object, Condition]] = defaultdict(dict)
        self._expressions: dict[str, _Parsed] = {}
        self._in_expression: list[tuple[str, int]] = []
        self._resolve_terms()
        self._check_other_answers()

    def resolve(self, written: WrittenCondition, keys: Keys) -> Condition:
        """The meaning of the condition written at `keys`."""
        if isinstance(written, dict):
            return all_of(self._cells(written, keys))
        if written is None or written in ("", []):
            return self._problem(keys, "the condition is empty. Write one, or remove it.")
        if isinstance(written, list):
            return any_of([self.resolve(part, (*keys, n)) for n, part in enumerate(written)])
        if (text := str(written)) not in self._expressions:
            self._expressions[text] = self._parse(text)
        condition, problems = self._expressions[text]
        for message, offset in problems:
            self.problems.add(keys, message, offset=offset)
        return condition

    def admit(self, name: str, entry: QuestionEntry) -> None:
        """From here on, conditions may test this yes/no question too."""
        self.questions[name], self._answers[name] = entry, set()

    def answer_test(self, name: str, answer: str, keys: Keys) -> Test | None:
        """The test for an answer that is written as a key; None if it has a problem."""
        test = self._test(name, [answer], inverted=False)
        if isinstance(test, _BadTest):
            self.problems.add(keys, test.message, at_key=True)
        return test if isinstance(test, Test) else None

    def _parse(self, text: str) -> _Parsed:
        self._in_expression = []
        try:
            return _Parsed(parse_expression(text, self), self._in_expression)
        except ProblemError as error:
            return _Parsed(self._note(str(error), error.offset), self._in_expression)

    def _note(self, message: str, offset: int) -> Condition:
        self._in_expression.append((message, offset))
        if len(self._in_expression) == MAX_PROBLEMS:
            raise ProblemError("there may be more problems in this condition.", offset=offset)
        return _STAND_IN

    def alone(self, name: Token) -> Condition:
        if name.text in self.terms:
            return self.terms[name.text]
        entry = self.questions.get(name.text)
        if entry is None or is_yes_no(entry) or self.problems.in_doubt("questions", name.text):
            return self.test(name, [name._replace(text="yes")], inverted=False)
        test = "< 3" if entry.number else f"is {quote(next(iter(entry.answers or 'a')))}"
        remedy = f"Test it, as in: {quote(name.text)} {test}"
        message = f"{quoted(name.text)} is not a yes/no question. {remedy}"
        return self._note(message, name.offset)

    def test(self, name: Token, cell: list[Token], *, inverted: bool) -> Condition:
        test = self._test(name.text, [token.text for token in cell], inverted=inverted)
        if not isinstance(test, _BadTest):
            return test
        token = name if test.item is None else cell[test.item]
        return self._note(test.message, token.offset)

    def _cells(self, cells: dict[str, object], keys: Keys) -> list[Condition]:
        """A large table has millions of cells, but nearly all of its rows bring no new one."""
        known = self._known_cells
        try:
            tests = [known[q].get(tuple(c) if type(c) is list else c) for q, c in cells.items()]
        except TypeError:  # A cell holds a list or a mapping.
            tests = [None] * len(cells)
        if all(tests):
            return cast("list[Condition]", tests)
        pairs = zip(tests, cells.items(), strict=True)
        return [test or self._cell(name, cell, keys) for test, (name, cell) in pairs]

    def _cell(self, name: str, cell: object, keys: Keys) -> Condition:
        items = cell if isinstance(cell, list) else [cell]
        texts = [item if type(item) is str else as_text(item) for item in items]
        if not items or (texts != items and any(map(_is_no_answer, items))):
            return self._problem((*keys, name), self._bad_cell(name), at_key=True)
        test = self._test(name, texts, inverted=False)
        if not isinstance(test, _BadTest):
            self._known_cells[name][tuple(texts) if items is cell else texts[0]] = test
            return test
        if test.item is None:
            return self._problem((*keys, name), test.message, at_key=True)
        return self._problem((*keys, name, test.item), test.message)

    def _bad_cell(self, name: str) -> str:
        if name not in self.questions and name in ("when", "weight", "note"):
            return f'{quoted(name)} belongs in an entry of "rules", not inside a condition.'
        if name not in self.questions:
            return no_such_question(name, self.document)
        remedy = 'Leave it out for "any answer", and put quotes around one that begins with a sign.'
        return f"{quoted(name)} needs an answer or a list of them. {remedy}"

    def _test(self, name: str, cell: list[str], *, inverted: bool) -> Condition | _BadTest:
        """Equal tests are one object: a large table has millions of them."""
        key = (name, inverted, *cell)
        if (test := self._tests.get(key)) is None:
            test = self._tests[key] = self._new_test(name, cell, inverted=inverted)
        return test

    def _new_test(self, name: str, cell: list[str], *, inverted: bool) -> Condition | _BadTest:
        entry = self.questions.get(name)
        if entry is None and not self.problems.may_be_defined(name, "questions", "terms"):
            return _BadTest(no_such_question(name, self.document))
        if entry is None or self.problems.in_doubt("questions", name):
            return _STAND_IN
        answers, intervals = [], []
        for number, text in enumerate(cell):
            if text == NOT_APPLICABLE and entry.only_if is not None:
                continue
            if entry.number is not None and text != NOT_APPLICABLE:
                try:
                    intervals.append(written_interval(name, text, entry.number.unit))
                except ProblemError as error:
                    return _BadTest(str(error), number)
            elif text.lower() in YES_NO and is_yes_no(entry):
                answers.append(YES_NO[text.lower()])
            elif text in self._answers[name]:
                answers.append(text)
            else:
                return _BadTest(no_such_answer(name, entry, text), number)
        self.tested[name].update(intervals)
        not_applicable = len(answers) + len(intervals) < len(cell)
        return Test(name, tuple(answers), tuple(intervals), not_applicable, inverted)

    def _problem(self, keys: Keys, message: str, *, at_key: bool = False) -> Condition:
        self.problems.add(keys, message, at_key=at_key)
        return _STAND_IN

    def _check_other_answers(self) -> None:
        for name, entry in self.document.questions.items():
            if entry.other_answer is None or self.problems.in_doubt("questions", name):
                continue
            keys = ("questions", name, "other_answer")
            if entry.number or is_yes_no(entry):
                message = '"other_answer" needs a list of "answers" that is not just yes and no.'
                self._problem(keys, f"{message} Add one, or remove it.", at_key=True)
            elif entry.other_answer not in self._answers[name]:
                self._problem(keys, no_such_answer(name, entry, entry.other_answer))

    def _resolve_terms(self) -> None:
        written = self.document.terms
        for name in sorted(written.keys() & self.document.questions.keys()):
            message = "a question has the same name. Rename one of them."
            self.problems.add(("terms", name), message, at_key=True)
        known: dict[str, set[str]] = {}
        needs: dict[Hashable, Iterable[Hashable]] = {
            name: sorted({used for used in _lone_names(text, known) if used in written})
            for name, text in written.items()
        }
        for name in dependency_order(needs, "terms", "terms use each other", self.problems):
            self.terms[name] = Term(name, self.resolve(written[name], ("terms", name)))


class _LoneNames(set[str]):
    """Notes the names that stand alone in an expression, as terms do."""

    def alone(self, name: Token) -> Condition:
        self.add(name.text)
        return _STAND_IN

    def test(self, name: Token, cell: list[Token], *, inverted: bool) -> Condition:
        return _STAND_IN


def _lone_names(written: WrittenCondition, known: dict[str, set[str]]) -> Iterator[str]:
    if isinstance(written, list):
        for part in written:
            yield from _lone_names(part, known)
    elif isinstance(written, str):
        if written not in known:
            known[written] = names = _LoneNames()
            with suppress(ProblemError):  # It is reported when the term is resolved.
                parse_expression(written, names)
        yield from known[written]
