import itertools
import json
import random
import re

import pytest

import consult
from consult.importers.keys.clavis import read_clavis
from tests.importing import SAMPLES, edited, fits, is_read, json_mutants, verdict_on, warnings_on

BIRDS = SAMPLES / "keys" / "birds.clavis.json"


@pytest.fixture
def birds():
    return json.loads(BIRDS.read_text("utf-8"))


@pytest.fixture
def load(tmp_path):
    def load(key):
        (tmp_path / "key.json").write_text(json.dumps(key))
        return consult.load(tmp_path / "key.json")

    return load


def test_characters_become_questions():
    colour, head, wing, marks = consult.load(BIRDS).document.questions.values()
    assert colour.details["white"].help == "Also cream."
    assert (head.ask, list(head.answers)) == ("Head: crested", ["yes", "no"])
    (picture,) = head.details["yes"].image
    assert picture.file == "https://example.org/crest.png"
    assert picture.credit == "The test suite, https://example.org/by"
    assert (wing.number.unit, wing.number.whole, wing.group) == ("mm", True, "in_hand")
    assert marks.only_if == {"colour": ["red", "brown"]}


def test_taxa_inherit_and_the_forms_of_an_end_point_are_its_rules():
    alba, rubra, young = consult.load(BIRDS).document.classes.values()
    assert (alba.label, young.label) == ("Avis alba (snowbird)", "Bubo minimus, young")
    assert alba.when == {"colour": "white", "head": "no", "wing_length": "60..70"}
    male, female = rubra.rules
    assert (male.note, male.when["wing_length"], male.signs) == ("♂", "65..80", None)
    assert (female.when["colour"], female.signs) == (["red", "brown"], {"colour": {"red": 0.2}})
    assert young.when == {"head": "yes", "marks": ["bars", "spots", "n/a"]}


def test_a_language_is_chosen():
    kb = consult.load(BIRDS, language="de")
    assert (kb.title, list(kb.questions)[:2]) == ("Erfundene Vögel", ["farbe", "head"])
    assert kb.document.classes["avis_alba"].link == "https://example.org/de"
    with pytest.raises(consult.ConsultError, match="--language one of: en, de"):
        consult.load(BIRDS, language="fr")


@pytest.mark.parametrize(
    ("ranges", "inside", "outside"),
    [
        ({(10, 20): 0.5, (30, 40): 0.5}, [10, 35], [25, 41]),
        ({(10, 20): 0.8}, [15, 90], []),
        ({(10, 20): 0, (30, 40): 0}, [9, 25, 41], [15, 35]),
        ({(20, 10): 1}, [15], [21]),
        ({(10, None): 1}, [99], [9]),
    ],
)
def test_a_range_rules_out_only_what_its_frequency_denies(birds, load, ranges, inside, outside):
    birds["statements"] += [
        {"taxon": "taxon:young", "character": "character:wing", "value": value, "frequency": f}
        for value, f in ranges.items()
    ]
    kb = load(birds)
    possible = [n for n in inside + outside if fits(kb, head="yes", wing_length=n)]
    assert possible == inside


@pytest.mark.parametrize(
    "premise",
    [
        "state:red || state:crest",
        "!(state:red || state:crest)",
        "!(state:red && state:crest) && !state:white",
        "state:white || state:red && !state:crest",
    ],
)
def test_a_premise_holds_when_python_says_so(birds, load, premise):
    birds["characters"][3]["logicalPremise"] = premise
    birds["taxa"].append({"id": "taxon:any", "scientificName": "Any"})
    birds["statements"].append(
        {
            "taxon": "taxon:any",
            "character": "character:marks",
            "value": "state:rings",
            "frequency": 1,
        }
    )
    birds["characters"][3]["type"] = "exclusive"
    kb = load(birds)
    python = premise.replace("||", "or").replace("&&", "and").replace("!", "not ")
    for colour, head in itertools.product(["white", "red", "brown"], ["yes", "no"]):
        true = {colour, "crest" * (head == "yes")}
        holds = eval(re.sub(r"state:(\w+)", r"('\1' in true)", python), {"true": true})
        case = {"colour": colour, "head": head, "marks": "bars"}
        consultation = consult.Consultation(kb, "entropy", verify=True)
        while question := consultation.question:
            consultation.answer(question.id, case.get(question.id, consult.UNKNOWN))
        assert ("any" not in consultation.verdict.classes) == holds


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("!state:white", "character:wing > 3", 24, 'premise of "Marks"'),
        ('"value": "state:white"', '"value": "state:grey"', 29, "a value that it does not have"),
        ('"taxon": "taxon:m"', '"taxon": "taxon:x"', 30, "is not there"),
        ('"value": "state:white"', '"geography": "north", "value": "state:white"', 29, "region"),
        ('"state:white", "frequency": 1', '"state:white", "frequency": null', 29, "without a freq"),
    ],
)
def test_what_is_not_honoured_is_named_and_rules_nothing_out(tmp_path, old, new, line, words):
    kb = consult.load(edited(BIRDS, tmp_path / "key.json", old, new))
    assert words in warnings_on(kb)
    assert [doubt.line for doubt in kb.doubts] == [line]
    assert "avis_alba" in fits(kb, colour="white" if line != 29 else "red")


def test_a_problem_is_placed(tmp_path):
    with pytest.raises(consult.ConsultError, match='"frequency" has a value') as caught:
        consult.load(edited(BIRDS, tmp_path / "key.json", '"frequency": 0.2', '"frequency": 20'))
    assert caught.value.line == 33


def test_taxa_that_are_nested_too_deep_are_refused(birds, load):
    for number in range(60):
        birds["taxa"] = [{"id": number, "children": birds["taxa"]}]
    with pytest.raises(consult.ConsultError, match="over 50 levels"):
        load(birds)


def test_fuzz(birds, tmp_path):
    outcomes = set()
    for text in json_mutants(birds, ["!(", "state:red && !state:red", [3, 3], 1e-300], 400):
        (tmp_path / "key.json").write_text(text)
        outcomes.add(is_read(read_clavis, tmp_path / "key.json"))
    assert outcomes == {True, False}


def leaves(taxa, statements, inherited=(), result=None):
    """Each leaf's result, and the states that it may show: its own, or else its parent's."""
    for taxon in taxa:
        own = {}
        for each in statements:
            if each["taxon"] == taxon["id"] and each["frequency"]:
                own.setdefault(each["character"], []).append(each["value"])
        shown, end = dict(inherited) | own, result or (taxon if taxon.get("isEndPoint") else None)
        if taxon.get("children"):
            yield from leaves(taxon["children"], statements, shown, end)
        else:
            yield end or taxon, shown


@pytest.mark.parametrize("name", ["titmice", "trichiaceae", "odonata-nb-en"])
def test_a_real_key_keeps_each_taxon_for_its_own_specimens(data, name):
    path = data / "keys" / "clavis" / f"{name}.json"
    source, kb, rng = json.loads(path.read_text("utf-8")), consult.load(path), random.Random(0)
    states = {}
    for character in source["characters"]:
        states.setdefault(character["id"], {}).update({s["id"]: 0 for s in character["states"]})
    questions = dict(zip(states, kb.questions.values(), strict=True))
    for taxon, shown in leaves(source["taxa"], source["statements"]):
        case = {
            questions[c].id: questions[c].answers[list(states[c]).index(rng.choice(values))]
            for c, values in shown.items()
        }
        labels = [kb.classes[each].label for each in verdict_on(kb, case)[0].classes]
        assert any(label.startswith(taxon["scientificName"]) for label in labels)
        assert len(labels) <= 5
