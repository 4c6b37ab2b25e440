"""The expected cost until the thing works: against known optima, and against the usual rules.

python scripts/bench_repairs.py [DATA_FOLDER]
"""

import random
from statistics import fmean

import numpy as np
from common import consulted, data_folder, heading, knowledge_base, problems, row, timed

import consult
from consult.planning.planner import STRATEGIES

SEEDS = range(5)
CASES = 200


def large_problem(seed, faults=60, questions=40, repairs=50):
    """Each fault shows in a few symptoms, and each repair may fix a few faults."""
    draw = random.Random(seed)
    asked = {f"q{n}": {"cost": draw.randint(1, 4)} for n in range(questions)}
    classes = {}
    for number in range(faults):
        usual = {name: draw.choice([0.6, 0.9, 0.98]) for name in draw.sample(list(asked), 5)}
        signs = {name: draw.choice([0.02, 0.1]) for name in asked} | usual
        classes[f"f{number}"] = {"prior": draw.choice([1, 1, 2, 5, 15]), "signs": signs}
    fixes = [{} for _ in range(repairs - 1)]
    for number, name in enumerate(2 * list(classes)):
        chosen = fixes[number] if number < len(fixes) else draw.choice(fixes)
        chosen[name] = draw.choice([0.6, 0.9, 1])
    steps = {f"r{n}": {"cost": draw.randint(3, 40), "fixes": each} for n, each in enumerate(fixes)}
    steps["service"] = {"cost": 200, "fixes": "all"}
    return {"questions": asked, "classes": classes, "repairs": steps}


class Peer:
    """The textbook rules, written out plainly. They share no code with consult."""

    def __init__(self, document):
        classes, steps = document["classes"], document["questions"] | document["repairs"]
        self.names = list(steps)
        self.questions = len(document["questions"])
        self.costs = np.array([each["cost"] for each in steps.values()], float)
        self.priors = np.array([each["prior"] for each in classes.values()], float)
        self.yes = np.array(
            [
                [*each["signs"].values()]
                + [
                    r["fixes"] == "all" or r["fixes"].get(name, 0)
                    for r in document["repairs"].values()
                ]
                for name, each in classes.items()
            ],
            float,
        )

    def repairing(self, weights, left):
        """By chance per cost, with the last resort where it is cheapest: the cost and start."""
        left, spent, order = [n for n in left if self.questions <= n < len(self.names) - 1], 0, []
        best = self.costs[-1] * weights.sum(), len(self.names) - 1
        while left and spent < best[0]:
            order.append(left.pop((weights @ self.yes[:, left] / self.costs[left]).argmax()))
            spent += self.costs[order[-1]] * weights.sum()
            weights = weights * (1 - self.yes[:, order[-1]])
            best = min(best, (spent + self.costs[-1] * weights.sum(), order[0]))
        return best

    def cost(self, case, asks):
        weights, left, total = self.priors, list(range(len(self.names))), 0
        while True:
            options = [self.repairing(weights, left)]
            for n in (n for n in left if asks and n < self.questions):
                after = (
                    self.repairing(weights * p, left)[0]
                    for p in (self.yes[:, n], 1 - self.yes[:, n])
                )
                options.append((self.costs[n] * weights.sum() + sum(after), n))
            left.remove(step := min(options)[1])
            total += self.costs[step]
            if (yes := case[self.names[step]]) and step >= self.questions:
                return total
            weights = weights * (self.yes[:, step] if yes else 1 - self.yes[:, step])

    def cases(self, count, seed):
        draw = np.random.default_rng(seed)
        for fault in draw.choice(len(self.priors), count, p=self.priors / self.priors.sum()):
            yield dict(
                zip(
                    self.names,
                    (draw.random(len(self.names)) < self.yes[fault]).tolist(),
                    strict=True,
                )
            )


def against_optima():
    lines = problems(data_folder() / "optima" / "repairs.jsonl")
    heading(f"repairs ({len(lines)})", "Mean above optimal", "Worst", "Worst time")
    for strategy in STRATEGIES:
        plans = [timed(consult.plan, knowledge_base(e["knowledge_base"]), strategy) for e in lines]
        excess = [
            p.expected_cost / e["optimum"] - 1 for (p, _), e in zip(plans, lines, strict=True)
        ]
        row(
            f"`{strategy}`",
            f"{abs(fmean(excess)):.2%}",
            f"{max(map(abs, excess)):.1%}",
            f"{max(s for _, s in plans):.2f} s",
        )
    row(
        "chance per cost",
        f"{fmean(e['chance_per_cost'] / e['optimum'] - 1 for e in lines):.2%}",
        "",
        "",
    )


def against_rules():
    heading("60 x 40 x 50", "`auto`", "One-step rule", "Chance per cost", "Worst wait")
    for seed in SEEDS:
        document = large_problem(seed)
        kb, peer = knowledge_base(document), Peer(document)
        cases = list(peer.cases(CASES, seed))
        ours = [consulted(kb, case) for case in cases]
        peers = (fmean(peer.cost(case, asks) for case in cases) for asks in (True, False))
        worst = max(max(waits) for _, waits in ours)
        costs = (fmean(ended.cost for ended, _ in ours), *peers)
        row(f"seed {seed}", *(f"{cost:.1f}" for cost in costs), f"{1000 * worst:.0f} ms")


if __name__ == "__main__":
    against_optima()
    against_rules()
