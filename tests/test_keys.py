"""What DELTA and SDD keys have in common: missing data, dependencies, ids, and the real keys."""

import itertools
import random
import re
from pathlib import Path
from statistics import mean
from xml.etree import ElementTree

import pytest

import consult
from consult.importers.keys.delta import read_delta
from consult.importers.keys.document import import_key
from consult.importers.keys.ids import make_ids
from consult.importers.keys.model import Character, Description, Key, Name, Taxon
from consult.importers.keys.sdd import read_sdd
from consult.knowledge.intervals import parse_interval
from tests.importing import compiled, verdict_on

STATES = "xyz"


def named(text):
    return Name(text, text)


def key_of(characters, descriptions):
    key = Key(Path("key"))
    key.characters = {c: Character(named(c), {s: named(s) for s in STATES}) for c in characters}
    key.taxa = [Taxon(named(name), [Description(cells)]) for name, cells in descriptions.items()]
    return key


def random_key(rng):
    def some():
        return frozenset(rng.sample(STATES, rng.randint(1, 2)))

    def cells():
        return {"p": some()} | {c: some() for c in "qrst" if rng.random() < 0.6}

    key = key_of("pqrst", {f"taxon{n}": cells() for n in range(4)})
    for place, dependent in enumerate("rst", start=2):
        for _ in range(rng.randint(0, 2)):
            key.add_need(
                dependent, {c: some() for c in rng.sample("pqrst"[:place], rng.randint(1, 2))}
            )
    return key


def specimens(key):
    """Every specimen there can be, without the characters that do not apply to it."""
    found = set()
    for states in itertools.product(STATES, repeat=len(key.characters)):
        specimen = {}
        for name, state in zip(key.characters, states, strict=True):
            needs = [need for dependent, need in key.needs if dependent == name]
            if all(any(specimen.get(c) in need[c] for c in need) for need in needs):
                specimen[name] = state
        found.add(tuple(specimen.items()))
    return [dict(specimen) for specimen in sorted(found)]


@pytest.mark.parametrize("seed", range(40))
def test_a_taxon_fits_whatever_does_not_contradict_its_description(seed):
    rng = random.Random(seed)
    key = random_key(rng)
    kb = compiled(import_key(key))
    assert [len(each.cubes) for each in kb.classes.values()] == [1] * 4
    if key.tally["Dependencies ignored, as their character could never be asked"]:
        return
    widened = key.tally["Cells widened, as they rule out a recorded dependent"]
    everything = specimens(key)
    for specimen in rng.sample(everything, min(len(everything), 25)):
        fitting = {
            taxon.name.full
            for taxon in key.taxa
            if all(
                specimen[c] in cell
                for c, cell in taxon.descriptions[0].cells.items()
                if c in specimen
            )
        }
        proven = set(
            consult.Consultation(kb, "entropy", given=specimen, verify=True).verdict.classes
        )
        assert proven >= fitting if widened else proven == fitting
        assert fitting <= set(verdict_on(kb, specimen)[0].classes)


def test_a_value_that_contradicts_its_controller_leaves_both_possible():
    key = key_of("pq", {"odd": {"p": frozenset("x"), "q": frozenset("y")}})
    key.add_need("q", {"p": frozenset("z")})
    imported = import_key(key)
    assert imported.document.classes["odd"].when == {"p": ["x", "z"], "q": ["y", "n/a"]}
    assert imported.notes == ["Cells widened, as they rule out a recorded dependent: 1."]


def test_one_question_keeps_sparse_taxa_from_drawing_a_consultation_out():
    characters = [f"c{n}" for n in range(20)]
    full = {state: dict.fromkeys(characters, frozenset(state)) for state in "xy"}
    short = {"vague": {"c0": frozenset("x")}, "distinct": {"c0": frozenset("z")}, "empty": {}}
    kb = compiled(import_key(key_of(characters, full | short)))
    specimen = dict.fromkeys(characters, "x")
    verdict, asked = verdict_on(kb, specimen | {"include_sparse": "no"})
    assert (verdict.classes, asked[0], asked[-1]) == (["x"], "c0", "include_sparse")
    assert len(asked) <= 5
    assert verdict_on(kb, {"c0": "z", "include_sparse": "no"})[0].classes == ["distinct"]
    assert set(verdict_on(kb, specimen)[0].classes) == {"x", "vague"}
    assert "vague" in kb.classes["x"].advice
    assert kb.classes["y"].advice is None


def test_ids_are_distinct_and_typable():
    names = ["Taken", "Élan", "elan", "elan 2", "Форма тела", "?", "No, never", "no; not now"]
    assert make_ids(list(map(named, names)), "item", taken=["taken"]) == [
        *("taken_2", "elan", "elan_3", "elan_2", "форма_тела", "item"),
        *("no_never", "no_not_now"),
    ]


def read(path):
    return (read_delta if path.is_dir() else read_sdd)(path)


def draw(kb, rule, rng):
    """A specimen with a value from each cell, and any value where the rule has a blank."""
    specimen = {}
    for name, question in kb.questions.items():
        cell = rule.get(name, question.answers)
        value = cell if isinstance(cell, str) else rng.choice([v for v in cell if v != "n/a"])
        if question.kind == "number":
            interval = parse_interval(value) if name in rule else rng.choice(question.intervals)
            value = rng.choice(
                [interval.example(), min(interval.end.number, 1e9)][: 1 + (name in rule)]
            )
        specimen[name] = value
    return specimen | {"include_sparse": rule.get("include_sparse", "no")}


@pytest.mark.parametrize(
    ("name", "size", "classes", "most_questions"),
    [
        ("delta-grass", "14 items by 89", 14, 6),
        ("delta-ponerini", "32 items by 53", 32, 10),
        ("delta-arctic-flora", "506 items by 432", 506, 16),
        ("genetta.sdd.xml", "19 descriptions by 45", 19, 6),
        ("aquatic-insects.sdd.xml", "16 descriptions by 14", 16, 5),
        ("reptiles.sdd.xml", "24 descriptions by 20", 24, 5),
        ("cicad.sdd.xml", "152 descriptions by 146", 152 - 38, 10),
    ],
)
def test_a_real_key_keeps_each_class_for_its_own_specimen(
    data, name, size, classes, most_questions
):
    imported = read(data / "keys" / name)
    kb = compiled(imported)
    assert size in imported.notes[0]
    assert [len(each.cubes) for each in kb.classes.values()] == [1] * classes
    texts = [text for q in kb.questions.values() for text in (q.ask, *q.labels.values())]
    texts += [each.label for each in kb.classes.values()]
    assert [text for text in texts if re.search(r"^$|[\\{}]|</|&nbsp|<\w.*>", text)] == []
    rng = random.Random(0)
    lengths = []
    for taxon, entry in imported.document.classes.items():
        verdict, asked = verdict_on(kb, draw(kb, entry.when, rng))
        assert taxon in verdict.classes
        lengths.append(len(asked))
    assert mean(lengths) <= most_questions


@pytest.mark.parametrize("name", ["genetta", "aquatic-insects", "reptiles", "cicad"])
def test_every_sdd_cell_agrees_with_the_source(data, name):
    path = data / "keys" / f"{name}.sdd.xml"
    source, document = ElementTree.parse(path), read_sdd(path).document
    questions = [(q, entry) for q, entry in document.questions.items() if q != "include_sparse"]
    answers = {
        state.get("id"): (question, answer)
        for (question, entry), character in zip(
            questions, source.findall(".//{*}CategoricalCharacter"), strict=True
        )
        for answer, state in zip(entry.answers, character.find("{*}States"), strict=True)
    }
    coded = [each.findall(".//{*}State") for each in source.findall(".//{*}CodedDescription")]
    for states, entry in zip(filter(None, coded), document.classes.values(), strict=True):
        expected = {}
        for question, answer in (answers[state.get("ref")] for state in states):
            expected.setdefault(question, set()).add(answer)
        for question, cell in expected.items():
            written = entry.when.get(question, document.questions[question].answers)
            assert ({written} if isinstance(written, str) else set(written) - {"n/a"}) == cell


@pytest.mark.parametrize("name", ["delta-grass", "delta-ponerini", "delta-arctic-flora"])
def test_plain_delta_cells_agree_with_the_source(data, name):
    """A second reading, of just the attributes with one state or one range, and no comment."""
    folder = data / "keys" / name
    specs, items = ((folder / file).read_text("cp1252") for file in ("specs", "items"))
    text = {
        n
        for a, b in re.findall(r"(\d+)(?:-(\d+))?,TE", specs)
        for n in range(int(a), int(b or a) + 1)
    }
    document = read_delta(folder).document
    numbers = (number for number in itertools.count(1) if number not in text)
    ids = dict(zip(numbers, (q for q in document.questions if q != "include_sparse"), strict=False))
    while "<" in items:
        items = re.sub("<[^<>]*>", "~", items)
    checked = 0
    for item, entry in zip(items.split("\n#")[1:], document.classes.values(), strict=True):
        for number, low, high in re.findall(r"(?<!\S)(\d+),(\d+)(?:-(\d+))?(?!\S)", item):
            question, cell = document.questions[ids[int(number)]], entry.when.get(ids[int(number)])
            if question.number and int(low) < int(high or 0):
                assert cell in (f"{low}..{high}", [f"{low}..{high}", "n/a"])
            elif not question.number and not high and len(question.answers) > 1:
                answer = list(question.answers)[int(low) - 1]
                assert cell in (answer, [answer, "n/a"])
                checked += 1
    assert checked > 300


@pytest.mark.parametrize(
    ("paths", "groups"),
    [
        ("Leaf/Blade/a Leaf/Stalk/b Fruit/c Fruit/d", "leaf leaf fruit fruit"),
        ("Form/Leaf/a Form/Leaf/b Form/Fruit/c Place/d", "leaf leaf fruit place"),
        ("All/a All/b", "- -"),
        ("pod_width pods_hairy seed_size seed_shape habit", "pod pod seed seed -"),
        ("colour_of_wing colour_of_leg size_of_wing size_of_leg", "- - - -"),
    ],
)
def test_a_group_is_a_part_that_a_specimen_may_lack(paths, groups):
    key = key_of(paths.split(), {"taxon": {paths.split()[0]: frozenset("x")}})
    for path, character in key.characters.items():
        *headings, name = path.replace("_", " ").split("/")
        character.headings, character.name = tuple(headings), named(name)
    questions = import_key(key).document.questions.values()
    assert [each.group or "-" for each in questions] == groups.split()
