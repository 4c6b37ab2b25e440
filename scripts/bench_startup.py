"""Time to the first question at a terminal, beside the time to import the required libraries.

    python scripts/bench_startup.py [KB ...]

Without names, it measures every bundled knowledge base. The two take turns, so that a busy
machine slows both alike.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

import pexpect

from consult.importers.loading import bundled

RUNS = 9
TARGET = 1.5
BASELINE = ["-c", "import networkx, prompt_toolkit, pydantic, yaml; print('imported')"]
PROMPT_IS_UP = "left, cost"


def seconds_until(arguments: list[str], text: str, environment: dict[str, str]) -> float:
    start = time.perf_counter()
    child = pexpect.spawn(sys.executable, arguments, env=environment)
    child.expect_exact(text)
    seconds = time.perf_counter() - start
    child.close(force=True)
    return seconds


def measure(name: str, environment: dict[str, str]) -> tuple[float, float]:
    """The median seconds of the dialogue, and of the baseline. The first run only warms caches."""
    ours, baseline = [], []
    for _ in range(1 + RUNS):
        baseline.append(seconds_until(BASELINE, "imported", environment))
        ours.append(seconds_until(["-m", "consult", "run", name], PROMPT_IS_UP, environment))
    return statistics.median(ours[1:]), statistics.median(baseline[1:])


def main() -> int:
    ratios = []
    print(f"{'knowledge base':20}{'first question':>16}{'imports':>10}{'ratio':>8}")
    with tempfile.TemporaryDirectory() as folder:
        # Both sides get compiled bytecode, as an installed package has.
        bytecode = {"PYTHONPYCACHEPREFIX": folder, "PYTHONDONTWRITEBYTECODE": ""}
        environment = os.environ | bytecode | {"TERM": "xterm", "XDG_STATE_HOME": folder}
        for name in sys.argv[1:] or bundled():
            ours, baseline = measure(name, environment)
            ratios.append(ours / baseline)
            print(
                f"{Path(name).stem:20}{ours:>14.3f} s{baseline:>8.3f} s{ratios[-1]:>8.2f}",
                flush=True,
            )
    if sys.argv[1:]:  # The target is for the bundled ones.
        return 0
    met = max(ratios) <= TARGET
    print(f"The target of {TARGET} is {'met' if met else 'missed'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
