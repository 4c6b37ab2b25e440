"""In format 2, each class gets about its prior's share of the cases."""

import json
import random
from collections import Counter
from pathlib import Path
from statistics import fmean

import pytest

import consult
from consult.checks.report import check
from consult.importers.yaml import compile_yaml

SAMPLES = Path(__file__).parent / "samples"


def sample(name, version):
    return compile_yaml(f"format: {version}\n" + (SAMPLES / name).read_text("utf-8"))


def shares(kb):
    """Of the verdicts in the plan."""
    found = Counter()
    for node in consult.plan(kb, "signature").graph.nodes.values():
        for name in node.get("classes", ()):
            found[name] += node["probability"]
    assert found.total() == pytest.approx(1)
    return found


def swamped(kb):
    return [each for each in check(kb).findings if each.code == "swamped_prior"]


def test_a_rare_fault_is_rare_in_format_2_only():
    assert shares(sample("rare-fault.yaml", 2))["on_fire"] < 0.01
    assert shares(sample("rare-fault.yaml", 1))["on_fire"] == pytest.approx(0.5, abs=0.01)


def test_each_fault_of_a_list_gets_its_share():
    kb = sample("vpn.yaml", 2)
    total = sum(each.prior for each in kb.classes.values())
    found = shares(kb)
    assert all(0.5 < found[name] / (c.prior / total) < 2 for name, c in kb.classes.items()), found


@pytest.mark.parametrize("name", ["rare-fault.yaml", "vpn.yaml"])
def test_check_warns_and_its_remedy_works(name):
    (warning,) = swamped(sample(name, 1))
    assert 'write "format: 2"' in warning.problem.message
    assert not swamped(sample(name, 2))


def test_stated_frequencies_win_and_are_warned_of():
    text = (SAMPLES / "rare-fault.yaml").read_text("utf-8")
    stated = text.replace("Is smoke coming out?", "{frequencies: {yes: 2, no: 3}}")
    kb = compile_yaml(f"format: 2\n{stated}")
    assert shares(kb)["on_fire"] == pytest.approx(0.4, abs=0.01)
    assert "frequencies" in swamped(kb)[0].problem.message


def fault_list(seed, faults, **question):
    """Symptoms are shared between faults, and no fault's are all another's."""
    rng = random.Random(seed)
    names, lists = [f"s{n}" for n in range(faults * 3 // 2)], []
    while len(lists) < faults:
        own = set(rng.sample(names, rng.choice([1, 2, 2, 3])))
        lists += [own] * all(not (own <= other or other <= own) for other in lists)
    classes = {
        f"f{n}": {"prior": rng.choice([1, 2, 5, 10, 30]), "when": dict.fromkeys(sorted(own), "yes")}
        for n, own in enumerate(lists)
    }
    questions = {name: {"cost": rng.choice([1, 1, 2, 4]), **question} for name in names}
    return {
        "match": "any",
        "questions": questions,
        "classes": classes | {"none": {"otherwise": True}},
    }


def cost_of_single_faults(document):
    kb, costs, priors = compile_yaml(json.dumps(document)), [], []
    for name, entry in list(document["classes"].items())[:-1]:
        consultation = consult.Consultation(kb)
        while question := consultation.question:
            consultation.answer(question, question.id in entry["when"])
        assert consultation.verdict.classes == [name]
        costs.append(consultation.cost)
        priors.append(entry["prior"])
    return fmean(costs, priors)


def test_a_fault_list_costs_no_more_than_with_frequencies_written_out():
    def mean(version, **question):
        lists = (fault_list(seed, 9, **question) | {"format": version} for seed in range(3))
        return fmean(map(cost_of_single_faults, lists))

    written = mean(1, frequencies={"yes": 1, "no": 99})
    assert mean(2) < 1.05 * written < mean(1) / 1.1
