import itertools
import random
from html import escape
from xml.etree import ElementTree

import pytest

from consult import ConsultError, load
from consult.importers.cases import read_cases
from consult.importers.dmn import read_dmn
from tests.importing import SAMPLES, compiled, edited, is_read, mutants, verdict_on

POSTAGE = SAMPLES / "postage.dmn"

NUMBER_TESTS = {
    "-": lambda x: True,
    "2": lambda x: x == 2,
    "!= 2": lambda x: x != 2,
    "< 2": lambda x: x < 2,
    ">=-1": lambda x: x >= -1,
    "[1..3]": lambda x: 1 <= x <= 3,
    "(1..3]": lambda x: 1 < x <= 3,
    "]-1..2[": lambda x: -1 < x < 2,
    "<= -1, 2, > 3": lambda x: x <= -1 or x == 2 or x > 3,
    "not([1..2), 3)": lambda x: not (1 <= x < 2 or x == 3),
}
STRING_TESTS = {
    "": lambda s: True,
    '"a, b"': lambda s: s == "a, b",
    '"a, b", "q\\"x"': lambda s: s in ("a, b", 'q"x'),
    'not("q\\"x")': lambda s: s != 'q"x',
}
BOOLEAN_TESTS = {"-": lambda b: True, "true": lambda b: b, "not(true)": lambda b: not b}
COLUMNS = {"the size": NUMBER_TESTS, "name": STRING_TESTS, "flag": BOOLEAN_TESTS}
VALUES = ([-2, -1, 0, 1, 1.5, 2, 2.5, 3, 4], ["a, b", 'q"x', "other"], [True, False])


def write_table(path, rules, policy="UNIQUE", default=None, inputs=(("x", ""),)):
    """Each rule is its input entries, and then its one output."""

    def entry(tag, text):
        return f"<{tag}><text>{escape(text)}</text></{tag}>"

    lines = [f'<definitions><decision name="d"><decisionTable hitPolicy="{policy}">']
    for name, kind in inputs:
        expression = f'<inputExpression typeRef="{kind}"><text>{name}</text></inputExpression>'
        lines.append(f"<input>{expression}</input>")
    lines.append(f"<output>{entry('defaultOutputEntry', default) if default else ''}</output>")
    for *tests, output in rules:
        entries = "".join(entry("inputEntry", test) for test in tests)
        lines.append(f"<rule>{entries}{entry('outputEntry', output)}</rule>")
    path.write_text("\n".join([*lines, "</decisionTable></decision></definitions>"]), "utf-8")
    return path


@pytest.mark.parametrize("seed", range(60))
def test_random_tables_agree_with_direct_evaluation(tmp_path, seed):
    rng = random.Random(seed)
    policy, default = rng.choice(["FIRST", "FIRST", "UNIQUE", "ANY"]), rng.choice([None, "1", "9"])
    rules = [
        [*(rng.choice(list(tests)) for tests in COLUMNS.values()), rng.choice("123")]
        for _ in range(rng.randint(1, 6))
    ]
    inputs = zip(COLUMNS, ("number", "string", "boolean"), strict=True)
    kb = compiled(read_dmn(write_table(tmp_path / "t.dmn", rules, policy, default, inputs)))
    broken = False
    for values in itertools.product(*VALUES):
        hits = [
            output
            for *texts, output in rules
            if all(c[t](v) for c, t, v in zip(COLUMNS.values(), texts, values, strict=True))
        ]
        broken |= {"UNIQUE": len(hits), "ANY": len(set(hits)), "FIRST": 0}[policy] > 1
        expected = set(hits[:1] if policy == "FIRST" else hits) or {default} - {None}
        case = dict(zip(COLUMNS, values, strict=True))
        verdict, _ = verdict_on(kb, case)
        assert {name.removesuffix("_2") for name in verdict.classes} == expected
        assert verdict.status == ("concluded" if expected else "no_match")
    assert any("breaks its hit policy" in note for note in kb.notes) == broken


def test_the_kit_gives_its_expected_results(data):
    checked = 0
    for path in sorted((data / "dmn").glob("*.dmn")):
        kb = load(path)
        assert not kb.doubts
        cases = ElementTree.parse(path.with_name(f"{path.stem}-test-01.xml"))
        for case in cases.findall("{*}testCase"):
            given = {n.get("name"): n.findtext("{*}value") for n in case.findall("{*}inputNode")}
            expected = ", ".join(v.text for v in case.findall("{*}resultNode//{*}value"))
            assert verdict_on(kb, given)[0].classes == [expected]
            checked += 1
    assert checked == 12


def test_inputs_become_questions_and_outputs_classes():
    imported = read_dmn(POSTAGE)
    weight, country, urgent = imported.document.questions.values()
    assert list(imported.document.questions) == ["Parcel weight", "Country", "Urgent"]
    assert (weight.ask, weight.help) == ("What does it weigh?", "With its box.")
    assert (weight.number.min, weight.number.max) == (0, 30)
    assert (country.answers, urgent.answers) == (["España", "Peru", "other"], None)
    assert any('is "other"' in note for note in imported.notes)
    assert set(imported.document.classes) == {"air, 9.5", "road, 4"}
    air = imported.document.classes["air, 9.5"]
    assert air.label == "Service: air, Price: 9.5"
    assert air.rules[0].note == "Rule 1 of the table: Light ones fly."


def test_one_input_in_two_columns_must_pass_both(tmp_path):
    rules = [("> 1", "< 5", '"in"'), ("> 9", "< 5", '"never"')]
    imported = read_dmn(write_table(tmp_path / "t.dmn", rules, inputs=[("x", "number")] * 2))
    kb = compiled(imported)
    assert [verdict_on(kb, {"x": x})[0].classes for x in (1, 3, 5)] == [[], ["in"], []]
    assert "Rules dropped, as they can never hold: 1 (2)." in imported.notes


def test_one_of_several_tables_is_chosen_by_name(tmp_path):
    text = POSTAGE.read_text("utf-8")
    second = text[text.index("<decision ") :].replace('"Postage"', '"Returns"')
    path = edited(POSTAGE, tmp_path / "t.dmn", "</definitions>", second)
    with pytest.raises(ConsultError, match=r'--decision.*2 "Returns"'):
        read_dmn(path)
    imported = read_dmn(path, "Returns")
    assert imported.document.title == "Returns"
    assert "Other decisions skipped: 1 (Postage)." in imported.notes


@pytest.mark.parametrize(
    ("test", "words", "character"),
    [
        ('date("2020-01-01")', 'the function "date"', 1),
        ("< credit limit", 'the name "credit limit"', 3),
        ("? > 3", "input placeholder", 1),
        ("1 + 2", "arithmetic", 3),
        ("1-2", "arithmetic", 2),
        ("> 1 and < 5", 'the keyword "and"', 5),
        ("null", '"null"', 1),
        ('< "m"', "strings", 3),
        ("[1, 2]", "a list in brackets", 3),
        ("[1..", "ends early", 5),
        ('"open', "closing quote", 1),
        ("9007199254740993", "too long", 1),
    ],
)
def test_the_rest_of_feel_is_refused_by_name_and_position(tmp_path, test, words, character):
    with pytest.raises(ConsultError) as caught:
        read_dmn(write_table(tmp_path / "t.dmn", [("-", "1"), (test, "2")]))
    assert caught.value.line == 5
    for part in ('rule 2, input "x"', words, f"character {character} "):
        assert part in str(caught.value)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("FIRST", "COLLECT", 6, "hit policy COLLECT"),
        ("<text>Country", "<text>upper case(Country)", 8, "the expression"),
        ('typeRef="string"', 'typeRef="date"', 8, 'the type "date"'),
        ("<text>4<", "<text>2 * 2<", 17, "arithmetic"),
        ("<text>true", "<text>3", 19, "a boolean is tested against a number"),
        ("<inputEntry><text></text></inputEntry>", "", 15, "2 input entries, not 3"),
        ("<inputEntry>", '<inputEntry expressionLanguage="juel">', 13, '"juel"'),
    ],
)
def test_faults_are_placed(tmp_path, old, new, line, words):
    with pytest.raises(ConsultError, match=words) as caught:
        read_dmn(edited(POSTAGE, tmp_path / "t.dmn", old, new))
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ([("1", "1")] * 10_001, "over 10,000 rules"),
        ([(f"> {n}", "1") for n in range(700)], "too large"),
    ],
)
def test_limits(tmp_path, monkeypatch, rules, words):
    monkeypatch.setattr("consult.importers.cells.MAX_MATRIX_CELLS", 400_000)
    with pytest.raises(ConsultError, match=words):
        read_dmn(write_table(tmp_path / "t.dmn", rules, "FIRST"))


def test_a_first_hit_table_too_tangled_to_gather_is_read_rule_by_rule(tmp_path):
    rules = [(f"< {n}", str(n % 2)) for n in range(800)]
    kb = compiled(read_dmn(write_table(tmp_path / "t.dmn", rules, "FIRST")))
    assert any("overlap too much" in note for note in kb.notes)
    for x, expected in ((-1, "0"), (400, "1"), (401, "0")):
        assert [kb.classes[name].label for name in verdict_on(kb, {"x": x})[0].classes] == [
            expected
        ]


def test_fuzz(tmp_path):
    extras = [
        *'"\\()[],-<>=?é٣',
        "..",
        "not",
        "1e999",
        "/*",
        "//",
        "\\ud800",
        "true",
        '""',
        '"n/a"',
    ]
    outcomes = set()
    for seed in ('not("a", "b c", "yes", "no")', "[1..2), >= 3.5, -4, ]5 .. 6["):
        for test in mutants(seed, extras, 400):
            path = write_table(tmp_path / "t.dmn", [(test, "1"), (seed, "2"), (test, "1")], "FIRST")
            outcomes.add(is_read(read_dmn, path))
    for text in mutants(POSTAGE.read_text("utf-8"), extras, 400):
        (tmp_path / "t.dmn").write_text(text, "utf-8")
        outcomes.add(is_read(read_dmn, tmp_path / "t.dmn"))
    assert outcomes == {True, False}


def test_a_case_may_give_a_string_that_no_rule_lists(tmp_path):
    rules = [('"gold"', "1"), ('not("gold")', "2")]
    kb = load(write_table(tmp_path / "t.dmn", rules, inputs=[("tier", "string")]))
    (tmp_path / "cases.csv").write_text("tier\ngold\ntin\n?\n")
    cases, notes = read_cases(tmp_path / "cases.csv", kb)
    assert [case.cells for case in cases] == [{"tier": "gold"}, {"tier": "tin"}, {}]
    assert verdict_on(kb, cases[1].cells)[0].classes == ["2"]
    assert '"tin"' in notes[-1]
