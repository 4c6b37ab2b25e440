"""Explanations against enumeration, with rules that are evaluated without the compiler."""

import json
import random
from itertools import product

import pytest

from consult.consultation.explanations.accounts import account_of
from consult.consultation.explanations.nearest import nearest
from consult.consultation.explanations.questions import purpose_of
from consult.consultation.explanations.reasons import Examiner
from consult.consultation.explanations.settling import missing_questions, settlements
from consult.consultation.explanations.verdict import eliminations, explain
from consult.consultation.position import Position
from consult.importers.yaml import compile_yaml
from consult.inference.options import Options
from consult.knowledge.questions import members
from consult.knowledge.replies import UNKNOWN, read_answer
from consult.planning.planner import planner_for
from consult.wording.figures import percent
from consult.wording.lines import plain
from consult.wording.verdict import verdict_lines

SEEDS = range(80)


class World:
    """A random knowledge base, with every case and the classes that fit it."""

    def __init__(self, seed, options=None):
        self.random = rng = random.Random(seed)
        self.answers = {f"q{n}": ["a", "b", "c"][: rng.choice([2, 2, 3])] for n in range(4)}
        names = list(self.answers)
        gates = {q: self.condition(names[:n], 1) for n, q in enumerate(names) if n and self.coin()}
        self.rules = {
            f"c{n}": [self.condition(names, 2) for _ in range(rng.choice([1, 1, 2]))]
            for n in range(4)
        }
        classes = {c: {"when": [text for text, _ in rules]} for c, rules in self.rules.items()}
        document = {
            "match": rng.choice(["all", "first", "any"]),
            "questions": {
                q: {"ask": q, "answers": answers} | ({"only_if": gates[q][0]} if q in gates else {})
                for q, answers in self.answers.items()
            },
            "classes": classes | ({"other": {"otherwise": True}} if self.coin() else {}),
        }
        self.kb = compile_yaml(json.dumps(document))
        self.start = Position(planner_for(self.kb, "entropy", options or Options()))
        self.cases = [{}]
        for q, answers in self.answers.items():
            self.cases = [
                case | {q: answer}
                for case in self.cases
                for answer in (answers if q not in gates or gates[q][1](case) else [None])
            ]

    def coin(self):
        return self.random.random() < 0.35

    def condition(self, names, depth):
        kind = self.random.choice(["and", "and", "and", "or", "not", "test"]) if depth else "test"
        if kind == "test":
            q = self.random.choice(names)
            answer = self.random.choice(self.answers[q])
            return f"{q} is {answer}", lambda case: case[q] == answer
        (a, one), (b, other) = (self.condition(names, depth - 1) for _ in range(2))
        if kind == "not":
            return f"not ({a})", lambda case: not one(case)
        join = all if kind == "and" else any
        return f"({a}) {kind} ({b})", lambda case: join([one(case), other(case)])

    def at(self, values):
        answers = {q: read_answer(self.kb.questions[q], value) for q, value in values.items()}
        return Position(self.start.planner, answers)

    def some_answers(self, share):
        rng = self.random
        return {q: rng.choice(each) for q, each in self.answers.items() if rng.random() < share}

    def agreeing(self, position):
        standing = [
            (q, answer.values)
            for q, answer in position.answers.items()
            if answer.values and q not in position.set_aside
        ]
        return [case for case in self.cases if all(case[q] in values for q, values in standing)]

    def fitting(self, case):
        return [c for c, rules in self.rules.items() if any(holds(case) for _, holds in rules)]

    def possible(self, position):
        return {c for case in self.agreeing(position) for c in self.fitting(case)}


def revivals(world, given):
    """For each class, every set of questions whose answers can be changed so that it may fit."""
    found = {}
    for values in product(*([UNKNOWN, *world.answers[q]] for q in given)):
        changed = frozenset(q for q, value in zip(given, values, strict=True) if value != given[q])
        for name in world.possible(world.at(dict(zip(given, values, strict=True)))):
            found.setdefault(name, set()).add(changed)
    return found


def test_the_nearest_classes_need_the_fewest_answers_changed():
    distances = set()
    for world in map(World, SEEDS):
        given = world.some_answers(0.8)
        ways = revivals(world, given)
        fewest = {name: min(map(len, sets)) for name, sets in ways.items()}
        misses = nearest(world.at(given))
        assert [len(miss.rechecks) for miss in misses] == sorted(fewest.values())[:3]
        for miss in misses:
            blamed = frozenset(each.answer.question.id for each in miss.rechecks)
            assert len(blamed) == fewest[miss.subject.id]
            assert blamed in ways[miss.subject.id]
            distances.add(len(blamed))
    assert distances >= {0, 1, 2}


def test_past_the_work_limit_the_answers_to_recheck_are_still_enough(monkeypatch):
    monkeypatch.setattr("consult.consultation.explanations.nearest._WORK", 0)
    for world in map(World, SEEDS):
        given = world.some_answers(0.8)
        for miss in nearest(world.at(given)):
            blamed = {each.answer.question.id for each in miss.rechecks}
            kept = {q: value for q, value in given.items() if q not in blamed}
            assert miss.subject.id in world.possible(world.at(kept))


def undecided(world):
    position = world.start
    while question := position.question:
        known = world.random.random() < 0.3
        value = world.random.choice(question.answers) if known else UNKNOWN
        position = position.answering(read_answer(question, value))
    return position if position.verdict.status == "undecided" else None


def test_settling_answers_settle_it_and_none_is_needless():
    checked = 0
    for world in map(World, SEEDS):
        if not (position := undecided(world)):
            continue
        given = {q: answer.values for q, answer in position.answers.items()}
        assert {given[question.id] for question in missing_questions(position)} == {()}
        assert settlements(position)
        for settlement in settlements(position):
            names = {each.id for each in settlement.classes}
            cells = {q.id: [q.answers[n] for n in members(m)] for q, m in settlement.answers}
            for values in product(*cells.values()):
                settled = world.at(given | dict(zip(cells, values, strict=True)))
                assert settled.verdict.status == ("concluded" if names else "no_match")
                for case in world.agreeing(settled):
                    assert_right(world, case, settled.verdict.classes)
                assert world.kb.match == "any" or set(settled.verdict.classes) == names
                checked += 1
            for left_out in cells if world.kb.match != "any" else ():
                fewer = world.at(given | {q: v for q, v in cells.items() if q != left_out})
                assert not fewer.verdict or fewer.verdict.status == "undecided"
    assert checked > 100


def assert_right(world, case, classes):
    fitting = world.fitting(case) or ["other"] * bool(world.kb.otherwise)
    if fitting and world.kb.match == "any":
        assert classes[0] in fitting
    elif fitting:
        assert sorted(classes) == fitting[: 1 if world.kb.match == "first" else None]


def test_a_class_stands_as_enumeration_says():
    seen = set()
    for world in map(World, SEEDS):
        position = world.at(world.some_answers(0.5))
        cases, examiner = world.agreeing(position), Examiner(position)
        for name, rules in world.rules.items():
            fits = {name in world.fitting(case) for case in cases}
            standing = "open" if len(fits) == 2 else "proven" if True in fits else "contradicted"
            assert account_of(position, world.kb.classes[name]).standing == standing
            seen.add(standing)
            for rule, (_, holds) in zip(world.kb.classes[name].rules, rules, strict=True):
                marked = examiner.examine(rule.condition).holds
                assert marked is None or {holds(case) for case in cases} == {marked}
        gone = {each.id for found in eliminations(position) for each in found.classes}
        assert not gone & world.possible(position)
    assert len(seen) == 3


def test_why_names_what_each_answer_rules_out():
    checked = 0
    for world in map(World, SEEDS):
        if not (question := world.start.question):
            continue
        for outcome in purpose_of(world.start, question).outcomes:
            for number in members(outcome.answers):
                after = world.at({question.id: question.answers[number]})
                lost = set(world.start.candidates) - {"other"} - world.possible(after)
                assert {each.id for each in outcome.against} <= lost
                if outcome.verdict is not None:
                    assert [each.id for each in outcome.verdict] == after.verdict.classes
                checked += len(outcome.against)
    assert checked > 100


@pytest.mark.parametrize("options", [Options(), Options(verify=True), Options(error_rate=0.1)])
def test_every_position_can_be_put_into_words(options):
    for seed in SEEDS:
        world = World(seed, options)
        explanation = explain(world.at(world.some_answers(0.7)))
        opening = {"concluded": "Verdict", "guessed": "Guess", "no_match": "No match"}
        first = plain(verdict_lines(explanation))[0]
        assert first.startswith(opening.get(explanation.verdict.status, "Undecided"))


def test_a_term_that_is_used_twice_is_spelt_out_once():
    terms = {"t0": "q"} | {f"t{n}": f"t{n - 1} and t{n - 1}" for n in range(1, 40)}
    document = {"questions": {"q": "Q?"}, "terms": terms, "classes": {"c": {"when": "t39"}}}
    kb = compile_yaml(json.dumps(document))
    position = Position(planner_for(kb, "auto", Options()))
    assert len(verdict_lines(explain(position))) < 100


@pytest.mark.parametrize(
    ("probability", "text"), [(1, "100%"), (0.999, ">99%"), (0.5, "50%"), (0.001, "<1%")]
)
def test_rounding_makes_no_certainty(probability, text):
    assert percent(probability) == text
