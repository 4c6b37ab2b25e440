"""Every strategy against known optima.

python scripts/bench_optima.py [DATA_FOLDER]
"""

from statistics import fmean, median

from common import data_folder, heading, knowledge_base, matrix, problems, row, timed

import consult
from consult.planning.planner import STRATEGIES


def report(name, lines):
    kbs = [knowledge_base(e["knowledge_base"]) if "rows" not in e else matrix(**e) for e in lines]
    heading(f"{name} ({len(lines):,})", "Mean above optimal", "Worst", "Median time", "Worst time")
    costs = {}
    for strategy in STRATEGIES:
        plans, seconds = zip(*(timed(consult.plan, kb, strategy) for kb in kbs), strict=True)
        costs[strategy] = [plan.expected_cost for plan in plans]
        pairs = zip(costs[strategy], lines, strict=True)
        excess = [round(cost / line["optimum"] - 1, 9) + 0.0 for cost, line in pairs]
        times = f"{median(seconds):.3f} s", f"{max(seconds):.2f} s"
        row(f"`{strategy}`", f"{fmean(excess):.2%}", f"{max(excess):.1%}", *times)
    print(f"\n`optimal` proved {sum(plan.optimal for plan in plans)}.", end=" ")
    ratios = [auto / hybrid for auto, hybrid in zip(costs["auto"], costs["hybrid"], strict=True)]
    worse = [ratio for ratio in ratios if ratio > 1 + 1e-8]
    print(f"`auto` cost more than `hybrid` on {len(worse)}", *(f"(by {r - 1:.2%})" for r in worse))


if __name__ == "__main__":
    for name in ("paper-grid", "rule-bases", "fault-matrices"):
        report(name, problems(data_folder() / "optima" / f"{name}.jsonl"))
