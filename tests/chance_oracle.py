"""Small random knowledge bases with signs, whose cases are weighed from the document alone."""

import json
import math
import random
from functools import cache
from itertools import product

from consult.importers.yaml import compile_yaml

NA = "n/a"


class ChanceWorld:
    """Each rule is one mapping, and each only_if asks for a yes to the question before."""

    def __init__(self, seed, *, kinds=("signs", "signs", "rule", "both"), size=4):
        self.rng = rng = random.Random(seed)
        self.questions, self.needs = {}, {}
        for number in range(rng.randint(2, size)):
            self._add_question(f"q{number}", f"q{number - 1}")
        self.classes = {f"c{n}": self._class(rng.choice(kinds)) for n in range(rng.randint(2, 4))}
        if rng.random() < 0.3:
            self.classes["rest"] = {"otherwise": True}
        self.match = rng.choice(["all", "first", "any"])
        self.setups = {"s": {"cost": 4}}
        self.more = {}
        every = product(*(self.answers(name) for name in self.questions))
        self.cases = list({tuple(c.values()): c for c in map(self._masked, every)}.values())

    @property
    def text(self):
        parts = {"match": self.match, "setups": self.setups, "questions": self.questions}
        return json.dumps({"format": 2, "classes": self.classes} | parts | self.more)

    @property
    def kb(self):
        return compile_yaml(self.text)

    def answers(self, name):
        return list(self.questions[name]["frequencies"])

    def _add_question(self, name, before):
        rng = self.rng
        answers = rng.choice([["yes", "no"], ["yes", "no"], ["a", "b", "c"]])
        entry = {"answers": answers, "cost": rng.choice([1, 1, 2, 5])}
        entry["frequencies"] = {answer: rng.randint(1, 4) for answer in answers}
        if before in self.questions and "yes" in self.answers(before) and rng.random() < 0.3:
            entry["only_if"] = self.needs[name] = before
        self.questions[name] = entry | ({"setup": "s"} if rng.random() < 0.25 else {})

    def _class(self, kind):
        rng, entry = self.rng, {"prior": self.rng.choice([1, 2, 7])}
        if kind in ("rule", "both"):
            tested = rng.sample(list(self.questions), rng.randint(1, 2))
            entry["when"] = {
                q: rng.sample(self.answers(q), len(self.answers(q)) - 1) for q in tested
            }
            for name in reversed(self.questions):
                if name in entry["when"] and name in self.needs:
                    entry["when"][self.needs[name]] = ["yes"]
        if kind in ("signs", "both"):
            entry["signs"] = {}
            for name in rng.sample(list(self.questions), rng.randint(1, len(self.questions))):
                chances = [0.1, 0.3, 0.8, 0.9] + [0, 1] * (name not in entry.get("when", ()))
                entry["signs"][name] = {rng.choice(self.answers(name)): rng.choice(chances)}
        return entry

    def _masked(self, values):
        case = {}
        for name, value in zip(self.questions, values, strict=True):
            case[name] = value if name not in self.needs or case[self.needs[name]] == "yes" else NA
        return case

    def _chance(self, entry, name, answer):
        frequencies = self.questions[name]["frequencies"]
        weights = dict(frequencies)
        if sign := entry.get("signs", {}).get(name):
            ((listed, chance),) = sign.items()
            rest = sum(frequencies.values()) - frequencies[listed]
            weights = {a: (1 - chance) * f / rest for a, f in frequencies.items()} | sign
        allowed = entry.get("when", {}).get(name, weights)
        return weights[answer] * (answer in allowed) / sum(weights[a] for a in allowed)

    def likelihood(self, name, case):
        entry = self.classes[name]
        return math.prod(self._chance(entry, q, a) for q, a in case.items() if a != NA)

    def fitting(self, case):
        """The classes whose rules hold."""
        ruled = (name for name, entry in self.classes.items() if "when" in entry)
        return [name for name in ruled if self.likelihood(name, case)]

    def draws(self):
        """Each case, the class that it belongs to, and the chance of drawing the two."""
        total = sum(entry.get("prior", 1) for entry in self.classes.values())
        found = []
        for (name, entry), case in product(self.classes.items(), self.cases):
            if chance := entry.get("prior", 1) / total * self.likelihood(name, case):
                moves = "when" not in entry or self.match == "first"
                found.append((case, [*self.fitting(case), name][0] if moves else name, chance))
        return found

    def by_proof(self):
        return any("when" not in entry for entry in self.classes.values())

    def is_settled(self, answers):
        """By logic alone: the same verdict is right for every case that is left."""
        left = [case for case in self.cases if answers <= case.items()]
        live = {name for name in self.classes if any(self.likelihood(name, c) for c in left)}
        if not self.by_proof():
            left = list(filter(self.fitting, left))
        verdicts = [self.fitting(case) for case in left]
        if not any(verdicts):
            return len(live) <= 1
        if self.match == "any":
            return bool(set.intersection(*map(set, verdicts)))
        return len({tuple(v if self.match == "all" else v[:1]) for v in verdicts}) == 1

    def cost_of(self, asked):
        entries = [(self.questions | self.more.get("repairs", {}))[name] for name in asked]
        return sum(entry["cost"] for entry in entries) + 4 * any("setup" in e for e in entries)

    def can_ask(self, name, answers):
        return name not in dict(answers) and (
            name not in self.needs or (self.needs[name], "yes") in answers
        )

    def optimum(self, error_cost):
        """The least expected cost plus loss, by trying every question everywhere."""
        draws = self.draws()

        @cache
        def cost(answers):
            here = [(name, chance) for case, name, chance in draws if answers <= case.items()]
            if not here or self.is_settled(answers):
                return 0
            masses = [sum(chance for n, chance in here if n == name) for name in self.classes]
            best, asked = error_cost * (sum(masses) - max(masses)), list(dict(answers))
            for name in filter(lambda name: self.can_ask(name, answers), self.questions):
                price = self.cost_of([*asked, name]) - self.cost_of(asked)
                rest = sum(cost(answers | {(name, answer)}) for answer in self.answers(name))
                best = min(best, sum(masses) * price + rest)
            return best

        return cost(frozenset())
