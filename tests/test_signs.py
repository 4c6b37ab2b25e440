"""Signs, against Bayes' rule and brute force; when they stop; and how they are explained."""

import json
import math
import random
import re
from collections import Counter
from statistics import fmean

import pytest

import consult
from consult.checks.report import check
from consult.importers.yaml import compile_yaml
from consult.planning.planner import STRATEGIES
from tests.chance_oracle import NA, ChanceWorld

SNIFFLES = """
questions:
  fever: Fever?
  cough: Cough?
  sneeze: Sneezing?
  itch: Itchy eyes?
  stiff: A stiff neck?
classes:
  urgent: {prior: 0.01, when: stiff}
  flu: {prior: 3, signs: {fever: 90%, cough: usually, sneeze: rarely, itch: rarely}}
  cold: {prior: 6, signs: {fever: rarely, cough: often, sneeze: usually, itch: rarely}}
  hay: {prior: 2, signs: {fever: never, cough: rarely, sneeze: 0.9, itch: Usually}}
"""


def compiled(**document):
    return compile_yaml(json.dumps(document))


def finish(consultation, case):
    while question := consultation.question:
        consultation.answer(question, case.get(question.id))
    return consultation


@pytest.mark.parametrize("rate", [0, 0.1])
def test_posteriors_follow_bayes_rule(rate):
    compared = 0
    for seed in range(400):
        world, rng = ChanceWorld(seed), random.Random(seed)
        case, _, _ = rng.choice(world.draws())
        if rate and world.needs:
            continue  # What a wrong answer does to a question that then seems to apply is moot.
        heard = {q: a for q, a in case.items() if a != NA and rng.random() < 0.6}
        heard |= {world.needs[q]: "yes" for q in reversed(case) if q in heard and q in world.needs}
        masses = Counter()
        for true, name, chance in world.draws():
            for q, said in heard.items():
                chance *= 1 - rate if said == true[q] else rate / (len(world.answers(q)) - 1)
            masses[name] += chance
        consultation = consult.Consultation(world.kb, "entropy", given=heard, error_rate=rate)
        for name, probability in consultation.candidates.items():
            assert probability == pytest.approx(masses[name] / masses.total(), abs=1e-9), world.text
            compared += 1
    assert compared > 250


def test_optimal_equals_brute_force():
    for seed in range(120):
        world, error_cost = ChanceWorld(seed), [5, 20, 100][seed % 3]
        plan = consult.plan(world.kb, "optimal", error_cost=error_cost)
        total = plan.expected_cost + plan.expected_loss
        assert total == pytest.approx(world.optimum(error_cost), abs=1e-7), world.text
        assert plan.optimal


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("options", [{}, {"error_cost": 15}, {"confidence": 0.8}])
def test_a_plan_costs_and_errs_as_enumeration_says(strategy, options, monkeypatch):
    monkeypatch.setattr("consult.planning.strategies.auto._exact", lambda *_: None)
    for seed in range(14):
        world, cost, wrong = ChanceWorld(seed), 0, 0
        kb = world.kb
        for case, name, chance in world.draws():
            ended = finish(consult.Consultation(kb, strategy, **options), case)
            cost += chance * ended.cost
            if ended.verdict.status == "guessed":
                wrong += chance * (ended.verdict.classes != [name])
                assert options or not world.fitting(case), "a guess was made past a rule"
            else:
                assert set(ended.verdict.classes) <= set(world.fitting(case) or [name])
        plan = consult.plan(kb, strategy, **options)
        assert (plan.expected_cost, plan.wrong_guess_probability) == pytest.approx((cost, wrong))


def test_signs_beside_rules_change_no_verdict():
    for seed in range(60):
        world = ChanceWorld(seed, kinds=["both"])
        for entry in world.classes.values():
            entry["signs"] = {
                q: s for q, s in entry.get("signs", {}).items() if 0 < max(s.values()) < 1
            }
        kb = world.kb
        for case in world.cases if world.by_proof() else filter(world.fitting, world.cases):
            verdict = finish(consult.Consultation(kb), case).verdict
            fitting = world.fitting(case) or ["rest"]
            assert verdict.status == "concluded"
            assert set(verdict.classes) <= set(fitting[: 1 if world.match == "first" else None])


def test_a_published_example():
    rows = {
        "a": (0.99, 0.01, 0.01, 0.99),
        "b": (0.99, 0.99, 0.01, 0.99),
        "c": (0.5, 0.99, 0.01, 0.01),
    }
    classes = {name: {"signs": dict(zip("wxyz", row, strict=True))} for name, row in rows.items()}
    kb = compiled(questions=dict.fromkeys("wxyz", "?"), classes=classes)
    given = dict(zip("wxyz", (True, True, False, True), strict=True))
    expected = {"a": 0.00995, "b": 0.98502, "c": 0.00503}
    assert consult.Consultation(kb, given=given).candidates == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("error_rate", [None, 0.05])
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_no_guess_is_made_while_a_rule_could_be_proven(strategy, error_rate):
    kb, given = compile_yaml(SNIFFLES), {"itch": True, "sneeze": True, "cough": False}
    verdicts = [
        finish(consult.Consultation(kb, strategy, given=given, error_rate=error_rate), case).verdict
        for case in ({"stiff": False}, {"stiff": True}, {})
    ]
    assert [verdict.classes[0] for verdict in verdicts[:2]] == ["hay", "urgent"]
    assert verdicts[2].status == "undecided"
    assert consult.Consultation(kb, given=given, confidence=0.9).verdict.classes == ["hay"]


def test_signs_alone_conclude_only_when_all_else_is_ruled_out():
    classes = {"a": {"signs": {"q": "usually"}}, "b": {"signs": {"q": "never"}}}
    kb = compiled(questions={"q": "?"}, classes=classes)
    yes, no = (consult.Consultation(kb, given={"q": value}) for value in (True, False))
    assert (yes.verdict, yes.proven) == (consult.Verdict("concluded", ["a"]), [])
    assert no.verdict == consult.Verdict("guessed", ["b"], pytest.approx(1 / 1.1))
    assert consult.Consultation(kb, given={"q": True}, verify=True).verdict.status == "guessed"


def test_it_stops_when_no_question_teaches_enough_and_can_go_on():
    weak = {f"w{n}": "?" for n in range(6)}
    classes = {
        "a": {"signs": {"good": 0.8} | dict.fromkeys(weak, 0.52)},
        "b": {"signs": {"good": 0.2} | dict.fromkeys(weak, 0.48)},
    }
    kb = compiled(questions=weak | {"good": "?"}, classes=classes)
    consultation = finish(consult.Consultation(kb), dict.fromkeys(kb.questions, True))
    assert (consultation.asked, consultation.verdict.probability) == (["good"], pytest.approx(0.8))
    consultation.go_on()
    assert len(finish(consultation, dict.fromkeys(kb.questions, True)).asked) == 7


def test_numbers_have_signs_and_frequencies():
    crp = {"number": {"min": 0, "max": 40, "unit": "mg/l"}, "frequencies": {"< 10": 9, ">= 10": 1}}
    classes = {"a": {"signs": {"crp": {">= 20": 0.5}}}, "b": {"signs": {}}}
    kb = compiled(questions={"crp": crp}, classes=classes)
    assert kb.questions["crp"].frequencies == pytest.approx((0.9, 0.1 / 3, 0.2 / 3))
    chance = consult.Consultation(kb, given={"crp": 25}).candidates["a"]
    assert chance == pytest.approx(0.5 / (0.5 + 0.2 / 3))


def test_the_authors_error_rate_is_the_default():
    kb = compiled(
        error_rate=0.1, questions={"q": "?"}, classes={"a": {"when": "q"}, "b": {"when": "not q"}}
    )
    assert consult.Consultation(kb, given={"q": True}).verdict.probability == pytest.approx(0.9)
    assert consult.Consultation(kb, given={"q": True}, error_rate=0).verdict.status == "concluded"


def test_evidence_is_shown_on_both_sides_and_no_answer_is_called_wrong():
    given = {"stiff": False, "fever": True, "cough": False, "sneeze": False, "itch": False}
    consultation = consult.Consultation(compile_yaml(SNIFFLES), given=given)
    how, why_not = consultation.how(), consultation.why_not("cold")
    assert re.search(
        r"For it:\n  \+ Fever\? yes \(strongly: 90%.*Against it:\n  - Cough", str(how), re.S
    )
    assert "wrong" not in str(how) + str(why_not)
    assert "badly" not in str(how)
    ratios = {each["question"]: each["ratio"] for each in why_not.data["evidence"]}
    assert (why_not.data["compared_with"], ratios["fever"]) == ("flu", pytest.approx(0.05 / 0.9))
    assert "x Fever? yes (needs no)" in str(consultation.why_not("hay"))
    assert consultation.differences("flu", "cold").data["differences"][0]["question"] == "fever"


def test_it_says_when_even_the_best_class_fits_badly():
    given = {"stiff": False, "fever": True, "cough": False, "sneeze": True, "itch": True}
    how = consult.Consultation(compile_yaml(SNIFFLES), given=given).how()
    assert how.data["fits_badly"]
    assert "explains the answers badly" in str(how)


def test_every_position_can_be_explained():
    for seed in range(60):
        world, rng = ChanceWorld(seed), random.Random(seed)
        given = {q: rng.sample(world.answers(q), rng.choice([0, 1, 1, 2])) for q in world.questions}
        given = dict(rng.sample(list(given.items()), rng.randint(0, len(given))))
        options = rng.choice([{}, {"error_rate": 0.1}, {"verify": True}])
        consultation = consult.Consultation(world.kb, "hybrid", given=given, **options)
        told = [consultation.why(), consultation.how(), consultation.differences("c0", "c1")]
        for explanation in told + [consultation.why_not(name) for name in world.classes]:
            assert str(explanation) and json.dumps(explanation.data, allow_nan=False)


@pytest.mark.parametrize(
    ("signs", "message"),
    [
        ("{fevr: 0.9}", 'Did you mean "fever"'),
        ("{fever: 90}", "write 90%"),
        ("{fever: usualy}", 'Did you mean "usually"'),
        ("{fever: yes}", 'Write "always"'),
        ("{fever: }", "a chance is needed"),
        ("{onset: usually}", "{sudden: usually}"),
        ("{onset: {suden: usually}}", 'Did you mean "sudden"'),
        ("{onset: {sudden: usually, slow: often}}", "add up to 150%"),
        ("{onset: {sudden: never, slow: never}}", "has a chance of 0"),
        ("{fever: {yes: 0.1, true: 0.2}}", "listed twice"),
        ('{age: {"< 10": 0.1, "5..20": 0.2}}', "listed twice"),
        ('{age: {"< -1": 0.1}}', "no answer"),
    ],
)
def test_a_bad_sign_is_placed_and_explained(signs, message):
    questions = "questions: {fever: F?, onset: {answers: [sudden, slow]}, age: {number: {min: 0}}}"
    with pytest.raises(consult.ConsultError, match=re.escape(message)) as refused:
        compile_yaml(f"{questions}\nclasses:\n  flu:\n    signs: {signs}\n")
    assert (refused.value.line, len(refused.value.problems)) == (4, 1)


def test_format_1_refuses_what_it_does_not_have():
    with pytest.raises(consult.ConsultError, match='Write "format: 2"'):
        compile_yaml("format: 1" + SNIFFLES)


def test_check_finds_classes_with_the_same_signs_and_no_unused_question():
    twin = "  twin: {signs: {fever: 0.9, cough: 90%, sneeze: rarely, itch: rarely}}"
    findings = check(compile_yaml(SNIFFLES + twin)).findings
    assert [(f.code, f.classes) for f in findings if f.severity != "note"] == [
        ("indistinguishable", ("flu", "twin"))
    ]


def test_stopping_by_stakes_beats_stopping_by_information():
    """On invented diseases with a few sparse symptoms each, at the same number of questions."""
    rng, names = random.Random(0), [f"s{n}" for n in range(40)]
    table = [
        dict.fromkeys(names, 0) | {s: round(rng.betavariate(1, 3), 2) for s in rng.sample(names, 9)}
        for _ in range(30)
    ]
    classes = {f"d{n}": {"signs": signs} for n, signs in enumerate(table)}
    kb, cost = compiled(questions=dict.fromkeys(names, "?"), classes=classes), 25
    patients = [{s: rng.random() < p for s, p in signs.items()} for signs in table * 8]

    def entropy(p):
        return -sum(part * math.log(part) for part in (p, 1 - p) if part > 0)

    def by_information(patient):
        """At each step: the best gain, and the cost plus expected loss of stopping there."""
        weights, left = [1 / 30] * 30, set(names)
        for asked in range(25):
            live = [(w, signs) for w, signs in zip(weights, table, strict=True) if w]
            gain, best = max(
                (
                    entropy(sum(w * t[s] for w, t in live))
                    - sum(w * entropy(t[s]) for w, t in live),
                    s,
                )
                for s in left
            )
            yield gain * (asked < 24), asked + cost * (1 - max(weights))
            left.remove(best)
            weights = [
                w * (t[best] if patient[best] else 1 - t[best])
                for w, t in zip(weights, table, strict=True)
            ]
            weights = [w / sum(weights) for w in weights]

    paths = [list(by_information(patient)) for patient in patients]
    baseline = min(
        fmean(next(total for gain, total in path if gain < least) for path in paths)
        for least in (0.04, 0.06, 0.08, 0.1, 0.12, 0.15)
    )
    ended = [finish(consult.Consultation(kb, error_cost=cost), patient) for patient in patients]
    ours = fmean(len(e.asked) + cost * (1 - (e.verdict.probability or 1)) for e in ended)
    assert ours < 0.99 * baseline, (ours, baseline)
