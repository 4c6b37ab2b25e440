"""A verdict as the dialogue first shows it, with the commands that are worth trying next."""

from consult.consultation.explanations.verdict import explain
from consult.consultation.offers import Offer, offers_after
from consult.consultation.position import Position
from consult.errors import counted
from consult.wording.figures import amount
from consult.wording.lines import BLANK, Line
from consult.wording.verdict import verdict_lines

_OFFERS: dict[Offer, str] = {
    "recheck": '"recheck" asks the answers in doubt again.',
    "answer": 'Answer the next question to go on, or "quit" to keep the guess.',
    "go_on": '"go on" asks more, to be sure.',
    "verify": '"verify" checks what was assumed.',
}


def outcome_lines(position: Position) -> list[Line]:
    grounds = explain(position)
    spent = f"{counted(len(position.asked), 'question')} asked, cost {amount(position.cost)}."
    offers = [_OFFERS[offer] for offer in offers_after(position, grounds)]
    return [*verdict_lines(grounds, brief=True), BLANK, Line(" ".join([spent, *offers]), "faint")]
