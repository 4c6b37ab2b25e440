"""The strategies against published figures and a plain recursion, and at the edges."""

import json
import math
import random
from functools import cache
from statistics import fmean

import networkx
import pytest

import consult
from consult.importers.yaml import compile_yaml
from consult.inference.options import Options
from consult.planning import tuning
from consult.planning.planner import STRATEGIES, planner_for
from consult.planning.plans.plan import make_plan
from consult.planning.search.huffman import huffman


def compiled(**document):
    return compile_yaml(json.dumps(document))


def matrix(rows, priors, costs, **_):
    questions = {f"q{n}": {"cost": cost} for n, cost in enumerate(costs)}
    classes = {
        f"c{n}": {"prior": prior, "when": {f"q{m}": bit == "1" for m, bit in enumerate(row)}}
        for n, (row, prior) in enumerate(zip(rows, priors, strict=True))
    }
    return compiled(questions=questions, classes=classes)


def lines(data, name):
    return list(map(json.loads, (data / "optima" / f"{name}.jsonl").read_text().splitlines()))


def faults(count, match="any"):
    symptoms = {f"f{n}": {f"s{n}_{m}": "yes" for m in range(3)} for n in range(count)}
    questions = {name: {} for when in symptoms.values() for name in when}
    classes = {name: {"when": when} for name, when in symptoms.items()}
    return compiled(
        match=match, questions=questions, classes=classes | {"none": {"otherwise": True}}
    )


def overlapping_key(seed, classes=30, questions=14):
    draw = random.Random(seed)
    names = [f"q{n}" for n in range(questions)]
    cells = [{q: draw.sample("abc", draw.choice([1, 1, 2])) for q in names} for _ in range(classes)]
    entries = {f"c{n}": {"when": when} for n, when in enumerate(cells)}
    return compiled(questions={q: {"answers": list("abc")} for q in names}, classes=entries)


def finish(consultation, answer_to):
    while question := consultation.question:
        consultation.answer(question.id, answer_to(question))
    return consultation


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_papers_example_costs_2_9(strategy):
    plan = consult.plan(consult.load("paper"), strategy)
    assert (plan.expected_cost, plan.lower_bound) == pytest.approx((2.9, 2.9))
    assert plan.optimal


def test_the_grid_of_the_paper(data):
    excess = {name: [] for name in STRATEGIES}
    for line in lines(data, "paper-grid")[::5]:
        kb = matrix(**line)
        for name, found in excess.items():
            found.append(consult.plan(kb, name).expected_cost / line["optimum"] - 1)
    assert max(map(abs, excess["optimal"] + excess["auto"])) < 1e-8
    assert fmean(excess["hybrid"]) < 0.014 < fmean(excess["signature"]) < fmean(excess["entropy"])
    assert fmean(excess["signature"][:50]) < fmean(excess["entropy"][:50])
    assert fmean(excess["signature"][-50:]) > fmean(excess["entropy"][-50:])


def test_optimal_on_small_rule_bases(data):
    for line in lines(data, "rule-bases"):
        plan = consult.plan(compiled(**line["knowledge_base"]), "optimal")
        assert plan.optimal
        assert plan.expected_cost == pytest.approx(line["optimum"], rel=1e-8)


def test_optimal_on_fault_matrices(data):
    for line in lines(data, "fault-matrices")[1::9]:
        if "skewed_unit" not in line["name"]:
            plan = consult.plan(matrix(**line), "optimal")
            assert plan.expected_cost == pytest.approx(line["optimum"])


def test_skewed_priors_with_equal_costs_are_bracketed_when_the_search_is_cut_short(data):
    """The bound is weak on these, so a proof takes too long for a test."""
    skewed = [line for line in lines(data, "fault-matrices") if "skewed_unit" in line["name"]]
    assert skewed
    for line in skewed[::3]:
        kb = matrix(**line)
        stopped = consult.plan(kb, "optimal", time_limit=0.3)
        assert stopped.lower_bound - 1e-9 <= line["optimum"] <= stopped.expected_cost + 1e-9
        assert consult.plan(kb).expected_cost < 1.02 * line["optimum"]


def recursion(rows, labels, weights, costs):
    """The paper's equation 2, for any number of answers and several rows to a class."""

    @cache
    def cost(live):
        options = []
        for question, price in enumerate(costs):
            parts = {tuple(r for r in live if rows[r][question] == answer) for answer in "abc"} - {
                ()
            }
            if len(parts) > 1:
                options.append(price * sum(weights[r] for r in live) + sum(map(cost, parts)))
        return min(options) if len({labels[r] for r in live}) > 1 else 0

    return cost(tuple(range(len(rows)))) / sum(weights)


@pytest.mark.parametrize("memory", [tuning.SEARCH_BYTES, 20_000])
def test_the_search_on_partitions_equals_the_plain_recursion(memory, monkeypatch):
    monkeypatch.setattr(tuning, "SEARCH_BYTES", memory)
    for seed in range(60):
        draw = random.Random(seed)
        answers = draw.choice(["ab", "aaab", "abc"])
        rows = sorted({"".join(draw.choices(answers, k=7)) for _ in range(14)})
        labels = [draw.randrange(4) if seed % 2 else n for n in range(len(rows))]
        weights = [draw.choice([1, 2, 3, 50]) for _ in rows]
        costs = [draw.choice([0, 1, 1, 2, 3.5, 9]) for _ in range(7)]
        classes = {}
        for row, label, weight in zip(rows, labels, weights, strict=True):
            entry = classes.setdefault(f"c{label}", {"prior": 0, "rules": []})
            entry["prior"] += weight
            entry["rules"].append({"when": dict(enumerate(row)), "weight": weight})
        questions = {n: {"answers": list("abc"), "cost": cost} for n, cost in enumerate(costs)}
        plan = consult.plan(compiled(questions=questions, classes=classes), "optimal")
        assert plan.expected_cost == pytest.approx(recursion(rows, labels, weights, costs))


def test_huffman_on_textbook_cases():
    assert huffman([5, 9, 12, 13, 16, 45], 2) == 224
    assert huffman([1, 1, 1, 1], 3) == 6
    assert huffman([7], 2) == 0


def test_auto_is_no_worse_than_hybrid_where_it_cannot_be_exact():
    draw = random.Random(0)
    identity = ["0" * n + "1" + "0" * (19 - n) for n in range(20)]
    skewed = matrix(
        identity, [draw.random() ** 6 for _ in range(20)], draw.choices(range(1, 9), k=20)
    )
    for kb in (skewed, overlapping_key(1, 14, 11), consult.load("animals"), consult.load("car")):
        assert consult.plan(kb).expected_cost <= consult.plan(kb, "hybrid").expected_cost + 1e-9


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_fresh_consultation_asks_what_the_plan_says(strategy):
    def make():
        return overlapping_key(2, 9, 5)

    graph, draw = consult.plan(make(), strategy).graph, random.Random(0)
    for _ in range(8):
        node, given = 0, {}
        while (question := graph.nodes[node]["question"]) is not None:
            assert consult.Consultation(make(), strategy, given=given).question.id == question
            node, edge = draw.choice(list(graph[node].items()))
            given = {question: draw.choice(edge["answers"]), **given}
        verdict = consult.Consultation(make(), strategy, given=given).verdict
        assert verdict.classes == list(graph.nodes[node]["classes"])


def test_independent_faults_share_their_states():
    plan = consult.plan(faults(12), "signature")
    assert networkx.is_directed_acyclic_graph(plan.graph)
    assert len(plan.graph) == 12 * 4 + 1
    assert plan.worst_cost == 36


def test_one_question_rules_out_each_of_many_faults():
    consultation = finish(consult.Consultation(faults(60), "signature"), lambda _: False)
    assert (consultation.verdict.classes, len(consultation.asked)) == (["none"], 60)


def test_an_estimate_is_marked_repeatable_and_near_the_truth():
    exact = consult.plan(overlapping_key(3), "entropy")
    one, other = (consult.plan(overlapping_key(3), "entropy", time_limit=0.005) for _ in range(2))
    assert exact.standard_error is None
    assert 0 < abs(one.expected_cost - exact.expected_cost) < 4 * one.standard_error
    assert one.expected_cost == other.expected_cost
    assert not one.optimal


def test_optimal_returns_a_plan_and_a_bound_when_it_is_stopped():
    kb = overlapping_key(4)
    calls = iter(range(300, -1, -1))

    def interrupt(*_):
        if not next(calls):
            raise KeyboardInterrupt

    interrupted = make_plan(planner_for(kb, "optimal", Options()), progress=interrupt)
    for plan in (interrupted, consult.plan(kb, "optimal", time_limit=1e-3)):
        assert 1 < plan.lower_bound < plan.expected_cost
        assert not plan.optimal
        assert plan.graph.nodes[0]["question"] in kb.questions


def test_a_plan_2000_questions_deep():
    names = [f"q{n}" for n in range(2000)]
    classes = {"all": {"when": dict.fromkeys(names, "yes")}, "not": {"otherwise": True}}
    plan = consult.plan(compiled(questions=dict.fromkeys(names, "?"), classes=classes), "signature")
    assert (plan.worst_cost, plan.standard_error) == (2000, None)
    assert plan.expected_cost == pytest.approx((2000 + 2) / 2)


@pytest.mark.parametrize("error_rate", [None, 0.01])
def test_no_underflow_after_500_unlikely_answers(error_rate):
    questions = {f"q{n}": {"frequencies": {"yes": 1, "no": 999}} for n in range(500)}
    classes = {"a": {"prior": 3, "when": {"last": "yes"}}, "b": {"when": {"last": "no"}}}
    kb = compiled(questions=questions | {"last": {}}, classes=classes)
    given = dict.fromkeys(questions, True)
    consultation = consult.Consultation(kb, given=given, error_rate=error_rate)
    assert consultation.candidates == pytest.approx({"a": 0.75, "b": 0.25})
    assert finish(consultation, lambda _: False).verdict.classes == ["b"]


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("priors", [[1, 0, 0, 0], [0, 0, 0, 0]])
@pytest.mark.parametrize("costs", [[0, 0, 0], [5, 0, 1]])
def test_zero_priors_stay_reachable_and_free_questions_come_first(strategy, priors, costs):
    rows = ["000", "011", "101", "110"]
    kb = matrix(rows, priors, costs)
    assert consult.Consultation(kb, strategy).question.cost == 0
    for number, row in enumerate(rows):
        ended = finish(consult.Consultation(kb, strategy), lambda q, row=row: row[q.index] == "1")
        assert ended.verdict.classes == [f"c{number}"]
    assert math.isfinite(consult.plan(kb, strategy).lower_bound)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_set_up_is_paid_once(strategy):
    questions = {name: {"cost": 1, "setup": "scan"} for name in ("a", "b")} | {"c": {"cost": 60}}
    rows = {"w": "nnn", "x": "nyy", "y": "yny", "z": "yyn"}
    cells = {k: {q: v == "y" for q, v in zip("abc", row, strict=True)} for k, row in rows.items()}
    classes = {name: {"when": when} for name, when in cells.items()}
    kb = compiled(setups={"scan": {"cost": 101.9}}, questions=questions, classes=classes)
    if strategy in ("auto", "optimal"):  # The heuristics begin with what looks cheap.
        assert consult.plan(kb, strategy).expected_cost == pytest.approx(103.9)
    ended = finish(consult.Consultation(kb, strategy, given={"c": None}), lambda _: True)
    assert ended.cost == pytest.approx(103.9)


def test_a_wrong_answer_lowers_a_class_and_a_sure_one_rules_it_out():
    questions = {f"q{n}": {} for n in range(5)} | {"sure": {"error_rate": 0}}
    classes = {name: {"when": dict.fromkeys(questions, name)} for name in ("yes", "no")}
    kb = compiled(questions=questions, classes=classes)
    given = {"q0": False, "sure": consult.UNKNOWN}
    consultation = finish(consult.Consultation(kb, given=given, error_rate=0.1), lambda _: True)
    assert consultation.verdict == consult.Verdict("guessed", ["yes"], pytest.approx(81 / 82))
    consultation.answer("sure", False)
    assert consultation.verdict == consult.Verdict("concluded", ["no"])
