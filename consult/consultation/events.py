"""What can be done in a consultation, and what a list of such events comes to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from consult.errors import ConsultError

FORMAT = 1
"""Of recordings, and of what `Consultation.save` returns."""

Kind = Literal[
    "given", "answer", "set", "forget", "back", "restart", "verify", "guess", "go_on", "reload"
]
ANSWERING: tuple[Kind, ...] = ("given", "answer", "set")
"""An "answer" was asked for, and is paid for. The other two are volunteered."""
_SUBJECT_KEYS: dict[Kind, str] = dict.fromkeys((*ANSWERING, "forget"), "question")


@dataclass(frozen=True)
class Event:
    """One thing that was done. It names things by id, so it outlives the knowledge base."""

    kind: Kind
    subject: str = ""
    """The question that it is about, if any."""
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


@dataclass(frozen=True)
class NetEffect:
    """What some events come to, whatever the knowledge base."""

    answers: Mapping[str, Event] = field(default_factory=dict)
    """By question id, in the order first given."""
    verifying: bool = False
    going_on: bool = False
    guessing: bool = False
    undoable: bool = False
    """Whether there is an event left that "back" would undo."""


def net_effect(events: Iterable[Event]) -> NetEffect:
    given: list[Event] = []
    done: list[Event] = []
    guessing = False
    for event in events:
        guessing = event.kind == "guess" or (guessing and event.kind == "reload")
        if event.kind == "given":
            given.append(event)
            done = [other for other in done if other.subject != event.subject]
        elif event.kind == "back":
            del done[-1:]
        elif event.kind not in ("guess", "reload"):
            done.append(event)
    restart = max((n for n, event in enumerate(done) if event.kind == "restart"), default=0)
    answers: dict[str, Event] = {}
    for event in given + done[restart:]:
        if event.kind in ANSWERING:
            answers[event.subject] = event
        elif event.kind == "forget":
            answers.pop(event.subject, None)
    kinds = {event.kind for event in done[restart:]}
    return NetEffect(answers, "verify" in kinds, "go_on" in kinds, guessing, bool(done))
