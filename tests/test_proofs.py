"""The exact search's short cuts, against the same search without them."""

import json
import math
import random

import pytest

import consult
from consult.importers.loading import bundled
from consult.importers.yaml import compile_yaml
from consult.inference.model import Model
from consult.inference.options import Options
from consult.inference.state import State
from consult.planning.budget import Budget
from consult.planning.search.leaves import bounds_after
from consult.planning.search.proofs import ProofSearch
from consult.planning.search.states import StateSearch
from tests.chance_oracle import ChanceWorld
from tests.oracle import World


def start(kb):
    return State.given(Model(kb, Options()), {})


def key(seed, classes=7, questions=5):
    """With blanks, overlaps, and questions of two to four answers."""
    draw = random.Random(seed)
    asked = {
        f"q{n}": {
            "answers": list("abcd"[: draw.randint(2, 4)]),
            "cost": draw.choice([1, 1, 1, 2 * (seed % 2) + 1]),
        }
        for n in range(questions)
    }
    rows = [
        {q: draw.sample(e["answers"], draw.choice([1, 1, 1, 2])) for q, e in asked.items()}
        for _ in range(classes)
    ]
    entries = {f"c{n}": {"prior": draw.choice([1, 1, 6]), "when": r} for n, r in enumerate(rows)}
    match = draw.choice(["all", "all", "first", "any"])
    return compile_yaml(json.dumps({"match": match, "questions": asked, "classes": entries}))


def problems():
    for seed in range(50):
        yield from (
            key(seed),
            World(seed, setups=True, size=6).kb,
            ChanceWorld(seed, kinds=["both"]).kb,
        )


def test_no_bound_exceeds_the_cost_that_it_bounds_and_the_optimum_is_the_same():
    tight = []
    for state in (state for state in map(start, problems()) if not state.ending):
        plain, quick = StateSearch(), ProofSearch()
        optimum = plain.solve(state, Budget()).to_come
        assert quick.solve(state, Budget()).to_come == pytest.approx(optimum)
        bounds = bounds_after(state, Budget())
        for question in state.questions:
            cost = plain.cost_of(state, question, Budget(), math.inf)
            assert quick._floors[state][question] <= cost + 1e-9
            if bounds:
                tight.append((state.costs[question] + bounds[question][0] + 1e-9) / (cost + 1e-9))
    assert sum(tight) / len(tight) > 0.7


def test_a_fault_list_is_proven_with_a_fraction_of_the_work():
    draw = random.Random(0)
    questions = {f"q{n}": {"cost": draw.choice([0.2, 0.5, 1, 3])} for n in range(9)}
    rules = [
        {q: draw.choice(["yes", "no"]) for q in draw.sample(list(questions), 3)} for _ in range(7)
    ]
    classes = {f"c{n}": {"when": when} for n, when in enumerate(rules)} | {"z": {"otherwise": True}}
    state = start(
        compile_yaml(json.dumps({"match": "any", "questions": questions, "classes": classes}))
    )
    plain, quick = Budget(), Budget()
    assert ProofSearch().solve(state, quick).to_come == pytest.approx(
        StateSearch().solve(state, plain).to_come
    )
    assert quick.spent < plain.spent / 2


@pytest.mark.parametrize("name", ["car", "network", "clouds"])
def test_auto_is_near_the_optimum_and_its_plan_says_so(data, name):
    kb = consult.load(data / "release-1" / f"{name}.yaml")
    plan, best = consult.plan(kb), consult.plan(kb, "optimal")
    assert best.optimal and plan.expected_cost <= 1.01 * best.expected_cost
    assert plan.lower_bound >= 0.7 * best.expected_cost


def test_the_bundled_car_is_proven_by_a_plain_plan():
    plan = consult.plan(consult.load(bundled()["car"]))
    assert plan.lower_bound >= 0.7 * plan.expected_cost
