"""What past consultations teach: the true class where it is known, or else the verdict."""

from collections import Counter
from dataclasses import dataclass, field, replace
from enum import Enum

from consult.consultation.events import actual_class, net_effect
from consult.consultation.position import Position, Verdict
from consult.consultation.recordings.estimating import Estimate, Trial, estimate
from consult.consultation.recordings.recording import Origin, Recording
from consult.consultation.recordings.replaying import is_established
from consult.inference.options import DEFAULT_CONFIDENCE
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.weights import shares
from consult.planning.planner import planner_for


class Skip(Enum):
    """Why a recording teaches nothing, in words that follow a count."""

    ELSEWHERE = "made on another knowledge base"
    GONE = "of a class that is gone"
    UNFINISHED = "unfinished"
    UNDECIDED = "undecided"
    NO_MATCH = "with no match"
    DOUBTFUL = f"guessed at under {DEFAULT_CONFIDENCE:.0%}"


@dataclass
class Tally:
    """How often each class was the true one, and how each repair fared."""

    kb: KnowledgeBase
    origin: Origin
    counted: int = 0
    told: int = 0
    """How many of those counted say what the class actually was."""
    fixed: int = 0
    """How many of the others ended with a repair that worked."""
    revised: int = 0
    """How many of the rest have another verdict today than when they were recorded."""
    skipped: Counter[Skip] = field(default_factory=Counter)
    trials: list[Trial] = field(default_factory=list)
    _cases: dict[str, float] = field(default_factory=dict)

    def add(self, recording: Recording) -> None:
        planner = planner_for(self.kb, recording.strategy, recording.options)
        position = Position.of(net_effect(recording.events), planner)
        actual, worked = actual_class(recording.events), _outcomes(position)
        if self._is_from_elsewhere(recording, position):
            self.skipped[Skip.ELSEWHERE] += 1
        elif actual is not None:
            self._add_told(actual, worked)
        elif any(worked.values()) and position.guess.classes:
            self.counted += 1
            self.fixed += 1
            self.trials.append(Trial(_fit(position), worked, counts=True))
        else:
            self._add_verdict(recording.verdict, _classes_of(recording.verdict, position))
            # To leave out the cases that nothing mended would flatter every repair.
            if worked and not any(worked.values()):
                self.trials.append(Trial(_fit(position), worked, counts=False))

    def estimate(self) -> Estimate:
        return estimate(self.kb, self._cases, self.trials)

    def _is_from_elsewhere(self, recording: Recording, position: Position) -> bool:
        named = recording.verdict.classes if recording.verdict else []
        strange = position.misfits or not set(named) <= self.kb.classes.keys()
        return recording.origin != self.origin and bool(strange or not position.answers)

    def _add_told(self, actual: str, worked: dict[str, bool]) -> None:
        if actual not in self.kb.classes:
            self.skipped[Skip.GONE] += 1
            return
        self.told += 1
        self._count([actual])
        if worked:
            self.trials.append(Trial({actual: 1}, worked, counts=False))

    def _add_verdict(self, then: Verdict | None, classes: list[str] | Skip) -> None:
        if isinstance(classes, Skip):
            self.skipped[classes] += 1
        else:
            self.revised += bool(then and set(then.classes) != set(classes))
            self._count(classes)

    def _count(self, classes: list[str]) -> None:
        """Several in one verdict share it equally."""
        self.counted += 1
        for name in classes:
            self._cases[name] = self._cases.get(name, 0) + 1 / len(classes)


def _outcomes(position: Position) -> dict[str, bool]:
    """Whether each repair that was tried worked."""
    tried = (a for a in position.applying if a.question.kind == "repair" and len(a.values) == 1)
    return {answer.question.id: answer.values == ("yes",) for answer in tried}


def _fit(position: Position) -> dict[str, float]:
    """The posteriors without the repairs' outcomes, and with the priors divided out."""
    kb = position.kb
    answers = {name: each for name, each in position.answers.items() if name in kb.questions}
    priors = shares([each.prior for each in kb.classes.values()])
    candidates = replace(position, answers=answers).state.posteriors.tolist()
    return {
        name: posterior / prior
        for name, posterior, prior in zip(kb.classes, candidates, priors, strict=False)
        if posterior
    }


def _classes_of(then: Verdict | None, position: Position) -> list[str] | Skip:
    """Today's rules decide, so that a verdict that has since been mended is not learnt.

    Where they now need more answers, a recorded verdict stands if it is still possible.
    """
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
