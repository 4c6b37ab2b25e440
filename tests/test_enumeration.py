"""Consultations and plans on small random knowledge bases, against trying every case."""

import math
import random

import pytest

import consult
from consult.inference.model import Model
from consult.inference.options import Options
from consult.inference.state import State
from consult.planning.budget import Budget
from consult.planning.planner import STRATEGIES
from consult.planning.search.bounds import lower_bound
from tests.oracle import NA, World

SEEDS = range(120)


def consulted(world, case, strategy="auto", **options):
    """Answer from the case, and check each question as it comes."""
    consultation = consult.Consultation(world.kb, strategy, **options)
    answered = dict(options.get("given", {}))
    while question := consultation.question:
        assert question.id not in answered
        agreeing = (c for c in world.cases if all(c[name] == a for name, a in answered.items()))
        assert all(other[question.id] != NA for other in agreeing), "asked before its only_if held"
        answered[question.id] = case[question.id]
        consultation.answer(question.id, case[question.id])
    return consultation


def check_strategy(world, strategy, verify):
    costs = {}
    for case in world.possible(verify):
        consultation = consulted(world, case, strategy, verify=verify)
        verdict = consultation.verdict
        assert frozenset(verdict.classes) in world.verdicts(case), (world.text, case)
        assert verdict.status == ("concluded" if verdict.classes else "no_match")
        assert consultation.cost == world.cost_of(consultation.asked)
        costs[tuple(case.values())] = consultation.cost
    expected = sum(chance * costs[tuple(case.values())] for case, _, chance in world.draws())
    plan = consult.plan(world.kb, strategy, verify=verify)
    if world.draws():
        assert plan.expected_cost == pytest.approx(expected, abs=1e-8), world.text


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_verdict_is_right_and_the_cost_is_the_enumerated_one(strategy):
    for seed in SEEDS:
        world = World(seed, plain=seed % 4 == 0, setups=seed % 3 == 0)
        check_strategy(world, strategy, verify=seed % 5 == 0)


def test_auto_is_right_where_it_cannot_search_exactly(monkeypatch):
    monkeypatch.setattr("consult.planning.strategies.auto._exact", lambda *_: None)
    for seed in SEEDS:
        check_strategy(World(seed, setups=seed % 3 == 0), "auto", verify=seed % 5 == 0)


@pytest.mark.parametrize("setups", [False, True])
def test_optimal_equals_brute_force_and_no_bound_exceeds_it(setups):
    for seed in SEEDS:
        world = World(seed, plain=seed % 2 == 0, setups=setups, size=5)
        optimum = world.optimum()
        start = State.given(Model(world.kb, Options()), {})
        assert start.ending or lower_bound(start, Budget()) <= optimum + 1e-9, world.text
        plan = consult.plan(world.kb, "optimal")
        assert plan.expected_cost == pytest.approx(optimum, abs=1e-7), world.text
        assert plan.optimal
        assert consult.plan(world.kb, "entropy").lower_bound <= optimum + 1e-7


def test_optimal_with_error_costs_equals_brute_force():
    for seed in SEEDS:
        world = World(seed, plain=True, setups=seed % 2 == 0, error_costs=True)
        error_cost = [3, 10, 40][seed % 3]
        plan = consult.plan(world.kb, "optimal", error_cost=error_cost)
        total = plan.expected_cost + plan.expected_loss
        assert total == pytest.approx(world.optimum(error_cost), abs=1e-7), world.text


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("option", [{"confidence": 0.8}, {"error_cost": 8}])
def test_the_chance_of_a_wrong_guess_is_the_enumerated_one(strategy, option):
    for seed in range(30):
        world = World(seed, plain=True)
        wrong = cost = 0
        for case, name, chance in world.draws():
            consultation = consulted(world, case, strategy, **option)
            verdict = consultation.verdict
            cost += chance * consultation.cost
            if verdict.status == "guessed":
                assert verdict.probability >= option.get("confidence", 0) - 1e-9
                wrong += chance * (verdict.classes != [name])
            else:
                assert frozenset(verdict.classes) in world.verdicts(case)
        plan = consult.plan(world.kb, strategy, **option)
        assert (plan.wrong_guess_probability, plan.expected_cost) == pytest.approx((wrong, cost))


@pytest.mark.parametrize("rate", [0, 0.1, 0.3])
def test_posteriors_follow_bayes_rule(rate):
    compared = 0
    for seed in SEEDS:
        world, rng = World(seed, plain=True), random.Random(seed)
        names = rng.sample(list(world.answers), rng.randint(0, len(world.answers)))
        heard = {n: rng.sample(world.answers[n], rng.choice([1, 1, 1, 2])) for n in names}

        def likelihood(name, truth, heard=heard, world=world):
            wrong = rate / (len(world.answers[name]) - 1)
            return sum(1 - rate if said == truth else wrong for said in heard[name])

        masses = dict.fromkeys(world.classes, 0)
        for case, name, chance in world.draws():
            masses[name] += chance * math.prod(likelihood(q, case[q]) for q in heard)
        consultation = consult.Consultation(world.kb, "entropy", given=heard, error_rate=rate)
        if total := sum(masses.values()):
            for name, probability in consultation.candidates.items():
                assert probability == pytest.approx(masses[name] / total, abs=1e-9), world.text
                compared += 1
    assert compared > 200


def test_unknown_vague_and_volunteered_answers_never_give_a_wrong_verdict():
    statuses = set()
    for seed in range(400):
        world, rng = World(seed), random.Random(seed)
        for case in rng.choices(world.possible(), k=3) if world.possible() else ():
            said = {
                name: rng.choice([[answer]] * 3 + [[], [answer, rng.choice(world.answers[name])]])
                for name, answer in case.items()
                if answer != NA
            }
            given = {name: cell for name, cell in said.items() if rng.random() < 0.3}
            strategy = rng.choice(list(STRATEGIES))
            consultation = consult.Consultation(world.kb, strategy, given=given)
            while question := consultation.question:
                consultation.answer(question.id, said[question.id])
            told = {name: said[name] for name in [*given, *consultation.asked] if said[name]}
            left = [c for c in world.possible() if all(c[n] in cell for n, cell in told.items())]
            verdict = consultation.verdict
            statuses.add(verdict.status)
            settled = set.intersection(*map(world.verdicts, left))
            if verdict.status == "undecided":
                assert not settled, (world.text, told)
                assert any(right <= set(verdict.classes) for right in world.verdicts(case))
            else:
                assert frozenset(verdict.classes) in settled, (world.text, told)
    assert statuses == {"concluded", "undecided"}


def test_any_answers_under_any_options_end_in_an_honest_verdict():
    """The answers need not fit any case: some are volunteered where they cannot apply."""
    for seed in range(150):
        world, rng = World(seed, setups=True, error_costs=True), random.Random(seed)
        options = {
            "verify": rng.random() < 0.3,
            "confidence": rng.choice([None, None, 0.6, 1]),
            "error_cost": rng.choice([None, None, 0, 15]),
            "error_rate": rng.choice([None, 0.05, 0.6]),
        }
        said = {name: rng.sample(a, rng.choice([0, 1, 1, 2])) for name, a in world.answers.items()}
        given = {name: cell for name, cell in said.items() if rng.random() < 0.4}
        strategy = rng.choice(list(STRATEGIES))
        consultation = consult.Consultation(world.kb, strategy, given=given, **options)
        while question := consultation.question:
            assert question.id not in [*given, *consultation.asked]
            consultation.answer(question.id, said[question.id])
        verdict = consultation.verdict
        assert (verdict.probability is not None) == (verdict.status == "guessed")
        assert 0 <= sum(consultation.candidates.values()) <= 1 + 1e-9
        plan = consult.plan(world.kb, strategy, **options)
        ends = [node["probability"] for node in plan.graph.nodes.values() if "status" in node]
        assert sum(ends) == pytest.approx(1)
        assert plan.lower_bound <= plan.expected_cost + plan.expected_loss + 1e-9
