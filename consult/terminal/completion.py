"""What could come next on the line: an answer, a command, a question or a class."""

from collections.abc import Iterable, Iterator
from itertools import islice

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from consult.consultation.typed_replies import menu_key, named_in_full, search
from consult.knowledge.questions import Question
from consult.knowledge.replies import fold
from consult.terminal.commands import COMMANDS, MARK, Takes, find_command
from consult.terminal.dialogue import Dialogue
from consult.terminal.names import class_pairs, questions_leading
from consult.wording.markup import harmless

_MOST = 200


class DialogueCompleter(Completer):
    def __init__(self, dialogue: Dialogue) -> None:
        self._dialogue = dialogue

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        text = document.text_before_cursor.lstrip()
        # Most replies are one letter or a number, and need no menu over the candidates.
        if complete_event.completion_requested or not (len(text) < 2 or text.isdecimal()):
            return islice(self._completions(text), _MOST)
        return ()

    def _completions(self, text: str) -> Iterator[Completion]:
        question, found = self._dialogue.question, find_command(text)
        if question:
            yield from _answers(question, text)
        for command in COMMANDS:
            if (
                command.name.startswith(typed := text.lstrip(MARK).lower())
                and command.name != typed
            ):
                marked = text[:1] == MARK or (question and named_in_full(question, command.name))
                name = MARK * bool(marked) + command.name + " " * command.takes[:1].isupper()
                yield _offer(name, text, command.job)
        if found and (found[1] or text.endswith(" ")):
            yield from self._arguments(found[0].takes, found[1])

    def _arguments(self, takes: Takes, words: str) -> Iterator[Completion]:
        kb = self._dialogue.kb
        if takes == "QUESTION ANSWER":
            for question, rest in questions_leading(kb, words):
                yield from _answers(question, rest)
            yield from self._questions(words, kb.steps, " ")
        elif takes == "QUESTION":
            yield from self._questions(words, self._dialogue.position.answers, "")
        elif takes in ("GROUP", "[GROUP]"):
            groups = {name: kb.group_label(name) for name in kb.document.groups}
            yield from (_offer(name, words, groups[name]) for name in _matching(words, groups))
        elif takes in ("CLASS", "[CLASS]", "[A B]"):
            yield from self._classes(words)
        if takes == "[A B]" and (pairs := list(class_pairs(kb, words))):
            yield from self._classes(pairs[-1][1])

    def _questions(self, typed: str, names: Iterable[str], ending: str) -> Iterator[Completion]:
        asks = {name: self._dialogue.kb.steps[name].ask for name in names}
        for name in _matching(typed, asks):
            yield _offer(name + ending, typed, asks[name])

    def _classes(self, typed: str) -> Iterator[Completion]:
        classes, candidates = self._dialogue.kb.classes, self._dialogue.position.candidates
        labels = {name: classes[name].label for name in (*candidates, *classes)}
        for name in _matching(typed, labels):
            yield _offer(name, typed, "" if labels[name] == name else labels[name])


def _answers(question: Question, text: str) -> Iterator[Completion]:
    """After a comma, it completes one more answer of several."""
    if question.kind == "number":
        return
    typed = text if search(question, text) else text.rpartition(",")[2].lstrip()
    for number in search(question, typed):
        answer = question.answers[number]
        label = question.labels[answer]
        key = menu_key(question, number)
        sure = (each for each in (label, answer) if named_in_full(question, each) == (answer,))
        name = next(filter(str.isprintable, sure), f"#{number + 1}")
        if name != typed:
            yield Completion(name, -len(typed), _shown(label), key)


def _matching(typed: str, titles: dict[str, str]) -> list[str]:
    """The names that begin with the text; then those that have it anywhere, or in their title."""
    wanted = fold(typed)
    if typed.endswith(" ") and typed.strip() in titles:
        wanted += " "
    found = [name for name, title in titles.items() if wanted in f"{name}\n{title}".casefold()]
    return sorted(found, key=lambda name: not name.casefold().startswith(wanted))


def _offer(name: str, typed: str, about: str) -> Completion:
    return Completion(name, -len(typed), _shown(name), _shown(about))


def _shown(text: str) -> str:
    return " ".join(harmless(text).split())
