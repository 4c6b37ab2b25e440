"""A set of answers, and all that follows from it."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import astuple, dataclass, field, replace
from functools import partial, reduce
from itertools import filterfalse, islice
from statistics import fmean
from typing import NamedTuple, Self, TypeVar

from consult.consultation.events import ANSWERING, Event, Kind, NetEffect
from consult.consultation.explanations.evidence import fits_badly
from consult.errors import ConsultError
from consult.inference import stopping
from consult.inference.endings import Ending, Status
from consult.inference.lazy import lazy
from consult.inference.options import (
    CONFIRMING_CONFIDENCE,
    CONFIRMING_ERROR_RATE,
    CONFIRMING_LOSS,
    Options,
)
from consult.inference.state import State
from consult.knowledge.base import Class, KnowledgeBase
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer, read_answer
from consult.planning.planner import Planner, planner_for

Thing = TypeVar("Thing")

_NEAR = 0.1
"""A rival of a guess is worth a mention if it is at least this fraction as probable."""
_MOST_RIVALS = 5


@dataclass(frozen=True)
class Verdict:
    """How a consultation ended. `classes` holds ids, most probable first."""

    status: Status
    classes: list[str]
    probability: float | None = None
    """The chance that a guess is right; None for any other verdict."""
    repair: str | None = None
    """The one that worked, if the status is `fixed`."""


class Candidate(NamedTuple):
    subject: Class
    probability: float
    proven: bool
    """Whether it fits whatever the other answers are, and no other class can displace it."""


class Misfit(NamedTuple):
    """Something that was said, and that today's knowledge base has no place for."""

    event: Event
    cause: str

    def __str__(self) -> str:
        kind, subject, values = astuple(self.event)
        said = f"{subject} = {' or '.join(values) or 'unknown'}"
        return f"{said if kind in ANSWERING else f'{kind} {subject}'}: {self.cause}"


@dataclass(frozen=True, eq=False)
class Position:
    """A consultation at one moment. Every change makes a new position.

    A front end may read any part of it but `planner` and `state`, which are the engine.
    """

    planner: Planner
    answers: Mapping[str, Answer] = field(default_factory=dict)
    """By question id, in the order first given, with those that are set aside."""
    volunteered: frozenset[str] = frozenset()
    """The questions that were answered without being asked, and so cost nothing."""
    guessing: bool = False
    """Whether the user has just asked for the best guess."""
    misfits: tuple[Misfit, ...] = ()
    rejected: tuple[str, ...] = ()
    skipped: tuple[str, ...] = ()
    """Groups."""

    @classmethod
    def of(cls, effect: NetEffect, planner: Planner, earlier: "Position | None" = None) -> Self:
        """On this planner's knowledge base. Answers that `earlier` has read are not read again."""
        kb = planner.model.kb
        known = earlier.answers if earlier and earlier.kb is kb else {}
        misfits: list[Misfit] = []

        def fitting(events: Iterable[Event], read: Callable[[Event], Thing]) -> dict[str, Thing]:
            found = {}
            for event in events:
                try:
                    found[event.subject] = read(event)
                except ConsultError as error:
                    misfits.append(Misfit(event, str(error)))
            return found

        answers = fitting(effect.answers.values(), lambda e: _answer_of(e, kb, known))
        rejections = (Event("reject", name) for name in effect.rejected)
        rejected = tuple(fitting(rejections, lambda e: kb.class_named(e.subject)))
        skips = (Event("skip", name) for name in effect.skipped)
        skipped = tuple(fitting(skips, lambda e: kb.group_label(e.subject)))
        if effect.modes:
            options = reduce(partial(_in_mode, kb), effect.modes, planner.model.options)
            planner = planner_for(kb, planner.name, options)
        volunteered = frozenset(name for name in answers if effect.answers[name].kind != "answer")
        return cls(planner, answers, volunteered, effect.guessing, (*misfits,), rejected, skipped)

    @property
    def kb(self) -> KnowledgeBase:
        return self.planner.model.kb

    def answering(self, answer: Answer, *, volunteered: bool = False) -> "Position":
        """With this answer added or changed. A changed answer costs what it did before."""
        name = answer.question.id
        free = {name} if volunteered and name not in self.answers else set()
        answers = {**self.answers, name: answer}
        return replace(self, answers=answers, volunteered=self.volunteered | free, guessing=False)

    @lazy
    def state(self) -> State:
        masks = {answer.question.index: answer.mask for answer in self.answers.values()}
        closed = [each.index for each in self.kb.steps.values() if each.group in self.skipped]
        for answer in (self.answers[name] for name in self.volunteered & self.answers.keys()):
            if answer.question.kind == "number" and not answer.mask and not answer.question.setup:
                closed.append(answer.question.index)  # There is no ruler. The part may be there.
                del masks[answer.question.index]
        rejected = (self.kb.classes[name].index for name in self.rejected)
        return State.given(self.planner.model, masks, closed, rejected)

    @lazy
    def question(self) -> Question | None:
        """What the planner would ask next. It stays open while the user is `guessing`."""
        index = self.planner.choose(self.state).question
        return None if index is None else self.planner.model.questions[index]

    @lazy
    def verdict(self) -> Verdict | None:
        if self.guessing:
            return self.guess
        if self.question is not None:
            return None
        return self._verdict(self.state.ending or self.state.guess)

    @property
    def guess(self) -> Verdict:
        """The best guess now; the verdict itself if logic has settled it."""
        ending = self.state.ending
        return self._verdict(
            ending if ending and ending.status != "undecided" else self.state.guess
        )

    @lazy
    def candidates(self) -> dict[str, float]:
        """The classes still in the running, most probable first, with their probabilities."""
        state, classes = self.state, self.planner.model.classes
        if state.ending and state.ending.is_certain:
            left = state.ending.classes
        else:
            left = state.likeliest_first(stopping.contenders(state.model, state.known, state.live))
        return {classes[index].id: state.posteriors.item(index) for index in left}

    @lazy
    def proven(self) -> list[str]:
        """The classes whose rules hold whatever the other answers are, in file order."""
        state = self.state
        found = stopping.proven(state.model, state.known, state.live)
        return [state.model.classes[index].id for index in found]

    def leaders(self, most: int | None = None) -> list[Candidate]:
        """The candidates: first those that are proven, and then the most probable."""
        sure = set() if self.state.model.matching.in_order else set(self.proven)
        sure.difference_update(*(repair.fixes for repair in self.failed_repairs))
        names = sorted(self.candidates, key=lambda name: name not in sure)[:most]
        return [Candidate(self.kb.classes[n], self.candidates[n], n in sure) for n in names]

    def rivals_of(self, verdict: Verdict) -> dict[str, float]:
        """For a guess: the other classes that are nearly as probable, or more so."""
        if verdict.probability is None:
            return {}
        near = verdict.probability * _NEAR
        others = (each for each in self.candidates.items() if each[0] not in verdict.classes)
        return {name: chance for name, chance in islice(others, _MOST_RIVALS) if chance >= near}

    @property
    def failed_repairs(self) -> list[Question]:
        failed = (each for each in self.applying if each.values == ("no",))
        return [each.question for each in failed if each.question.kind == "repair"]

    @property
    def by_proof(self) -> bool:
        return self.planner.model.by_proof

    @property
    def can_go_on(self) -> bool:
        """Whether some question would be asked, if there were no more stopping early."""
        options = _in_mode(self.kb, self.planner.model.options, "go_on")
        return replace(self, planner=planner_for(self.kb, "entropy", options)).state.ending is None

    @property
    def cost_to_come(self) -> float:
        """An estimate for the questions that are still to be asked."""
        return self.planner.cost_to_come(self.state)

    def unpaid_setup(self, question: Question) -> str | None:
        """The label of what must be done before this question, if anything must."""
        setup = question.setup
        return None if setup is None or setup in self.state.paid else self.kb.setup_label(setup)

    @lazy
    def set_aside(self) -> list[str]:
        """The answered questions that the other answers keep from applying."""
        space, heard = self.kb.space, self.state.heard
        if not space.only_ifs:
            return []
        return [
            name
            for name, answer in self.answers.items()
            if not space.cell(heard, answer.question.index)
            & (answer.mask or answer.question.any_answer)
        ]

    @property
    def applying(self) -> list[Answer]:
        """The answers that are not set aside, in the order given."""
        aside = set(self.set_aside)
        return [answer for name, answer in self.answers.items() if name not in aside]

    def fits_badly(self, verdict: Verdict) -> bool:
        """Whether the answers are unusual even for the class that signs have led to."""
        subjects = [self.kb.classes[name] for name in verdict.classes if name not in self.proven]
        named = verdict.status in ("concluded", "guessed") and bool(subjects)
        return named and all(fits_badly(self.state.model, self.applying, s) for s in subjects)

    @property
    def asked(self) -> list[str]:
        return list(filterfalse(self.volunteered.__contains__, self.answers))

    @property
    def cost(self) -> float:
        """That of the questions asked, each with its set-up if it was the first to need it."""
        if self.volunteered.issuperset(self.answers):
            return 0.0
        paid: frozenset[str] = frozenset()
        costs = []
        for name, answer in self.answers.items():
            is_declined = answer.question.kind == "repair" and not answer.mask
            if not (name in self.volunteered or is_declined):
                costs.append(self.planner.model.costs(paid)[answer.question.index])
            if answer.question.setup is not None:
                paid |= {answer.question.setup}
        return math.fsum(costs)

    def _verdict(self, ending: Ending) -> Verdict:
        if ending.status == "undecided":
            return Verdict("undecided", list(self.candidates))
        classes = [self.planner.model.classes[index].id for index in ending.classes]
        if ending.status == "guessed":
            return Verdict("guessed", classes, max(0.0, 1 - self.state.risk(ending)[0]))
        repair = None if ending.repair is None else self.planner.model.questions[ending.repair].id
        return Verdict(ending.status, classes, repair=repair)


def _in_mode(kb: KnowledgeBase, options: Options, mode: Kind) -> Options:
    if mode == "verify":
        return replace(options, verify=True)
    if mode == "go_on":
        return replace(options, confidence=1, error_cost=None)
    rate = options.error_rate or kb.document.error_rate or CONFIRMING_ERROR_RATE
    if kb.weighs or kb.repairs:  # These have their own ways of stopping.
        return replace(options, error_rate=rate, confidence=None, error_cost=None)
    mean_cost = fmean([each.cost for each in kb.questions.values()] or [0])
    loss = min(CONFIRMING_LOSS * mean_cost, 1e100) or None
    return replace(options, error_rate=rate, confidence=CONFIRMING_CONFIDENCE, error_cost=loss)


def _answer_of(event: Event, kb: KnowledgeBase, known: Mapping[str, Answer]) -> Answer:
    """The event's answer, read by this knowledge base. Raises `ConsultError`."""
    if (answer := known.get(event.subject)) and answer.values == event.values:
        return answer
    answer = read_answer(kb.question(event.subject), event.values)
    if event.values and not answer.values:  # It was an answer that is spelt like "don't know".
        raise ConsultError(f'"{event.values[0]}" is not an answer to "{event.subject}".')
    return answer
