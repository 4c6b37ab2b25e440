"""The paper's three tables, from problems generated here, beside the published figures.

    python scripts/paper_tables.py [PLOT.png]

Qiu, Cox and Davis, "Guess-And-Verify Heuristics for Reducing Uncertainties in Expert
Classification Systems", give the bins but not their generator. Here, priors are random numbers
raised to a random power until their entropy falls in the bin, and costs are log-normal, drawn
until their coefficient of variation is within 0.05 of the column's.
"""

import math
import random
import sys
from statistics import fmean, pstdev

from common import heading, matrix, random_rows, row

import consult

SIZE = 10
PROBLEMS_PER_CELL = 50
VARIATIONS = (0.1, 0.3, 0.5, 0.7, 0.9)
BINS = [(n * math.log2(SIZE) / 5, (n + 1) * math.log2(SIZE) / 5) for n in range(5)]
PUBLISHED = {
    "entropy": [
        [20.1, 17.1, 15.4, 13.4, 8.6],
        [13.8, 16.3, 10.8, 8.0, 7.8],
        [12.75, 10.8, 7.3, 7.4, 5.6],
        [6.2, 5.1, 4.5, 3.8, 3.9],
        [1.8, 1.8, 1.5, 2.3, 1.6],
    ],
    "signature": [
        [0.39, 0.58, 1.5, 0.56, 0.83],
        [8.2, 7.5, 5.0, 6.2, 4.3],
        [9.6, 9.4, 7.9, 6.9, 7.2],
        [8.2, 10.4, 8.6, 8.2, 5.4],
        [7.9, 10.8, 9.2, 9.6, 5.9],
    ],
    "hybrid": [
        [0.14, 0.11, 0.81, 0.15, 0.27],
        [3.9, 2.9, 1.5, 1.4, 1.35],
        [3.2, 2.7, 2.1, 1.35, 1.6],
        [1.8, 1.6, 1.3, 0.44, 1.65],
        [0.48, 0.65, 1.08, 0.98, 0.64],
    ],
}


def priors_within(draw, low, high):
    while True:
        power = math.exp(draw.uniform(-1, 4))
        weights = [draw.random() ** power + 1e-300 for _ in range(SIZE)]
        priors = [max(weight / sum(weights), 1e-6) for weight in weights]
        if low <= -sum(prior * math.log2(prior) for prior in priors) < high:
            return priors


def costs_varying(draw, variation):
    while True:
        sigma = math.sqrt(math.log(1 + variation**2))
        costs = [draw.lognormvariate(0, sigma) for _ in range(SIZE)]
        if abs(pstdev(costs) / fmean(costs) - variation) < 0.05:
            return costs


def errors_in_cell(draw, entropies, variation):
    """Each strategy's mean percentage above optimal."""
    errors = {name: [] for name in (*PUBLISHED, "auto")}
    for _ in range(PROBLEMS_PER_CELL):
        priors, costs = priors_within(draw, *entropies), costs_varying(draw, variation)
        kb = matrix(random_rows(draw, SIZE), priors, costs)
        optimum = consult.plan(kb, "optimal").expected_cost
        for name, found in errors.items():
            found.append(100 * max(0, consult.plan(kb, name).expected_cost / optimum - 1))
    return {name: fmean(found) for name, found in errors.items()}


def plot(tables, path):
    import matplotlib.pyplot as plt

    figure, axes = plt.subplots(figsize=(7, 4.2), layout="constrained")
    middles = [fmean(entropies) for entropies in BINS]
    for colour, (name, table) in enumerate(tables.items()):
        axes.plot(middles, list(map(fmean, table)), "o-", color=f"C{colour}", label=name)
        if name in PUBLISHED:
            axes.plot(middles, list(map(fmean, PUBLISHED[name])), "x:", color=f"C{colour}")
    axes.plot([], [], "x:", color="grey", label="as published")
    axes.set(xlabel="entropy of the priors (bits)", ylabel="mean cost above optimal (%)")
    axes.set_title(f"Random {SIZE} x {SIZE} problems")
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)


def main():
    draw = random.Random(0)
    cells = [[errors_in_cell(draw, each, variation) for variation in VARIATIONS] for each in BINS]
    tables = {name: [[cell[name] for cell in line] for line in cells] for name in cells[0][0]}
    for name, published in PUBLISHED.items():
        heading(f"`{name}`", *VARIATIONS)
        for (low, high), ours, theirs in zip(BINS, tables[name], published, strict=True):
            pairs = zip(ours, theirs, strict=True)
            row(f"{low:.2f} to {high:.2f}", *(f"{a:.1f} ({b:g})" for a, b in pairs))
    heading("Strategy", "Mean, here", "Mean, published")
    for name, table in tables.items():
        theirs = f"{fmean(map(fmean, PUBLISHED[name])):.1f}%" if name in PUBLISHED else ""
        row(f"`{name}`", f"{fmean(map(fmean, table)):.2f}%", theirs)
    if sys.argv[1:]:
        plot(tables, sys.argv[1])


if __name__ == "__main__":
    main()
