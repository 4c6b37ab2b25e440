"""Numbers, ranges and units: the same notations in cells, conditions, cases and replies."""

import json
import random
from decimal import Decimal
from fractions import Fraction

import pytest

import consult
from consult.knowledge.amounts import AmountError, read_interval, readings
from consult.knowledge.intervals import HIGHEST, LOWEST, Cut, Interval, parse_interval
from consult.knowledge.units import factor, prefix_factor

NOTATIONS = {
    "2..7": [
        *("2-7", "2 \u2013 7", "2 to 7", "from 2 to 7", "between 2 and 7", "2…7"),
        *("[2-7]", "[2, 7]", "[2,7]", "[2; 7]", "[2..7]", "[2.0-7.0] cm", "[2 cm, 7 cm]", "(2-7)"),
        *("(2-)3-5(-7)", "(2-) 3-5 (-7) cm", "(2)3-5(7)", "2-5(-7)", "(2-)7", "2(-7)"),
        *("20-70 mm", "20 mm - 0.07 m", "(20\u2013)30\u201350(\u201370)mm", "4.5 ± 2.5"),
    ],
    ">= 2 and < 7": ["[2..7)", "[2, 7)", "[2-7)", "[2..7[", "2-<7", "2 to under 7", "2 ≤ x < 7"],
    "> 2 and <= 7": ["(2..7]", "(2, 7]", "]2..7]", ">2-7", "<= 7 and > 2", "> 20 and <= 70 mm"],
    ">= 2": [
        "2+",
        "2 or more",
        "2..",
        "[2, inf)",
        "[2..)",
        "≥ 20 mm",
        "2+ cm",
        "2 +",
        "2-5+",
        "min. 2",
    ],
    "<= 7": ["up to 7", "..7", "(-∞, 7]", "7 cm or less", "max 70 mm"],
    "-7..-2": ["-7--2", "[-7, -2]", "\u22127 to \u22122", "[-7--2]"],
}
CASES = [(text, meaning) for meaning, texts in NOTATIONS.items() for text in texts]


def load(tmp_path, text, name="kb.yaml"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return consult.load(tmp_path / name)


def rule(tmp_path, when, unit="cm"):
    questions = {"x": {"number": {"unit": unit}}, "y": {"number": {}}, "a": "A?"}
    classes = {"in": {"when": when}, "out": {"otherwise": True}}
    document = {"questions": questions, "classes": classes}
    return load(tmp_path, json.dumps(document, ensure_ascii=False))


def verdict(kb, **given):
    return consult.Consultation(kb, given=given).verdict.classes


@pytest.mark.parametrize(("text", "meaning"), CASES)
def test_a_notation_means_the_same_in_a_reply_a_condition_and_a_cell(text, meaning, tmp_path):
    assert str(read_interval(text, "cm")) == meaning
    assert meaning in rule(tmp_path, {"x": text}).questions["x"].answers
    kb = load(tmp_path, f'class,x (cm)\nA,"{text}"\nB,(otherwise)\n', "kb.csv")
    assert meaning in kb.questions["x (cm)"].answers


@pytest.mark.parametrize(
    "text",
    [
        "5 (7)",
        "(3)",
        "(01)",
        "7-2",
        "1-2-2020",
        "10²",
        "4a",
        "2nd",
        "50 ± 5%",
        "[1, 2, 3]",
        "1e999",
        "(9-)3-5",
        "3 kg - 5 m",
        "[3..3)",
        "£5 kg",
        "1/2",
        "[,]",
        "3-5(-4)",
    ],
)
def test_what_is_no_amount_is_not_read(text):
    assert not readings(text)


def test_a_negative_number_in_brackets_is_no_range():
    assert str(read_interval("[-5]", None)) == "-5"


def test_an_interval_reads_back_from_its_text():
    rng = random.Random(1)
    numbers = [0, 1e-7, -2.5, 1e22, *(rng.uniform(-9, 9) for _ in range(8))]
    cuts = [LOWEST, HIGHEST, *(Cut(n, after) for n in numbers for after in (False, True))]
    for interval in (Interval(start, end) for start in cuts for end in cuts if start < end):
        assert parse_interval(str(interval)) == interval


def test_conversion_is_exact():
    for n in range(1, 1000):
        assert str(read_interval(f"{Decimal(n) / 100} m", "cm")) == str(n)
        assert read_interval(f"{n} g", "kg").start.number == float(f"{n}e-3")


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("50 mΩ", "MΩ", 5e-8),
        ("50 M\N{OHM SIGN}", "kohm", 50_000),
        ("2 MW", "mW", 2e9),
        ("12v", "V", 12),
        ("3 KG", "g", 3000),
        ("5 MM", "mm", 5),
        ("16 mb", "MB", 16),
        ("5 µm", "mm", 0.005),
        ("1 ft", "inches", 12),
        ("98.6 °F", "°C", 37),
        ("18 months", "years", 1.5),
        ("36 km/h", "m/s", 10),
        ("5 MG/DL", "mg/l", 50),
        ("2 m²", "cm2", 20_000),
        ("1 whorl", "whorls", 1),
        ("4 x10^9/l", "x10^9/l", 4),
        ("£9000", "£", 9000),
        ("£12,000", "GBP", 12_000),
        ("-$5.50", "$ per month", -5.5),
        ("1.234,5 €", "€", 1234.5),
    ],
)
def test_units_of_one_kind_are_converted(text, unit, number):
    assert read_interval(text, unit) == Interval.between(number, number)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("5 mw", "MW"),
        ("5 Mm", "mm"),
        ("5 ML", "ml"),
        ("5 mHz", "MHz"),
        ("5 kg", "m"),
        ("$5", "£"),
        ("5 ms", "m"),
        ("5 cm", None),
        ("£5000", "£k"),
        ("5 days", "months"),
        ("5 mg", "mg/l"),
    ],
)
def test_other_units_are_refused(text, unit):
    with pytest.raises(AmountError):
        read_interval(text, unit)


def test_factors():
    assert (factor("km", "mm"), factor("g", "m")) == (10**6, None)
    assert (prefix_factor("milli", ""), prefix_factor("k", "centi")) == (Fraction(1, 1000), 10**5)
    assert prefix_factor("big", "") is None


@pytest.mark.parametrize(
    "when", ["x < 0.3 m and x >= 100mm", "x in [10..30)", "x in [100..300) mm", "x in [10..29 cm]"]
)
def test_an_expression_takes_units_and_open_ends(when, tmp_path):
    kb = rule(tmp_path, when)
    assert [verdict(kb, x=x) for x in (9, "0.1 m", 29, 30)] == [["out"], ["in"], ["in"], ["out"]]


@pytest.mark.parametrize(
    ("when", "remedy"),
    [
        ("x < 12,000", "Write 12000, or else 12."),
        ("x < 1,200,000.5 and a", "Write 1200000.5."),
        ("x < 11,8", "Write 11.8."),
        ("x in 1,000..2,500", "Write 1000..2500"),
        ({"x": "< 12,000"}, "Write < 12000, or else < 12."),
        ({"x": "0,125"}, "Write 0.125."),
        ("x < 3 kg", "Give it in cm."),
        ("x < 3 y > 2", 'expected "and"'),
        ("a + a", 'Write "and".'),
        *(
            (when, "no arithmetic")
            for when in (
                "x / y < 3",
                "x/y < 3",
                "x + y > 3",
                "x > 2 * y",
                "x > 2*y",
                "x - 1 > 3",
                "(x + y) / 2 > 3",
                "abs(x) > 3",
                "x > y + 1",
                "2 * x > 3",
                "x < 10-2",
            )
        ),
    ],
)
def test_the_remedy_for_a_condition_is_right(when, remedy, tmp_path):
    with pytest.raises(consult.ConsultError) as caught:
        rule(tmp_path, when)
    assert remedy in str(caught.value)


def test_a_reply_may_have_several_amounts(tmp_path):
    kb = rule(tmp_path, "x >= 3")
    assert verdict(kb, x="3 or more") == verdict(kb, x="[4; 5] or 1 m; 7,5") == ["in"]
    assert verdict(kb, x="1,5-2.5") == ["out"]
    with pytest.raises(consult.ConsultError, match="two ways"):
        verdict(kb, x="1,5-2.500")
    with pytest.raises(consult.ConsultError, match=r"Write 12000, or else 12\."):
        verdict(kb, x="12,000")


@pytest.mark.parametrize(
    ("header", "cells", "unit", "answer"),
    [
        ("h", ["10-50 cm", "1-3 m"], "cm", "100..300"),
        ("h_cm", ["10-50", "1-3 m"], "cm", "100..300"),
        ("h (m)", ["10-50 cm", "1-3"], "m", "0.1..0.5"),
        ("h_cm", ["4-5 m", "1-3 m"], "m", "1..3"),
        ("h", ["£5-£10", "£20"], "£", "5..10"),
        ("h", ["6-30 months", "3-4 years", "2 years"], "months", "36..48"),
        ("h", ["[1-2]", "[3-4]", "many"], None, "many"),
        ("h", ['"(1, 2)"', '"(4, 6)"'], None, "4..6"),
        ("h", ['"[1, 4]"', '"(4, 6)"'], None, "> 4 and < 6"),
        ("h", ["$10", "$20"], None, "$10"),
    ],
)
def test_a_column_has_one_unit(header, cells, unit, answer, tmp_path):
    rows = "".join(f"Class {'ABC'[n]},{cell}\n" for n, cell in enumerate(cells))
    kb = load(tmp_path, f"class,{header}\n{rows}", "kb.csv")
    assert kb.questions[header].unit == unit
    assert answer in kb.questions[header].answers


def test_a_row_of_units_gives_the_unit_of_bare_numbers(tmp_path):
    kb = load(tmp_path, "species,height\n,cm\nherb,10-50\nshrub,1-3 m\n", "kb.csv")
    assert (verdict(kb, height="0.3 m"), verdict(kb, height=300)) == (["herb"], ["shrub"])


@pytest.mark.parametrize("cells", ["1-2 m\nB,3 kg", "1-2 m\nB,3 cm\nC,5-6"])
def test_a_column_whose_unit_is_not_clear_is_refused(cells, tmp_path):
    with pytest.raises(consult.ConsultError, match="unit"):
        load(tmp_path, f"class,h\nA,{cells}\n", "kb.csv")
