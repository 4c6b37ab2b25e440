"""Time and peak memory from launch to the first question, for large tables and a real key.

    python scripts/bench_importing.py [DELTA_FOLDER]

The baseline is a program that only parses the same file, with the csv module or PyYAML.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

QUESTIONS = 200
PARSE = "import csv, sys; rows = list(csv.reader(open(sys.argv[1])))"
PARSE_YAML = "import sys, yaml; all(yaml.parse(open(sys.argv[1]), yaml.CBaseLoader))"
LOAD = "import consult, sys; kb = consult.load(sys.argv[1])"
ASK = f"{LOAD}; assert consult.Consultation(kb).question"


def write_table(path: Path, classes: int, answers: list[str]) -> None:
    generator = random.Random(0)
    with path.open("w") as stream:
        print("class", *(f"q{n}" for n in range(QUESTIONS)), sep=",", file=stream)
        for n in range(classes):
            print(f"c{n}", ",".join(generator.choices(answers, k=QUESTIONS)), sep=",", file=stream)


def as_yaml(table: Path) -> Path:
    path = table.with_suffix(".yaml")
    command = [sys.executable, "-m", "consult", "import", str(table), "-o", str(path)]
    subprocess.run(command, check=True, capture_output=True)
    return path


def measure(program: str, path: Path) -> str:
    """The best of three runs."""
    runs = []
    for _ in range(3):
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-c", program, str(path)])
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{path} could not be read")
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        runs.append((time.perf_counter() - start, megabytes))
    return "{:.2f} s, {:.0f} MB".format(*min(runs))


def main() -> None:
    print("| File | Baseline | Loaded | First question |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.csv"
        for classes, kind, answers in (
            (1_000, "yes/no", ["yes", "no"]),
            (10_000, "yes/no", ["yes", "no"]),
            (10_000, "choices and blanks", ["red", "green", "blue", "grey", "red|blue", ""]),
        ):
            write_table(path, classes, answers)
            figures = " | ".join(measure(program, path) for program in (PARSE, LOAD, ASK))
            print(f"| {classes:,} x {QUESTIONS}, {kind} | {figures} |", flush=True)
        path = as_yaml(path)
        figures = " | ".join(measure(program, path) for program in (PARSE_YAML, LOAD, ASK))
        print(f"| the last, as YAML | {figures} |", flush=True)
    for key in map(Path, sys.argv[1:]):
        print(f"| {key.name} | | {measure(LOAD, key)} | {measure(ASK, key)} |")


if __name__ == "__main__":
    main()
