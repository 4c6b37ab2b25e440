"""The one consultation, which programs and every front end hold."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Self

from consult.consultation import explaining, saving
from consult.consultation.events import Event, net_effect
from consult.consultation.explaining import Explanation
from consult.consultation.position import Position, Verdict
from consult.errors import ConsultError, expect
from consult.inference.options import Options
from consult.knowledge.base import Class, KnowledgeBase
from consult.knowledge.intervals import NUMBER
from consult.knowledge.questions import Question
from consult.knowledge.replies import UNKNOWN, Answer, read_answer
from consult.planning.planner import Planner, planner_for


class Consultation:
    """One case. Answer `question` until it is None; then read `verdict`.

    `given` holds answers that are known beforehand: they cost nothing, are not in `asked`, and
    outlast `back` and `restart`. Questions and classes are named by id. A method that raises
    `ConsultError` has changed nothing.
    """

    planner: Planner
    """As the consultation began: `verify`, `go_on` and `confirm` change only the position's."""

    def __init__(
        self,
        kb: KnowledgeBase,
        strategy: str = "auto",
        *,
        given: Mapping[str, object] | None = None,
        verify: bool = False,
        confidence: float | None = None,
        error_cost: float | None = None,
        error_rate: float | None = None,
    ) -> None:
        expect(given, Mapping | None, "given must map question ids to answers")
        planner = planner_for(kb, strategy, Options(verify, confidence, error_cost, error_rate))
        self._begin(planner, (), [_read(kb, *each) for each in (given or {}).items()])

    # Where it stands

    @property
    def question(self) -> Question | None:
        """What to ask next; None once there is a verdict."""
        return None if self.position.guessing else self.position.question

    @property
    def verdict(self) -> Verdict | None:
        """None while there is a question."""
        verdict = self.position.verdict
        return verdict and replace(verdict, classes=list(verdict.classes))

    @property
    def candidates(self) -> dict[str, float]:
        """The classes still in the running, most probable first, with their probabilities."""
        return dict(self.position.candidates)

    @property
    def proven(self) -> list[str]:
        """The classes whose rules hold whatever the other answers are."""
        return list(self.position.proven)

    @property
    def answers(self) -> dict[str, object]:
        """The standing answers, each as `answer` takes it."""
        return {name: _plain(answer) for name, answer in self.position.answers.items()}

    @property
    def asked(self) -> list[str]:
        """The questions that have been answered, apart from those given or volunteered."""
        return self.position.asked

    @property
    def cost(self) -> float:
        """The cost of the questions asked, with their set-ups."""
        return self.position.cost

    # Changing it

    def answer(self, question: str | Question, value: object) -> None:
        """Answer any question, or change its answer, which then costs what it did before.

        The value is True or False, text, a number, a list for "one of these", or `UNKNOWN`.
        """
        self._answer(_read(self.kb, question, value), volunteered=False)

    def volunteer(self, question: str | Question, value: object) -> None:
        """As `answer`, but at no cost."""
        self._answer(_read(self.kb, question, value), volunteered=True)

    def forget(self, question: str | Question) -> None:
        """Take back the answer to a question, and keep the others."""
        name = _question(self.kb, question).id
        if name in self._effect.answers:
            self._add(Event("forget", name))

    def back(self) -> bool:
        """Undo the last change, even a restart. False if there is none."""
        if undoable := self._effect.undoable:
            self._add(Event("back"))
        return undoable

    def restart(self) -> None:
        self._add(Event("restart"))

    def verify(self) -> None:
        """From here on, a class wins by proof only."""
        self._add(Event("verify"))

    def guess(self) -> None:
        """Take the best guess as the verdict, until the next change."""
        self._add(Event("guess"))

    def go_on(self) -> None:
        """Go on from a guess: ask until the verdict is settled, or no question is left."""
        self._add(Event("go_on"))

    def confirm(self) -> None:
        """Go on as if any answer may be wrong, asking what would best catch a slip."""
        self._add(Event("confirm"))

    def reject(self, cls: str | Class) -> None:
        """Put a class out, and go on among the rest."""
        self._add(Event("reject", _class(self.kb, cls).id))

    def skip(self, group: str) -> None:
        """Ask no more of a group's questions. The answers that it has had still count."""
        self._add(Event("skip", _group(self.kb, group)))

    def unskip(self, group: str) -> None:
        self._add(Event("unskip", _group(self.kb, group)))

    def note(self, text: str) -> None:
        """Keep a remark, such as a ticket number, with the consultation."""
        expect(text, str, "a note must be text")
        self._add(Event("note", text))

    def actually(self, cls: str | Class) -> None:
        """Record what the case turned out to be. It changes no verdict."""
        self._add(Event("actually", _class(self.kb, cls).id))

    # Explaining it

    def why(self) -> Explanation:
        """What the next question would settle; with none left, the same as `how`."""
        return explaining.why(self.position)

    def how(self) -> Explanation:
        """What the verdict rests on; before one, what the best guess does."""
        return explaining.how(self.position)

    def why_not(self, cls: str | Class) -> Explanation:
        """What speaks against a class, or what it still needs."""
        return explaining.why_not(self.position, _class(self.kb, cls))

    def what_if(self, question: str | Question, value: object) -> Explanation:
        """What an answer would lead to. Nothing is changed."""
        return explaining.what_if(self.position, _read(self.kb, question, value))

    def differences(
        self, a: str | Class | None = None, b: str | Class | None = None
    ) -> Explanation:
        """The questions that tell two classes apart; by default, the two likeliest."""
        named = [_class(self.kb, each) for each in (a, b) if each is not None]
        return explaining.differences(self.position, named)

    def questions(self, most: int | None = 5) -> Explanation:
        """The best questions now; with None, all that could change the verdict."""
        expect(most, int | None, "most must be a count or None")
        return explaining.questions(self.position, most)

    # Keeping it

    def save(self) -> dict[str, Any]:
        """All that `restore` needs, ready for `json.dumps`."""
        return saving.saved(self.planner, self.events)

    @classmethod
    def restore(cls, kb: KnowledgeBase, saved: Mapping[str, Any]) -> Self:
        """The consultation that was saved. Anything that `kb` has no place for is refused."""
        strategy, options, events = saving.read_saved(saved)
        consultation = cls.resuming(planner_for(kb, strategy, options), events)
        for misfit in consultation.position.misfits:
            raise ConsultError(misfit.cause)
        return consultation

    # For the command line and the recorder. These are no part of the public API.

    @classmethod
    def resuming(
        cls, planner: Planner, events: Iterable[Event] = (), given: Iterable[Answer] = ()
    ) -> Self:
        """An answer that the knowledge base has no place for waits among the position's `misfits`,
        and returns if a reload makes room for it."""
        consultation = cls.__new__(cls)
        consultation._begin(planner, events, given)
        return consultation

    @property
    def kb(self) -> KnowledgeBase:
        return self.planner.model.kb

    def reload(self, kb: KnowledgeBase) -> None:
        """Move to this knowledge base with the answers."""
        self.planner = planner_for(kb, self.planner.name, self.planner.model.options)
        self._add(Event("reload"))

    def _begin(self, planner: Planner, events: Iterable[Event], given: Iterable[Answer]) -> None:
        self.planner = planner
        self.events = (*events, *(Event("given", each.question.id, each.values) for each in given))
        self.listeners: list[Callable[[Event], None]] = []
        """Each is called after every event, once the position has moved."""
        self._effect = net_effect(self.events)
        self.position = Position.of(self._effect, planner)

    def _answer(self, answer: Answer, *, volunteered: bool) -> None:
        name = answer.question.id
        free = name in self.position.answering(answer, volunteered=volunteered).volunteered
        self._add(Event("set" if free else "answer", name, answer.values))

    def _add(self, event: Event) -> None:
        self.events += (event,)
        self._effect = net_effect(self.events)
        self.position = Position.of(self._effect, self.planner, self.position)
        for listener in self.listeners:
            listener(event)


def _question(kb: KnowledgeBase, question: str | Question) -> Question:
    expect(question, str | Question, "a question must be named by its id, which is text")
    return kb.question(question.id if isinstance(question, Question) else question)


def _class(kb: KnowledgeBase, subject: str | Class) -> Class:
    expect(subject, str | Class, "a class must be named by its id, which is text")
    return kb.class_named(subject.id if isinstance(subject, Class) else subject)


def _group(kb: KnowledgeBase, group: str) -> str:
    expect(group, str, "a group must be named by its id, which is text")
    kb.group_label(group)  # It says what is wrong with the name.
    return group


def _read(kb: KnowledgeBase, question: str | Question, value: object) -> Answer:
    return read_answer(_question(kb, question), value)


def _plain(answer: Answer) -> object:
    if len(answer.values) != 1:
        return list(answer.values) or UNKNOWN
    (text,) = answer.values
    return float(text) if answer.question.kind == "number" and re.fullmatch(NUMBER, text) else text
