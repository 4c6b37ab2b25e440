"""What `consult classify` prints: a line for each case, then a summary."""

from collections import Counter
from collections.abc import Iterable
from statistics import fmean

from consult.consultation.position import Position, Verdict
from consult.consultation.results import result_json
from consult.errors import listed
from consult.importers.cases import Case
from consult.terminal.output import note, say, say_json
from consult.wording.figures import amount, percent


def report_cases(results: Iterable[tuple[Case, Position]], *, json: bool, testing: bool) -> int:
    """Print the results as they come. Return how many were not as expected.

    A closed pipe ends the work, unless this is `testing`: then the count is still wanted.
    """
    statuses: Counter[str] = Counter()
    asked, costs, agreements = [], [], []
    for case, position in results:
        verdict = position.verdict or position.guess
        agrees = _agrees(verdict, case.expected) if case.expected else None
        if json:
            compared = {} if agrees is None else {"expected": case.expected, "agrees": agrees}
            heard = say_json(result_json(position) | {"line": case.line} | compared)
        else:
            fault = f"  EXPECTED {case.expected}" if agrees is False else ""
            effort = f"{len(position.asked)} asked, cost {amount(position.cost)}"
            heard = say(f"line {case.line}: {_in_words(verdict)} ({effort}){fault}")
        if not (heard or testing):
            return 0
        statuses[verdict.status] += 1
        asked.append(len(position.asked))
        costs.append(position.cost)
        agreements.append(agrees)
    tell = note if json else say
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    tell(f"{counts}; on average {fmean(asked):.2f} questions and a cost of {amount(fmean(costs))}.")
    if compared_cases := len(agreements) - agreements.count(None):
        tell(f"{agreements.count(True):,} of {compared_cases:,} as expected.")
    return agreements.count(False)


def _agrees(verdict: Verdict, expected: str) -> bool:
    """A class that is only a candidate has not been named. A status may be expected too."""
    named = verdict.status != "undecided" and expected in verdict.classes
    return named or expected == verdict.status


def _in_words(verdict: Verdict) -> str:
    classes = listed(verdict.classes)
    match verdict.status:
        case "concluded":
            return classes
        case "fixed":
            return f"fixed by {verdict.repair}: {classes}"
        case "no_match":
            return "no match"
        case "undecided":
            return f"undecided: {classes}"
        case "guessed":
            return f"guessed at {percent(verdict.probability or 0)}: {classes or 'no match'}"
