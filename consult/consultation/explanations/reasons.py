"""The author's conditions, held up against the answers part by part."""

from dataclasses import dataclass

from consult.consultation.position import Position
from consult.consultation.replies import Answer
from consult.knowledge.conditions import AtLeast, Condition, Not, Term, Test
from consult.knowledge.dnf import passing
from consult.knowledge.questions import Question
from consult.knowledge.space import Cube, Space


@dataclass(frozen=True, eq=False)
class Check:
    """One test of a rule. `wanted` and `left` are masks: what passes, and what may be true."""

    question: Question
    wanted: int
    left: int
    answer: Answer | None
    """None if the question has not been answered, or its answer is set aside."""
    only_if: "Reason | None"
    """What keeps the question from applying, if something does."""

    @property
    def holds(self) -> bool | None:
        """None while the answers leave it open."""
        if not self.left & self.wanted:
            return False
        return None if self.left & ~self.wanted else True


@dataclass(frozen=True, eq=False)
class Combination:
    """At least `count` of the parts must hold. Each `not` has been pushed down to the checks."""

    count: int
    parts: tuple["Reason", ...]
    holds: bool | None
    term: str | None = None
    """The author's name for it, led by "not" where the rule wants it to fail."""


Reason = Check | Combination


class Examiner:
    """Examines conditions at one position. A term that is used twice is one object."""

    def __init__(self, position: Position) -> None:
        self._position = position
        self._examined: dict[tuple[Condition, bool], Reason] = {}

    def examine(self, condition: Condition, *, negated: bool = False) -> Reason:
        key = condition, negated
        if key not in self._examined:
            self._examined[key] = self._reason(condition, negated)
        return self._examined[key]

    def _reason(self, condition: Condition, negated: bool) -> Reason:
        match condition:
            case Test():
                return self._check(condition, negated)
            case Not(part=part):
                return self.examine(part, negated=not negated)
            case Term(name=name, meaning=meaning):
                inner = self.examine(meaning, negated=negated)
                return Combination(1, (inner,), inner.holds, f"not {name}" if negated else name)
            case AtLeast(count=count, parts=parts):
                reasons = tuple(self.examine(part, negated=negated) for part in parts)
                return _combined(len(parts) - count + 1 if negated else count, reasons)

    def _check(self, test: Test, negated: bool) -> Check:
        position = self._position
        question = position.kb.questions[test.question]
        wanted = passing(test, question)
        if negated:
            wanted ^= question.any_answer | question.not_applicable
        left = position.kb.space.cell(position.state.heard, question.index)
        if question.only_if is not None and left == question.not_applicable:
            return Check(question, wanted, left, None, self.examine(question.only_if))
        return Check(question, wanted, left, position.answers.get(question.id), None)


def _combined(count: int, parts: tuple[Reason, ...]) -> Combination:
    outcomes = [part.holds for part in parts]
    if outcomes.count(True) >= count:
        return Combination(count, parts, holds=True)
    return Combination(count, parts, False if len(parts) - outcomes.count(False) < count else None)


def has_case(space: Space, cube: Cube) -> bool:
    """Whether some case in the cube agrees with every `only_if`."""
    return not space.covers((), cube)
