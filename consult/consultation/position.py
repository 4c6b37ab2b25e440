"""A set of answers, and all that follows from it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from consult.inference.state import Ending, State, Status
from consult.inference.stopping import contenders
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer
from consult.planning.planner import Planner, planner_for


@dataclass(frozen=True)
class Verdict:
    """How a consultation ended. `classes` holds ids, most probable first."""

    status: Status
    classes: list[str]
    probability: float | None = None
    """The chance that a guess is right; None for any other verdict."""


@dataclass(frozen=True, eq=False)
class Position:
    """A consultation at one moment. Every change makes a new position."""

    planner: Planner
    answers: Mapping[str, Answer] = field(default_factory=dict)
    """By question id, in the order first given, with those that are set aside."""
    volunteered: frozenset[str] = frozenset()
    """The questions that were answered without being asked, and so cost nothing."""

    @property
    def kb(self) -> KnowledgeBase:
        return self.planner.model.kb

    def answering(self, answer: Answer, *, volunteered: bool = False) -> "Position":
        """With this answer added or changed. A changed answer costs what it did before."""
        name = answer.question.id
        free = {name} if volunteered and name not in self.answers else set()
        return replace(
            self, answers={**self.answers, name: answer}, volunteered=self.volunteered | free
        )

    def forgetting(self, name: str) -> "Position":
        answers = {other: answer for other, answer in self.answers.items() if other != name}
        return replace(self, answers=answers, volunteered=self.volunteered - {name})

    def going_on(self) -> "Position":
        """With no more stopping early: questions go on while any can bear on the verdict."""
        options = replace(self.planner.model.options, confidence=1, error_cost=None)
        return replace(self, planner=planner_for(self.kb, self.planner.name, options))

    @cached_property
    def state(self) -> State:
        masks = {answer.question.index: answer.mask for answer in self.answers.values()}
        return State.given(self.planner.model, masks)

    @cached_property
    def question(self) -> Question | None:
        """What to ask next; None once there is a verdict."""
        index = self.planner.choose(self.state).question
        return None if index is None else self.planner.model.questions[index]

    @cached_property
    def verdict(self) -> Verdict | None:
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

    @cached_property
    def candidates(self) -> dict[str, float]:
        """The classes still in the running, most probable first, with their probabilities."""
        state, classes = self.state, self.planner.model.classes
        if state.ending and state.ending.status in ("concluded", "no_match"):
            left = state.ending.classes
        else:
            left = state.likeliest_first(contenders(state.model, state.known, state.live))
        return {classes[index].id: float(state.posteriors[index]) for index in left}

    @cached_property
    def set_aside(self) -> list[str]:
        """The answered questions that the other answers keep from applying."""
        space, heard = self.kb.space, self.state.heard
        return [
            name
            for name, answer in self.answers.items()
            if not space.cell(heard, answer.question.index)
            & (answer.mask or answer.question.any_answer)
        ]

    @property
    def asked(self) -> list[str]:
        return [name for name in self.answers if name not in self.volunteered]

    @property
    def cost(self) -> float:
        """That of the questions asked, each with its set-up if it was the first to need it."""
        paid: frozenset[str] = frozenset()
        costs = []
        for name, answer in self.answers.items():
            if name not in self.volunteered:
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
        return Verdict(ending.status, classes)
