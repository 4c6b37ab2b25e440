"""`consult fit`, on cases that are drawn from known chances."""

import csv
import io
import json
import random
import re
from math import prod
from pathlib import Path
from statistics import fmean

import pytest

import consult
from consult.cli import main
from consult.fitting.cuts import roundest

COLOURS = ["red", "green", "blue"]
TRUTH = {
    "rust": {"spots": 0.9, "wilt": 0.1, "smell": 0.3, "colour": [0.7, 0.2, 0.1]},
    "rot": {"spots": 0.2, "wilt": 0.8, "smell": 0.8, "colour": [0.1, 0.2, 0.7]},
    "drought": {"spots": 0.1, "wilt": 0.8, "smell": 0, "colour": [0.3, 0.6, 0.1]},
}
SYMPTOMS = ["spots", "wilt", "smell"]


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    return lambda *arguments: (main(list(arguments)), *capsys.readouterr())


def plants(count, seed=0):
    draw = random.Random(seed)
    return [
        {s: "yes" if draw.random() < TRUTH[name][s] else "no" for s in SYMPTOMS}
        | {"colour": draw.choices(COLOURS, TRUTH[name]["colour"])[0], "class": name}
        for name in draw.choices(list(TRUTH), k=count)
    ]


def by_bayes(case):
    def chance(signs):
        of_symptoms = prod(signs[s] if case[s] == "yes" else 1 - signs[s] for s in SYMPTOMS)
        return of_symptoms * signs["colour"][COLOURS.index(case["colour"])]

    return max(TRUTH, key=lambda name: chance(TRUTH[name]))


def save(cases, name="cases.csv", encoding="utf-8"):
    with Path(name).open("w", newline="", encoding=encoding) as stream:
        writer = csv.DictWriter(stream, list(cases[0]))
        writer.writeheader()
        writer.writerows(cases)
    return name


def fitted(run, cases, *flags):
    status, out, err = run("fit", save(cases), "-o", "kb.yaml", "--json", *flags)
    assert status == 0, err
    return consult.load("kb.yaml"), json.loads(out), err


def classified(run, cases):
    status, out, err = run("classify", "kb.yaml", save(cases, "new.csv"), "--json")
    assert status == 0, err
    return [json.loads(line) for line in out.splitlines()], err


def right_and_claimed(run, cases):
    results, _ = classified(run, cases)
    right = fmean(r["classes"] == [c["class"]] for r, c in zip(results, cases, strict=True))
    return right, fmean(result["probability"] for result in results)


def test_it_is_nearly_as_often_right_as_the_true_chances_and_says_so(run):
    kb, report, _ = fitted(run, plants(400))
    new = plants(600, seed=1)
    right, claimed = right_and_claimed(run, new)
    assert right > fmean(by_bayes(case) == case["class"] for case in new) - 0.03
    assert claimed == pytest.approx(right, abs=0.04)
    assert report["right"] == pytest.approx(right, abs=0.05)
    assert 1 < report["questions"] < 4
    assert float(kb.document.classes["rust"].signs["spots"][:-1]) == pytest.approx(90, abs=8)
    assert run("check", "kb.yaml", "--strict")[0] == 0


def test_questions_that_go_together_do_not_make_it_too_sure(run):
    def cases(count, seed):
        draw, found = random.Random(seed), []
        for name in draw.choices("ab", k=count):
            hidden = draw.random() < (0.75 if name == "a" else 0.25)
            copies = {f"q{n}": "yn"[hidden == (draw.random() < 0.85)] for n in range(10)}
            found.append(copies | {"class": name})
        return found

    fitted(run, cases(200, 0))
    right, claimed = right_and_claimed(run, cases(600, 1))
    assert right > 0.68
    assert claimed < right + 0.06


def test_a_copy_of_a_column_is_dropped_and_the_cheaper_stays(run):
    cases = [{"lab": case["smell"], **case} for case in plants(200)]
    costs = dict.fromkeys(cases[0], "") | {"class": "cost", "lab": 9, "colour": 2}
    kb, report, _ = fitted(run, [*cases, costs])
    assert report["left_out"] == ["lab"]
    assert [each.cost for each in kb.questions.values()] == [1, 1, 1, 2]


def test_the_file_is_readable_and_repeats_exactly(run):
    draw = random.Random(2)
    cases = [
        {"damp (%)": round(draw.uniform(*(40, 90) if c["class"] == "rot" else (3, 40)), 2), **c}
        | {"spots": c["spots"] if draw.random() < 0.9 else "", "site": "one"}
        for c in plants(90)
    ]
    kb, report, _ = fitted(run, cases)
    text = Path("kb.yaml").read_text(encoding="utf-8")
    assert text.startswith('# Made by "consult fit" from 90 cases in "cases.csv"')
    assert kb.questions["damp (%)"].answers == ("< 40", ">= 40")
    assert "site" in report["left_out"]
    for entry in kb.document.questions.values():
        assert sum(entry.frequencies.values()) == pytest.approx(100)
    signs = [sign for each in kb.document.classes.values() for sign in each.signs.values()]
    assert len(signs) < len(kb.classes) * len(kb.questions)
    for sign in signs:
        chances = list(sign.values()) if isinstance(sign, dict) else [sign]
        assert all(re.fullmatch(r"[1-9]\d?%|\d\d?\.[1-9]%", chance) for chance in chances)
        assert len(chances) == 1 or sum(float(c[:-1]) for c in chances) == pytest.approx(100)
    assert consult.Consultation(kb, given={"smell": True}).candidates["drought"] > 0
    fitted(run, cases)
    assert Path("kb.yaml").read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    ("low", "high", "cut"),
    [(37.2, 41, 40), (3, 4, 4), (-0.3, 0.2, 0), (0.31, 0.38, 0.35), (-120, -99, -100), (0, 1, 1)],
)
def test_the_roundest_cut(low, high, cut):
    assert roundest(low, high)[0] == cut


@pytest.mark.parametrize(
    ("header", "make"),
    [("plant", lambda n: 1000 + 7 * n), ("ticket", "T-{}".format), ("Tag No", lambda n: n // 1.5)],
)
def test_an_id_is_no_question_though_the_table_is_sorted_by_class(run, header, make):
    cases = sorted(plants(45), key=lambda case: case["class"])
    kb, _, notes = fitted(run, [{header: make(n), **case} for n, case in enumerate(cases)])
    assert header not in kb.questions
    assert re.search(f'Left out.*"{header}"', notes)


def test_bands_and_slashed_names_are_answers(run):
    bands = dict(zip(COLOURS, ["lt-80", "80-89", "90-100"], strict=True))
    cases = [
        case | {"colour": bands[case["colour"]], "wilt": case["wilt"].replace("yes", "I/O error")}
        for case in plants(60)
    ]
    kb, _, notes = fitted(run, cases)
    assert set(kb.questions["colour"].answers) == set(bands.values())
    assert set(kb.questions["wilt"].answers) == {"I/O error", "no"}
    assert "allows any" not in notes


def test_the_reading_flags_and_a_column_of_counts(run):
    rows = [("é", "yes", "yes", 30), ("é", "no", "no", 3), ("ж", "no", "yes", 9)]
    cases = [dict(zip(("why", "q", "leak", "count"), row, strict=True)) for row in rows]
    flags = ["--class-column", "why", "--ignore", "leak", "--encoding", "utf-16-le"]
    assert run("fit", save(cases, encoding="utf-16-le"), "-o", "kb.yaml", *flags)[0] == 0
    kb = consult.load("kb.yaml")
    assert list(kb.questions) == ["q"]
    assert {name: each.prior for name, each in kb.classes.items()} == {"é": 33, "ж": 9}


def test_it_says_when_looking_rows_up_would_do_better(run):
    draw = random.Random(0)
    rows = [[draw.random() < 0.7 for _ in "abc"] for _ in range(120)]
    cases = [{"a": a, "b": b, "c": c, "class": "xy"[a ^ b ^ c]} for a, b, c in rows]
    _, report, _ = fitted(run, cases)
    assert report["lookup"] == {"right": 1, "questions": 3, "better": True}
    assert "Looking rows up would do better: 100% right" in run("fit", "cases.csv")[1]
    assert not fitted(run, plants(100))[1]["lookup"]["better"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("q,class\nyes,a\nno,a\nno,a\nno,a\n", "no two classes"),
        ("q,class\nyes,a\nno,b\n", "too few to learn from"),
        ("q,class\n" + "yes,a\nno,a\nyes,b\nno,b\n" * 3, "no column tells the classes apart"),
        ("q,count,class\nyes,0.5,a\nno,7,b\n", "cases.csv:2:2: counts must be whole"),
        ("", "the table is empty"),
    ],
)
def test_nothing_to_learn_from(run, text, words):
    Path("cases.csv").write_text(text)
    status, _, err = run("fit", "cases.csv", "-o", "kb.yaml", "--class-column", "class")
    assert (status, words in err, Path("kb.yaml").exists()) == (2, True, False)


def test_the_cases_are_never_overwritten(run):
    assert "would be lost" in run("fit", save(plants(20)), "-o", "cases.csv")[2]


SIGNS = """
questions:
  colour: {answers: [red, blue]}
  legs: {number: {min: 0, max: 8, whole: true}}
  fur: Fur?
  bites: Bites?
classes:
  a: {signs: {colour: {red: 0.8}, legs: {"< 4": 0.8}, fur: 0.8}}
  b: {signs: {colour: {red: 0.2}, legs: {"< 4": 0.2}, fur: 0.2}}
"""


@pytest.mark.parametrize("novel", [{"colour": "mauve"}, {"legs": 100}, {"legs": 2.5}])
def test_a_value_never_seen_counts_as_unknown(run, novel):
    Path("kb.yaml").write_text(SIGNS)
    usual = {"colour": "red", "legs": 2, "fur": "no"}
    (first, second), notes = classified(run, [usual | novel, usual | dict.fromkeys(novel, "")])
    assert first | {"line": 0} == second | {"line": 0}
    assert f'Counted as unknown, since "{next(iter(novel))}" has no such answer' in notes
    Path("kb.yaml").write_text(SIGNS.partition("  a:")[0] + "  a: {when: fur}")
    assert run("classify", "kb.yaml", "new.csv")[0] == 2


def test_a_blank_among_ticks_is_no_except_for_a_red_flag(run):
    cases = [{"colour": "?", "fur": tick, "bites": ""} for tick in ("x", "", "x", "", "")]
    Path("kb.yaml").write_text(SIGNS)
    assert ["".join(r["classes"]) for r in classified(run, cases)[0]] == list("ababb")
    Path("kb.yaml").write_text(SIGNS + "  danger: {when: bites}")
    assert {result["status"] for result in classified(run, cases)[0]} == {"undecided"}


def test_only_a_table_of_past_cases_points_to_fit(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO())
    cases = [case | {"height": 30 + n % 17} for n, case in enumerate(plants(60))]
    assert '"consult fit"' in run("run", save(cases))[2]
    described = [case | {"class": f"kind {n}"} for n, case in enumerate(cases)]
    assert '"consult fit"' not in run("run", save(described))[2]


def test_a_help_desks_log_is_read_without_flags(run):
    draw = random.Random(3)
    spellings = {"rust": ["leaf rust"] * 4 + ["Leaf-rust", "leaf_rust."], "rot": ["rot"]}
    spellings["drought"] = ["drought"]
    cases = [
        {
            "Opened": f"{1 + n // 20}.3.2025",
            "Ticket": f"T-{n}",
            "Root cause": draw.choice(spellings[case.pop("class")]),
            "They said": draw.choice(["it is ill", f"bed {n} looks bad, please come"]),
            **case,
            "colour": case["colour"] + draw.choice(["", "", "."]),
            "Taken by": draw.choice(["north", "south", "east", "west"]),
        }
        for n, case in enumerate(plants(120))
    ]
    for case, cause in zip(cases, ["", "?", "drougt", "frost"], strict=False):
        case["Root cause"] = cause
    cases[9]["colour"] = "gren"
    costs = dict.fromkeys(cases[0], "") | {"Opened": "cost", "smell": 2}
    kb, report, notes = fitted(run, [*cases, costs])
    assert set(kb.classes) == {"leaf rust", "rot", "drought", "drougt", "frost"}
    assert list(kb.questions) == [*SYMPTOMS, "colour"]
    assert set(kb.questions["colour"].answers) == {*COLOURS, "gren"}
    assert kb.questions["smell"].cost == 2
    assert "no class, 2 lines: 2" in notes
    assert report["warnings"][-1].endswith('"drougt" for "drought", "gren" for "green".')

    def verdicts(colour, cause):
        new = save(
            [cases[5] | {"colour": colour, "spots": "yes", "wilt": "no", "Root cause": cause}],
            "new.csv",
        )
        return run("classify", "kb.yaml", new, "--expect", "Root cause", "--json")

    assert verdicts("Red.", "Leaf_Rust") == verdicts("red", "leaf rust")


def test_names_that_differ_in_a_sign_or_a_digit_stay_apart(run):
    names = {"rust": "B+", "rot": "B-", "drought": "B"}
    shades = dict(zip(COLOURS, ["v1.2", "v12", "v1-2"], strict=True))
    cases = [c | {"class": names[c["class"]], "colour": shades[c["colour"]]} for c in plants(90)]
    kb, _, _ = fitted(run, cases)
    assert set(kb.classes) == set(names.values())
    assert set(kb.questions["colour"].answers) == set(shades.values())


def test_a_column_that_leaks_the_class_is_named(run):
    cures = {"rust": "spray", "rot": "drain", "drought": "water"}
    cases = [{"used": cures[case["class"]], **case} for case in plants(60)]
    assert 'all but gives the class: "used"' in fitted(run, cases)[1]["warnings"][0]
    assert not fitted(run, cases, "--ignore", "used")[1]["warnings"]


def test_the_headline_figures_hold_on_drawn_cases(run):
    """Six classes and twenty questions, of which half are noise: 90% right in 4.5 questions."""
    draw = random.Random(0)
    telling = {f"c{c}": draw.choices([0.03, 0.97], k=10) for c in range(6)}

    def cases(count):
        return [
            {f"q{n}": "ny"[draw.random() < p] for n, p in enumerate(telling[name] + [0.5] * 10)}
            | {"class": name}
            for name in draw.choices(list(telling), k=count)
        ]

    fitted(run, cases(180))
    new = cases(400)
    results, _ = classified(run, new)
    right = fmean(r["classes"] == [c["class"]] for r, c in zip(results, new, strict=True))
    assert right >= 0.9
    assert fmean(result["probability"] for result in results) == pytest.approx(right, abs=0.04)
    assert fmean(len(result["asked"]) for result in results) <= 4.5


def test_tickets_are_not_taken_for_the_classes(run, monkeypatch):
    def log(header):
        return [
            {"Ticket": f"T-{n}", **case, header: case["class"]} for n, case in enumerate(plants(40))
        ]

    def without_class(cases):
        return [{name: text for name, text in case.items() if name != "class"} for case in cases]

    assert set(fitted(run, without_class(log("Type")))[0].classes) == set(TRUTH)
    monkeypatch.setattr("sys.stdin", io.StringIO())
    cases = [case | {"height": 30 + n % 17} for n, case in enumerate(log("Root cause"))]
    assert '"consult fit"' in run("run", save(without_class(cases)))[2]
