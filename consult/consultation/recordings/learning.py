"""Priors from the verdicts of past consultations."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum

from consult.consultation.events import net_effect
from consult.consultation.position import Position
from consult.consultation.recordings.recording import Origin, Recording
from consult.consultation.recordings.replaying import is_established
from consult.inference.options import DEFAULT_CONFIDENCE
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.weights import shares
from consult.planning.planner import planner_for


class Skip(Enum):
    """Why a recording teaches nothing, in words that follow a count."""

    ELSEWHERE = "made on another knowledge base"
    UNFINISHED = "unfinished"
    UNDECIDED = "undecided"
    NO_MATCH = "with no match"
    DOUBTFUL = f"guessed at under {DEFAULT_CONFIDENCE:.0%}"


@dataclass
class Tally:
    """How often each class was the verdict. Several in one verdict share it equally."""

    kb: KnowledgeBase
    origin: Origin
    cases: dict[str, float] = field(default_factory=dict)
    counted: int = 0
    revised: int = 0
    """How many of those counted have another verdict today than when they were recorded."""
    skipped: Counter[Skip] = field(default_factory=Counter)

    def add(self, recording: Recording) -> None:
        classes = self._classes_of(recording)
        if isinstance(classes, Skip):
            self.skipped[classes] += 1
            return
        self.counted += 1
        self.revised += bool(recording.verdict and set(recording.verdict.classes) != set(classes))
        for name in classes:
            self.cases[name] = self.cases.get(name, 0) + 1 / len(classes)

    def priors(self) -> dict[str, float]:
        """The counts, smoothed: the old priors weigh as much as one more case for each class.

        With equal priors that is Laplace's rule. The sum is a number of cases.
        """
        classes = self.kb.classes.values()
        old = shares([each.prior for each in classes])
        some = any(each.prior for each in classes)
        return {
            each.id: self.cases.get(each.id, 0)
            + (len(old) * share if each.prior or not some else 0)
            for each, share in zip(classes, old, strict=True)
        }

    def _classes_of(self, recording: Recording) -> list[str] | Skip:
        """Today's rules decide, so that a verdict that has since been mended is not learnt.

        Where they now need more answers, a recorded verdict stands if it is still possible.
        """
        planner = planner_for(self.kb, recording.strategy, recording.options)
        position = Position.of(net_effect(recording.events), planner)
        then = recording.verdict
        strange = position.misfits or (then and not set(then.classes) <= self.kb.classes.keys())
        if recording.origin != self.origin and (strange or not position.answers):
            return Skip.ELSEWHERE
        if then is None:
            return Skip.UNFINISHED
        if is_established(then, position):
            return then.classes
        verdict = position.guess
        if verdict.status != "guessed":
            return verdict.classes or Skip.NO_MATCH
        if then.status == "concluded" and position.candidates.keys() >= set(then.classes):
            return then.classes
        if then.status != "guessed":
            return Skip.UNDECIDED
        if (verdict.probability or 0) < DEFAULT_CONFIDENCE - 1e-9:
            return Skip.DOUBTFUL
        return verdict.classes or Skip.NO_MATCH
