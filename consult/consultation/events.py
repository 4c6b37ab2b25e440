"""What can be done in a consultation, and what a list of such events comes to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args

from consult.errors import ConsultError
from consult.knowledge.base import KnowledgeBase

FORMAT = 2
"""The newest, of recordings and of what `Consultation.save` returns."""

_InFormat1 = Literal[
    "given", "answer", "set", "forget", "back", "restart", "verify", "guess", "go_on", "reload"
]
Kind = Literal[_InFormat1, "confirm", "reject", "skip", "unskip", "note", "actually"]
ANSWERING: tuple[Kind, ...] = ("given", "answer", "set")
"""An "answer" was asked for, and is paid for. The other two are volunteered."""
_ASIDES: tuple[Kind, ...] = ("reload", "note", "actually")
"""These change no verdict, and "back" passes over them."""
_SUBJECT_KEYS: dict[Kind, str] = {
    **dict.fromkeys((*ANSWERING, "forget"), "question"),
    "reject": "class",
    "actually": "class",
    "skip": "group",
    "unskip": "group",
    "note": "text",
}


@dataclass(frozen=True)
class Event:
    """One thing that was done. It names things by id, so it outlives the knowledge base."""

    kind: Kind
    subject: str = ""
    """The question, class or group that it is about; or a note's text."""
    values: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        line: dict[str, Any] = {"event": self.kind}
        if self.kind in _SUBJECT_KEYS:
            line[_SUBJECT_KEYS[self.kind]] = self.subject
        if self.kind in ANSWERING:
            line["answer"] = list(self.values)
        return line

    @classmethod
    def from_json(cls, line: object) -> "Event":
        """Raises `ConsultError` with a phrase that says what is wrong."""
        if not isinstance(line, Mapping):
            raise ConsultError("it is not a JSON object")
        if line.get("event") not in get_args(Kind):
            raise ConsultError('"event" is missing or wrong')
        key = _SUBJECT_KEYS.get(kind := line["event"])
        subject = line.get(key) if key else ""
        if not isinstance(subject, str):
            raise ConsultError(f'"{key}" is missing or wrong')
        values = line.get("answer") if kind in ANSWERING else ()
        if not isinstance(values, list | tuple) or not all(isinstance(v, str) for v in values):
            raise ConsultError('"answer" is missing, or is not a list of texts')
        return cls(kind, subject, tuple(values))


def format_for(events: Iterable[Event], kb: KnowledgeBase) -> int:
    """The lowest format that holds these events, and the verdicts that may follow."""
    return 2 if kb.repairs or any(each.kind not in get_args(_InFormat1) for each in events) else 1


@dataclass(frozen=True)
class NetEffect:
    """What some events come to, whatever the knowledge base."""

    answers: Mapping[str, Event]
    """By question id, in the order first given."""
    rejected: tuple[str, ...]
    skipped: tuple[str, ...]
    modes: tuple[Kind, ...]
    """Each "verify", "go_on" and "confirm" that stands, in order."""
    guessing: bool
    undoable: bool
    """Whether there is an event left that "back" would undo."""


def net_effect(events: Iterable[Event]) -> NetEffect:
    given, done, guessing = _undone(events)
    restart = max((n for n, event in enumerate(done) if event.kind == "restart"), default=0)
    answers: dict[str, Event] = {}
    skipped: dict[str, None] = {}
    for event in given + done[restart:]:
        if event.kind in ANSWERING:
            answers[event.subject] = event
        elif event.kind == "forget":
            answers.pop(event.subject, None)
        elif event.kind == "skip":
            skipped[event.subject] = None
        elif event.kind == "unskip":
            skipped.pop(event.subject, None)
    rejected = dict.fromkeys(event.subject for event in done[restart:] if event.kind == "reject")
    modes = tuple(e.kind for e in done[restart:] if e.kind in ("verify", "go_on", "confirm"))
    return NetEffect(answers, tuple(rejected), tuple(skipped), modes, guessing, bool(done))


def _undone(events: Iterable[Event]) -> tuple[list[Event], list[Event], bool]:
    """The given answers; the changes that no "back" has undone; and whether "guess" came last."""
    given: list[Event] = []
    done: list[Event] = []
    guessing = False
    for event in (each for each in events if each.kind not in _ASIDES):
        guessing = event.kind == "guess"
        if event.kind == "given":
            given.append(event)
            about = ("answer", "set", "forget")
            done = [e for e in done if not (e.kind in about and e.subject == event.subject)]
        elif event.kind == "back":
            del done[-1:]
        elif not guessing:
            done.append(event)
    return given, done, guessing


def notes_in(events: Iterable[Event]) -> list[str]:
    return [event.subject for event in events if event.kind == "note"]


def actual_class(events: Iterable[Event]) -> str | None:
    """What the case turned out to be, as last said."""
    return next((e.subject for e in reversed(list(events)) if e.kind == "actually"), None)
