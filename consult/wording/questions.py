"""Why a question is asked, and which others could be."""

from collections.abc import Sequence

from consult.consultation.explanations.questions import Outcome, Price, Prospect, Purpose, Repairing
from consult.consultation.typed_replies import has_menu, menu_key
from consult.errors import counted, listed
from consult.knowledge.questions import Question
from consult.knowledge.replies import accepted
from consult.wording.figures import amount, percent
from consult.wording.lines import Line, any_of, labels
from consult.wording.verdict import chance_of


def menu_lines(question: Question, most: int | None) -> list[Line]:
    """What the question takes: a numbered menu of up to `most` answers, or a phrase."""
    if question.kind == "repair":
        return [Line('(yes or no; "unknown" if you cannot do that)', "faint", "  ")]
    if not has_menu(question):
        return [Line(f"({accepted(question)})", "faint", "  ")]
    shown = question.answers[:most]
    width = len(menu_key(question, len(shown) - 1)) + 2
    lines = [
        Line(question.labels[answer], lead=f"{menu_key(question, number):>{width}}) ")
        for number, answer in enumerate(shown)
    ]
    if rest := len(question.answers) - len(shown):
        count = f"... and {rest:,} more" if shown else f"{rest:,} answers"
        lines.append(Line(f'{count}: type part of one to search, or "?" for all', "faint", "  "))
    return lines


def purpose_lines(purpose: Purpose) -> list[Line]:
    if purpose.repairing:
        return _repair_lines(purpose.repairing, purpose.price)
    question, lines = purpose.question, [Line("What each answer would do:")]
    for outcome in purpose.outcomes:
        left = (
            ""
            if purpose.fallible or outcome.verdict is not None or not outcome.against
            else f", leaves {outcome.left:,}"
        )
        chance = f"({percent(outcome.probability)} likely{left})"
        lines.append(Line(f"If {any_of(question, outcome.answers)}", "strong", "  ", chance))
        lines += [Line(text, lead="    ") for text in _effects(outcome, purpose.fallible)]
    if purpose.outcomes_left_out:
        rest = counted(purpose.outcomes_left_out, "less likely outcome")
        lines.append(Line(f"... and {rest}", "faint", "  "))
    if purpose.unexpected:
        lines.append(Line(f"If {any_of(question, purpose.unexpected)}", "strong", "  "))
        lines.append(Line("no candidate fits", lead="    "))
    if purpose.opens:
        lines.append(Line(f"It also decides whether to ask: {_ids(purpose.opens)}."))
    return [*lines, Line(_price(purpose.price))]


def prospect_lines(prospects: Sequence[Prospect], current: Question | None) -> list[Line]:
    if not prospects:
        return [Line("No open question could change the verdict.")]
    lines = [Line("The best questions now:")]
    for number, each in enumerate(prospects, 1):
        facts = [f"cost {amount(each.cost)}", f"tells {each.bits:.2f} bits"]
        facts += ["being asked"] * (each.question is current)
        lines.append(Line(each.question.ask, lead=f"{number:>3}. ", aside=f"[{each.question.id}]"))
        lines.append(Line(", ".join(facts), "faint", "     "))
    return [*lines, Line('"set QUESTION" asks any of them.', "faint")]


def _repair_lines(repair: Repairing, price: Price) -> list[Line]:
    lines = [Line(f"Its chance of working is {percent(repair.chance)}. {_price(price)}")]
    lines += [Line(f"It may fix: {labels(repair.classes)}.")] * bool(repair.classes)
    if repair.instead and repair.total is not None:
        question, cost = repair.instead
        total = amount(round(repair.total, 1))
        now = f"Trying it now should cost about {total} in all, until it works"
        first = f'to ask "{question.ask}" first would make that {amount(round(cost, 1))}'
        return [*lines, Line(f"{now}; {first}.")]
    return [*lines, Line("No question is expected to save more than it costs.")]


def _effects(outcome: Outcome, fallible: bool) -> list[str]:
    effects = []
    if outcome.favours and outcome.verdict is None:
        effects.append(f"points to {outcome.favours.subject.label} ({chance_of(outcome.favours)})")
    if outcome.against:
        effects.append(f"{'counts against' if fallible else 'rules out'} {labels(outcome.against)}")
    if outcome.verdict is not None:
        effects.append(f"settles it: {labels(outcome.verdict) or 'no match'}")
    return effects or ["rules out nothing"]


def _price(price: Price) -> str:
    costs = f"It costs {amount(price.total)}"
    if price.setup is None:
        return f"{costs}."
    if price.paid:
        return f'{costs}; its set-up, "{price.setup}" ({amount(price.setup_cost)}), is paid.'
    share = f'{costs}, of which {amount(price.setup_cost)} is the set-up "{price.setup}".'
    if not price.shared_with:
        return share
    return f"{share} That is paid once, and also serves: {_ids(price.shared_with)}."


def _ids(questions: Sequence[Question]) -> str:
    return listed([question.id for question in questions], 5)
