"""Finding questions, answers and classes in the words after a command. Names may hold spaces."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from consult.consultation.typed_replies import read_reply
from consult.errors import ConsultError, did_you_mean, listed
from consult.knowledge.base import Class, KnowledgeBase
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer, fold, read_answer
from consult.wording.lines import labels

_GAP = re.compile(r"\s*=\s*|\s+")
_CLASS_GAP = re.compile(r"\s*[,;]\s*|\s+")
_JOINING_WORD = re.compile(r"(?:and|vs\.?)\s+", re.IGNORECASE)
_MOST_SPLITS = 60


def question_named(kb: KnowledgeBase, text: str) -> Question:
    """By its id or its wording, in any case. Raises `ConsultError`."""
    return _question(kb, text) or kb.question(_unquoted(text))


def questions_leading(kb: KnowledgeBase, text: str) -> list[tuple[Question, str]]:
    """Each question whose name the text begins with, and what follows that name."""
    found = ((_question(kb, head), rest) for head, rest in _splits(text, _GAP))
    return [(question, rest) for question, rest in found if question]


def question_and_answer(kb: KnowledgeBase, text: str) -> tuple[Question, Answer | None]:
    """From `QUESTION ANSWER` or `QUESTION = ANSWER`; None if no answer follows."""
    readings: list[tuple[Question, Answer | None]] = []
    if alone := _question(kb, text):
        readings.append((alone, None))
    fault = None
    for question, rest in questions_leading(kb, text):
        try:
            readings.append((question, _answer(question, rest) if rest else None))
        except ConsultError as error:
            fault = error
    if len(readings) > 1:
        ids = " or ".join(f'"{question.id}"' for question, _ in readings)
        raise ConsultError(f"this could be about {ids}. Put the question in quotes.")
    if not readings:
        raise fault or _no_such_question(kb, text)
    return readings[0]


def given_answers(kb: KnowledgeBase, texts: Iterable[str]) -> list[Answer]:
    """From each `QUESTION=ANSWER` on the command line, where there is no menu to go by."""
    answers: dict[Question, Answer] = {}
    for text in texts:
        if not (splits := _splits(text, re.compile("="))):
            raise ConsultError(f'--given "{text}": write it as QUESTION=ANSWER.')
        name, value = next((each for each in splits if _question(kb, each[0])), splits[0])
        answer = read_answer(question_named(kb, name), value)
        if answers.setdefault(answer.question, answer) != answer:
            remedy = f'Keep one; for "one of these", write "{name}=A or B".'
            raise ConsultError(f'--given has two answers to "{name}". {remedy}')
    return list(answers.values())


def class_named(kb: KnowledgeBase, text: str) -> Class:
    """By its id or its label, or by a part that only it has. Raises `ConsultError`."""
    found = classes_matching(kb, text)
    if len(found) > 1:
        raise ConsultError(f'"{text}" could be: {labels(found, 6)}.')
    if not found:
        names = [name for each in kb.classes.values() for name in (each.id, each.label)]
        hint = did_you_mean(text, names) or ' "candidates" lists some.'
        raise ConsultError(f'there is no class "{text}".{hint}')
    return found[0]


def group_named(kb: KnowledgeBase, text: str) -> str:
    """Its id, from its id or label, or a part that only it has. Raises `ConsultError`."""
    wanted = fold(_unquoted(text))
    names = {name: (fold(name), fold(kb.group_label(name))) for name in kb.document.groups}
    if text in names:
        return text
    for matches in (str.__eq__, str.startswith, str.__contains__):
        found = [name for name in names if any(matches(each, wanted) for each in names[name])]
        if len(found) > 1:
            raise ConsultError(f'"{text}" could be: {listed(found)}.')
        if found:
            return found[0]
    groups = (
        f"The groups are: {listed(list(names), 30)}." if names else "These questions have none."
    )
    raise ConsultError(f'there is no group "{text}". {groups}')


def class_pairs(kb: KnowledgeBase, text: str) -> Iterator[tuple[str, str]]:
    """Each way to split the text into a name that fits one class, and what follows."""
    for head, rest in _splits(text, _CLASS_GAP):
        if len(classes_matching(kb, head)) == 1:
            yield head, rest
            if joining := _JOINING_WORD.match(rest):
                yield head, rest[joining.end() :]


def two_classes(kb: KnowledgeBase, text: str) -> tuple[Class, Class]:
    """Of the readings that name two classes, the one with the most names in full."""
    readings: dict[tuple[Class, Class], int] = {}
    pairs = list(class_pairs(kb, text))
    for head, rest in pairs:
        one, others = class_named(kb, head), classes_matching(kb, rest)
        if len(others) == 1 and others[0] is not one:
            in_full = _in_full(one, head) + _in_full(others[0], rest)
            readings[one, others[0]] = max(in_full, readings.get((one, others[0]), 0))
    best = [pair for pair, score in readings.items() if score == max(readings.values())]
    if len(best) == 1:
        return best[0]
    if not best and text.count(" ") == 1:
        for name in text.split(" "):
            class_named(kb, name)  # It says what is wrong with that name.
    raise ConsultError('name two different classes, as in: differences "A" "B".')


def classes_matching(kb: KnowledgeBase, text: str) -> list[Class]:
    """Those that match best: by id, by a whole name, by its start, or by any part."""
    if exact := kb.classes.get(text) or kb.classes.get(_unquoted(text)):
        return [exact]
    wanted = fold(_unquoted(text))
    holding = [each for each in _class_names(kb) if wanted in each[1] or wanted in each[2]]
    for matches in (str.__eq__, str.startswith):
        if found := [each for each, *names in holding if any(matches(n, wanted) for n in names)]:
            return found
    return [each for each, *_ in holding]


def _answer(question: Question, text: str) -> Answer:
    return read_reply(question, text if text in question.labels else _unquoted(text))


def _no_such_question(kb: KnowledgeBase, text: str) -> ConsultError:
    heads = [head for head, _ in _splits(text, _GAP)] or [text]
    name = _unquoted(next((head for head in heads if head != _unquoted(head)), heads[0]))
    hint = did_you_mean(name, kb.steps) or ' "questions" lists some.'
    return ConsultError(f'there is no question "{name}".{hint}')


def _question(kb: KnowledgeBase, text: str) -> Question | None:
    name = _unquoted(text)
    return kb.steps.get(text) or kb.steps.get(name) or _question_names(kb).get(fold(name))


def _in_full(subject: Class, text: str) -> bool:
    return fold(_unquoted(text)) in (fold(subject.id), fold(subject.label))


def _splits(text: str, gap: re.Pattern[str]) -> list[tuple[str, str]]:
    gaps = [found for found in gap.finditer(text) if found.start()][:_MOST_SPLITS]
    return [(text[: found.start()], text[found.end() :]) for found in gaps]


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'" else text


@lru_cache(maxsize=1)
def _question_names(kb: KnowledgeBase) -> dict[str, Question | None]:
    """A name that two questions share stands for neither."""
    names: dict[str, Question | None] = {}
    for question in kb.steps.values():
        for name in {fold(question.id), fold(question.ask)}:
            names[name] = None if name in names else question
    return names


@lru_cache(maxsize=1)
def _class_names(kb: KnowledgeBase) -> list[tuple[Class, str, str]]:
    return [(each, fold(each.id), fold(each.label)) for each in kb.classes.values()]
