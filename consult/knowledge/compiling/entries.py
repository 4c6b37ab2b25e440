"""Problems between the keys of an entry, which the schema does not see."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from consult.errors import did_you_mean, listed, quoted
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.compiling.resolver import YES_NO, is_yes_no
from consult.knowledge.conditions import NOT_APPLICABLE
from consult.knowledge.intervals import Interval, cut_up
from consult.knowledge.local_files import folder_of, local_path
from consult.knowledge.pictures import is_remote, is_web_address, pictures_in
from consult.knowledge.schema import ClassEntry, Document, QuestionEntry, RepairEntry
from consult.knowledge.source import Keys, ProblemError

_SCHEME = re.compile(r"\s*[a-z][a-z0-9+.-]+:", re.IGNORECASE)
_IN_FULL = "Write it in full, from https:// on, with %20 for a space"


def check_entries(document: Document, repaired: set[str], problems: Problems) -> None:
    """Add the problems of each entry. `repaired` holds the classes that some repair names."""
    if document.format == 1 and "format" in document.model_fields_set:
        for keys in islice(document.new_keys(), 1):
            problems.add(keys, 'format 1 does not have this. Write "format: 2".', at_key=True)
    for name, question in document.questions.items():
        _check_question(name, question, document, problems)
    for name, repair in document.repairs.items():
        _check_names(("repairs", name), repair, document, problems)
        if name in document.questions or name in document.terms:
            clash = "a question or a term has the same name. Rename one of them."
            problems.add(("repairs", name), clash, at_key=True)
    if not document.classes and not problems.in_doubt("classes"):
        problems.add(("classes",), "there are no classes. Add at least one.", at_key=True)
    for name, entry in document.classes.items():
        excused = name in repaired or any(problems.in_doubt("repairs", r) for r in document.repairs)
        if not problems.in_doubt("classes", name) and (message := _class_problem(entry, excused)):
            problems.add(("classes", name), message, at_key=True)
    fallbacks = [name for name, entry in document.classes.items() if entry.otherwise]
    for name in fallbacks[1:]:
        message = f"{quoted(fallbacks[0])} is already the otherwise class. Give one of them rules."
        problems.add(("classes", name, "otherwise"), message, at_key=True)
    _check_pictures(document, problems)
    _check_links(document, problems)


def _check_pictures(document: Document, problems: Problems) -> None:
    """A file that is merely missing stops nobody: `consult check` reports it."""
    folder = folder_of(problems.source)
    for keys, picture in pictures_in(document):
        if is_remote(picture):
            continue
        if _SCHEME.match(picture.file):
            remedy = f"{_IN_FULL}; or save the picture in this file's folder, and name that."
            problems.add(keys, f"{quoted(picture.file)} is no https address. {remedy}")
            continue
        try:
            local_path(picture.file, folder)
        except ProblemError as problem:
            problems.add(keys, str(problem))


def _check_links(document: Document, problems: Problems) -> None:
    for name, entry in document.classes.items():
        if entry.link is not None and not is_web_address(entry.link):
            message = f"{quoted(entry.link)} is no http or https address. {_IN_FULL}."
            problems.add(("classes", name, "link"), message)


def _class_problem(entry: ClassEntry, is_repaired: bool) -> str | None:
    ways = (entry.when is not None) + (entry.rules is not None) + entry.otherwise
    if ways == 0 and entry.signs is None and not is_repaired:
        return 'nothing says when it fits. Give it "when", "rules", "signs" or "otherwise: true".'
    if ways > 1:
        return 'it may have only one of "when", "rules" and "otherwise: true". Remove the others.'
    if [] in (entry.when, entry.rules):
        return "its list of rules is empty, so it could never fit. Add a rule."
    return None


def _check_question(
    name: str, entry: QuestionEntry, document: Document, problems: Problems
) -> None:
    keys = ("questions", name)
    _check_names(keys, entry, document, problems)
    if not problems.in_doubt(*keys):
        for rest, message in _number_problems(entry) if entry.number else _answer_problems(entry):
            problems.add((*keys, *rest), message, at_key=True)


def _check_names(
    keys: Keys, entry: QuestionEntry | RepairEntry, document: Document, problems: Problems
) -> None:
    for key, noun in (("setup", "set-up"), ("group", "group")):
        name, section = getattr(entry, key), f"{key}s"
        known = getattr(document, section)
        if not (name is None or name in known or problems.may_be_defined(name, section)):
            hint = did_you_mean(name, known) or f" Add it under {section}."
            problems.add((*keys, key), f"there is no {noun} {quoted(name)}.{hint}")


def _number_problems(entry: QuestionEntry) -> Iterator[tuple[Keys, str]]:
    assert entry.number is not None
    if entry.answers:
        yield ("answers",), 'a number has no "answers". Remove them, or remove "number".'
    span = Interval.between(entry.number.min, entry.number.max)
    if not cut_up(span, (), whole=entry.number.whole):
        yield ("number",), "no answer lies between its min and its max. Mend one of them."


def _answer_problems(entry: QuestionEntry) -> Iterator[tuple[Keys, str]]:
    answers = Counter(["yes", "no"] if entry.answers is None else list(entry.answers))
    if not answers:
        yield ("answers",), "the list of answers is empty. Leave it out for a yes/no question."
    for answer, count in answers.items():
        if count > 1:
            yield ("answers",), f"the answer {quoted(answer)} is listed twice. Remove one."
    if NOT_APPLICABLE in answers and entry.only_if is not None:
        yield ("answers",), '"n/a" already means that its only_if is false. Remove that answer.'
    for text in entry.frequencies or ():
        if not (text.lower() in YES_NO if is_yes_no(entry) else text in answers):
            hint = did_you_mean(text, answers) or f" Its answers are: {listed(list(answers))}."
            yield ("frequencies", text), f"there is no answer {quoted(text)}.{hint}"
