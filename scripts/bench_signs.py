"""How often a guess from signs is right, against the questions that it takes.

python scripts/bench_signs.py [DATA_FOLDER]
"""

import csv
from statistics import fmean

import numpy as np
from common import consulted, data_folder, heading, knowledge_base, row

PATIENTS = 3_000
SEED = 1
BUDGET = 8
"""Questions, on average."""
ERROR_COSTS = (25, 31)
"""On either side of the budget. The share right at the budget lies on the line between them."""


def chances_in(path):
    with path.open(newline="", encoding="utf-8") as stream:
        entries = list(csv.reader(stream))[1:]
    diseases, symptoms = (list(dict.fromkeys(e[n] for e in entries)) for n in (0, 1))
    chances = np.zeros((len(diseases), len(symptoms)))
    for disease, symptom, chance in entries:
        chances[diseases.index(disease), symptoms.index(symptom)] = float(chance)
    return chances


def with_signs(chances):
    classes = {
        str(disease): {"signs": {str(symptom): p for symptom, p in enumerate(signs)}}
        for disease, signs in enumerate(chances.tolist())
    }
    questions = {str(symptom): {} for symptom in range(chances.shape[1])}
    return knowledge_base({"questions": questions, "classes": classes})


def patients(chances, count, seed):
    """Each has a disease, some symptoms, and one of those that it tells of unasked."""
    draw = np.random.default_rng(seed)
    diseases = draw.integers(len(chances), size=count)
    present = np.zeros((count, chances.shape[1]), dtype=bool)
    while (healthy := ~present.any(axis=1)).any():
        present[healthy] = draw.random(present[healthy].shape) < chances[diseases[healthy]]
    return diseases, present, (draw.random(present.shape) * present).argmax(axis=1)


def baseline(chances, diseases, present, told):
    """Bayes' rule, asking the most informative question until its gain falls below a threshold.
    The mean questions and the share right, for each of many thresholds."""

    def entropy(p):
        return -sum(part * np.log(np.maximum(part, 1e-300)) for part in (p, 1 - p))

    everyone, weights = np.arange(len(diseases)), chances[:, told].T.copy()
    asked = np.eye(chances.shape[1], dtype=bool)[told]
    rights, gains = [], []
    for _ in range(40):
        weights /= weights.sum(axis=1, keepdims=True)
        information = np.where(asked, -1, entropy(weights @ chances) - weights @ entropy(chances))
        best = information.argmax(axis=1)
        rights.append(weights.argmax(axis=1) == diseases)
        gains.append(information[everyone, best])
        asked[everyone, best] = True
        weights *= np.where(present[everyone, best], chances[:, best], 1 - chances[:, best]).T
    gains[-1][:] = 0
    stops = [(np.array(gains) < least).argmax(axis=0) for least in np.geomspace(0.3, 0.02, 200)]
    return [(stop.mean(), np.array(rights)[stop, everyone].mean()) for stop in stops]


def ours(kb, diseases, present, told, **options):
    """The mean questions, the share right, and the worst wait."""
    asked, right, worst = [], [], 0
    for disease, symptoms, first in zip(diseases, present.tolist(), told, strict=True):
        case = {str(symptom): value for symptom, value in enumerate(symptoms)}
        consultation, waits = consulted(kb, case, given={str(first): True}, **options)
        asked.append(len(consultation.asked))
        right.append(consultation.verdict.classes == [str(disease)])
        worst = max(worst, *waits)
    return fmean(asked), fmean(right), worst


def right_at(questions, points):
    return np.interp(questions, [point[0] for point in points], [point[1] for point in points])


def main():
    heading("Data", "Stopping", "Questions", "Right", "Baseline, as many questions", "Worst wait")
    for name in ("symcat-200", "symcat-400"):
        chances = chances_in(data_folder() / "chances" / f"{name}.csv")
        kb, drawn = with_signs(chances), patients(chances, PATIENTS, SEED)
        points = [ours(kb, *drawn, error_cost=cost) for cost in ERROR_COSTS]
        assert points[0][0] <= BUDGET <= points[1][0], points
        budgeted = BUDGET, right_at(BUDGET, points), max(point[2] for point in points)
        peer = baseline(chances, *drawn)
        for stop, (asked, right, wait) in {
            "`--error-cost`": budgeted,
            "default": ours(kb, *drawn),
        }.items():
            shares = f"{right:.1%}", f"{right_at(asked, peer):.1%}"
            row(name, stop, f"{asked:.2f}", *shares, f"{1000 * wait:.0f} ms")


if __name__ == "__main__":
    main()
