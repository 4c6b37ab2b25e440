"""Explanations as JSON-ready data, in which everything is named by id.

These keys are public: add to them, but never rename one.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from consult.consultation.explanations.accounts import Account
from consult.consultation.explanations.differences import Difference
from consult.consultation.explanations.questions import Prospect, Purpose
from consult.consultation.explanations.reasons import Check, Reason
from consult.consultation.explanations.verdict import Elimination, Grounds
from consult.consultation.offers import offers_after, red_flags, skip_offer, stop_offer
from consult.consultation.position import Position
from consult.consultation.results import result_json, verdict_json
from consult.knowledge.base import Class
from consult.knowledge.questions import Question
from consult.knowledge.replies import Answer

Json = dict[str, Any]


def of_purpose(purpose: Purpose) -> Json:
    question = purpose.question
    outcomes = [
        {
            "answers": _answers(question, each.answers),
            "probability": each.probability,
            "against": _ids(each.against),
            "settles": None if each.verdict is None else _ids(each.verdict),
            "favours": each.favours and each.favours.subject.id,
        }
        for each in purpose.outcomes
    ]
    return {
        "question": question.id,
        "cost": purpose.price.total,
        "outcomes": outcomes,
        "opens": _ids(purpose.opens),
    } | ({"chance": purpose.repairing.chance} if purpose.repairing else {})


def of_grounds(position: Position, grounds: Grounds, gone: Sequence[Elimination]) -> Json:
    nearest = [
        {"class": miss.subject.id, "recheck": [each.answer.question.id for each in miss.rechecks]}
        for miss in grounds.nearest
    ]
    return result_json(position, grounds.verdict) | {
        "accounts": [of_account(account) for account in grounds.accounts],
        "eliminations": [_answer(each.answer) | {"classes": _ids(each.classes)} for each in gone],
        "disagreeing": [each.answer.question.id for each in grounds.disagreeing],
        "nearest": nearest,
        "missing": _ids(grounds.missing),
        "fragile": _ids(grounds.fragility.questions if grounds.fragility else ()),
        "also_proven": _ids(grounds.also_proven),
        "red_flags": _ids(red_flags(position)),
        "certain": [each.subject.id for each in position.leaders() if each.proven],
        "set_aside": list(position.set_aside),
        "rejected": list(position.rejected),
        "skipped": list(position.skipped),
        "setups_done": sorted(position.state.paid),
        "offers": _offers(position, grounds) if position.verdict else _shortcuts(position),
    }


def _offers(position: Position, grounds: Grounds) -> dict[str, list[str]]:
    """After a verdict: each thing that is worth doing, with the ids to do it to."""
    missing = {question.group for question in grounds.missing}
    subjects = {
        "recheck": _ids(grounds.in_doubt),
        "answer": _ids([position.question] if position.question else []),
        "unskip": [group for group in position.skipped if group in missing],
        "reject": list(grounds.verdict.classes),
    }
    return {offer: subjects.get(offer, []) for offer in offers_after(position, grounds)}


def _shortcuts(position: Position) -> dict[str, list[str]]:
    """Before a verdict: the ways to answer fewer questions."""
    offers = {}
    if skip := skip_offer(position):
        offers["skip"] = [skip.group]
    if stop := stop_offer(position):
        offers["guess"] = [stop.leader.subject.id]
    return offers


def of_account(account: Account) -> Json:
    rules = [
        {
            "number": rule.number,
            "note": rule.note,
            "holds": rule.reason.holds,
            "conditions": [_condition(check) for check in _checks(rule.reason)],
        }
        for rule in account.rules
    ]
    return {
        "class": account.subject.id,
        "standing": account.standing,
        "probability": account.probability,
        "beaten_by": account.beaten_by and account.beaten_by.id,
        "rules": rules,
        "evidence": [_answer(each.answer) | {"ratio": each.ratio} for each in account.weights],
        "compared_with": account.compared_with and account.compared_with.id,
    }


def of_supposing(answer: Answer, imagined: Position) -> Json:
    return _answer(answer) | {
        "next": imagined.question and imagined.question.id,
        "verdict": imagined.verdict and verdict_json(imagined.verdict),
        "candidates": dict(imagined.candidates),
        "proven": list(imagined.proven),
    }


def of_differences(one: Class, other: Class, found: Sequence[Difference]) -> Json:
    differences = [
        {
            "question": each.question.id,
            "answers": [_answers(each.question, mask) for mask in (each.one, each.other)],
            "decisive": each.decisive,
            "cost": each.cost,
        }
        for each in found
    ]
    return {"classes": [one.id, other.id], "differences": differences}


def of_prospects(prospects: Sequence[Prospect]) -> Json:
    best = [{"question": p.question.id, "cost": p.cost, "bits": p.bits} for p in prospects]
    return {"questions": best}


def _checks(reason: Reason) -> Iterator[Check]:
    """Each once, in reading order. Terms may be shared, and nested to any depth."""
    seen, stack = set(), [reason]
    while stack:
        if (part := stack.pop()) not in seen:
            seen.add(part)
            if isinstance(part, Check):
                yield part
            else:
                stack += reversed(part.parts)


def _condition(check: Check) -> Json:
    needs = _answers(check.question, check.wanted)
    return {"question": check.question.id, "needs": needs, "holds": check.holds}


def _answer(answer: Answer) -> Json:
    return {"question": answer.question.id, "answer": list(answer.values)}


def _answers(question: Question, mask: int) -> list[str]:
    return list(question.answers_in(mask))


def _ids(things: Iterable[Class | Question]) -> list[str]:
    return [each.id for each in things]
