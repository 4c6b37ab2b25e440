"""From conditions as written to condition trees, with every name and answer checked."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from consult.errors import did_you_mean, listed
from consult.knowledge.conditions import NOT_APPLICABLE, Condition, Term, Test, all_of, any_of
from consult.knowledge.expressions import Token, parse_expression
from consult.knowledge.intervals import Interval, parse_interval
from consult.knowledge.schema import Document, QuestionEntry, WrittenCondition
from consult.knowledge.source import EntryError, Keys

YES_NO = {"yes": "yes", "true": "yes", "no": "no", "false": "no"}

_STAND_IN = all_of([])
"""Takes the place of a faulty part, so that the faults after it are found too."""


def is_yes_no(entry: QuestionEntry) -> bool:
    return entry.number is None and (entry.answers is None or set(entry.answers) == {"yes", "no"})


def as_text(scalar: object) -> str:
    """A scalar as YAML would have delivered it, for documents that a program has built."""
    return ("yes" if scalar else "no") if isinstance(scalar, bool) else str(scalar)


def dependency_order(needs: Mapping[str, set[str]], section: str, how: str) -> list[str]:
    """The names, each after those that it needs. Raises `EntryError` on a cycle."""
    try:
        return list(TopologicalSorter({k: sorted(v) for k, v in needs.items()}).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        message = f"{how} in a circle: {' -> '.join(cycle)}. Break the circle."
        raise EntryError(message, (section, cycle[0]), at_key=True) from None


class Resolver:
    """Resolves the conditions of one document, and gathers their `faults`."""

    def __init__(self, document: Document, faults: list[EntryError]) -> None:
        self.document = document
        self.faults = faults
        self.tested: dict[str, set[Interval]] = defaultdict(set)
        """The intervals that conditions have named, for each numeric question."""
        self.terms = {name: Term(name, _STAND_IN) for name in document.terms}
        self._tests: dict[tuple[object, ...], Condition] = {}
        self._keys: Keys = ()
        self._resolve_terms()

    def resolve(self, written: WrittenCondition, keys: Keys) -> Condition:
        """The meaning of the condition written at `keys`."""
        if isinstance(written, dict):
            return all_of([self._cell(name, cell, keys) for name, cell in written.items()])
        if isinstance(written, list):
            return any_of([self.resolve(part, (*keys, n)) for n, part in enumerate(written)])
        if written is None or written == "":
            remedy = "Write one; put it in quotes if it begins with a sign."
            return self._fault(EntryError(f"the condition is empty. {remedy}", keys))
        self._keys = keys
        try:
            return parse_expression(str(written), self)
        except EntryError as error:
            return self._fault(EntryError(str(error), keys, offset=error.offset))

    def alone(self, name: Token) -> Condition:
        if name.text in self.terms:
            return self.terms[name.text]
        entry = self.document.questions.get(name.text)
        if entry is not None and not is_yes_no(entry):
            example = f"{name.text} < 3" if entry.number else f"{name.text} is ANSWER"
            message = f'"{name.text}" is not a yes/no question. Test it, as in "{example}".'
            return self._fault(EntryError(message, self._keys, offset=name.offset))
        return self.test(name, [name._replace(text="yes")], inverted=False)

    def test(self, name: Token, cell: list[Token], *, inverted: bool) -> Condition:
        try:
            return self._test(name.text, [token.text for token in cell], inverted=inverted)
        except EntryError as error:
            token = name if error.at_key else cell[int(error.keys[0])]
            return self._fault(EntryError(str(error), self._keys, offset=token.offset))

    def _cell(self, name: str, cell: object, keys: Keys) -> Condition:
        if type(cell) is str and (known := self._tests.get((name, False, cell))):
            return known
        items = cell if isinstance(cell, list) else [cell]
        if not items or any(item is None or isinstance(item, dict | list) for item in items):
            message = f'"{name}" needs an answer or a list of them. Leave it out for "any answer".'
            return self._fault(EntryError(message, (*keys, name), at_key=True))
        try:
            return self._test(name, [as_text(item) for item in items], inverted=False)
        except EntryError as error:
            place = (*keys, name, *error.keys)
            return self._fault(EntryError(str(error), place, at_key=error.at_key))

    def _test(self, name: str, cell: list[str], *, inverted: bool) -> Condition:
        """Equal tests are one object: a large table has millions of them."""
        key = (name, inverted, *cell)
        if key not in self._tests:
            self._tests[key] = self._new_test(name, cell, inverted=inverted)
        return self._tests[key]

    def _new_test(self, name: str, cell: list[str], *, inverted: bool) -> Test:
        entry = self.document.questions.get(name)
        if entry is None:
            raise EntryError(self._no_such_question(name), at_key=True)
        answers, intervals = [], []
        for number, text in enumerate(cell):
            if text == NOT_APPLICABLE and entry.only_if is not None:
                continue
            if entry.number is not None and (interval := parse_interval(text)):
                intervals.append(interval)
            elif is_yes_no(entry) and text.lower() in YES_NO:
                answers.append(YES_NO[text.lower()])
            elif text in (entry.answers or ()):
                answers.append(text)
            else:
                raise EntryError(_no_such_answer(name, entry, text), (number,))
        self.tested[name].update(intervals)
        not_applicable = len(answers) + len(intervals) < len(cell)
        return Test(name, tuple(answers), tuple(intervals), not_applicable, inverted)

    def _no_such_question(self, name: str) -> str:
        if name in self.terms:
            return f'"{name}" is a term, not a question. Use it alone in an expression.'
        hint = did_you_mean(name, [*self.document.questions, *self.terms])
        return f'there is no question "{name}".{hint or " Add it under questions."}'

    def _fault(self, fault: EntryError) -> Condition:
        self.faults.append(fault)
        return _STAND_IN

    def _resolve_terms(self) -> None:
        written = self.document.terms
        for name in sorted(written.keys() & self.document.questions.keys()):
            message = "a question has the same name. Rename one of them."
            self.faults.append(EntryError(message, ("terms", name), at_key=True))
        needs = {name: set(_lone_names(text)) & written.keys() for name, text in written.items()}
        order = list(written)
        try:
            order = dependency_order(needs, "terms", "terms use each other")
        except EntryError as error:
            self.faults.append(error)
        for name in order:
            self.terms[name] = Term(name, self.resolve(written[name], ("terms", name)))


class _LoneNames(list[str]):
    """Notes the names that stand alone in an expression, as terms do."""

    def alone(self, name: Token) -> Condition:
        self.append(name.text)
        return _STAND_IN

    def test(self, name: Token, cell: list[Token], *, inverted: bool) -> Condition:
        return _STAND_IN


def _lone_names(written: WrittenCondition) -> Iterator[str]:
    if isinstance(written, list):
        for part in written:
            yield from _lone_names(part)
    elif isinstance(written, str):
        names = _LoneNames()
        with suppress(EntryError):  # It is reported when the term is resolved.
            parse_expression(written, names)
        yield from names


def _no_such_answer(name: str, entry: QuestionEntry, text: str) -> str:
    if text == NOT_APPLICABLE:
        return f'"{name}" has no only_if, so it is never n/a. Remove the n/a.'
    if entry.number is not None:
        return f'"{name}" is a number, and "{text}" is not. Write 3, "< 3", ">= 3" or 1..3.'
    answers = list(entry.answers or ("yes", "no"))
    hint = did_you_mean(text, answers) or f" Its answers are: {listed(answers)}."
    return f'"{name}" has no answer "{text}".{hint}'
