"""What is worth doing next, besides answering. Each front end offers these in its own way."""

from collections.abc import Iterator
from typing import Literal

from consult.consultation.explanations.verdict import Grounds
from consult.consultation.position import Position

Offer = Literal["recheck", "answer", "go_on", "verify"]


def offers_after(position: Position, grounds: Grounds) -> Iterator[Offer]:
    """After a verdict."""
    status = grounds.verdict.status
    if grounds.in_doubt and not grounds.by_default:
        yield "recheck"
    if position.question:
        yield "answer"
    elif status == "guessed" and position.has_useful_questions:
        yield "go_on"
    assumes = any(each.standing == "open" for each in grounds.accounts)
    if status == "concluded" and assumes and not position.by_proof:
        yield "verify"
