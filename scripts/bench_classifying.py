"""`classify --all-answers` on many specimens, beside only reading them with `csv.DictReader`.

python scripts/bench_classifying.py [DATA_FOLDER]
"""

import csv
import math
import os
import random
import tempfile
import time
import tracemalloc
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from statistics import median

from common import data_folder, heading, row
from field import specimens

import consult
from consult.cli import main as command

SPECIMENS = 50_000
DIFFERENT = 5_000
"""Drawing is slow, so the specimens come round again. Their blanks and measurements do not."""
SEED = 1
RUNS = 3


def cell(question, answer, draw):
    """A measurement is a number within its interval, to two places."""
    if question.kind != "number":
        return answer
    low, high = (cut.number for cut in question.intervals[question.answers.index(answer)])
    if question.whole or math.isinf(low) or math.isinf(high):
        return answer
    return f"{draw.uniform(low, high):.2f}"


def write(path, kb, drawn, count, blanks):
    draw = random.Random(SEED)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(kb.questions)
        for number in range(count):
            said = drawn[number % len(drawn)].said
            writer.writerow(
                "" if draw.random() < blanks else cell(question, said[name], draw)
                for name, question in kb.questions.items()
            )


def read(path):
    with path.open(newline="", encoding="utf-8") as file:
        for _ in csv.DictReader(file):
            pass


def classify(key, path, *flags):
    """The whole command: loading the key, too."""
    with Path(os.devnull).open("w") as nowhere, redirect_stdout(nowhere), redirect_stderr(nowhere):
        assert command(["classify", str(key), str(path), "--all-answers", *flags]) == 0


def seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def megabytes(function, *arguments):
    tracemalloc.start()
    function(*arguments)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 2**20


def main(path):
    key = data_folder() / "keys" / "lucid" / "fabaceae.json"
    kb = consult.load(key)
    drawn = list(specimens(kb, DIFFERENT, SEED))
    heading(f"{SPECIMENS:,} peas", "`DictReader`, s", "`classify`, s", "Ratio")
    for blanks, flags in ((0, ()), (0, ("--json",)), (0.3, ()), (0.3, ("--json",)), (0.8, ())):
        write(path, kb, drawn, SPECIMENS, blanks)
        runs = [(seconds(read, path), seconds(classify, key, path, *flags)) for _ in range(RUNS)]
        theirs, ours = map(median, zip(*runs, strict=True))
        label = " ".join([f"{blanks:.0%} blank", *flags])
        row(label, f"{theirs:.2f}", f"{ours:.2f}", f"{ours / theirs:.1f}")
    heading("Peas", "File, MB", "Peak memory, MB")
    for count in (SPECIMENS // 4, SPECIMENS):
        write(path, kb, drawn, count, 0)
        row(f"{count:,}", path.stat().st_size // 2**20, f"{megabytes(classify, key, path):.0f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder) / "specimens.csv")
