"""What `learn` counted, and what that does to the priors and the expected cost."""

from consult.consultation.recordings.learning import Skip, Tally
from consult.errors import counted
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.weights import shares
from consult.planning.plans.plan import Plan
from consult.wording.figures import amount
from consult.wording.lines import BLANK, Line, cut

_MOST_CLASSES = 20


def tally_lines(tally: Tally) -> list[Line]:
    lines = [Line(f"Counted {counted(tally.counted, 'recording')}.")]
    if tally.revised:
        lines.append(Line(f"Today's rules changed the verdict of {tally.revised:,} of them."))
    if tally.skipped:
        parts = [f"{tally.skipped[why]:,} {why.value}" for why in Skip if tally.skipped[why]]
        lines.append(Line(f"Skipped {', '.join(parts)}."))
    return lines


def prior_lines(tally: Tally, after: KnowledgeBase) -> list[Line]:
    """The classes most often seen come first."""
    old, new = _shares(tally.kb), _shares(after)
    rows = [
        Line(
            name, lead=f"{amount(tally.cases.get(name, 0)):>7} {old[name]:7.1%} {new[name]:7.1%}  "
        )
        for name in sorted(new, key=lambda name: (-tally.cases.get(name, 0), -new[name]))
    ]
    return [BLANK, Line("  cases  before   after  class"), *cut(rows, _MOST_CLASSES), BLANK]


def cost_line(before: Plan, after: Plan) -> Line:
    return Line(f"Expected cost: {_cost(before)} before, {_cost(after)} after.")


def _shares(kb: KnowledgeBase) -> dict[str, float]:
    priors = [each.prior for each in kb.classes.values()]
    return dict(zip(kb.classes, shares(priors), strict=True))


def _cost(plan: Plan) -> str:
    if plan.standard_error is None:
        return amount(plan.expected_cost)
    return f"an estimated {amount(plan.expected_cost)} +/- {amount(plan.standard_error)}"
