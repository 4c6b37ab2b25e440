"""Where the classes stand: all of the candidates, one class, or two side by side."""

from collections.abc import Sequence

from consult.consultation.explanations.accounts import Account
from consult.consultation.explanations.changes import SideEffects
from consult.consultation.explanations.differences import Difference
from consult.consultation.explanations.verdict import explain
from consult.consultation.position import Position
from consult.errors import counted
from consult.inference.matching import matching_of
from consult.knowledge.base import Class
from consult.knowledge.replies import Answer
from consult.wording.answers import answer_text, side_effect_lines
from consult.wording.evidence import evidence_lines
from consult.wording.figures import amount, percent
from consult.wording.lines import Line, any_of, indented
from consult.wording.rules import rule_lines
from consult.wording.verdict import headline, ranking_lines

_MOST_PARTIAL = 5
_MOST_WEIGHTS = 1_000


def progress(position: Position) -> str:
    """How many are left, the cost so far, and about how much is to come."""
    parts = [f"{len(position.candidates):,} of {len(position.kb.classes):,} left"]
    parts.append(f"cost {amount(position.cost)}")
    if position.question is not None:
        to_come = position.cost_to_come
        parts.append(f"about {amount(round(to_come, 1) or to_come)} to come")
    return ", ".join(parts)


def candidate_lines(position: Position, most: int | None) -> list[Line]:
    shown, total = position.leaders(most), len(position.candidates)
    if not shown:
        return [Line("No candidate is left.")]
    lines = [Line(f"{counted(total, 'candidate')}:"), *ranking_lines(shown)]
    if rest := total - len(shown):
        lines.append(Line(f'... and {rest:,} more; "candidates all" lists them', "faint", "  "))
    return lines


def supposing_lines(answer: Answer, effects: SideEffects, imagined: Position) -> list[Line]:
    lines = [Line(f"Suppose: {answer_text(answer)}"), *side_effect_lines(effects)]
    if imagined.question is None:
        first, *others = headline(explain(imagined))
        outcome = [Line(f"Then: {first.text}", aside=first.aside), *others]
    else:
        outcome = [*candidate_lines(imagined, 5), Line(f"Next would be: {imagined.question.ask}")]
    return [*lines, *indented(outcome), Line("Nothing has been changed.", "faint")]


def account_lines(account: Account, position: Position) -> list[Line]:
    """The answers against a class, or what it still needs."""
    verdict = position.verdict
    won = verdict and verdict.status == "concluded" and account.subject.id in verdict.classes
    reasons = indented(rule_lines(account, "not checked" if won else "still needed"))
    if account.standing != "contradicted":
        reasons += indented(evidence_lines(account, _MOST_WEIGHTS))
    standing = f"{account.subject.label} {_standing(account, position, bool(won))}"
    return [Line(standing + (":" if reasons else ".")), *reasons]


def difference_lines(one: Class, other: Class, found: Sequence[Difference]) -> list[Line]:
    decisive = [each for each in found if each.decisive]
    partial = [each for each in found if not each.decisive]
    weighed = any(each.contrast for each in partial)
    shown = partial[: _MOST_PARTIAL * (1 + weighed)] if decisive or weighed else partial
    lines = [Line(one.label, "strong", "A: "), Line(other.label, "strong", "B: ")]
    if not decisive:
        lines.append(Line("No single question is sure to tell them apart."))
    for heading, group in (("These tell them apart:", decisive), ("These may:", shown)):
        lines += [Line(heading)] * bool(group)
        lines += [line for each in group for line in _difference(each)]
    if rest := len(partial) - len(shown):
        lines.append(Line(f"... and {rest:,} more", "faint", "  "))
    return lines


def _difference(difference: Difference) -> list[Line]:
    question = difference.question
    fact = f"you said {answer}" if (answer := difference.answer) else None
    aside = f"[{question.id}] ({fact or f'cost {amount(difference.cost)}'})"
    one, other = any_of(question, difference.one), any_of(question, difference.other)
    if (contrast := difference.contrast) and not difference.decisive:
        usual = any_of(question, contrast.answer)
        one, other = (f"{usual}, in {percent(chance)} of cases" for chance in contrast[1:])
    heading = Line(question.ask, lead="  ", aside=aside)
    return [heading, Line(one, lead="    A: "), Line(other, lead="    B: ")]


def _standing(account: Account, position: Position, won: bool) -> str:
    subject, chance = account.subject, percent(account.probability)
    in_order = matching_of(position.kb).in_order
    if subject.id in position.rejected:
        return "is out, since you rejected it"
    if subject.id not in position.candidates and (tried := _refuting(position, subject)):
        return tried
    if won:
        return f"is {'in ' * (len(position.candidates) > 1)}the verdict"
    if (winner := account.beaten_by) and account.is_fallback:
        return f"wins only when nothing else fits, and {winner.label} does"
    if winner:
        fits = "is proven" if subject.id in position.proven else "may fit"
        first = "comes before it" if in_order else "was established first"
        return f"{fits}, but {winner.label} {first}"
    if subject.id in position.proven and not in_order:
        return "is proven"
    if subject.id not in position.candidates:
        outranked = account.is_fallback and account.standing != "contradicted"
        return "is ruled out" + ", since another class is sure to fit" * outranked
    if account.standing == "contradicted":
        return f"is possible ({chance}) only if some of these answers are wrong"
    if account.is_fallback:
        plain = subject.otherwise and not position.kb.weighs
        return f"is still possible ({chance})" + ". It wins if no other class fits" * plain
    if account.standing == "proven":
        return f"fits the answers so far ({chance})"
    return f"is still possible ({chance}). What is marked ? is still open"


def _refuting(position: Position, subject: Class) -> str | None:
    for repair in position.failed_repairs:
        if repair.fixes.get(subject.id) == 1:
            return f'is ruled out, since "{repair.action}" would have fixed it'
    worked = position.kb.repairs.get((position.verdict and position.verdict.repair) or "")
    if worked and not worked.fixes.get(subject.id):
        return f'is ruled out, since "{worked.action}" would not have fixed it'
    return None
