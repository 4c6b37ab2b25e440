"""Large knowledge bases load; those past a limit are refused, with a place and a way out."""

import math

import pytest

from consult.errors import ConsultError
from consult.importers.yaml import compile_yaml


def names(count, separator=", "):
    return separator.join(f"q{number}" for number in range(count))


def text(questions, *rules, terms=()):
    lines = ["questions:", *(f"  q{number}: Q?" for number in range(questions)), "terms:"]
    lines += [f"  t{number}: {term}" for number, term in enumerate(terms)]
    lines += ["classes:", *(f"  c{n}:\n    when: {rule}" for n, rule in enumerate(rules))]
    return "\n".join(lines)


def pairs(count):
    return " and ".join(f"(q{2 * number} or q{2 * number + 1})" for number in range(count))


def chain(length, word):
    return ["q0", *(f"t{number - 1} {word} q{number}" for number in range(1, length))]


LARGE = {
    "5 of 15": (text(15, f"at least 5 of ({names(15)})"), math.comb(15, 5)),
    "not 5 of 15": (text(15, f"not at least 5 of ({names(15)})"), math.comb(15, 11)),
    "2 of 100": (text(100, f"at least 2 of ({names(100)})"), math.comb(100, 2)),
    "pairs": (text(28, pairs(14)), 2**14),
    "and chain": (text(2000, "t1999", terms=chain(2000, "and")), 1),
    "or chain": (text(400, "t399", terms=chain(400, "or")), 400),
    "doubling": (text(2, "t499", terms=["q0", *(f"t{n} and (t{n} or q1)" for n in range(499))]), 1),
}
LAUGHS = ["&t0 [q0]", *(f"&t{n + 1} [*t{n}, *t{n}, *t{n}]" for n in range(30))]
TOO_LARGE = {
    "lists": (text(1, "[" * 150 + "]" * 150), "nested over 100"),
    "more lists": (text(1, "[" * 100_000), "nested over 100"),
    "brackets": (text(1, "(" * 5000), "nested over 50"),
    "length": (text(1, "not " * 200_000 + "q0"), "500,000 characters"),
    "aliases": (text(1, "t30", terms=LAUGHS), "aliases expand"),
    "long aliases": (text(1, f"[&a {'x' * 100_000}{', *a' * 100}]"), "aliases expand"),
    "pairs": (text(80, pairs(40)), "limit is 20,000"),
    "50 of 100": (text(100, f"at least 50 of ({names(100)})"), "limit is 20,000"),
    "wide pairs": (text(5000, pairs(40)), "limit is 6,666"),
    "rows": (text(28, *[pairs(14)] * 13), "matrix is too large"),
    "cells": (text(5000, *["q0"] * 12_001), "matrix is too large"),
    "entries": (text(1, f"[{'q0, ' * 200_001}]"), "over 200,000 entries"),
    "answers": (text(1, "q0 is q1").replace("Q?", f"{{answers: [{names(20_001)}]}}"), "20,000"),
}


@pytest.mark.parametrize("name", LARGE)
def test_a_large_condition_has_the_rows_that_counting_gives(name):
    source, rows = LARGE[name]
    assert len(compile_yaml(source).classes["c0"].cubes) == rows


@pytest.mark.parametrize("name", TOO_LARGE)
def test_past_a_limit_the_file_is_refused(name):
    source, words = TOO_LARGE[name]
    with pytest.raises(ConsultError, match=words) as caught:
        compile_yaml(source)
    assert caught.value.line > 1


def test_a_rule_at_the_end_of_a_chain_of_gates_implies_them_all():
    gates = "".join(f"  q{n}: {{only_if: q{n - 1}}}\n" for n in range(1, 2000))
    kb = compile_yaml(f"questions:\n  q0: Q?\n{gates}classes: {{c: {{when: q1999 is no}}}}")
    (row,) = kb.classes["c"].cubes
    cells = [q.describe(kb.space.cell(row, q.index)) for q in kb.questions.values()]
    assert cells == ["yes"] * 1999 + ["no"]


def test_many_hard_rules_are_refused_though_each_alone_is_not():
    rules = [f"({pairs(14)}) and q{n} and not q{n}" for n in range(30, 330)]
    assert not compile_yaml(text(330, rules[0])).classes["c0"].cubes
    with pytest.raises(ConsultError, match="too much work"):
        compile_yaml(text(330, *rules))
