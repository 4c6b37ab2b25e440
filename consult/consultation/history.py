"""A consultation through time: what was done, how to take it back, and where that leaves it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from consult.consultation.position import Position, Verdict
from consult.errors import ConsultError
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.replies import Answer, read_answer
from consult.planning.planner import Planner, planner_for

Kind = Literal[
    "given", "answer", "set", "forget", "back", "restart", "verify", "guess", "go_on", "reload"
]
ANSWERING: tuple[Kind, ...] = ("given", "answer", "set")
"""An "answer" was asked for, and is paid for. The other two are volunteered."""


@dataclass(frozen=True)
class Event:
    """One thing that was done. It names things by id, so it outlives the knowledge base."""

    kind: Kind
    question: str = ""
    values: tuple[str, ...] = ()


@dataclass(frozen=True)
class NetEffect:
    """What some events come to, whatever the knowledge base."""

    answers: Mapping[str, Event] = field(default_factory=dict)
    """By question id, in the order first given."""
    verifying: bool = False
    going_on: bool = False
    guessing: bool = False


class Misfit(NamedTuple):
    """An answer that today's knowledge base has no place for."""

    question: str
    values: tuple[str, ...]
    cause: str

    def __str__(self) -> str:
        return f"{self.question} = {' or '.join(self.values) or 'unknown'}: {self.cause}"


def net_effect(events: Iterable[Event]) -> tuple[NetEffect, bool]:
    """What the events come to, and whether there is one left that "back" would undo."""
    given: list[Event] = []
    done: list[Event] = []
    guessing = False
    for event in events:
        guessing = event.kind == "guess" or (guessing and event.kind == "reload")
        if event.kind == "given":
            given.append(event)
            done = [other for other in done if other.question != event.question]
        elif event.kind == "back":
            del done[-1:]
        elif event.kind not in ("guess", "reload"):
            done.append(event)
    restart = max((n for n, event in enumerate(done) if event.kind == "restart"), default=0)
    answers: dict[str, Event] = {}
    for event in given + done[restart:]:
        if event.kind in ANSWERING:
            answers[event.question] = event
        elif event.kind == "forget":
            answers.pop(event.question, None)
    kinds = {event.kind for event in done[restart:]}
    return NetEffect(answers, "verify" in kinds, "go_on" in kinds, guessing), bool(done)


def place(effect: NetEffect, planner: Planner) -> tuple[Position, list[Misfit]]:
    """The position on this planner's knowledge base, less the answers that do not fit it."""
    kb = planner.model.kb
    if effect.verifying:
        planner = planner_for(kb, planner.name, replace(planner.model.options, verify=True))
    answers, misfits = {}, []
    for name, event in effect.answers.items():
        try:
            answers[name] = answer_of(event, kb)
        except ConsultError as error:
            misfits.append(Misfit(name, event.values, str(error)))
    volunteered = frozenset(name for name in answers if effect.answers[name].kind != "answer")
    position = Position(planner, answers, volunteered)
    return position.going_on() if effect.going_on else position, misfits


def answer_of(event: Event, kb: KnowledgeBase) -> Answer:
    """The event's answer, read by this knowledge base. Raises `ConsultError`."""
    answer = read_answer(kb.question(event.question), event.values)
    if event.values and not answer.values:  # It was an answer that is spelt like "don't know".
        raise ConsultError(f'"{event.values[0]}" is not an answer to "{event.question}".')
    return answer


class History:
    """The current `position`, and the `events` that led to it.

    `events` resumes an earlier consultation. The `given` answers outlast `back` and `restart`.
    An answer that the knowledge base has no place for waits in `misfits`, and returns if a
    reload makes room for it.
    """

    def __init__(
        self, planner: Planner, given: Iterable[Answer] = (), events: Iterable[Event] = ()
    ) -> None:
        self.planner = planner
        """As the consultation began: `verify` and `go_on` change only the position's."""
        self.events = [*events, *(Event("given", each.question.id, each.values) for each in given)]
        self.listeners: list[Callable[[Event], None]] = []
        """Each is called after every event, once the position has moved."""
        self._settle()

    @property
    def verdict(self) -> Verdict | None:
        """The position's verdict, or its best guess if the last event asked for one."""
        return self.position.guess if self._effect.guessing else self.position.verdict

    def answer(self, answer: Answer, *, volunteered: bool = False) -> None:
        """Add an answer, or change one and keep the rest."""
        name = answer.question.id
        free = name in self.position.answering(answer, volunteered=volunteered).volunteered
        self._add(Event("set" if free else "answer", name, answer.values))

    def forget(self, question: str) -> None:
        self._add(Event("forget", question))

    def back(self) -> bool:
        """Undo the last change, even a restart. False if there is none."""
        if not self._undoable:
            return False
        self._add(Event("back"))
        return True

    def restart(self) -> None:
        self._add(Event("restart"))

    def verify(self) -> None:
        """From here on, a class wins by proof only."""
        self._add(Event("verify"))

    def guess(self) -> None:
        """Take the best guess as the verdict, until the next change."""
        self._add(Event("guess"))

    def go_on(self) -> None:
        """Go on from a guess: ask until the verdict is settled."""
        self._add(Event("go_on"))

    def reload(self, kb: KnowledgeBase) -> list[Misfit]:
        """Move to this knowledge base with the answers. Return those that do not fit it."""
        self.planner = planner_for(kb, self.planner.name, self.planner.model.options)
        self._add(Event("reload"))
        return self.misfits

    def _add(self, event: Event) -> None:
        self.events.append(event)
        self._settle()
        for listener in self.listeners:
            listener(event)

    def _settle(self) -> None:
        self._effect, self._undoable = net_effect(self.events)
        self.position, self.misfits = place(self._effect, self.planner)
