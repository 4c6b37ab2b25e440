"""What a verdict or a guess rests on."""

from typing import NamedTuple

from consult.consultation.explanations.accounts import Account, account_of
from consult.consultation.explanations.nearest import NearMiss, Recheck, nearest
from consult.consultation.explanations.settling import Settlement, missing_questions, settlements
from consult.consultation.explanations.slips import Fragility, fragility
from consult.consultation.position import Candidate, Position, Verdict
from consult.inference.stopping import live_rows
from consult.knowledge.base import Class
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer

_MOST_ACCOUNTS = 10


class Elimination(NamedTuple):
    """The classes that an answer went against, of those that the earlier answers had left."""

    answer: Answer
    classes: tuple[Class, ...]


class Grounds(NamedTuple):
    verdict: Verdict
    classes: tuple[Candidate, ...]
    """The verdict's."""
    also_proven: tuple[Class, ...]
    """Those that fit for certain, although the verdict does not say so."""
    rivals: tuple[Candidate, ...]
    fits_badly: bool
    fragility: Fragility | None
    repair: Question | None
    """The one that worked."""
    failed_repairs: tuple[Question, ...]
    rejected: tuple[Class, ...]
    accounts: tuple[Account, ...] = ()
    """For the first few classes of a conclusion or a guess."""
    disagreeing: tuple[Recheck, ...] = ()
    """The answers that must be wrong if the first class is right."""
    nearest: tuple[NearMiss, ...] = ()
    """Where no rule fits."""
    missing: tuple[Question, ...] = ()
    settlements: tuple[Settlement, ...] = ()

    @property
    def by_default(self) -> bool:
        """Whether it is the `otherwise` class, so that near misses are no sign of a mistake."""
        return any(account.subject.otherwise for account in self.accounts)

    @property
    def in_doubt(self) -> list[Question]:
        """The questions that are most worth asking again."""
        sets = [miss.rechecks for miss in self.nearest] or [self.disagreeing]
        doubted = [each.answer.question for s in sets if len(s) == len(sets[0]) for each in s]
        return list(dict.fromkeys([*doubted, *self.missing]))


def explain(position: Position, verdict: Verdict | None = None) -> Grounds:
    """Of the position's verdict unless another is given, or of its best guess if it has none."""
    verdict = verdict or position.verdict or position.guess
    subjects = [position.kb.classes[name] for name in verdict.classes]
    leaders, rivals = position.leaders(), position.rivals_of(verdict)
    named = set(verdict.classes)
    grounds = Grounds(
        verdict,
        tuple(each for each in leaders if each.subject.id in named)
        or tuple(Candidate(each, 0, False) for each in subjects),
        _also_proven(position, verdict),
        tuple(each for each in leaders if each.subject.id in rivals),
        position.fits_badly(verdict),
        fragility(position, verdict),
        position.kb.repairs.get(verdict.repair or ""),
        tuple(position.failed_repairs),
        tuple(position.kb.classes[name] for name in position.rejected),
    )
    if verdict.status == "fixed":
        return grounds
    if verdict.status == "undecided":
        missing, ways = tuple(missing_questions(position)), tuple(settlements(position))
        return grounds._replace(missing=missing, settlements=ways)
    accounts = tuple(
        account_of(position, each, as_leader=True) for each in subjects[:_MOST_ACCOUNTS]
    )
    grounds = grounds._replace(accounts=accounts)
    if not subjects or (subjects[0].otherwise and not position.kb.weighs):
        return grounds._replace(nearest=tuple(miss for miss in nearest(position) if miss.rechecks))
    if accounts[0].standing != "contradicted":
        return grounds
    against = [each for miss in nearest(position, 1, subjects[0]) for each in miss.rechecks]
    return grounds._replace(disagreeing=tuple(against))


def _also_proven(position: Position, verdict: Verdict) -> tuple[Class, ...]:
    """A class that only comes after the winner is of no interest: the author put it there."""
    if position.state.model.matching.in_order or verdict.status == "fixed":
        return ()
    named = () if verdict.status == "undecided" else verdict.classes
    return tuple(position.kb.classes[name] for name in position.proven if name not in named)


def eliminations(position: Position) -> list[Elimination]:
    """The answers in the order given, less those that went against nothing."""
    model = position.planner.model
    space, matrix = model.space, model.matrix
    rows = list(range(len(matrix.cubes)))
    heard, before = space.everything, {matrix.class_of[row] for row in rows}
    found = []
    for answer in position.applying:
        if answer.mask and answer.question.kind != "repair":
            heard = space.narrow(heard & space.cube(answer.question.index, answer.mask))
            rows = live_rows(model, heard, rows)
            left = {matrix.class_of[row] for row in rows}
            if gone := sorted(before - left - {matrix.nothing}):
                found.append(Elimination(answer, tuple(model.classes[index] for index in gone)))
            before = left
    return found
