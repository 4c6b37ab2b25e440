"""A verdict or a guess, with its advice and its reasons."""

from collections.abc import Sequence
from math import isclose

from consult.consultation.explanations.accounts import Account
from consult.consultation.explanations.nearest import NearMiss, Recheck
from consult.consultation.explanations.settling import Settlement
from consult.consultation.explanations.slips import Fragility
from consult.consultation.explanations.verdict import Elimination, Grounds
from consult.consultation.position import Candidate
from consult.errors import counted
from consult.knowledge.base import Class
from consult.knowledge.source import Source
from consult.wording.advice import advice_lines
from consult.wording.evidence import evidence_lines
from consult.wording.figures import percent
from consult.wording.lines import BLANK, Line, any_of, cut, indented, labels, said
from consult.wording.pictures import picture_lines
from consult.wording.rules import rule_lines

_BRIEF = 5
_BRIEF_REASONS = 40
_BRIEF_PICTURES = 2
_FULL = 1_000
_BAD_FIT = "Even this explains the answers badly. The case may be one that is not listed here."
_FIXED = "The repair worked, and it fixes nothing else that fits the answers."
_SEE_HOW = '; "how" lists them'


def verdict_lines(
    grounds: Grounds, *, brief: bool = False, pictures_from: Source | None = None
) -> list[Line]:
    """A brief one cuts long lists short, and says that `how` has the rest."""
    most = _BRIEF if brief else _FULL
    lines = headline(grounds)
    if grounds.repair:
        if len(grounds.classes) == 1:
            lines += _about(grounds.classes[0].subject, pictures_from)
        return lines if brief else [*lines, BLANK, Line(_FIXED), *_history_lines(grounds, most)]
    several = len(grounds.classes) > 1
    lines += _rival_lines(grounds) + [Line(_BAD_FIT, "warning")] * grounds.fits_badly
    for account in grounds.accounts[: 3 if brief else None]:
        if several:
            lines += [BLANK, Line(account.subject.label, "strong")]
        lines += _about(account.subject, pictures_from)
        lines += [BLANK] * (not several) + _reasons(account, grounds, brief=brief)
    for each in grounds.also_proven[:most]:
        also = "Proven so far" if grounds.verdict.status == "undecided" else "Also proven"
        lines += [BLANK, Line(f"{also}: {each.label}", "verdict"), *_about(each, pictures_from)]
    if rest := len(grounds.also_proven[most:]):
        lines.append(Line(f"... and {rest:,} more that are proven{_SEE_HOW}", "faint"))
    if grounds.disagreeing:
        lines += [BLANK, Line("If so, these answers are wrong:", "warning")]
        lines += indented(cut([_recheck(each) for each in grounds.disagreeing], most, _SEE_HOW))
    if grounds.nearest and not (brief and grounds.by_default):
        lines += [BLANK, Line("Nearest, with the answers to recheck:")]
        lines += [line for miss in grounds.nearest for line in _near_miss(miss, most)]
    if grounds.missing:
        missing = [Line(each.ask, aside=f"[{each.id}]") for each in grounds.missing]
        lines += [BLANK, Line("It hangs on:"), *indented(cut(missing, most, _SEE_HOW))]
    if grounds.settlements:
        lines += [BLANK, Line("These answers would settle it:")]
        lines += [line for each in grounds.settlements for line in _settlement(each, most)]
    return lines + _history_lines(grounds, most)


def how_lines(grounds: Grounds, eliminations: Sequence[Elimination], *, final: bool) -> list[Line]:
    lines = [] if final else [Line("There is no verdict yet. As things stand:")]
    lines += verdict_lines(grounds)
    lines += [BLANK, Line("What each answer went against:")] if eliminations else []
    for each in eliminations:
        lines.append(Line(said(each.answer.question, each.answer), lead="  "))
        lines.append(Line(labels(each.classes), "faint", "    "))
    return lines


def chance_of(candidate: Candidate) -> str:
    """Which of several proven classes a case "belongs to" is of no interest to anyone."""
    return "proven" if candidate.proven else percent(candidate.probability)


def ranking_lines(candidates: Sequence[Candidate]) -> list[Line]:
    width = max([4, *(len(chance_of(each)) for each in candidates)])
    return [Line(c.subject.label, lead=f"  {chance_of(c):>{width}}  ") for c in candidates]


def headline(grounds: Grounds) -> list[Line]:
    verdict, classes = grounds.verdict, grounds.classes
    if grounds.repair:
        return [Line(f"Fixed: {grounds.repair.action}", "verdict"), *_cause_lines(classes)]
    if verdict.status == "no_match" and grounds.failed_repairs:
        return [Line("Not fixed: the cause is none of those that are listed here.", "warning")]
    if verdict.status == "no_match":
        other = "other " * bool(grounds.rejected)
        return [Line(f"No match: no {other}class fits these answers.", "warning")]
    if verdict.status == "guessed":
        label = classes[0].subject.label if classes else "no class fits"
        chance = percent(min(verdict.probability or 0, 0.999))
        return [Line(f"Guess: {label}", "warning", aside=f"({chance} likely; not certain)")]
    ranking = cut(ranking_lines(classes), 10, '; "candidates all" lists them')
    if verdict.status == "undecided":
        count = counted(len(classes), "candidate")
        return [Line(f"Undecided: the answers leave it open, with {count}.", "warning"), *ranking]
    if len(classes) == 1:
        return [Line(f"Verdict: {classes[0].subject.label}", "verdict")]
    proven = all(account.standing == "proven" for account in grounds.accounts)
    tie = "all fit" if proven and len(classes) == len(grounds.accounts) else None
    text = f"Verdict: {len(classes):,} classes, which {tie or 'cannot be told apart'}."
    return [Line(text, "verdict"), *ranking]


def _cause_lines(classes: Sequence[Candidate]) -> list[Line]:
    """That a class's rule holds does not make it the one that was fixed."""
    if len(classes) < 2:
        return [Line(f"The cause: {each.subject.label}") for each in classes]
    likeliest = sorted(
        (each._replace(proven=False) for each in classes), key=lambda c: -c.probability
    )
    return [Line("The cause may have been:"), *cut(ranking_lines(likeliest), _BRIEF)]


def _history_lines(grounds: Grounds, most: int) -> list[Line]:
    lines = []
    if failed := [Line(repair.action or "", "failed", "x ") for repair in grounds.failed_repairs]:
        lines += [BLANK, Line("Tried, without success:"), *indented(cut(failed, most, _SEE_HOW))]
    if grounds.rejected:
        lines += [BLANK, Line(f"You rejected: {labels(grounds.rejected, most)}.")]
    if grounds.fragility:
        lines += [BLANK, Line(_fragility(grounds.fragility))]
    return lines


def _fragility(found: Fragility) -> str:
    if not found.classes:
        return "No single wrong answer would have let another class fit."
    which = f"any one of {len(found.questions):,} of your {found.answers:,} answers"
    if len(found.questions) == 1:
        which = f'the answer to "{found.questions[0].id}"'
    elif len(found.questions) == found.answers:
        which = f"any one of your {found.answers:,} answers"
    others = f"one of {found.classes:,} other classes" if found.classes > 1 else "one other class"
    return f"If {which} is wrong, it could be {others}."


def _rival_lines(grounds: Grounds) -> list[Line]:
    best = grounds.verdict.probability or 0
    tied = [each for each in grounds.rivals if isclose(each.probability, best, rel_tol=1e-6)]
    others = [each for each in grounds.rivals if each not in tied]
    return [
        Line(f"{heading}: {'; '.join(f'{c.subject.label} ({chance_of(c)})' for c in rivals)}")
        for heading, rivals in (("Just as likely", tied), ("It may instead be", others))
        if rivals
    ]


def _about(subject: Class, pictures_from: Source | None) -> list[Line]:
    lines = advice_lines(subject.advice or "")
    lines += [Line(subject.link, lead="More: ")] if subject.link else []
    if pictures_from:
        lines += picture_lines(subject.images[:_BRIEF_PICTURES], pictures_from)
        if rest := len(subject.images[_BRIEF_PICTURES:]):
            lines.append(Line(f'... and {counted(rest, "more picture")}; "?" lists them', "faint"))
    return indented(lines)


def _reasons(account: Account, grounds: Grounds, *, brief: bool) -> list[Line]:
    guessed = grounds.verdict.status == "guessed"
    evidence = evidence_lines(account, _BRIEF - 1 if brief else _FULL)
    if account.is_fallback and account.standing != "contradicted":
        if not guessed:
            return [Line("Because no other class fits."), *evidence]
        if evidence or not account.subject.otherwise:
            return evidence or [Line("No answer speaks for it or against it: it is only common.")]
        return [Line("Because no other class is likely to fit.")]
    if guessed:
        opening, unchecked = "It rests on:", "not checked"
    elif account.standing == "open":
        opening = "By elimination: if any class fits, this does. What is marked ? was not checked."
        unchecked = "assumed"
    else:
        opening, unchecked = "Because:", "not needed"
    most = 1 if brief and account.standing != "proven" else None
    lines = rule_lines(account, unchecked, most, support=guessed)
    if brief:
        lines = cut(_fewer_open(lines), _BRIEF_REASONS, _SEE_HOW)
    return [Line(opening), *indented(lines), *evidence * (guessed or not brief)]


def _fewer_open(lines: list[Line]) -> list[Line]:
    """The open conditions come last, and a key may have a hundred of them."""
    decided = max((n + 1 for n, line in enumerate(lines) if line.style != "open"), default=0)
    return lines[:decided] + cut(lines[decided:], _BRIEF - 2, _SEE_HOW)


def _recheck(recheck: Recheck) -> Line:
    question = recheck.answer.question
    wanted = f"(needs {any_of(question, recheck.wanted)}) " if recheck.wanted else ""
    return Line(said(question, recheck.answer), "failed", "x ", f"{wanted}[{question.id}]")


def _near_miss(miss: NearMiss, most: int) -> list[Line]:
    rechecks = cut([_recheck(each) for each in miss.rechecks], most, _SEE_HOW)
    return [Line(miss.subject.label, "strong", "  "), *indented(rechecks, 2)]


def _settlement(settlement: Settlement, most: int) -> list[Line]:
    answers = [
        Line(said(question, any_of(question, mask)), aside=f"[{question.id}]")
        for question, mask in settlement.answers
    ]
    outcome = labels(settlement.classes) or "No match"
    return [Line(f"{outcome}, if:", "strong", "  "), *indented(cut(answers, most, _SEE_HOW), 2)]
