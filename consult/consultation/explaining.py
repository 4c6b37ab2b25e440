"""Each explanation in both of its forms: words for a person, and data for a program."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from consult.consultation.explanations import data
from consult.consultation.explanations.accounts import account_of
from consult.consultation.explanations.changes import side_effects
from consult.consultation.explanations.differences import differences_between
from consult.consultation.explanations.questions import best_questions, purpose_of
from consult.consultation.explanations.verdict import eliminations, explain
from consult.consultation.position import Position
from consult.errors import ConsultError
from consult.knowledge.base import Class
from consult.knowledge.replies import Answer
from consult.wording.classes import account_lines, difference_lines, supposing_lines
from consult.wording.lines import Line, plain
from consult.wording.questions import prospect_lines, purpose_lines
from consult.wording.verdict import how_lines


@dataclass(frozen=True)
class Explanation:
    """`str()` gives the dialogue's plain text, and `data` is ready for `json.dumps`."""

    data: dict[str, Any]
    lines: list[Line] = field(repr=False)

    def __str__(self) -> str:
        return "\n".join(plain(self.lines))


def why(position: Position) -> Explanation:
    if position.question is None:
        return how(position)
    purpose = purpose_of(position, position.question)
    return Explanation(data.of_purpose(purpose), purpose_lines(purpose))


def how(position: Position) -> Explanation:
    grounds, gone = explain(position), eliminations(position)
    lines = how_lines(grounds, gone, final=position.verdict is not None)
    return Explanation(data.of_grounds(position, grounds, gone), lines)


def why_not(position: Position, subject: Class) -> Explanation:
    account = account_of(position, subject)
    return Explanation(data.of_account(account), account_lines(account, position))


def what_if(position: Position, answer: Answer) -> Explanation:
    imagined = position.answering(answer, volunteered=True)
    lines = supposing_lines(answer, side_effects(position, imagined), imagined)
    return Explanation(data.of_supposing(answer, imagined), lines)


def differences(position: Position, named: Sequence[Class]) -> Explanation:
    """The likeliest candidates stand in for classes that are not named."""
    others = (each.subject for each in position.leaders(3) if each.subject not in named)
    pair = [*named, *others][:2]
    if len(pair) < 2:
        raise ConsultError("fewer than two candidates are left. Name two classes.")
    one, other = pair
    if one is other:
        raise ConsultError("name two different classes.")
    found = differences_between(position, one, other)
    return Explanation(data.of_differences(one, other, found), difference_lines(one, other, found))


def questions(position: Position, most: int | None) -> Explanation:
    prospects = best_questions(position, most)
    return Explanation(data.of_prospects(prospects), prospect_lines(prospects, position.question))
