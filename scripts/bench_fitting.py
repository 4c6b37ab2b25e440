"""How well `consult fit` does on cases that it has not seen, beside scikit-learn's tree.

python scripts/bench_fitting.py [DATA_FOLDER]
"""

import csv
import io
import json
import tempfile
from collections import defaultdict
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import numpy as np
from common import consulted, data_folder, heading, problems, row, timed
from sklearn.tree import DecisionTreeClassifier

import consult
from consult.cli import main as run

TABLES = ("soybean", "dermatology", "heart", "vote", "breast-cancer", "hepatitis")
DIALOGUES = ("dxy", "gmd12")


def printed(*arguments):
    """The lines of JSON that a command prints."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()):
        assert run([*map(str, arguments), "--json"]) < 2
    return [json.loads(line) for line in out.getvalue().splitlines()]


def ours(kb, test):
    """The share right, how sure it claims to be, and the mean questions."""
    results = printed("classify", kb, test, "--expect", "class")
    return np.mean(
        [(r["agrees"], r.get("probability", 1), len(r["asked"])) for r in results], axis=0
    )


def columns_in(path):
    with path.open(newline="", encoding="utf-8") as stream:
        return list(zip(*list(csv.reader(stream))[1:], strict=True))


def encoded(texts):
    """A number as it is, and a choice as a column for each answer."""
    try:
        return [[float(text or "nan") for text in texts]]
    except ValueError:
        return [[text == answer for text in texts] for answer in sorted(set(texts))]


def tree(train, test):
    """The share right, and the mean questions. A question that is tested twice counts once."""
    known, new = columns_in(train), columns_in(test)
    parts = [encoded(a + b) for a, b in zip(known[:-1], new[:-1], strict=True)]
    question_of = [number for number, part in enumerate(parts) for _ in part]
    values, count = np.vstack(parts).T, len(known[-1])
    model = DecisionTreeClassifier(criterion="entropy", random_state=0)
    model.fit(values[:count], known[-1])
    tested = (model.tree_.feature[path.indices] for path in model.decision_path(values[count:]))
    asked = [len({question_of[n] for n in each if n >= 0}) for each in tested]
    return model.score(values[count:], new[-1]), np.mean(asked)


def tables(folder):
    heading("Table", "Right", "Claimed", "Questions", "Tree: right", "Tree: questions", "To fit")
    lines = {}
    for name in TABLES:
        train, test = (data_folder() / "cases" / f"{name}.{s}.csv" for s in ("train", "test"))
        _, seconds = timed(printed, "fit", train, "-o", folder / "kb.yaml")
        lines[name] = [*ours(folder / "kb.yaml", test), *tree(train, test), seconds]
    lines["mean"] = np.mean(list(lines.values()), axis=0)
    shapes = ("{:.1%}", "{:.1%}", "{:.1f}", "{:.1%}", "{:.1f}", "{:.0f} s")
    for name, figures in lines.items():
        row(name, *map(str.format, shapes, figures))


def write_table(records, symptoms, path):
    """A column for each symptom. One that nobody mentioned is absent."""
    cases = [each["hidden"] | each["given"] for each in records]
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow([*symptoms, "class"])
        for case, record in zip(cases, records, strict=True):
            writer.writerow([*("yes" if case.get(s) else "no" for s in symptoms), record["label"]])


def dialogue(kb, record):
    given = {name: value for name, value in record["given"].items() if name in kb.questions}
    ended, _ = consulted(kb, dict.fromkeys(kb.questions, False) | record["hidden"], given=given)
    return ended.verdict.classes == [record["label"]], ended.verdict.probability, len(ended.asked)


def dialogues(folder):
    """First with the symptoms that the patient told unasked; then by `classify`, which asks all."""
    titles = ("Right", "Claimed", "Questions")
    heading("Dialogues", "Cases", *titles, *(f"Nothing told: {each.lower()}" for each in titles))
    for name in DIALOGUES:
        splits = defaultdict(list)
        for each in (records := problems(data_folder() / "cases" / f"{name}.jsonl")):
            splits[each["split"]].append(each)
        symptoms = list(
            dict.fromkeys(s for each in records for s in each["hidden"] | each["given"])
        )
        write_table(splits.pop("train"), symptoms, folder / "cases.csv")
        printed("fit", folder / "cases.csv", "-o", folder / "kb.yaml")
        kb = consult.load(folder / "kb.yaml")
        for split, new in splits.items():
            write_table(new, symptoms, folder / "new.csv")
            told = np.mean([dialogue(kb, each) for each in new], axis=0)
            figures = [*told, *ours(folder / "kb.yaml", folder / "new.csv")]
            shapes = ("{:.1%}", "{:.1%}", "{:.1f}") * 2
            row(f"{name}, {split}", str(len(new)), *map(str.format, shapes, figures))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        tables(Path(temporary))
        dialogues(Path(temporary))
