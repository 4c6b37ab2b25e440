"""Questions asked, and waits, on real keys; with right answers, and with some wrong.

python scripts/bench_keys.py [DATA_FOLDER]
"""

import csv
import random
from statistics import fmean, median, stdev

from common import consulted, data_folder, heading, row
from peers import intkey, xper

import consult
from consult.planning.planner import STRATEGIES

STRATEGIES.update(intkey=intkey, xper=xper)
COMPARED = ("auto", "hybrid", "entropy", "intkey", "xper")
TIMED_CASES = 100
ERROR_RATE = 0.05
NOISY_ROUNDS = 4


def drawn(kb, count):
    """Cases from the classes in turn, with a blank answered at random."""
    draw, classes = random.Random(0), list(kb.document.classes.items())
    for name, entry in (classes[n % len(classes)] for n in range(count)):
        answers = {
            q.id: entry.when.get(q.id) or draw.choice(q.answers) for q in kb.questions.values()
        }
        yield {"expected": name, **answers}


def mean_questions(kb, cases, strategy):
    asked = []
    for case in cases:
        consultation, _ = consulted(kb, case, strategy=strategy)
        assert case["expected"] in consultation.verdict.classes
        asked.append(len(consultation.asked))
    return f"{fmean(asked):.2f} +/- {stdev(asked) / len(asked) ** 0.5:.2f}"


def waits(kb, cases, **options):
    """The median and worst wait after an answer. Nothing is remembered between cases."""
    found = []
    for case in cases[:TIMED_CASES]:
        kb.cache.clear()
        found += consulted(kb, case, **options)[1][1:]
    return f"{1000 * median(found):.0f} ms", f"{1000 * max(found):.0f} ms"


def garbled(kb, cases):
    draw = random.Random(0)
    for case in NOISY_ROUNDS * cases:
        wrong = [each for each in kb.questions.values() if draw.random() < ERROR_RATE]
        yield case | {q.id: draw.choice([a for a in q.answers if a != case[q.id]]) for q in wrong}


def report_errors(kb, cases):
    heading("Options", "Right first", "Questions", "Guesses at 95% or more", "Median wait", "Worst")
    for name, options in {"none": {}, "`--error-rate 0.05`": {"error_rate": ERROR_RATE}}.items():
        ended = [(consulted(kb, case, **options)[0], case["expected"]) for case in cases]
        right = [each.verdict.classes[:1] == [expected] for each, expected in ended]
        sure = [
            r
            for r, (e, _) in zip(right, ended, strict=True)
            if (e.verdict.probability or 0) >= 0.95
        ]
        calibration = f"{fmean(sure):.1%} of {len(sure):,} right" if sure else ""
        asked = fmean(len(each.asked) for each, _ in ended)
        row(name, f"{fmean(right):.1%}", f"{asked:.2f}", calibration, *waits(kb, cases, **options))


def main():
    folder = data_folder() / "rule_bases"
    keys = {}
    heading("Mean questions", *(f"`{name}`" for name in COMPARED))
    for name in ("vicflora-fabaceae", "vicflora-mosses"):
        with (folder / f"{name}.cases.csv").open(newline="") as stream:
            keys[name] = consult.load(folder / f"{name}.yaml"), list(csv.DictReader(stream))
        row(name, *(mean_questions(*keys[name], strategy) for strategy in COMPARED))
    wiser = consult.load(folder / "wiser.yaml")
    keys["wiser"] = wiser, list(drawn(wiser, TIMED_CASES))
    plans = [consult.plan(wiser, strategy) for strategy in COMPARED]
    assert all(plan.standard_error is None for plan in plans)
    row("wiser, exact", *(f"{plan.expected_cost:.3f}" for plan in plans))

    heading("Wait after an answer", "Median", "Worst")
    for name, (kb, cases) in keys.items():
        row(name, *waits(kb, cases))
    kb, cases = keys["vicflora-fabaceae"]
    report_errors(kb, list(garbled(kb, cases)))


if __name__ == "__main__":
    main()
