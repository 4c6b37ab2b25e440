"""Random knowledge bases, written as tables in mixed notations: each column is read back the
same, or there is a warning on it."""

import csv
import io
import random

import pytest

from consult import ConsultError, load
from consult.knowledge.replies import read_answer
from tests.tables import save

WORDS = ["red", "blue", "green", "amber", "violet", "pale grey"]
TRUTHS = [
    *[("yes", "no", "varies"), ("Y", "N", "?"), ("+", "-", "v"), ("1", "0", "0/1")],
    *[("Positive", "Negative", "Variable"), ("pos", "neg", "pos/neg"), ("true", "false", "n/a")],
    *[("present", "absent", "sometimes"), ("Positive", "Negative", "d"), ("ja", "nein", "teils")],
]
LISTS = [
    *["{}|{}", "{}; {}", "[{}, {}]", "{{{},{}}}", "['{}', '{}']", "{}, rarely {}", "{} or {}"],
    *["{} (sometimes {})", "usually {}, occasionally {}", "{}, {}.", "{} to {}", "{} & {}"],
    *["{}/{}", "{} and/or {}", "{} + {}", "{}-{}"],
]
RANGES = [
    *["{}..{}", "{}-{}", "{} \u2013 {}", "{} to {}", "[{}, {}]", "[{}-{}]", "{}-{} mm"],
    *["{}//{}", "{} -> {}", "{}:{}", "({}; {})", "{}…{}"],
]
BOUNDS = [("{} min", "{} max"), ("{}Low", "{}High"), ("lower {}", "upper {}"), ("{}_from", "{}_to")]


def truth_column(rng, name, size):
    yes, no, either = rng.choice(TRUTHS)
    meant = [{yes}, {no}, *(rng.choice([{yes}, {no}, {yes, no}]) for _ in range(size - 2))]
    return {name: [either if len(each) > 1 else min(each) for each in meant]}, meant, [yes, no]


def choice_column(rng, name, size):
    words = rng.sample(WORDS, 3)
    chosen = [[word] for word in words] + [rng.sample(words, 2) for _ in range(size - 3)]
    if rng.random() < 0.2:
        cells = {f"{name}{n + 1}": [[*each, ""][n] for each in chosen] for n in (0, 1)}
    else:
        cells = {name: [rng.choice(LISTS).format(*e) if e[1:] else e[0] for e in chosen]}
    return cells, list(map(set, chosen)), words


def number_column(rng, name, size):
    ends = [sorted(rng.sample(range(21, 80), 2)) for _ in range(size)]
    if rng.random() < 0.3:
        headers = enumerate(rng.choice(BOUNDS))
        cells = {form.format(name): [str(pair[n]) for pair in ends] for n, form in headers}
    else:
        forms = rng.sample(RANGES, rng.choice([1, 1, 2]))
        cells = {name: [rng.choice(forms).format(*pair) for pair in ends]}
    probes = [n + 0.5 for n in range(20, 81, 3)]
    return cells, [{p for p in probes if low <= p <= high} for low, high in ends], probes


def allowed(kb, name, probes):
    question = kb.questions[name]
    replies = ["yes", "no"] if question.kind == "yes/no" else map(str, probes)
    masks = {p: read_answer(question, r).mask for p, r in zip(probes, replies, strict=True)}
    cells = [kb.space.cell(each.cubes[0], question.index) for each in kb.classes.values()]
    return [{probe for probe, mask in masks.items() if mask & cell} for cell in cells]


def trial(seed, folder):
    """For each column: "same", or "warned"."""
    rng = random.Random(seed)
    size = rng.randint(4, 9)
    makers = [truth_column, choice_column, number_column]
    made = {name: rng.choice(makers)(rng, name, size) for name in ("petal", "stem", "root")}
    table = {"species": [f"Plant {letter}" for letter in "abcdefghi"[:size]]}
    for cells, _, _ in made.values():
        table |= cells
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=rng.choice(",;\t"))
    writer.writerows([list(table), *zip(*table.values(), strict=True)])
    try:
        kb = load(save(folder, stream.getvalue()))
    except ConsultError as error:
        assert error.column and "is no number" in str(error), stream.getvalue()
        return ["refused"]
    assert len(kb.classes) == size
    warned = {list(table)[doubt.column - 1] for doubt in kb.doubts}
    outcomes = []
    for name, (cells, meant, probes) in made.items():
        if warned.isdisjoint(cells):
            assert allowed(kb, name, probes) == meant, stream.getvalue()
        outcomes.append("same" if warned.isdisjoint(cells) else "warned")
    return outcomes


@pytest.mark.parametrize("batch", range(3))
def test_each_column_is_read_the_same_or_warned_of(tmp_path, batch):
    outcomes = [each for seed in range(100) for each in trial(100 * batch + seed, tmp_path)]
    assert outcomes.count("same") > len(outcomes) / 2
    assert "warned" in outcomes
