"""Repairs, against published figures and enumeration; and in the dialogue and the checks."""

import json
import math
import random
import re
from functools import cache
from itertools import product
from pathlib import Path
from statistics import fmean

import pytest

import consult
from consult.checks.report import check
from consult.cli import main
from consult.importers.yaml import compile_yaml
from consult.planning.planner import STRATEGIES
from tests.chance_oracle import ChanceWorld
from tests.dialogues import run  # noqa: F401

VPN = Path(__file__).parent / "samples" / "vpn-repairs.yaml"
PRINTER = """
match: any
questions: {smoke: Smoke?, light: Light on?}
classes:
  fire: {prior: 0.1, when: smoke, advice: Unplug it.}
  jam: {prior: 5, when: light}
  stuck: {prior: 3}
  cable:
repairs:
  clear: {do: Clear the jam, cost: 3, fixes: {jam: 90%}}
  restart: {do: Restart it., cost: 2, fixes: [stuck]}
  swap: {do: Swap the cable., cost: 9, only_if: restart is no, fixes: cable}
"""


def compiled(**document):
    return compile_yaml(json.dumps(document))


class RepairWorld(ChanceWorld):
    """One class is at fault. Each repair works for it or not, independently."""

    def __init__(self, seed, *, last_resort):
        super().__init__(seed, size=3)
        rng, repairs = self.rng, {}
        for name in ("r0", "r1", "r2"):
            fixed = rng.sample(list(self.classes), rng.randint(1, 2))
            fixes = {each: rng.choice([0.5, 0.9, 1]) for each in fixed}
            repairs[name] = {"cost": rng.choice([0, 2, 6, 15]), "fixes": fixes}
            if "yes" in self.answers("q0") and rng.random() < 0.25:
                repairs[name]["only_if"] = self.needs[name] = "q0"
            repairs[name] |= {"setup": "s"} if rng.random() < 0.25 else {}
        if last_resort:
            repairs["call"] = {"cost": 40, "fixes": dict.fromkeys(self.classes, 1)}
        self.repairs, self.more = repairs, {"repairs": repairs}

    def draws(self):
        total = sum(entry.get("prior", 1) for entry in self.classes.values())
        found = []
        for (name, entry), case in product(self.classes.items(), self.cases):
            works = {r: each["fixes"].get(name, 0) for r, each in self.repairs.items()}
            for outcomes in product(*([("yes", p), ("no", 1 - p)] for p in works.values())):
                chance = entry.get("prior", 1) / total * self.likelihood(name, case)
                if chance := chance * math.prod(p for _, p in outcomes):
                    said = dict(zip(works, (word for word, _ in outcomes), strict=True))
                    found.append((case | said, name, chance))
        return found

    def optimum(self):
        """With a last resort, every consultation ends with a repair that works."""
        draws = self.draws()

        @cache
        def cost(answers):
            mass = sum(chance for case, _, chance in draws if answers <= case.items())
            asked, options = list(dict(answers)), []
            for name in [*self.questions, *self.repairs] if mass else ():
                if self.can_ask(name, answers):
                    price = self.cost_of([*asked, name]) - self.cost_of(asked)
                    going_on = ["no"] if name in self.repairs else self.answers(name)
                    options.append(
                        mass * price + sum(cost(answers | {(name, a)}) for a in going_on)
                    )
            return min(options, default=0)

        return cost(frozenset())


def neighbours():
    classes = {name: {"prior": p} for name, p in zip("abcd", (0.2, 0.25, 0.4, 0.15), strict=True)}
    repairs = {pair: {"fixes": list(pair)} for pair in ("ab", "bc", "cd")}
    return compiled(classes=classes, repairs=repairs)


def test_the_two_published_examples():
    repairs = {name: {"cost": 6, "fixes": [name[0]]} for name in ("a1", "b1")}
    service = compiled(
        classes={"a": {}, "b": {}}, repairs=repairs | {"call": {"cost": 10, "fixes": "all"}}
    )
    for strategy in ("optimal", "auto"):
        assert consult.plan(neighbours(), strategy).expected_cost == pytest.approx(1.45)
    assert consult.plan(neighbours(), "entropy").expected_cost == pytest.approx(1.5)
    assert [consult.plan(service, s).expected_cost for s in STRATEGIES] == pytest.approx([9] * 5)


def test_the_known_optima(data):
    for line in (data / "optima" / "repairs.jsonl").read_text().splitlines()[:12]:
        problem = json.loads(line)
        if len(problem["knowledge_base"]["classes"]) < 9:
            plan = consult.plan(compiled(**problem["knowledge_base"]), "optimal")
            assert (plan.expected_cost, plan.optimal) == (pytest.approx(problem["optimum"]), True)


def test_optimal_equals_brute_force_and_the_lookahead_comes_near(monkeypatch):
    monkeypatch.setattr("consult.planning.strategies.auto._exact", lambda *_: None)
    excess = []
    for seed in range(50):
        world = RepairWorld(seed, last_resort=True)
        optimum = world.optimum()
        assert consult.plan(world.kb, "optimal").expected_cost == pytest.approx(optimum), world.text
        excess.append(consult.plan(world.kb).expected_cost / optimum - 1)
    assert min(excess) > -1e-9 and fmean(excess) < 0.005


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_the_expected_cost_is_the_enumerated_one_and_no_repair_comes_twice(strategy):
    statuses = set()
    for seed in range(25):
        world, expected = RepairWorld(seed, last_resort=seed % 3 == 0), 0
        kb = world.kb
        for case, name, chance in world.draws():
            consultation = consult.Consultation(kb, strategy)
            while question := consultation.question:
                assert world.can_ask(question.id, set(consultation.answers.items())), world.text
                consultation.answer(question, case[question.id])
            verdict = consultation.verdict
            statuses.add(verdict.status)
            worked = [r for r in consultation.asked if r in kb.repairs and case[r] == "yes"]
            assert worked == [verdict.repair] * (verdict.status == "fixed")
            assert verdict.status != "fixed" or name in verdict.classes
            assert consultation.cost == world.cost_of(consultation.asked)
            expected += chance * consultation.cost
        plan = consult.plan(kb, strategy)
        assert plan.expected_cost == pytest.approx(expected), world.text
        assert plan.lower_bound <= consult.plan(kb, "optimal").expected_cost + 1e-9
    assert statuses >= {"fixed", "concluded"}


def test_any_answers_under_any_options_end_and_can_be_explained():
    for seed in range(80):
        world, rng = RepairWorld(seed, last_resort=seed % 2), random.Random(seed)
        options = rng.choice(
            [{}, {"error_rate": 0.1}, {"error_cost": 20}, {"confidence": 0.9}, {"verify": True}]
        )
        consultation = consult.Consultation(world.kb, rng.choice(list(STRATEGIES)), **options)
        if rng.random() < 0.3:
            consultation.reject("c0")
        while question := consultation.question:
            assert question.id not in consultation.answers
            assert str(consultation.why()) and str(consultation.questions())
            consultation.answer(
                question, rng.choice([*question.answers, question.answers[-1], None])
            )
        for explanation in (consultation.how(), *map(consultation.why_not, world.classes)):
            assert str(explanation) and json.dumps(explanation.data, allow_nan=False)


def test_auto_beats_the_one_step_rule_on_a_larger_problem():
    rng, names = random.Random(0), [f"q{n}" for n in range(6)]
    classes = {
        f"f{n}": {
            "prior": rng.choice([1, 2, 9]),
            "signs": {q: rng.choice([0.05, 0.05, 0.9]) for q in names},
        }
        for n in range(8)
    }
    repairs = {
        f"r{n}": {"cost": rng.randint(3, 20), "fixes": {f"f{n}": 1, rng.choice(list(classes)): 0.9}}
        for n in range(8)
    }
    questions = {name: {"cost": rng.randint(1, 4)} for name in names}
    kb = compiled(
        questions=questions,
        classes=classes,
        repairs=repairs | {"call": {"cost": 90, "fixes": "all"}},
    )
    assert consult.plan(kb).expected_cost < 0.99 * consult.plan(kb, "entropy").expected_cost


def test_a_class_that_nothing_repairs_ends_with_its_advice():
    kb = compile_yaml(PRINTER)
    assert consult.Consultation(kb, given={"smoke": True}).verdict == consult.Verdict(
        "concluded", ["fire"]
    )
    assert (list(kb.questions), kb.repairs["clear"].kind) == (["smoke", "light"], "repair")


def test_a_likely_class_is_repaired_and_not_guessed():
    consultation = consult.Consultation(
        compile_yaml(PRINTER), given={"smoke": False, "light": True}
    )
    assert consultation.candidates["jam"] > 0.95
    assert consultation.question.ask == "Clear the jam. Did that fix it?"
    assert consultation.why().data["chance"] == pytest.approx(0.9 * consultation.candidates["jam"])
    consultation.answer("clear", False)
    assert consultation.question.id == "restart"
    consultation.answer("restart", True)
    assert consultation.verdict == consult.Verdict("fixed", ["stuck"], repair="restart")


def test_a_repair_that_cannot_be_done_is_no_evidence():
    consultation = consult.Consultation(
        compile_yaml(PRINTER), given={"smoke": False, "light": True}
    )
    consultation.answer("clear", consult.UNKNOWN)
    assert consultation.verdict == consult.Verdict("concluded", ["jam"])


def test_a_failed_fix_and_then_a_working_one_are_recorded_and_replayed(run, tmp_path, capsys):  # noqa: F811
    given = ["--given=error=e691", "--given=pw_changed=yes", "--given=locked=yes"]
    done = run([VPN, "--json", "--record", tmp_path / "r.jsonl", *given], "why", "n", "y")
    assert re.search(r"Its chance of working is \d+%. It costs \d", done.after("why"))
    assert (done.json["status"], done.json["repair"]) == ("fixed", done.json["asked"][-1])
    assert set(done.json["asked"]) == {"unlock", "credentials"}
    assert "0 questions asked, 2 repairs tried, cost 5." in done.err
    assert json.loads((tmp_path / "r.jsonl").read_text().splitlines()[0])["format"] == 2
    assert main(["replay", str(tmp_path / "r.jsonl")]) == 0
    assert "Same verdict" in capsys.readouterr().out


def test_with_a_last_resort_a_red_flag_is_still_heard(run, tmp_path):  # noqa: F811
    text = PRINTER + "  call: {do: Call us., cost: 50, fixes: all}\n"
    (path := tmp_path / "printer.yaml").write_text(text)
    assert "Unplug it." not in run([path], "n").out
    assert "Proven: fire\n  Unplug it." in run([path], "set smoke yes").after("set smoke yes")
    noted = [each for each in check(compile_yaml(text)).findings if each.code == "no_repair"]
    assert [(each.severity, each.classes) for each in noted] == [("note", ("fire",))]


def test_no_answer_is_blamed_for_a_class_that_a_failed_repair_has_ruled_out(run, tmp_path):  # noqa: F811
    (path := tmp_path / "printer.yaml").write_text(PRINTER + "  call: {cost: 50, fixes: all}\n")
    given = ["--given=smoke=no", "--given=light=no"]
    done = run([path, *given], "unknown", "n")
    assert "Not fixed" in done.out
    assert "1 repair tried" in done.out
    assert "recheck" not in done.out


def test_a_saved_plan_holds_repairs(run, tmp_path):  # noqa: F811
    (path := tmp_path / "printer.yaml").write_text(PRINTER)
    assert main(["plan", str(path), "--strategy", "optimal", "-o", str(tmp_path / "p.json")]) == 0
    first = consult.plan(consult.load(path), "optimal").graph.nodes[0]["question"]
    done = run([path, "--plan", tmp_path / "p.json", "--strategy", "signature"], *"nnny")
    assert re.search(r"\[(\w+)\]\n  \(yes", done.out)[1] == first
    assert "=> fixed: jam" in done.out


@pytest.mark.parametrize(
    ("old", "new", "codes"),
    [
        ("", "", {"no_last_resort"}),
        ("90%", "1", set()),
        ("90%}}", "1}}\n  dear: {cost: 2, fixes: {jam: 60%}}", {"useless_repair"}),
        ("90%}}", "1}}\n  cheap: {cost: 1, fixes: {jam: 60%}}", set()),
        (", advice: Unplug it.", "", {"no_repair", "no_last_resort"}),
    ],
)
def test_check_on_repairs(old, new, codes):
    findings = check(compile_yaml(PRINTER.replace(old, new))).findings
    assert {each.code for each in findings if each.severity != "note"} == codes


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{jam: 90%}", "{jamm: 90%}", 'Did you mean "jam"'),
        ("{jam: 90%}", "{jam: 90}", "write 90%"),
        ("{jam: 90%}", "[]", "fixes nothing"),
        ("{jam: 90%}", "[all]", '"fixes: all" alone'),
        ("  clear:", "  light:", "has the same name"),
        ("when: light", "when: restart", "is a repair"),
        ("cost: 3,", "cost: 3, setup: ladder,", 'no set-up "ladder"'),
        ("cost: 3,", "cost: 3, group: inside,", 'no group "inside"'),
        ("fixes: cable", "fixes: stuck", "nothing says when it fits"),
    ],
)
def test_a_bad_repair_is_explained(old, new, message):
    with pytest.raises(consult.ConsultError, match=re.escape(message)) as refused:
        compile_yaml(PRINTER.replace(old, new))
    assert (len(refused.value.problems), bool(refused.value.line)) == (1, True)
