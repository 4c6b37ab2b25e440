"""What `learn` counted, and what that does to the priors, the chances and the expected cost."""

from collections.abc import Mapping

from consult.consultation.recordings.estimating import Estimate
from consult.consultation.recordings.learning import Skip, Tally
from consult.errors import counted, quoted
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.weights import shares
from consult.planning.plans.plan import Plan
from consult.wording.figures import amount
from consult.wording.lines import BLANK, Line, cut

_MOST_CLASSES = 20


def tally_lines(tally: Tally) -> list[Line]:
    lines = [Line(f"Counted {counted(tally.counted, 'recording')}.")]
    if tally.told or tally.fixed:
        grounds = {
            "went by what it actually was": tally.told,
            "went by the repair that worked": tally.fixed,
            "went by the verdict alone": tally.counted - tally.told - tally.fixed,
        }
        parts = [f"{count:,} {words}" for words, count in grounds.items() if count]
        lines.append(Line(f"Of these, {', '.join(parts)}."))
    if tally.revised:
        lines.append(Line(f"Today's rules changed the verdict of {tally.revised:,} of them."))
    if tally.skipped:
        parts = [f"{tally.skipped[why]:,} {why.value}" for why in Skip if tally.skipped[why]]
        rest = " Any repairs that failed in them still count." * bool(tally.trials)
        lines.append(Line(f"Skipped {', '.join(parts)}.{rest}"))
    return lines


def prior_lines(
    cases: Mapping[str, float], before: KnowledgeBase, after: KnowledgeBase
) -> list[Line]:
    """The classes most often seen come first."""
    old, new = _shares(before), _shares(after)
    rows = [
        Line(name, lead=f"{amount(cases.get(name, 0)):>7} {old[name]:7.1%} {new[name]:7.1%}  ")
        for name in sorted(new, key=lambda name: (-cases.get(name, 0), -new[name]))
    ]
    return [BLANK, Line("  cases  before   after  class"), *cut(rows, _MOST_CLASSES), BLANK]


def chance_lines(found: Estimate, before: KnowledgeBase, after: KnowledgeBase) -> list[Line]:
    """The chances that change, most tried first; and the outcomes that no number can hold."""
    rows, surprises = [], []
    for (repair, name), tries in sorted(found.tries.items(), key=lambda entry: -entry[1]):
        old, new = (kb.repairs[repair].fixes.get(name, 0) for kb in (before, after))
        worked = found.successes[repair, name]
        if new != old:
            figures = f"{tries:7.1f} {worked:7.1f} {old:7.1%} {new:7.1%}  "
            rows.append(Line(f"{repair}, for {name}", lead=figures))
        elif worked and not old:
            cause = (
                f"{quoted(repair)} worked for {quoted(name)} in {counted(round(worked), 'case')}"
            )
            surprises.append(Line(f'{cause}. If that is right, add it under "fixes".', "warning"))
        elif old == 1 and (failed := round(tries - worked)):
            cause = f"{quoted(repair)} failed for {quoted(name)} in {counted(failed, 'case')}"
            surprises.append(Line(f"{cause}, but stays a last resort.", "warning"))
    heading = Line("  tries  worked  before   after  repair")
    parts = [heading, *cut(rows, _MOST_CLASSES)] * bool(rows), cut(surprises, _MOST_CLASSES)
    return [line for part in parts if part for line in (*part, BLANK)]


def cost_line(before: Plan, after: Plan) -> Line:
    return Line(f"Expected cost: {_cost(before)} before, {_cost(after)} after.")


def _shares(kb: KnowledgeBase) -> dict[str, float]:
    priors = [each.prior for each in kb.classes.values()]
    return dict(zip(kb.classes, shares(priors), strict=True))


def _cost(plan: Plan) -> str:
    if plan.standard_error is None:
        return amount(plan.expected_cost)
    return f"an estimated {amount(plan.expected_cost)} +/- {amount(plan.standard_error)}"
