"""The author's conditions, held up against the answers part by part."""

from dataclasses import dataclass

from consult.consultation.position import Position
from consult.knowledge.compiling.dnf import passing
from consult.knowledge.conditions import AtLeast, Condition, Not, Term, Test, parts_of
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer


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

    def examine(self, condition: Condition) -> Reason:
        """Without recursion, since terms and `only_if`s may form chains of any length."""
        stack = [(condition, False)]
        while stack:
            needs = self._needs(*stack[-1])
            if waiting := [each for each in needs if each not in self._examined]:
                stack += waiting
            elif (task := stack.pop()) not in self._examined:
                parts = tuple(self._examined[each] for each in needs)
                self._examined[task] = self._reason(*task, parts)
        return self._examined[condition, False]

    def _needs(self, condition: Condition, negated: bool) -> list[tuple[Condition, bool]]:
        """What must be examined first, each with whether it is negated."""
        if not isinstance(condition, Test):
            return [(part, negated != isinstance(condition, Not)) for part in parts_of(condition)]
        question = self._position.kb.questions[condition.question]
        if question.only_if is not None and self._left(question) == question.not_applicable:
            return [(question.only_if, False)]
        return []

    def _reason(self, condition: Condition, negated: bool, parts: tuple[Reason, ...]) -> Reason:
        match condition:
            case Test():
                return self._check(condition, negated, parts[0] if parts else None)
            case Not():
                return parts[0]
            case Term(name=name):
                return Combination(1, parts, parts[0].holds, f"not {name}" if negated else name)
            case AtLeast(count=count):
                return _combined(len(parts) - count + 1 if negated else count, parts)

    def _check(self, test: Test, negated: bool, only_if: Reason | None) -> Check:
        question = self._position.kb.questions[test.question]
        wanted = passing(test, question)
        if negated:
            wanted ^= question.any_answer | question.not_applicable
        answer = None if only_if else self._position.answers.get(question.id)
        return Check(question, wanted, self._left(question), answer, only_if)

    def _left(self, question: Question) -> int:
        return self._position.kb.space.cell(self._position.state.heard, question.index)


def _combined(count: int, parts: tuple[Reason, ...]) -> Combination:
    outcomes = [part.holds for part in parts]
    if outcomes.count(True) >= count:
        return Combination(count, parts, holds=True)
    return Combination(count, parts, False if len(parts) - outcomes.count(False) < count else None)
