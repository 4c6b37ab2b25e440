import json
import random
from xml.etree import ElementTree

import pytest

import consult
from consult.importers.keys.lucid import read_lif3, read_player
from consult.importers.keys.lucid.lz_string import unpack
from tests.importing import (
    SAMPLES,
    edited,
    fits,
    is_read,
    json_mutants,
    mutants,
    verdict_on,
    warnings_on,
)

PEAS = SAMPLES / "keys" / "peas.js"
WASPS = SAMPLES / "keys" / "wasps.lif3"
JSON = PEAS.read_text("utf-8").removeprefix("var key = ").removesuffix(";\n")
SCRAPED = ("decompressedScores", "decompressedMeasures", "metadata", "graphqlMetadata")


def test_features_take_the_names_and_groups_above_them():
    questions = consult.load(PEAS).document.questions
    assert [(name, each.ask, each.group) for name, each in questions.items()][:4] == [
        ("leaves_presence", "Leaves: Presence", "leaves"),
        ("blade_margin", "Leaves: Blade: Margin", "leaves"),
        ("blade_length", "Leaves: Blade: Length (mm long)", "leaves"),
        ("petal_colour", "Flowers and fruit: Petal colour", "flowers"),
    ]
    assert questions["blade_length"].number.unit == "mm"
    assert questions["seeds_per_pod"].number.whole
    assert questions["blade_length"].only_if == {"leaves_presence": "present"}
    assert questions["spots_on_red_petals"].only_if == {"petal_colour": "red"}
    assert (questions["petal_colour"].cost, questions["spots_on_red_petals"].ask_last) == (2, True)
    (picture,) = questions["blade_margin"].details["toothed"].image
    assert (picture.file, picture.caption) == ("Media/Images/toothed leaf.png", "A toothed leaf")


def test_scores_become_cells_and_signs():
    kb = consult.load(PEAS)
    alba, rubra, nuda = kb.document.classes.values()
    assert (alba.label, alba.link) == ("Vetchia alba", "https://example.org/alba")
    assert (alba.when["blade_length"], alba.when["seeds_per_pod"]) == ("2..10", ["1..2", "5"])
    assert alba.signs == {"petal_colour": {"pink": 0.09}, "seeds_per_pod": {"5": 0.09}}
    assert rubra.signs == {"petal_colour": {"pink": 0.16}}
    assert nuda.when == {"leaves_presence": "absent", "petal_colour": ["white", "pink"]}
    assert nuda.signs is None
    assert fits(kb, leaves_presence="present", petal_colour="pink", seeds_per_pod=5) == {
        "vetchia_alba"
    }


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [("a.json", JSON, "utf-8-sig"), ("a.js", f"var key={JSON};", "utf-16"), ("a", JSON, "cp1252")],
    ids=["json", "utf-16", "no suffix"],
)
def test_the_way_of_saving_does_not_matter(tmp_path, name, text, encoding):
    (tmp_path / name).write_text(text, encoding, newline="\r\n")
    assert consult.load(tmp_path / name).document == consult.load(PEAS).document


def test_a_knowledge_base_in_json_is_not_taken_for_a_key(tmp_path):
    questions = {"features": "Any?", "entities": "Any?", "taxa": "Any?", "characters": "Any?"}
    path = tmp_path / "kb.json"
    path.write_text(json.dumps({"questions": questions, "classes": {"a": {"when": "taxa"}}}))
    assert list(consult.load(path).classes) == ["a"]


def test_unpacking_agrees_with_the_library_and_is_bounded():
    assert unpack("OIJwbw+wpgBIG1mFUGGBDVqBGQ==", 20) == "Größe 高さ aaaaab"
    zeros = (
        "Aw18ZXTt/DFOS1b0c17Pd/wYUcSaWeRZVdTbXfQ408y62+x519z73/wMFDhI0WPETJU6TNlz5CxUuUrVa9Rs1btO3X"
        "v0HDR4ydMsgA=="
    )
    assert unpack(zeros, 5000) == "0" * 5000
    with pytest.raises(ValueError):
        unpack(zeros, 4999)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"parent": 4,', '"parent": 4', 11, "not well-formed"),
        ('"id": 7, "name": "Margin"', '"name": "Margin"', 11, '"id" is missing'),
        ('"weight": 0.5', '"weight": "heavy"', 9, '"weight" has a value'),
        ('"id": 7, "name": "Margin"', '"id": 6, "name": "Margin"', 11, "two items"),
        ('"scores": {"1": "', '"scores": {"1": "!', 34, "damaged"),
        ('"scores": {"1"', '"scores": {"77"', 34, 'no state "77"'),
        ('"entities": [', '"entities": [{"id": 9},', 34, "no score for each entity"),
        ('"subsets": []', '"subsets": ' + "[" * 5000, 1, "too deep"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_problems_are_placed(tmp_path, old, new, line, words):
    with pytest.raises(consult.ConsultError, match=words) as caught:
        consult.load(edited(PEAS, tmp_path / "peas.js", old, new))
    assert caught.value.line == line


def test_too_many_entities_are_refused(tmp_path):
    many = json.loads(JSON) | {"entities": [{"id": n} for n in range(20_001)]}
    (tmp_path / "key.json").write_text(json.dumps(many))
    with pytest.raises(consult.ConsultError, match="too large"):
        consult.load(tmp_path / "key.json")


def test_lif3_is_read_and_its_unread_scores_are_named(tmp_path):
    kb = consult.load(WASPS)
    una, altera = kb.document.classes.values()
    assert (una.when, una.signs) == ({}, {"head_colour": {"black": 0.09}})
    assert altera.when == {"head_colour": "black", "wings": "smoky"}
    assert kb.document.questions["wings"].details["smoky"].image[0].credit == "Free to use"
    assert not kb.doubts
    numbers = edited(WASPS, tmp_path / "key.xml", '"numeric"/>', '"numeric"><a/></container>')
    assert 'the "numeric" scores are not read' in warnings_on(consult.load(numbers))


def test_the_older_lif_is_refused_by_name(tmp_path):
    (tmp_path / "key.txt").write_text("[..Key Title..]\nWasps, old\n")
    with pytest.raises(consult.ConsultError, match="old Lucid LIF"):
        consult.load(tmp_path / "key.txt")


@pytest.mark.parametrize("reader", [read_player, read_lif3])
def test_fuzz(tmp_path, reader):
    if reader is read_player:
        texts = [
            *json_mutants(json.loads(JSON), ["AAAA", "/" * 9], 300),
            *mutants(JSON, "{[\\", 50),
        ]
    else:
        texts = mutants(WASPS.read_text("utf-8"), ["nan", "-1", "0", "7", "state", "entity"], 400)
    outcomes = set()
    for text in texts:
        (tmp_path / "key").write_text(text, "utf-8")
        outcomes.add(is_read(reader, tmp_path / "key"))
    assert outcomes == {True, False}


def in_tree_order(features, parent=0):
    for feature in (each for each in features if each["parent"] == parent):
        yield from [feature] if feature["type"] else in_tree_order(features, feature["id"])


def specimen(source, entity, kb, rng):
    """Drawn from the scores as another program unpacked them. It has no value where none is."""
    place, case = source["entities"].index(entity), {}
    features = in_tree_order(source["features"])
    for feature, (name, question) in zip(features, kb.questions.items(), strict=True):
        if feature["type"] == 1:
            scores = [
                source["decompressedScores"][str(state)][place] for state in feature["states"]
            ]
            values = [a for a, score in zip(question.answers, scores, strict=False) if score]
        else:
            values = source["decompressedMeasures"][str(feature["id"])].get(str(entity["id"]), [])
            values = (values or [])[1:]
        case |= {name: rng.choice(values)} if values else {}
    return case


@pytest.mark.parametrize(
    ("name", "groups"),
    [
        ("fabaceae", "plant leaves flowers pods occurrence"),
        ("acacia", "phyllode leaf inflorescence pod geographic"),
        ("juncaceae", "plant culm leaf inflorescence flower fruit"),
    ],
)
def test_a_real_key_keeps_each_entity_for_its_own_specimens(data, tmp_path, name, groups):
    source = json.loads((data / "keys" / "lucid" / f"{name}.json").read_text("utf-8"))
    bare = {key: value for key, value in source.items() if key not in SCRAPED}
    (tmp_path / "key.js").write_text(f"var key = {json.dumps(bare)};")
    kb, rng = consult.load(tmp_path / "key.js"), random.Random(0)
    assert list(kb.document.groups) == groups.split()
    pairs = list(zip(source["entities"], kb.classes, strict=True))
    for entity, taxon in rng.sample(pairs, 50):
        classes = verdict_on(kb, specimen(source, entity, kb, rng))[0].classes
        assert taxon in classes
        assert len(classes) <= 5


def test_a_single_measurement_is_widened_and_needs_no_warning(data):
    kb = consult.load(data / "keys" / "lucid" / "fabaceae.json")
    lengths = [each.when.get("pod_length") for each in kb.document.classes.values()]
    assert ("4.5..5.5" in lengths, "5" in lengths, kb.doubts) == (True, False, ())


def test_a_real_lif3_file_keeps_each_entity_for_its_own_specimens(data):
    path = data / "keys" / "lucid" / "tetractenion.lif3"
    kb, source = consult.load(path), ElementTree.parse(path)
    names = {each.get("item_id"): each.get("name") for each in source.findall(".//{*}item")}
    owners = {n.get("item_id"): n.get("parent_id") for n in source.findall(".//{*}treenode")}
    questions = {question.ask: question.id for question in kb.questions.values()}
    for taxon in kb.classes.values():
        case = {
            questions[names[owners[state.get("item_id")]]]: names[state.get("item_id")]
            for state in source.findall(".//{*}scoring_item")
            if taxon.label in [names[each.get("item_id")] for each in state]
        }
        assert verdict_on(kb, case)[0].classes == [taxon.id]
