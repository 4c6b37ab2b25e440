"""How soon the bundled knowledge bases of release 1 are proven, and how near `auto` comes.

python scripts/bench_proofs.py [DATA_FOLDER]
"""

from unittest.mock import patch

from common import data_folder, heading, row, timed

import consult
from consult.planning.search.states import StateSearch

SECONDS = 60


def proof(path):
    plan, seconds = timed(consult.plan, consult.load(path), "optimal", time_limit=SECONDS)
    gap = plan.expected_cost / plan.lower_bound - 1
    return plan, f"{seconds:.1f} s" + f", gap {gap:.1%}" * (not plan.optimal)


def main():
    heading("Knowledge base", "Proof", "Without short cuts", "`auto` above optimal", "Plain bound")
    for name in ("car", "network", "clouds", "animals"):
        path = data_folder() / "release-1" / f"{name}.yaml"
        best, time = proof(path)
        with patch("consult.planning.search.proofs.ProofSearch", StateSearch):
            _, slow = proof(path)
        auto = consult.plan(consult.load(path))
        excess, bound = (
            each / best.expected_cost for each in (auto.expected_cost, auto.lower_bound)
        )
        row(name, time, slow, f"{abs(excess - 1):.2%}", f"{bound:.0%}")


if __name__ == "__main__":
    main()
