"""The wait for a question, and peak memory, as knowledge bases grow.

    python scripts/bench_scale.py

The baseline is `entropy`, which looks one question ahead. Each line runs in a new process.
"""

import random
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from statistics import median

from common import consulted, heading, knowledge_base, row

CASES = 3


def faults(count):
    """Independent faults of three symptoms each. The longest case is the one with none."""
    symptoms = [[f"s{fault}_{n}" for n in range(3)] for fault in range(count)]
    classes = {f"f{n}": {"when": dict.fromkeys(each, "yes")} for n, each in enumerate(symptoms)}
    questions = {name: {} for each in symptoms for name in each}
    classes["none"] = {"otherwise": True}
    draw = random.Random(0)
    cases = [{name: draw.random() < share for name in questions} for share in (0, 0.2, 0.5)]
    return {"match": "any", "questions": questions, "classes": classes}, cases


def table(count, blanks=0):
    draw = random.Random(0)
    questions = {f"q{n}": {"cost": draw.randint(1, 5)} for n in range(200)}
    classes, cases = {}, []
    for number in range(count):
        case = {name: draw.choice(("yes", "no")) for name in questions}
        classes[f"c{number}"] = {"when": {q: a for q, a in case.items() if draw.random() >= blanks}}
        cases += [case] * (number < CASES)
    return {"questions": questions, "classes": classes}, cases


def measure(make, *arguments):
    document, cases = make(*arguments)
    kb = knowledge_base(document)
    figures = []
    for strategy in ("auto", "entropy"):
        first, later = [], []
        for case in cases:
            kb.cache.clear()
            _, waits = consulted(kb, case, strategy=strategy)
            first, later = [*first, waits[0]], later + waits[1:]
        figures.append([f"{1000 * s:.0f} ms" for s in (median(first), median(later), max(later))])
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return (
        *figures[0],
        ", ".join(figures[1]),
        f"{peak >> (20 if sys.platform == 'darwin' else 10)} MB",
    )


def main():
    heading("Knowledge base", "First", "Then, median", "Then, worst", "`entropy`", "Memory")
    for name, *problem in (
        ("20 faults", faults, 20),
        ("200 faults", faults, 200),
        ("1,000 x 200", table, 1_000),
        ("10,000 x 200", table, 10_000),
        ("10,000 x 200, 20% blank", table, 10_000, 0.2),
    ):
        with ProcessPoolExecutor(1) as pool:
            row(name, *pool.submit(measure, *problem).result())


if __name__ == "__main__":
    main()
