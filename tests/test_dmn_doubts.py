"""Whatever in a DMN file could change a verdict is honoured, or named in a warning."""

import pytest

from consult import Consultation, load
from consult.importers.cases import read_cases
from tests.importing import verdict_on

TABLE = """\
<definitions xmlns:camunda="http://camunda.org/schema/1.0/dmn">
<decision id="d" name="d"><decisionTable hitPolicy="UNIQUE">
<input label="A"><inputExpression typeRef="number"><text>p.age</text></inputExpression></input>
<input label="B"><inputExpression typeRef="string"><text>code</text></inputExpression></input>
<output typeRef="string"></output>
<rule><inputEntry><text>&gt; 17</text></inputEntry><inputEntry><text>"1"</text></inputEntry>
<outputEntry><text>"in"</text></outputEntry></rule>
<rule><inputEntry><text>-</text></inputEntry><inputEntry><text>not("1")</text></inputEntry>
<outputEntry><text>"out"</text></outputEntry></rule>
</decisionTable></decision>
</definitions>"""
END = "</definitions>"
PERSON = """<inputData name="p"><variable name="p" typeRef="tP"/></inputData>
<itemDefinition name="tP"><itemComponent name="age" {}><typeRef>number</typeRef>{}</itemComponent>
</itemDefinition></definitions>"""


def loaded(tmp_path, *changes):
    text = TABLE
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    (tmp_path / "t.dmn").write_text(text)
    return load(tmp_path / "t.dmn")


def allowing(name, values):
    end = f"{name}</text></inputExpression>"
    return end, f"{end}<inputValues><text>{values}</text></inputValues>"


def output(values):
    return "</output>", f"<outputValues><text>{values}</text></outputValues></output>"


@pytest.mark.parametrize(
    "change",
    [
        (END, END),
        allowing("age", "[0..120]"),
        allowing("code", '"1", "2"'),
        output('"in", "out", "spare"'),
        (END, PERSON.format("", "")),
        (
            "<rule>",
            "<rule><description>Why</description><extensionElements><a/></extensionElements>",
        ),
    ],
)
def test_what_is_honoured_is_quiet(tmp_path, change):
    assert not loaded(tmp_path, change).doubts


@pytest.mark.parametrize(
    ("change", "line", "words"),
    [
        (allowing("age", "[0..5], [10..99]"), 3, "not allowed: > 5 and < 10"),
        (allowing("age", "&gt; 0"), 3, "not allowed: 0."),
        (allowing("code", '"2", "3"'), 4, 'not allowed: "1"'),
        (allowing("code", 'not("9")'), 4, 'not allowed: "9"'),
        ((END, PERSON.format("", "<allowedValues><text>[0..9]</text></allowedValues>")), 12, "> 9"),
        ((END, PERSON.format('isCollection="true"', "")), 3, "a collection"),
        (('"number"', '"lib.tAge"'), 3, '"lib.tage"'),
        (("p.age", "true"), 3, "a constant"),
        (output('"in"'), 5, 'not allow: "out"'),
        (output("list contains(x, ?)"), 5, "are not read"),
        (('<text>"out"', "<text>3"), 5, "not allow: 3"),
        (('<text>"out"</text>', "<importedValues/>"), 9, "<importedValues>"),
        (("<definitions", '<definitions expressionLanguage="javascript"'), 1, "javascript"),
        (('"UNIQUE"', '"UNIQUE" aggregation="SUM"'), 2, "SUM"),
        (('not("1")', "-"), 8, "Rules 1 and 2 overlap"),
        (("&gt; 17", "[5..1]"), 6, "Rule 1 can never hold"),
        (
            (
                "<decisionTable",
                '<informationRequirement><requiredDecision href="#risk"/></informationRequirement>'
                "<decisionTable",
            ),
            2,
            "risk",
        ),
        (
            (
                END,
                '<decision name="Fee"><informationRequirement><requiredDecision href="#d"/>'
                f"</informationRequirement><literalExpression/></decision>{END}",
            ),
            11,
            '"Fee" uses this table',
        ),
    ],
)
def test_what_is_not_honoured_is_named(tmp_path, change, line, words):
    (doubt,) = loaded(tmp_path, change).doubts
    assert (doubt.line, words in doubt.summary) == (line, True)


@pytest.mark.parametrize(
    ("first", "second", "ids", "doubts"),
    [
        ('"A (EUR)"', '"B"', ["A (EUR)", "B"], 0),
        ('"A" camunda:inputVariable="net"', '"B"', ["A", "B"], 0),
        ('"A" camunda:inputVariable="net"', '"A" camunda:inputVariable="tax"', ["net", "tax"], 0),
        ('"A" camunda:inputVariable="x"', '"B" camunda:inputVariable="x"', ["A", "B"], 0),
        ('"A"', '"A"', ["A", "A_2"], 1),
    ],
)
def test_inputs_without_expressions_are_kept_apart(tmp_path, first, second, ids, doubts):
    kb = loaded(tmp_path, ("p.age", ""), (">code<", "><"), ('"B"', second), ('"A"', first))
    assert list(kb.questions) == ids
    assert len({question.ask for question in kb.questions.values()}) == 2
    assert len(kb.doubts) == doubts


@pytest.mark.parametrize("code", ["01", "1.0", "+1", "1e0", "true", "1/1", "11"])
def test_strings_are_compared_as_text(tmp_path, code):
    kb = loaded(tmp_path)
    (tmp_path / "cases.csv").write_text(f"p.age,code\n20,{code}\n20,1\n")
    cases = read_cases(tmp_path / "cases.csv", kb).cases
    assert [verdict_on(kb, case.cells)[0].classes for case in cases] == [["out"], ["in"]]
    assert Consultation(kb, given={"code": code}).verdict.classes == ["out"]
