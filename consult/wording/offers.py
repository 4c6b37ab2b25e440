"""The commands that are worth trying next, as the dialogue offers them."""

from consult.consultation.explanations.verdict import explain
from consult.consultation.offers import Offer, offers_after, red_flags, skip_offer, stop_offer
from consult.consultation.position import Position
from consult.errors import counted
from consult.wording.advice import advice_lines
from consult.wording.figures import amount, percent
from consult.wording.lines import BLANK, Line, indented, labels
from consult.wording.verdict import verdict_lines

_OFFERS: dict[Offer, str] = {
    "recheck": '"recheck" asks the answers in doubt again.',
    "answer": 'Answer the next question to go on, or "quit" to keep the guess.',
    "go_on": '"go on" asks more, to be sure.',
    "verify": '"verify" checks what was assumed.',
    "confirm": '"confirm" asks more, to catch a wrong answer.',
    "unskip": '"unskip GROUP" opens a skipped group again.',
    "reject": 'If this is not it, or its advice does not help, "reject" goes on without it.',
}


def outcome_lines(position: Position) -> list[Line]:
    """A verdict as it is first shown."""
    grounds = explain(position)
    offered = sum(name in position.kb.repairs for name in position.asked)
    tried = len(grounds.failed_repairs) + bool(grounds.repair)
    repairs = f", {counted(tried, 'repair')} tried" * bool(tried)
    asked = counted(len(position.asked) - offered, "question")
    spent = f"{asked} asked{repairs}, cost {amount(position.cost)}."
    offers = [_OFFERS[offer] for offer in offers_after(position, grounds)]
    verdict = verdict_lines(grounds, brief=True, pictures_from=position.kb.source)
    return [*verdict, BLANK, Line(" ".join([spent, *offers]), "faint")]


def shortcut_lines(position: Position) -> list[Line]:
    """Before a question: advice that cannot wait, and the ways to answer fewer."""
    lines = []
    for each in red_flags(position):
        lines += [Line(f"Proven: {each.label}", "warning")]
        lines += [*indented(advice_lines(each.advice or "")), BLANK]
    if skip := skip_offer(position):
        rest = counted(skip.questions, "more question")
        text = f'Cannot tell about {skip.label}? "skip {skip.group}" leaves out {rest}.'
        lines.append(Line(text, "warning"))
    if stop := stop_offer(position):
        leader, chance = stop.leader.subject.label, percent(min(stop.leader.probability, 0.999))
        text = f"{leader} is {chance} likely, but to be sure takes many more questions."
        lines.append(Line(f'{text} "guess" stops here.', "warning"))
        others = labels([each.subject for each in stop.others])
        lines.append(Line(f"Not ruled out: {others}.", lead="  "))
    return lines
