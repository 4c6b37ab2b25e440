"""`optimal` beside pystreed, a C++ solver for optimal trees, on random 16 x 16 problems.

    python scripts/bench_pystreed.py

pystreed gets priors as repeated rows, a prohibitive cost for a wrong class, and its columns
cheapest first, since it drops a repeated column whatever its cost. It is run with no real limit
on depth, and again with the depth of our plan, which a user would not know.
"""

import random
from statistics import median

import numpy as np
from common import heading, matrix, random_rows, row, timed
from pystreed import STreeDCostSensitiveClassifier
from pystreed.cstreed import CostSpecifier, FeatureCostSpecifier

import consult

SIZE = 16
PROBLEMS = 20


def peer(rows, counts, costs, depth):
    """Its expected cost, and the seconds that it took."""
    bits = np.array([[int(bit) for bit in each] for each in rows])
    features = [FeatureCostSpecifier(c, c, f"q{n}", n, n) for n, c in enumerate(costs)]
    specifier = CostSpecifier((1e4 * (1 - np.eye(SIZE))).tolist(), features)
    solver = STreeDCostSensitiveClassifier(max_depth=depth, max_num_nodes=SIZE - 1)
    _, seconds = timed(
        solver.fit, bits.repeat(counts, 0), np.arange(SIZE).repeat(counts), specifier
    )
    total = 0
    for label, case in enumerate(bits):
        node = solver.get_tree()
        while not node.is_leaf_node():
            total += counts[label] * costs[node.feature]
            node = node.right_child if case[node.feature] else node.left_child
        assert node.label == label
    return total / sum(counts), seconds


def main():
    import networkx

    draw = random.Random(0)
    consult.plan(consult.load("paper"), "optimal")  # Imports are not part of either time.
    times = {"`optimal`": [], "pystreed, no limit on depth": [], "pystreed, depth of our plan": []}
    for _ in range(PROBLEMS):
        rows = random_rows(draw, SIZE)
        counts = [draw.randint(1, 10) for _ in rows]
        costs = sorted(draw.randint(1, 10) for _ in range(SIZE))
        plan, seconds = timed(consult.plan, matrix(rows, counts, costs), "optimal")
        depths = SIZE - 1, networkx.dag_longest_path_length(plan.graph)
        results = [(plan.expected_cost, seconds), *(peer(rows, counts, costs, d) for d in depths)]
        for found, (cost, seconds) in zip(times.values(), results, strict=True):
            assert plan.optimal and abs(cost - plan.expected_cost) < 1e-6
            found.append(seconds)
    heading("Solver", "Median time", "Total time", "Times ours")
    for name, found in times.items():
        ratio = sum(found) / sum(times["`optimal`"])
        row(name, f"{1000 * median(found):.1f} ms", f"{sum(found):.2f} s", f"{ratio:.0f}")


if __name__ == "__main__":
    main()
