"""What is worth doing next, besides answering. Each front end offers these in its own way."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from consult.consultation.explanations.verdict import Grounds
from consult.consultation.position import Candidate, Position
from consult.inference.options import DEFAULT_CONFIDENCE
from consult.knowledge.base import Class
from consult.planning.budget import Budget
from consult.planning.tails import questions_to_settle

Offer = Literal["recheck", "answer", "go_on", "verify", "confirm", "reject", "unskip"]

_UNKNOWNS_BEFORE_SKIP = 2
_MANY_QUESTIONS = 4


class SkipOffer(NamedTuple):
    group: str
    label: str
    questions: int
    """How many of its questions could still be asked."""


class StopOffer(NamedTuple):
    """One class is very probable, yet to rule out the rest would take many more questions."""

    leader: Candidate
    others: list[Candidate]


def offers_after(position: Position, grounds: Grounds) -> Iterator[Offer]:
    """After a verdict."""
    status = grounds.verdict.status
    if grounds.in_doubt and not grounds.by_default:
        yield "recheck"
    if position.question:
        yield "answer"
    elif status == "guessed" and position.can_go_on:
        yield "go_on"
    assumes = any(each.standing == "open" for each in grounds.accounts)
    if status == "concluded" and assumes and not position.by_proof:
        yield "verify"
    slipped = status == "no_match" and grounds.nearest and not position.state.may_hold_errors
    if slipped or (grounds.fragility and grounds.fragility.classes):
        yield "confirm"
    if any(question.group in position.skipped for question in grounds.missing):
        yield "unskip"
    named = (each.subject for each in grounds.classes if status in ("concluded", "guessed"))
    if any(not each.otherwise or position.kb.weighs for each in named):
        yield "reject"


def red_flags(position: Position) -> list[Class]:
    """Proven classes whose advice must not wait for the repairs to be over."""
    return [each for each in position.kb.unheeded if each.id in position.proven]


def skip_offer(position: Position) -> SkipOffer | None:
    """Just after another "unknown" in a group that has already had one."""
    unknown = [answer.question.group for answer in position.answers.values() if not answer.values]
    last = next(reversed([*position.answers.values()]), None)
    if last is None or last.values or (group := last.question.group) in (None, *position.skipped):
        return None
    state = position.state
    left = sum(state.model.questions[question].group == group for question in state.open)
    if group is None or Counter(unknown)[group] < _UNKNOWNS_BEFORE_SKIP or not left:
        return None
    return SkipOffer(group, position.kb.group_label(group), left)


def stop_offer(position: Position) -> StopOffer | None:
    """Not where a guess would pass over a rule or a repair, nor once the user has said to go on."""
    state, kb = position.state, position.kb
    if position.verdict or kb.weighs or state.repairs or state.model.options.confidence:
        return None
    if len(position.candidates) < 2 or max(position.candidates.values()) < DEFAULT_CONFIDENCE:
        return None
    if questions_to_settle(state, 1, Budget())[0] < _MANY_QUESTIONS:
        return None
    leader, *others = sorted(position.leaders(), key=lambda each: -each.probability)
    return StopOffer(leader, others)
