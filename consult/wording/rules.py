"""A class's rules in the author's own terms, with each condition marked met, failed or open."""

from collections.abc import Iterator

from consult.consultation.explanations.accounts import Account
from consult.consultation.explanations.reasons import Check, Combination, Reason
from consult.errors import counted
from consult.wording.lines import Line, Style, any_of, indented, said

_MARKS: dict[bool | None, tuple[Style, str]] = {
    True: ("met", "+ "),
    False: ("failed", "x "),
    None: ("open", "? "),
}
_ORDER = {False: 0, True: 1, None: 2}
_DEEPEST = 16
"""A term that is nested deeper is spelt out afterwards, from the margin."""


def rule_lines(
    account: Account, unchecked: str, most: int | None = None, *, support: bool = False
) -> list[Line]:
    """`unchecked` is the word for a condition that the answers leave open.

    With `support`, a rule that fails also shows the conditions that it meets.
    """
    lines = []
    shown, total = account.rules[:most], len(account.subject.rules + account.subject.fallbacks)
    for rule in shown:
        reasons = list(_Writer(unchecked, support).lines(rule.reason))
        if account.standing == "contradicted" and rule.reason.holds is not False:
            reasons.append(Line("These cannot all hold together.", *_MARKS[False]))
        if total > 1:
            lines.append(Line(f"Rule {rule.number} of {total:,}", aside=_bracketed(rule.note)))
        elif rule.note:
            lines.append(Line(rule.note))
        lines += indented(reasons or [Line("It has no conditions.")], total > 1)
    if others := len(account.rules) - len(shown) + account.rules_left_out:
        lines.append(Line(f"... and {counted(others, 'more rule')}", "faint"))
    return lines


def _bracketed(text: str | None) -> str:
    return f"({text.strip()})" if text else ""


class _Writer:
    """Writes the parts that decide one rule. Each term is spelt out once."""

    def __init__(self, unchecked: str, support: bool) -> None:
        self._unchecked, self._support = unchecked, support
        self._spelt_out: set[Reason] = set()
        self._put_off: list[Reason] = []

    def lines(self, reason: Reason) -> Iterator[Line]:
        yield from self._nested(reason, 0)
        while self._put_off:
            if (term := self._put_off.pop(0)) not in self._spelt_out:
                yield from self._nested(term, 0)

    def _nested(self, reason: Reason, depth: int, *, alternative: bool = False) -> Iterator[Line]:
        if isinstance(reason, Check):
            yield from self._check_lines(reason)
        elif reason.term and reason in self._spelt_out:
            yield Line(reason.term, *_MARKS[reason.holds], "(as above)")
        elif reason.term and depth >= _DEEPEST:
            self._put_off.append(reason)
            yield Line(reason.term, *_MARKS[reason.holds], "(see below)")
        else:
            self._spelt_out.add(reason)
            yield from self._combination_lines(reason, depth, alternative)

    def _combination_lines(self, reason: Combination, depth: int, alternative: bool) -> list[Line]:
        parts = _deciding(reason)
        if self._support and reason.holds is False:
            parts = [part for part in reason.parts if part.holds] + parts
        choice = reason.holds is None and len(parts) > reason.count
        heading = _heading(reason, len(parts), choice=choice, alternative=alternative)
        inside = choice or (alternative and not heading)
        inner = [
            line for part in parts for line in self._nested(part, depth + 1, alternative=inside)
        ]
        return [Line(heading, *_MARKS[reason.holds]), *indented(inner)] if heading else inner

    def _check_lines(self, check: Check) -> Iterator[Line]:
        question, mark = check.question, _MARKS[check.holds]
        wanted = any_of(question, check.wanted)
        if check.holds is None:
            given = f"; you said {check.answer}" if check.answer else ""
            yield Line(said(question, wanted), *mark, f"({self._unchecked}{given})")
            return
        asides = [f"needs {wanted}"] * (not check.holds or question.kind == "number")
        if check.only_if is not None:
            yield Line(said(question, "does not apply"), *mark, _bracketed("; ".join(asides)))
            yield from indented(_why_not_applicable(check.only_if))
        elif check.answer and check.answer.mask == check.left:
            yield Line(said(question, check.answer), *mark, _bracketed("; ".join(asides)))
        else:
            aside = _bracketed("; ".join(["implied", *asides]))
            yield Line(said(question, any_of(question, check.left)), *mark, aside)


def _why_not_applicable(only_if: Reason) -> list[Line]:
    """The answers behind it. Questions that do not apply either are passed over."""
    lines, waiting = [], [only_if]
    seen = set(waiting)
    while waiting:
        reason = waiting.pop(0)
        if isinstance(reason, Combination):
            causes = _deciding(reason)
        elif reason.only_if is not None:
            causes = [reason.only_if]
        else:
            causes = []
            answer = reason.answer or any_of(reason.question, reason.left)
            lines.append(Line(f"since {said(reason.question, answer)}", "faint"))
        waiting += [cause for cause in causes if cause not in seen]
        seen.update(causes)
    return list(dict.fromkeys(lines))


def _deciding(reason: Combination) -> list[Reason]:
    """The parts that made it hold or fail; while it is open, all that have not failed."""
    if reason.holds is not None:
        return [part for part in reason.parts if part.holds is reason.holds]
    standing = [part for part in reason.parts if part.holds is not False]
    return sorted(standing, key=lambda part: _ORDER[part.holds])


def _heading(reason: Combination, shown: int, *, choice: bool, alternative: bool) -> str:
    if reason.term:
        return f"{reason.term}:"
    if 1 < reason.count < len(reason.parts):
        return f"at least {reason.count} of {len(reason.parts)}:"
    if choice:
        return "one of:"
    return "all of:" if alternative and shown > 1 else ""
