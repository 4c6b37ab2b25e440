"""What the benchmarks share."""

import json
import os
import sys
import time
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # As the command line does.

import consult
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.schema import Document
from consult.knowledge.source import Source


def data_folder():
    """The outside data: the first argument, or else where the tests look for it."""
    default = Path(__file__).parents[2] / "shared" / "data"
    folder = Path(sys.argv[1]) if sys.argv[1:] else default
    if not folder.is_dir():
        sys.exit(f"{folder} is not there. Name the folder of outside data.")
    return folder


def problems(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def knowledge_base(document):
    return compile_document(Document.model_validate(document), Source())


def matrix(rows, priors, costs, **_):
    """The paper's kind of problem. Each row is a string of 0 and 1."""
    questions = {f"q{n}": {"cost": cost} for n, cost in enumerate(costs)}
    classes = {
        f"c{n}": {"prior": prior, "when": {f"q{m}": bit == "1" for m, bit in enumerate(row)}}
        for n, (row, prior) in enumerate(zip(rows, priors, strict=True))
    }
    return knowledge_base({"questions": questions, "classes": classes})


def random_rows(draw, size):
    """A square matrix whose rows all differ."""
    return [f"{row:0{size}b}" for row in draw.sample(range(2**size), size)]


def timed(function, *arguments, **keywords):
    start = time.perf_counter()
    return function(*arguments, **keywords), time.perf_counter() - start


def consulted(kb, case, **options):
    """The finished consultation, and the seconds that each question and its candidates took."""
    start = time.perf_counter()
    consultation = consult.Consultation(kb, **options)
    waits = []
    while True:
        question, _ = consultation.question, consultation.candidates
        waits.append(time.perf_counter() - start)
        if question is None:
            return consultation, waits
        start = time.perf_counter()
        consultation.answer(question.id, case[question.id])


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
