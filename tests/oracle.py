"""Small random knowledge bases, with every case enumerated and the rules evaluated directly."""

import json
import math
import random
from functools import cache
from itertools import product

from consult.importers.yaml import compile_yaml

NA = "n/a"
KINDS = {
    "yes/no": ({}, ["yes", "no"]),
    "choice": ({"answers": ["a", "b", "c"]}, ["a", "b", "c"]),
    "number": ({"number": {"min": 0, "max": 3, "whole": True}}, [0, 1, 2, 3]),
}
COMPARISONS = {"<": int.__lt__, "<=": int.__le__, ">": int.__gt__, ">=": int.__ge__}


class World:
    """A random document. Each condition is made together with a function that evaluates it.

    A `plain` world has only mappings, and no numbers or `only_if`. Its cases are then weighed
    from the document alone; otherwise the rows that a rule reduces to are taken as compiled.
    """

    def __init__(self, seed, *, plain=False, setups=False, error_costs=False, size=4):
        self.rng = rng = random.Random(seed)
        self.plain = plain
        self.answers, self.gates, self.questions, self.terms = {}, {}, {}, {}
        for number in range(rng.randint(2, size)):
            self._add_question(f"q{number}", setups)
        if not plain and rng.random() < 0.3:
            self.terms["term"] = self._expression(1)
        self.rules, self.classes = {}, {}
        for number in range(rng.randint(2, size + 1)):
            self._add_class(f"c{number}", error_costs)
        self.otherwise = rng.random() < 0.4
        if self.otherwise:
            self.classes["rest"] = {"otherwise": True, "prior": rng.choice([1, 5])}
        self.match = rng.choice(["all", "first", "any"])
        self.setups = {"s0": {"cost": 6}, "s1": {"cost": 2}} if setups else {}
        document = {
            "match": self.match,
            "setups": self.setups,
            "questions": dict(rng.sample(list(self.questions.items()), len(self.questions))),
            "terms": {name: written for name, (written, _) in self.terms.items()},
            "classes": self.classes,
        }
        self.text = json.dumps(document)
        self.kb = compile_yaml(self.text)
        every = (self._masked(values) for values in product(*self.answers.values()))
        self.cases = list({tuple(case.values()): case for case in every}.values())

    def _add_question(self, name, setups):
        rng = self.rng
        entry, answers = KINDS[
            rng.choice(["yes/no", "yes/no", "choice"] + ["number"] * (not self.plain))
        ]
        entry = entry | {"cost": rng.choice([0, 1, 1, 1, 2, 3, 7])}
        if "number" not in entry and rng.random() < 0.3:
            entry["frequencies"] = {answer: rng.randint(1, 6) for answer in answers}
        if setups and rng.random() < 0.7:
            entry["setup"] = rng.choice(["s0", "s0", "s1"])
        if not self.plain and self.answers and rng.random() < 0.35:
            entry["only_if"], self.gates[name] = self._condition()
        self.questions[name], self.answers[name] = entry, answers

    def _add_class(self, name, error_costs):
        rng = self.rng
        rules = [
            (*self._condition(), rng.choice([1, 1, 3])) for _ in range(rng.choice([1, 1, 2, 3]))
        ]
        entry = {"prior": rng.choice([1, 1, 2, 5, 20])}
        if all(weight == 1 for *_, weight in rules):
            entry["when"] = [written for written, *_ in rules]
        else:
            entry["rules"] = [{"when": written, "weight": weight} for written, _, weight in rules]
        if error_costs and rng.random() < 0.3:
            entry["error_cost"] = rng.choice([2, 60])
        self.classes[name], self.rules[name] = entry, rules

    def _condition(self):
        draw = self.rng.random()
        if self.plain or draw < 0.5:
            return self._mapping()
        if draw < 0.6:
            (a, f), (b, g) = self._mapping(), self._expression(1)
            return [a, b], lambda case: f(case) or g(case)
        return self._expression(2)

    def _cell(self, name):
        options = self.answers[name] + [NA] * (name in self.gates)
        return self.rng.sample(options, self.rng.randint(1, len(options) - 1))

    def _mapping(self):
        names = self.rng.sample(list(self.answers), self.rng.randint(1, len(self.answers)))
        cells = {name: self._cell(name) for name in names}
        return cells, lambda case: all(case[name] in cell for name, cell in cells.items())

    def _atom(self):
        rng = self.rng
        if self.terms and rng.random() < 0.2:
            return "term", self.terms["term"][1]
        name = rng.choice(list(self.answers))
        answer, cell, sign = (
            rng.choice(self.answers[name]),
            self._cell(name),
            rng.choice(list(COMPARISONS)),
        )
        atoms = [
            (f"{name} in {cell}", lambda case: case[name] in cell),
            (f"{name} is {answer}", lambda case: case[name] == answer),
            (f"{name} is not {answer}", lambda case: case[name] not in (answer, NA)),
        ]
        if isinstance(answer, int):
            holds = COMPARISONS[sign]
            atoms += 2 * [
                (f"{name} {sign} {answer}", lambda c: c[name] != NA and holds(c[name], answer))
            ]
        elif answer in ("yes", "no"):
            atoms += 2 * [(name, lambda case: case[name] == "yes")]
        return rng.choice(atoms)

    def _expression(self, depth):
        if not depth or self.rng.random() < 0.25:
            return self._atom()
        (a, f), (b, g), (c, h) = (self._expression(depth - 1) for _ in range(3))
        return self.rng.choice(
            [
                (f"({a} and {b})", lambda case: f(case) and g(case)),
                (f"({a} or {b} and {c})", lambda case: f(case) or (g(case) and h(case))),
                (f"({a} or {b} unless {c})", lambda case: (f(case) or g(case)) and not h(case)),
                (f"(not {a} and {b})", lambda case: not f(case) and g(case)),
                (f"at least 2 of ({a}, {b}, {c})", lambda case: f(case) + g(case) + h(case) >= 2),
            ]
        )

    def _masked(self, values):
        case = {}
        for name, value in zip(self.answers, values, strict=True):
            case[name] = value if name not in self.gates or self.gates[name](case) else NA
        return case

    def fitting(self, case):
        return [name for name, rules in self.rules.items() if any(f(case) for _, f, _ in rules)]

    def verdicts(self, case):
        """The sets of classes that are a right verdict for the case."""
        fitting = self.fitting(case)
        if not fitting:
            return {frozenset(["rest"] * self.otherwise)}
        if self.match == "all":
            return {frozenset(fitting)}
        return {frozenset([name]) for name in (fitting if self.match == "any" else fitting[:1])}

    def possible(self, verify=False):
        """The cases that a consultation must get right."""
        return [case for case in self.cases if verify or self.otherwise or self.fitting(case)]

    def cost_of(self, asked):
        setups = {self.questions[name].get("setup") for name in asked} - {None}
        return sum(self.questions[n]["cost"] for n in asked) + sum(
            self.setups[s]["cost"] for s in setups
        )

    def draws(self):
        """Each case, a class that it may belong to, and the chance of drawing the two."""
        found = []
        for name, weight, cells in self._rows():
            for case in self.cases:
                if chance := weight * self._chance(cells, case):
                    moves = name == "rest" or self.match == "first"
                    found.append(
                        (case, [*self.fitting(case), "rest"][0] if moves else name, chance)
                    )
        total = sum(chance for *_, chance in found)
        return [(case, name, chance / total) for case, name, chance in found]

    def _rows(self):
        if self.otherwise:
            yield "rest", self.classes["rest"]["prior"], {}
        for name, rules in self.rules.items():
            compiled = self.kb.classes[name].rules
            pairs = zip(rules, compiled, strict=True)
            reduced = [(w, [cells] if self.plain else self._cells(r)) for (cells, _, w), r in pairs]
            total = sum(weight for weight, rows in reduced if rows)
            for weight, rows in reduced:
                sizes = [
                    math.prod(self._share(q, cell) or 1 for q, cell in row.items()) for row in rows
                ]
                for row, size in zip(rows, sizes, strict=True):
                    yield (
                        name,
                        self.classes[name]["prior"] * weight / total * size / sum(sizes),
                        row,
                    )

    def _cells(self, rule):
        def cell(cube, question):
            mask = self.kb.space.cell(cube, question.index)
            allowed = [a for a in self.answers[question.id] if mask & self._mask(question, a)]
            return allowed + [NA] * bool(mask & question.not_applicable)

        questions = self.kb.questions.values()
        return [{each.id: cell(cube, each) for each in questions} for cube in rule.cubes]

    @staticmethod
    def _mask(question, answer):
        if question.kind != "number":
            return question.masks[answer]
        inside = (low.number <= answer <= high.number for low, high in question.intervals)
        return sum(hit << number for number, hit in enumerate(inside))

    def _share(self, name, cell):
        frequencies = self.questions[name].get("frequencies") or dict.fromkeys(
            self.answers[name], 1
        )
        return sum(frequencies.get(answer, 0) for answer in cell) / sum(frequencies.values())

    def _chance(self, cells, case):
        chance = 1
        for name, answer in case.items():
            cell = cells.get(name, [*self.answers[name], NA])
            if answer not in cell:
                return 0
            if answer != NA:
                chance *= self._share(name, [answer]) / self._share(name, cell)
        return chance

    def optimum(self, error_cost=None):
        """The least expected cost plus loss, by trying every question that applies, everywhere."""
        draws, possible = self.draws(), self.possible()

        @cache
        def cost(answers):
            def agree(case):
                return all(case[name] == answer for name, answer in answers)

            left = [case for case in possible if agree(case)]
            here = [(name, chance) for case, name, chance in draws if agree(case)]
            if not here or set.intersection(*map(self.verdicts, left)):
                return 0
            best, mass = math.inf, sum(chance for _, chance in here)
            if error_cost is not None:
                stakes = dict.fromkeys(self.classes, 0)
                for name, chance in here:
                    stakes[name] += chance * self.classes[name].get("error_cost", error_cost)
                best = sum(stakes.values()) - max(stakes.values())
            asked = [name for name, _ in answers]
            for name in self.answers.keys() - asked:
                if all(case[name] != NA for case in self.cases if agree(case)):
                    price = self.cost_of([*asked, name]) - self.cost_of(asked)
                    rest = sum(cost(answers | {(name, answer)}) for answer in self.answers[name])
                    best = min(best, mass * price + rest)
            return best

        return cost(frozenset())
