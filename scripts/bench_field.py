"""Identification in the field: parts are missing, answers are wrong, and every prompt counts.

python scripts/bench_field.py [DATA_FOLDER]
"""

import random
from statistics import fmean, stdev

import numpy as np
from common import data_folder, heading, row
from field import Bayes, Intkey, choices_only, specimens

import consult
from consult.consultation.offers import stop_offer

SEED = 1
SPECIMENS = 500
ERROR_RATE = 0.05
SEASONAL = {"fabaceae": ("flowers", "pods"), "acacia": ("inflorescence", "pod")}
ERROR_COSTS = (15, 30, 100, 300)


def finish(consultation, specimen, *, stops=False):
    """A question about a missing part is answered "unknown". `stops` takes any offer to stop."""
    while question := consultation.question:
        if stops and stop_offer(consultation.position):
            consultation.guess()
        else:
            lacking = question.group in specimen.lacks
            consultation.answer(question, None if lacking else specimen.said[question.id])
    return consultation


def begin(kb, specimen, **options):
    consultation = consult.Consultation(kb, **options)
    for group in specimen.lacks:
        consultation.skip(group)
    return consultation


def score(consultation, specimen):
    """The prompts, and the chance that the first taxon is right if a tie is broken by chance."""
    chances = consultation.candidates
    first = [name for name, p in chances.items() if p >= max(chances.values()) * (1 - 1e-9)]
    return len(consultation.asked), (specimen.taxon in first) / max(len(first), 1)


def mean(counts):
    counts = list(counts)
    return f"{fmean(counts):.2f} +/- {stdev(counts) / len(counts) ** 0.5:.2f}"


def compared(points, prompts, right):
    """The fewest prompts among our settings that are as often right, to a tenth of a point."""
    enough = [ours for ours, share in points if round(share, 3) >= round(right, 3)]
    return f"{min(enough):.2f} ({min(enough) / prompts - 1:+.0%})" if enough else "not reached"


def in_the_field(name, kb):
    draw, (one, other) = random.Random(SEED), SEASONAL[name]
    lacking = [(one,), (other,), (one, other)]
    cases = [
        s._replace(lacks=draw.choice(lacking)) for s in specimens(kb, SPECIMENS, SEED, ERROR_RATE)
    ]
    heading(name, "Right", "Prompts", "Ours, as often right")
    ours = {"no options": {}, "`--error-rate 0.05`": {"error_rate": ERROR_RATE}}
    ours["with `--confidence 0.4`"] = {"error_rate": ERROR_RATE, "confidence": 0.4}
    ours |= {
        f"with `--error-cost {c}`": {"error_rate": ERROR_RATE, "error_cost": c} for c in ERROR_COSTS
    }
    points = []
    for label, options in ours.items():
        scores = [score(finish(begin(kb, case, **options), case), case) for case in cases]
        prompts, right = np.mean(scores, axis=0)
        points.append((prompts, right))
        row(label, f"{right:.1%}", f"{prompts:.2f}", "")
    peers = {f"Intkey, tolerance {n}": Intkey(kb, n) for n in (0, 1)}
    for label, peer in (peers | {"Bayes, most informative": Bayes(kb, ERROR_RATE)}).items():
        prompts, right = np.mean([peer.identify(case) for case in cases], axis=0)
        row(label, f"{right:.1%}", f"{prompts:.2f}", compared(points, prompts, right))


def missing_parts(kb):
    cases = [s._replace(lacks=SEASONAL["fabaceae"]) for s in specimens(kb, SPECIMENS, SEED)]
    heading("Peas without flowers and pods", "Prompts")
    row("after `skip`", mean(len(finish(begin(kb, case), case).asked) for case in cases))
    row('only "unknown"', mean(len(finish(consult.Consultation(kb), case).asked) for case in cases))


def confirming(kb):
    draw, before, after, added = random.Random(SEED), [], [], []
    for case in specimens(kb, SPECIMENS, SEED):
        consultation = finish(consult.Consultation(kb), case)
        asked = consultation.asked
        consultation.confirm()
        added.append(len(finish(consultation, case).asked) - len(asked))
        slip = kb.questions[draw.choice(asked[:4])]
        wrong = draw.choice([answer for answer in slip.answers if answer != case.said[slip.id]])
        case.said[slip.id] = wrong
        consultation = finish(consult.Consultation(kb), case)
        before.append(score(consultation, case)[1])
        consultation.confirm()
        after.append(score(finish(consultation, case), case)[1])
    heading("Peas, `confirm`", "Measured")
    row("Right after one wrong answer among the first four", f"{fmean(before):.1%}")
    row("Then, after `confirm`", f"{fmean(after):.1%}")
    row("Questions added, when no answer was wrong", mean(added))


def long_tails():
    kb = consult.load(data_folder() / "keys" / "cicad.sdd.xml")
    cases = list(specimens(kb, SPECIMENS // 2, SEED))
    for case in cases:
        case.said["include_sparse"] = None
    heading("cicad", "Right", "Prompts")
    for label, stops in (("to a settled verdict", False), ("taking the offer to stop", True)):
        scores = [score(finish(consult.Consultation(kb), c, stops=stops), c) for c in cases]
        row(label, f"{fmean(right for _, right in scores):.1%}", mean(n for n, _ in scores))


def main():
    keys = {
        name: choices_only(data_folder() / "keys" / "lucid" / f"{name}.json") for name in SEASONAL
    }
    for name, kb in keys.items():
        in_the_field(name, kb)
    missing_parts(keys["fabaceae"])
    confirming(keys["fabaceae"])
    long_tails()


if __name__ == "__main__":
    main()
