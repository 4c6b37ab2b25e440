"""What `consult classify` prints: a line for each case, then a summary."""

from collections import Counter
from collections.abc import Iterable

from consult.consultation.position import Position, Verdict
from consult.consultation.results import result_json
from consult.errors import listed
from consult.importers.case_columns import Answered
from consult.terminal.output import note, say, say_json
from consult.wording.figures import amount, percent


def report_cases(
    results: Iterable[tuple[Answered, Position]], *, json: bool, testing: bool, asking: bool
) -> int:
    """Print the results as they come. Return how many were not as expected.

    A closed pipe ends the work, unless this is `testing`: then the count is still wanted.
    """
    statuses: Counter[str] = Counter()
    agreements: Counter[bool | None] = Counter()
    asked, cost = 0, 0.0
    for case, position in results:
        verdict = position.verdict or position.guess
        agrees = _agrees(verdict, case.expected) if case.expected else None
        if json:
            compared = {} if agrees is None else {"expected": case.expected, "agrees": agrees}
            heard = say_json(result_json(position) | {"line": case.line} | compared)
        else:
            fault = f"  EXPECTED {case.expected}" if agrees is False else ""
            effort = (
                f" ({len(position.asked)} asked, cost {amount(position.cost)})" if asking else ""
            )
            heard = say(f"line {case.line}: {_in_words(verdict)}{effort}{fault}")
        if not (heard or testing):
            return 0
        statuses[verdict.status] += 1
        agreements[agrees] += 1
        if asking:
            asked, cost = asked + len(position.asked), cost + position.cost
    tell, cases = note if json else say, statuses.total()
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    effort = f"; on average {asked / cases:.2f} questions and a cost of {amount(cost / cases)}"
    tell(f"{counts}{effort if asking else ''}.")
    if compared_cases := cases - agreements[None]:
        tell(f"{agreements[True]:,} of {compared_cases:,} as expected.")
    return agreements[False]


def _agrees(verdict: Verdict, expected: str) -> bool:
    """A class that is only a candidate has not been named. A status may be expected too, or
    the repair that worked."""
    named = verdict.status != "undecided" and expected in verdict.classes
    return named or expected in (verdict.status, verdict.repair)


def _in_words(verdict: Verdict) -> str:
    classes = listed(verdict.classes)
    match verdict.status:
        case "concluded":
            return classes
        case "fixed":
            return f"fixed by {verdict.repair}: {classes or 'no match'}"
        case "no_match":
            return "no match"
        case "undecided":
            return f"undecided: {classes}"
        case "guessed":
            return f"guessed at {percent(verdict.probability or 0)}: {classes or 'no match'}"
