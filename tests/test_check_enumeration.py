"""On small random knowledge bases, `check` agrees with trying every case."""

import json
import random
from itertools import combinations, product

import pytest

from consult.checks import case_finder as search
from consult.checks.report import check
from consult.importers.yaml import compile_yaml

KINDS = {
    "yes/no": ({}, ["yes", "no"]),
    "choice": ({"answers": ["a", "b", "c"]}, ["a", "b", "c"]),
    "number": ({"number": {"min": 0, "max": 3, "whole": True}}, [0, 1, 2, 3]),
}


class Sample:
    """A random document. Each condition is made together with a function that evaluates it."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.answers, self.gates, questions = {}, {}, {}
        for name in ("p", "q", "r", "s")[: rng.randint(2, 4)]:
            entry, answers = KINDS[rng.choice(list(KINDS))]
            questions[name] = dict(entry)
            if self.answers and rng.random() < 0.45:
                questions[name]["only_if"], self.gates[name] = self.condition()
            self.answers[name] = answers
        self.rules, classes = {}, {}
        for name in "ABCD"[: rng.randint(2, 4)]:
            written, self.rules[name] = zip(
                *(self.condition() for _ in range(rng.randint(1, 3))), strict=True
            )
            classes[name] = {"rules": [{"when": when} for when in written]}
        self.otherwise = rng.random() < 0.25
        self.match = rng.choice(["all", "first", "any"])
        classes |= {"Z": {"otherwise": True}} if self.otherwise else {}
        questions = dict(rng.sample(list(questions.items()), len(questions)))
        self.text = json.dumps({"match": self.match, "questions": questions, "classes": classes})
        self.cases = list(self.every_case())

    def condition(self):
        return self.mapping() if self.rng.random() < 0.5 else self.expression(2)

    def cell(self, name):
        options = self.answers[name] + ["n/a"] * (name in self.gates)
        return self.rng.sample(options, self.rng.randint(1, len(options) - 1))

    def mapping(self):
        names = self.rng.sample(list(self.answers), self.rng.randint(1, len(self.answers)))
        cells = {name: self.cell(name) for name in names}
        return cells, lambda case: all(case.get(q, "n/a") in cell for q, cell in cells.items())

    def expression(self, depth):
        if not depth or self.rng.random() < 0.3:
            name = self.rng.choice(list(self.answers))
            cell = self.cell(name)
            return f"{name} in {cell}", lambda case: case.get(name, "n/a") in cell
        (a, f), (b, g) = self.expression(depth - 1), self.expression(depth - 1)
        return self.rng.choice(
            [
                (f"({a} and {b})", lambda case: f(case) and g(case)),
                (f"({a} or {b})", lambda case: f(case) or g(case)),
                (f"({a} unless {b})", lambda case: f(case) and not g(case)),
                (f"not ({a})", lambda case: not f(case)),
            ]
        )

    def every_case(self):
        found = []
        for values in product(*self.answers.values()):
            case = {}
            for name, value in zip(self.answers, values, strict=True):
                if name not in self.gates or self.gates[name](case):
                    case[name] = value
            if case not in found:
                found.append(case)
        return found

    def where(self, *rules):
        return {n for n, case in enumerate(self.cases) if any(rule(case) for rule in rules)}

    def idle_rules(self):
        earlier = set()
        for name, rules in self.rules.items():
            kept = dict(enumerate(rules))
            for number, rule in reversed(list(kept.items())):
                holds = self.where(rule)
                if not holds:
                    code = "impossible_rule"
                elif self.match == "first" and holds <= earlier:
                    code = "shadowed_rule"
                elif holds <= self.where(*(r for n, r in kept.items() if n != number)):
                    code = "redundant_rule"
                else:
                    continue
                del kept[number]
                yield code, name, f"rule {number + 1} " if len(rules) > 1 else "its rule"
            earlier |= self.where(*rules)


def compare(sample):
    findings = check(compile_yaml(sample.text)).findings

    def having(*codes):
        return [finding for finding in findings if finding.code in codes]

    def witness(finding):
        return sample.cases.index(finding.witness.case)

    assert not having("incomplete")
    fits = {name: sample.where(*rules) for name, rules in sample.rules.items()}
    pairs = {
        (a, b): "indistinguishable" if fits[a] == fits[b] else "overlap"
        for a, b in combinations(fits, 2)
        if fits[a] & fits[b]
    }
    assert {each.classes: each.code for each in having("overlap", "indistinguishable")} == pairs
    for finding in having("overlap", "indistinguishable", "shadowed_rule", "redundant_rule"):
        assert all(witness(finding) in fits[name] for name in finding.classes)

    gaps = set(range(len(sample.cases))).difference(*fits.values())
    assert bool(having("gap")) == (bool(gaps) and not sample.otherwise)
    assert bool(having("unused_otherwise")) == (sample.otherwise and not gaps)
    for finding in having("gap"):
        essential = finding.witness.essential.items()
        alike = sample.where(lambda c, e=essential: all(c.get(q, "n/a") == a for q, a in e))
        assert witness(finding) in alike <= gaps

    idle = having("impossible_rule", "shadowed_rule", "redundant_rule")
    expected = list(sample.idle_rules())
    assert len(idle) == len(expected)
    for code, name, words in expected:
        assert any((f.code, f.classes) == (code, (name,)) and words in str(f.problem) for f in idle)

    never = {name for name in sample.gates if not any(name in case for case in sample.cases)}
    assert {each.problem.message.split('"')[1] for each in having("never_applies")} == never
    return {finding.code for finding in findings}


@pytest.mark.parametrize("first_seed", [0, 1000])
def test_findings_and_witnesses_agree_with_enumeration(first_seed, monkeypatch):
    if first_seed:  # Searches this small are otherwise never split.
        monkeypatch.setattr(search, "_STEPS_AT_FIRST", 2)
        monkeypatch.setattr(search, "_STEPS_IN_A_PART", 2)
    codes = set().union(*(compare(Sample(first_seed + seed)) for seed in range(200)))
    assert codes >= {
        *("overlap", "indistinguishable", "gap", "unused_otherwise", "never_applies"),
        *("impossible_rule", "shadowed_rule", "redundant_rule"),
    }
