"""Each slip is reported once, where it was typed, with its remedy."""

import codecs

import pytest

import consult
from consult.errors import ConsultError, Problem, did_you_mean
from consult.importers.yaml import compile_yaml
from consult.terminal.output import describe_problem

HEAD = """\
questions:
  cranks: Does it turn over?
  fuel: {answers: {empty: Run dry, low: Low}}
  volts: {number: {}}
classes:
"""


def problems(text):
    with pytest.raises(ConsultError) as caught:
        compile_yaml(text, "kb.yaml")
    return caught.value.problems


def marked(text):
    """The text without its ^, and the line and column where that stood."""
    before = text[: text.index("^")].split("\n")
    return text.replace("^", ""), (len(before), len(before[-1]) + 1)


IN_A_CLASS = [
    ("  x:\n    when:\n      volts: ^>= 12", 'in quotes: ">= 12"'),
    ("  x: {when: {volts: ^>= 12, cranks: yes}}", 'in quotes: ">= 12"'),
    ("  x: {when: {volts: [1, ^> 12]}}", 'in quotes: "> 12"'),
    ("  x:\n    when:\n      volts: ^>5\n", '">5" in quotes'),
    ("  x:\n    when: cranks\n    label: Note^: this", 'in quotes: "Note: this"'),
    ("  x: {label: Is it^: on?, when: cranks}", 'in quotes: "Is it: on?"'),
    ("  x:\n    when: cranks\n    label: ^? maybe", 'in quotes: "? maybe"'),
    ("  x: {when: fuel in ^[low, empty], prior: 2}", 'in quotes: "fuel in [low, empty]"'),
    ('  x:\n    when: "cranks" ^and cranks', "'\"cranks\" and cranks'"),
    ("  x:\n    when: cranks\n    label: 'Don'^t'", "apostrophe"),
    ('  x:\n    when: cranks\n    label: "C:^\\dir"', "backslash"),
    ('  x:\n    label: ^"open\n    when: cranks\n    advice: "Go"', "never closed"),
    ("  x: ^{when: cranks\n  y: {when: cranks}", "never closed"),
    ("  x:\n    when: ^! cranks", 'write "not"'),
    ("  x:\n    when: ^!cranks", 'write "not"'),
    ("  x: {when: ^!cranks}", 'write "not"'),
    ("  x: {when: cranks, label: ^*Bold}", "alias"),
    ("  x: {label: Red, ^or blue, when: cranks}", 'leaves "or blue"'),
    ("  x: {when: {fuel: empty, ^low}}", "[ ] around a list"),
    ("  x: {when: {cranks: yes ^fuel: low}}", "comma is missing"),
    ("  x: {^when:cranks}", "space after it"),
    ("  x:\n    prior: 2\n    when^:cranks\n    label: X", "space after it"),
    ("  x: {when: cranks, prior: 0,^5}", "0.5"),
    ("  x: {when: {volts: 11,^8}}", "11.8"),
    ("  x:\n    when: volts < 11^,8", "11.8"),
    ("  x:\n    when: cranks\n    prior: ^0,5", "decimal point"),
    ("  x: {when: cranks, prior: ^1_000}", "digits only"),
    ("  x: {when: cranks, prior: ^true}", "takes a number"),
    ("  x: {when: cranks, prior: ^-1}", "0 or more"),
    ("  x: {when: cranks, prior: ^1e999}", "too large"),
    ("  x: {when: cranks, label: ^[draft]}", "in quotes"),
    ("^\tx: {when: cranks}", "tab"),
    ("^\xa0\xa0x: {when: cranks}", "no-break"),
    ("  x: {when: cranks, label: é^\x07}", "U+0007"),
    ("  x:\n    when: cranks\n     ^prior: 2", "Line it up"),
    ("  x:\n    when: cranks\n   ^prior: 2", "line up"),
    ("  ^x\n    when: cranks", "Add the colon"),
    ("  x: {when: cranks}\n  ^x: {when: cranks}", "lines 6 and 7"),
    ("  x: {when: cranks}\n---\n^title: More", "second document"),
    ("  x: {^wen: cranks}", 'Did you mean "when"?'),
    ("  x: {^if: cranks}", 'Did you mean "when"?'),
    ("  x: {when: cranks, ^examples: []}", "left margin"),
    ("  x: ^cranks", "{when: CONDITION}"),
    ("  ^x: {prior: 2}", "nothing says when"),
    ("  ^x: {when: cranks, otherwise: true}", "only one of"),
    ("  ^x: {when: []}", "empty"),
    ("  ^x: {rules: []}", "empty"),
    ("  x: {rules: [{when: cranks}, ^{weight: 2}]}", "is empty"),
    ("  x:\n    ^when: #ff0000", "is empty"),
    ("  x: {otherwise: true}\n  y: {^otherwise: true}", "already the otherwise"),
    ("  x: {label: 日本😀, when: {^fule: low}}", 'Did you mean "fuel"?'),
    ("  x: {when: {fuel: [empty, ^lo]}}", 'Did you mean "low"?'),
    ("  x: {when: {fuel: ^Run dry}}", 'label: write "empty"'),
    ("  x: {when: {fuel: ^empty or low}}", "[empty, low]"),
    ("  x: {when: {fuel: ^n/a}}", "no only_if"),
    ("  x: {when: {volts: ^5-2}}", "2..5"),
    ("  x: {when: ^fuel}", "fuel is empty"),
    ("  x: {when: fuel is low or ^empty}", "It is an answer"),
    ("  x: {when: cranks ^&& cranks}", 'Write "and"'),
    ("  x: {when: cranks and^}", "condition ends"),
    ("  x: {when: ^otherwise}", '"otherwise: true"'),
    ("  x: {when: 'cranks and ^cranx'}", 'Did you mean "cranks"?'),
    ("  x:\n    when: >-\n      cranks and\n      fuel is ^lo\n", 'Did you mean "low"?'),
    ("  x: {<<: {when: {^fule: low}}, prior: 2}", 'Did you mean "fuel"?'),
]
USE = "classes: {x: {when: {a: red}}}\n"
WHOLE = [
    ("^", "empty"),
    ("^# Only a comment\n", "empty"),
    (f"^```yaml\nquestions: {{a: {{answers: [red]}}}}\n{USE}```\n", "Markdown"),
    (f"questions:^\xa0{{a: {{answers: [red]}}}}\n{USE}", "no-break"),
    ("^Some prose", "not a knowledge base"),
    ("format: ^3\nnovelty: 1", "upgrade consult"),
    (f"format: ^0\nquestions: {{a: {{answers: [red]}}}}\n{USE}", "takes 1"),
    (f"match: ^frist\nquestions: {{a: {{answers: [red]}}}}\n{USE}", 'Did you mean "first"?'),
    (f"^question: {{a: {{answers: [red]}}}}\n{USE}", 'Did you mean "questions"?'),
    (f"questions: {{a: {{^anwsers: [red]}}}}\n{USE}", 'Did you mean "answers"?'),
    (f"questions: {{a: {{answers: ^red}}}}\n{USE}", "a list such as"),
    (f"questions: {{a: {{answers: [red, ^[b]]}}}}\n{USE}", "must be text"),
    (f"questions: {{a: {{^answers: [red, red]}}}}\n{USE}", "listed twice"),
    (f"questions: {{a: {{^min: 3}}}}\n{USE}", 'under "number"'),
    (f"questions:\n  a:\n    ^answers:\n{USE}", "is empty"),
    (f"questions:\n  a:\n    answers: [red]\n    ^only_if:\n{USE}", "is empty"),
    (f"questions:\n  b:\n    ask: B?\n    ^a: {{answers: [red]}}\n{USE}", "indentation"),
    (f"questions: {{b: B}}\n^questions: {{a: {{answers: [red]}}}}\n{USE}", "lines 1 and 2"),
    (f"questions: {{a: {{answers: [red], setup: ^s}}}}\n{USE}", "Add it under setups"),
    (f"questions: {{^a: {{answers: [red], only_if: t}}}}\nterms: {{t: a is red}}\n{USE}", "a -> a"),
    (f"questions: {{a: {{answers: [red]}}}}\nterms: {{^t: u, u: t}}\n{USE}", "t -> u -> t"),
]


@pytest.mark.parametrize(("text", "words"), [(HEAD + t, w) for t, w in IN_A_CLASS] + WHOLE)
def test_one_slip_gives_one_problem(text, words):
    text, place = marked(text)
    (problem,) = problems(text)
    assert (problem.line, problem.column) == place
    assert words in problem.message


def test_faults_of_every_kind_come_at_once():
    text = HEAD + (
        "  a:\n    when:\n      volts: >= 12\n      fule: low\n"
        "  b: {when: cranx, prior: high}\n"
        "  c:\n    label: Note: this\n    when: cranx\n"
        "  a: {when: cranks}\n"
    )
    assert [problem.line for problem in problems(text)] == [8, 9, 10, 10, 12, 13, 14]


def test_a_file_indented_with_tabs_is_read_on():
    text = (HEAD + "  x: {when: cranx}").replace("  ", "\t")
    tabs, name = problems(text)
    assert "3 others" in tabs.message
    assert 'Did you mean "cranks"?' in name.message


def test_a_slip_in_every_row_does_not_hide_the_last():
    rows = "".join(f"  c{n}: {{when: {{fule: low}}}}\n" for n in range(500))
    found = problems(f"{HEAD}{rows}  z: {{when: cranx}}")
    assert len(found) == 11
    assert "490 more places" in found[-2].message
    assert "cranx" in found[-1].message


def test_scalars_mean_what_was_typed():
    kb = compile_yaml(
        "questions:\n  a: {ask: Is it?, answers: [no, on, 010, 1:30, ~, null, !!str 1.0]}\n"
        "terms:\nexamples:\nclasses: {1.50: {when: {a: 010}}}\n---\n"
    )
    assert kb.questions["a"].answers == ("no", "on", "010", "1:30", "~", "null", "1.0")
    assert list(kb.classes) == ["1.50"]


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(codecs.BOM_UTF8, "utf-8"), (b"", "utf-16"), (b"", "cp1252"), (b"", "utf-8")],
)
def test_a_file_saved_on_windows_reads_the_same(tmp_path, mark, encoding):
    text = f"title: Café à 5 €\n{HEAD}  x: {{when: cranks}}\n"
    path = tmp_path / "kb.yaml"
    path.write_bytes(mark + text.replace("\n", "\r\n").encode(encoding))
    assert consult.load(path).document == compile_yaml(text).document


def test_a_near_name_is_found_among_thousands():
    names = [f"question_{number}" for number in range(5000)] + ["voltage"]
    assert did_you_mean("votlage", names) == ' Did you mean "voltage"?'


@pytest.mark.parametrize(
    ("before", "shown"),
    [("a: ", "a: "), ("日本: ", "....: "), ("\x1b\t", "\\x1b\\t"), ("x" * 500, "x" * 36)],
)
def test_the_caret_stands_under_the_fault(before, shown):
    problem = Problem("wrong.", "kb.yaml", 3, len(before) + 1, f"{before}FAULT{'y' * 20}")
    _, line, caret = describe_problem(problem).split("\n")
    assert caret == f"      | {' ' * len(shown)}^"
    assert "FAULT" in line
    assert len(line) <= 80
