"""What release 1 promised to programs, and the files that it stored. Never edit this file.

It uses only the documented API, flags, JSON keys and exit statuses, and passes unchanged on that
release. It leaves a later one free to reword, to ask in another order, and to add JSON keys.
"""

import io
import json
import os
import runpy
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from unittest import mock

import networkx
import pytest

import consult

STORED = Path(__file__).parent / "imported-1"
STRATEGIES = ["auto", "optimal", "hybrid", "entropy", "signature"]
RUN_KEYS = {"status", "classes", "asked", "cost"}
PLAN_FIGURES = {
    *("strategy", "expected_cost", "expected_questions", "worst_cost", "standard_error"),
    *("wrong_guess_probability", "expected_loss", "lower_bound", "optimal"),
}
PLAN_KEYS = PLAN_FIGURES | {"estimated", "seconds"}

LAMP = """\
title: Lamp
description: A lamp misbehaves.
setups: {meter: {cost: 4}}
questions:
  lit: {ask: "Does it light?", help: Try the switch., cost: 2}
  colour: {ask: "Which colour?", answers: {white: Bright white, yellow: Yellow, red: Red}}
  volts: {ask: "Which voltage?", number: {min: 0, max: 250, unit: V}, setup: meter}
classes:
  sound: {when: lit and colour is white, prior: 6}
  dim: {when: lit and colour is not white, label: Old bulb, advice: Change it., prior: 2}
  blown: {when: not lit and volts >= 200}
  cut: {when: not lit and volts < 100}
"""
COIN = """\
questions: {heads: "Heads?"}
classes: {common: {when: heads, prior: 9}, rare: {when: not heads}}
"""
FRUIT = """\
questions: {colour: {answers: [red, yellow]}, long: "Long?"}
classes:
  banana: {when: colour is yellow and long}
  lemon: {when: colour is yellow}
  cherry: {when: colour is red}
"""
SURE = "questions: {a: {}, b: {cost: 2}}\nclasses: {x: {when: a and b}, y: {when: not a}}\n"
BROKEN = "questions: {a: {}}\nclasses:\n  x: {when: b}\n"
FILES = {"lamp": LAMP, "coin": COIN, "fruit": FRUIT, "sure": SURE, "broken": BROKEN}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setenv("PYTHONPATH", str(Path(consult.__file__).parents[1]))
    for name, text in FILES.items():
        write(f"{name}.yaml", text)


def write(name, text, encoding="utf-8"):
    Path(name).write_text(text, encoding=encoding)
    return name


def read(name):
    return Path(name).read_text(encoding="utf-8-sig")


def command(line, typed="", status=0):
    """The standard output of `python -m consult LINE`, which must end with that exit status."""
    out, err = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    keys = io.TextIOWrapper(io.BytesIO(typed.encode()), "utf-8")
    argv = ["consult", *line.split()]
    on_ctrl_c = signal.getsignal(signal.SIGINT)
    with mock.patch.multiple(sys, argv=argv, stdin=keys, stdout=out, stderr=err):
        try:
            runpy.run_module("consult", run_name="__main__")
            ended = 0
        except SystemExit as stop:
            ended = stop.code or 0
        finally:
            signal.signal(signal.SIGINT, on_ctrl_c)
    assert ended == status, err.buffer.getvalue().decode()
    assert status != 2 or "--json" in line or err.buffer.getvalue()
    return out.buffer.getvalue().decode("utf-8-sig")


def json_lines(line, typed="", status=0):
    return [json.loads(each) for each in command(f"{line} --json", typed, status).splitlines()]


def json_of(line, typed="", status=0):
    return json.loads(command(f"{line} --json", typed, status))


def has(found, **wanted):
    return {key: found[key] for key in wanted} == wanted


def finish(consultation, **case):
    while (question := consultation.question) is not None:
        assert consultation.verdict is None
        consultation.answer(question.id, case.get(question.id, consult.UNKNOWN))
    return consultation.verdict


def lamp(**options):
    return consult.Consultation(consult.load("lamp.yaml"), **options)


# The API


def test_a_knowledge_base_and_its_parts():
    kb = consult.load(Path("lamp.yaml"))
    assert isinstance(kb, consult.KnowledgeBase)
    assert (kb.title, kb.description, list(kb.notes)) == ("Lamp", "A lamp misbehaves.", [])
    assert list(kb.questions) == ["lit", "colour", "volts"]
    assert list(kb.classes) == ["sound", "dim", "blown", "cut"]
    lit, colour, volts = kb.questions.values()
    assert isinstance(lit, consult.Question)
    assert (lit.id, lit.ask, lit.help, lit.cost) == ("lit", "Does it light?", "Try the switch.", 2)
    assert (lit.kind, colour.kind, volts.kind) == ("yes/no", "choice", "number")
    assert (list(lit.answers), list(colour.answers)) == (["yes", "no"], ["white", "yellow", "red"])
    assert (colour.labels["white"], volts.unit, len(volts.answers)) == ("Bright white", "V", 3)
    dim = kb.classes["dim"]
    assert (dim.id, dim.label, dim.advice, dim.prior) == ("dim", "Old bulb", "Change it.", 2)


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_consultation_on_the_papers_example(strategy):
    consultation = consult.Consultation(consult.load("paper"), strategy)
    verdict = finish(consultation, x1=True, x2=False, x3=True, x4=False)
    assert isinstance(verdict, consult.Verdict)
    assert (verdict.status, verdict.classes) == ("concluded", ["pattern_3"])
    assert verdict.probability is None
    assert consultation.cost == len(consultation.asked) > 0


@pytest.mark.parametrize(
    ("case", "status", "classes"),
    [
        ({"lit": True, "colour": "white"}, "concluded", ["sound"]),
        ({"lit": "yes", "colour": "Bright white"}, "concluded", ["sound"]),
        ({"lit": True, "colour": ["yellow", "red"]}, "concluded", ["dim"]),
        ({"lit": False, "volts": 230}, "concluded", ["blown"]),
        ({"lit": False, "volts": 99.5}, "concluded", ["cut"]),
        ({"lit": False, "volts": 150}, "no_match", []),
        ({"lit": True, "colour": None}, "undecided", ["sound", "dim"]),
        ({"lit": True, "colour": consult.UNKNOWN}, "undecided", ["sound", "dim"]),
    ],
)
def test_each_kind_of_value_and_verdict(case, status, classes):
    consultation = lamp(given=case)
    verdict = finish(consultation)
    assert (verdict.status, verdict.classes) == (status, classes)
    assert not set(consultation.asked) & set(case)


def test_answers_cost_and_can_be_changed_or_forgotten():
    consultation = lamp(given={"colour": "red"})
    assert (consultation.asked, consultation.cost) == ([], 0)
    consultation.answer("volts", 230)
    consultation.answer("lit", False)
    assert (consultation.asked, consultation.cost) == (["volts", "lit"], 7)
    assert consultation.verdict.classes == ["blown"]
    consultation.answer("volts", 0)
    assert consultation.verdict.classes == ["cut"]
    consultation.forget("lit")
    assert (consultation.asked, consultation.question.id) == (["volts"], "lit")
    assert set(consultation.candidates) == {"dim", "cut"}


def test_candidates_come_most_probable_first():
    candidates = lamp(given={"lit": True}).candidates
    assert list(candidates) == ["sound", "dim"]
    assert dict(candidates) == pytest.approx({"sound": 0.75, "dim": 0.25})


@pytest.mark.parametrize("option", [{"confidence": 0.8}, {"error_cost": 2}])
def test_a_guess_and_going_on(option):
    consultation = consult.Consultation(consult.load("coin.yaml"), strategy="auto", **option)
    verdict = consultation.verdict
    assert (verdict.status, verdict.classes) == ("guessed", ["common"])
    assert verdict.probability == pytest.approx(0.9)
    consultation.go_on()
    verdict = finish(consultation, heads=False)
    assert (verdict.status, verdict.classes) == ("concluded", ["rare"])


def test_error_rate_and_verify():
    verdict = finish(consult.Consultation(consult.load("coin.yaml"), error_rate=0.1), heads=True)
    assert (verdict.status, verdict.probability) == ("guessed", pytest.approx(81 / 82))
    kb, given = consult.load("sure.yaml"), {"a": True}
    assert consult.Consultation(kb, given=given).verdict.classes == ["x"]
    assert finish(consult.Consultation(kb, given=given, verify=True), b=False).status == "no_match"


def test_a_plan_and_its_figures():
    plan = consult.plan(consult.load("paper"), "optimal", time_limit=60)
    assert isinstance(plan, consult.Plan)
    assert (plan.strategy, plan.optimal, plan.standard_error) == ("optimal", True, None)
    assert [plan.expected_cost, plan.lower_bound] == pytest.approx([2.9, 2.9])
    assert plan.expected_questions == pytest.approx(2)
    assert (plan.wrong_guess_probability, plan.expected_loss) == (0, 0)
    assert plan.worst_cost >= plan.expected_cost


def test_a_plan_takes_the_options():
    coin = consult.load("coin.yaml")
    plan = consult.plan(coin, error_cost=2)
    figures = [plan.expected_cost, plan.wrong_guess_probability, plan.expected_loss]
    assert figures == pytest.approx([0, 0.1, 0.2])
    assert has(plan.graph.nodes[0], status="guessed", confidence=pytest.approx(0.9))
    assert consult.plan(coin, confidence=0.8).expected_questions == 0
    assert consult.plan(coin, error_rate=0.01).wrong_guess_probability == pytest.approx(0.01)
    assert consult.plan(consult.load("sure.yaml"), verify=True).worst_cost == 3


def test_the_graph_of_a_plan():
    plan = consult.plan(consult.load("lamp.yaml"), strategy="optimal")
    graph, cost, verdicts = plan.graph, 0, set()
    assert isinstance(graph, networkx.DiGraph)
    assert graph.nodes[0]["probability"] == pytest.approx(1)
    for number, node in graph.nodes(data=True):
        if node["question"] is None:
            verdicts.add((node["status"], *node["classes"]))
            assert "confidence" in node
        else:
            assert node["cost"] == {"lit": 2, "colour": 1, "volts": 5}[node["question"]]
            assert sum(edge["probability"] for edge in graph[number].values()) == pytest.approx(1)
            assert all(edge["answers"] for edge in graph[number].values())
            cost += node["cost"] * node["probability"]
    assert verdicts == {("concluded", name) for name in ("sound", "dim", "blown", "cut")}
    assert cost == pytest.approx(plan.expected_cost) == 3.8


def test_bad_input_raises_consult_error():
    with pytest.raises(consult.ConsultError) as caught:
        consult.load("broken.yaml")
    error = caught.value
    assert (Path(error.file).name, error.line, error.column) == ("broken.yaml", 3, 13)
    with pytest.raises(consult.ConsultError) as caught:
        lamp().answer("lit", "purple")
    assert (caught.value.file, caught.value.line, caught.value.column) == (None, None, None)
    for attempt in (
        lambda: consult.load("absent.yaml"),
        lambda: lamp().answer("absent", True),
        lambda: lamp(given={"volts": 999}),
        lambda: lamp(strategy="absent"),
        lambda: lamp(confidence=2),
        lambda: lamp(error_rate=1),
    ):
        with pytest.raises(consult.ConsultError):
            attempt()


# Reading, by keyword and by flag


def twice(sample, start, end, name):
    """The sample with a second copy of one element, in which that name is Second."""
    text = read(STORED / sample)
    first, last = text.index(start), text.index(end) + len(end)
    return write(sample, text[:last] + text[first:last].replace(name, "Second") + text[last:])


def workbook():
    book = pytest.importorskip("openpyxl").Workbook()
    for title, names in (("First", "ab"), ("Second", "cd")):
        sheet = book.create_sheet(title)
        for row in (["class", "big"], [names[0], "yes"], [names[1], "no"]):
            sheet.append(row)
    book.save("book.xlsx")
    return "book.xlsx"


def table(text, encoding="utf-8"):
    return lambda: write("table.csv", text, encoding)


READINGS = [
    ("class_column", "kind", table("big,kind,hue\nyes,a,red\nno,b,blue\n"), {"big": "no"}, "b"),
    ("transpose", True, table("class,a,b\nbig,yes,no\nwet,no,yes\n"), {"big": "no"}, "b"),
    ("layout", "matrix", table("class,big\na,yes\nb,no\n"), {"big": "no"}, "b"),
    ("layout", "lists", table("soup,leek,salt\ncake,egg,salt\n"), {"egg": "yes"}, "cake"),
    ("layout", "long", table("dish,feature\nsoup,leek\n,salt\ncake,egg\n"), {"egg": "yes"}, "cake"),
    ("decimal", "comma", table("class;size\na;< 1,250\nb;>= 1,250\n"), {"size": 2}, "b"),
    ("decimal", "point", table("class;size\na;< 1,250\nb;>= 1,250\n"), {"size": 2}, "a"),
    ("encoding", "cp1250", table("class,big\nčáp,yes\nb,no\n", "cp1250"), {"big": "yes"}, "čáp"),
    ("sheet", "Second", workbook, {"big": "no"}, "d"),
]


@pytest.mark.parametrize(("keyword", "value", "make", "given", "verdict"), READINGS)
def test_reading_a_table(keyword, value, make, given, verdict):
    file = make()
    kb = consult.load(file, **{keyword: value})
    assert consult.Consultation(kb, given=given).verdict.classes == [verdict]
    assert all(isinstance(note, str) for note in kb.notes)
    flag = "--" + keyword.replace("_", "-") + ("" if value is True else f" {value}")
    ((question, answer),) = given.items()
    assert json_of(f"run {file} {flag} --given {question}={answer}")["classes"] == [verdict]
    for name in ("check", "import", "plan", "export --format key"):
        command(f"{name} {file} {flag}")


@pytest.mark.parametrize(
    ("keyword", "parts"),
    [
        ("dataset", ("beetles.sdd.xml", "<Dataset ", "</Dataset>", "Made-up beetles")),
        ("decision", ("postage.dmn", "<decision ", "</decision>", "Postage")),
    ],
)
def test_choosing_a_part_of_a_file(keyword, parts):
    file = twice(*parts)
    assert "Second" in consult.load(file, **{keyword: "Second"}).title
    assert "Second" in command(f"import {file} --{keyword} Second")


# The commands


def test_help_version_and_bad_usage():
    assert any(character.isdigit() for character in command("--version"))
    names = "list new schema check plan run classify replay learn export import"
    for name in names.split():
        assert name in command(f"{name} --help")
    for line in ("absent", "plan", "plan paper --absent", "plan absent.yaml", "run broken.yaml"):
        assert command(line, status=2) == ""


def test_list():
    listed = json_of("list")["knowledge_bases"]
    names = {each["name"] for each in listed}
    assert names >= {"animals", "car", "clouds", "git-undo", "network", "paper"}
    assert all(each["title"] and Path(each["file"]).is_file() for each in listed)
    assert "paper" in command("list")


def test_new_and_schema():
    command("new starter.yaml")
    assert read("starter.yaml").split() == command("new").split()
    command("check starter.yaml --strict")
    command("new lamp.yaml", status=2)
    assert read("lamp.yaml") == LAMP
    assert {"questions", "classes"} <= json.loads(command("schema"))["properties"].keys()


def test_check():
    command("check fruit.yaml")
    command("check fruit.yaml --strict --all --matrix", status=1)
    report = json_of("check fruit.yaml --matrix")
    (overlap,) = [each for each in report["findings"] if each["code"] == "overlap"]
    assert has(overlap, severity="warning", line=4, column=3)
    assert overlap["witness"] == {"colour": "yellow", "long": "yes"}
    assert overlap["message"] and set(overlap["classes"]) == {"banana", "lemon"}
    assert report["omitted"] == {}
    assert [row["class"] for row in report["matrix"]] == ["banana", "lemon", "cherry"]
    assert report["matrix"][0]["cells"] == {"colour": ["yellow"], "long": ["yes"]}
    (invalid,) = json_of("check broken.yaml", status=2)["findings"]
    assert has(invalid, code="invalid", severity="error", line=3)


XY = "classes: {x: {when: a}, y: {when: not a}}"


@pytest.mark.parametrize(
    ("code", "status", "questions", "rest"),
    [
        ("bad_example", 1, "", XY + "\nexamples: [{given: {z: yes}, expect: x}]"),
        ("example_failed", 1, "", XY + "\nexamples: [{given: {a: yes}, expect: y}]"),
        ("no_example", 0, "", XY + "\nexamples: [{given: {a: yes}, expect: x}]"),
        ("indistinguishable", 0, "", "classes: {x: {when: a}, y: {when: a}}"),
        ("always_fits", 0, "", "classes: {x: {when: a}, y: {when: {}}}"),
        ("gap", 0, "b: {}", "classes: {x: {when: a and b}, y: {when: not a}}"),
        ("unused_otherwise", 0, "", XY[:-1] + ", z: {otherwise: true}}"),
        ("impossible_rule", 0, "", XY[:-1] + ", z: {when: a and not a}}"),
        ("shadowed_rule", 0, "b: {}", XY[:-1] + ", z: {when: b}}\nmatch: first"),
        ("redundant_rule", 0, "b: {}", "classes: {x: {when: [a, a and b]}, y: {when: not a}}"),
        ("never_applies", 0, "b: {only_if: a and not a}", XY),
        ("loose_negation", 0, "b: {only_if: a}", "classes: {x: {when: b}, y: {when: not b}}"),
        ("unused_question", 0, "b: {}", XY),
        ("unused_term", 0, "", XY + "\nterms: {t: a}"),
        ("unused_setup", 0, "", XY + "\nsetups: {s: {cost: 1}}"),
        ("unused_answer", 0, "b: {answers: [p, q, r]}", XY[:-1] + ", z: {when: b is p}}"),
        ("cut_text", 0, "", XY + "\ntitle: Fuse #3"),
    ],
)
def test_the_codes_of_findings(code, status, questions, rest):
    write("kb.yaml", f"questions: {{a: {{}}, {questions}}}\n{rest}\n")
    assert code in [each["code"] for each in json_of("check kb.yaml", status=status)["findings"]]


def test_plan():
    found = json_of("plan paper --strategy optimal --time-limit 60")
    assert found.keys() >= PLAN_KEYS
    assert has(found, strategy="optimal", optimal=True, estimated=False, standard_error=None)
    assert found["expected_cost"] == pytest.approx(2.9)
    compared = json_of("plan paper --compare")
    assert all(each.keys() >= PLAN_KEYS for each in [compared, *compared["strategies"]])
    assert {each["strategy"] for each in compared["strategies"]} >= set(STRATEGIES)
    assert len(command("plan paper --depth 1")) < len(command("plan paper --depth 4"))


@pytest.mark.parametrize(
    "flag",
    ["--strategy entropy", "--verify", "--confidence 0.8", "--error-cost 2", "--error-rate 0.1"],
)
def test_the_planning_flags_are_shared(flag):
    status = "concluded" if flag.startswith(("--strategy", "--verify")) else "guessed"
    found = json_of(f"run coin.yaml --record r.jsonl {flag}", "yes\n")
    assert has(found, status=status, classes=["common"])
    assert ("probability" in found) == (status == "guessed")
    write("cases.csv", "heads\nyes\n")
    assert json_of(f"classify coin.yaml cases.csv {flag}")["status"] == status
    for line in ("replay r.jsonl", "plan coin.yaml", "export coin.yaml --format dot"):
        command(f"{line} {flag}")
    command("run coin.yaml --record sure.jsonl", "yes\n")
    command(f"learn coin.yaml sure.jsonl {flag}")


def test_run():
    found = json_of("run lamp.yaml --given lit=no --given colour=red --no-record", "230\n")
    assert has(found, status="concluded", classes=["blown"], asked=["volts"], cost=5)
    assert json_of("run lamp.yaml --given lit=no", "150\n")["status"] == "no_match"
    found = json_of("run lamp.yaml --given lit=yes", "unknown\n")
    assert has(found, status="undecided", classes=["sound", "dim"])
    assert "Old bulb" in command("run lamp.yaml --given lit=yes", "red\n")
    command("run lamp.yaml", status=3)
    command("run lamp.yaml --given lit=purple", status=2)


def test_a_recording_is_resumed_replayed_and_learnt_from():
    Path("kept").mkdir()
    command("run lamp.yaml --given lit=no --record kept/r.jsonl", status=3)
    assert json_of("replay kept")["recorded"] is None
    assert json_of("run --resume kept/r.jsonl", "230\n")["classes"] == ["blown"]
    found = json_of("replay kept/r.jsonl --report ticket.md")
    assert found.keys() >= RUN_KEYS and Path(found["file"]).name == "r.jsonl"
    assert has(found, line=1, changed=False, missing=[], invalid=[])
    assert has(found["recorded"], status="concluded", classes=["blown"], cost=5)
    assert "blown" in read("ticket.md")
    write("edited.yaml", LAMP.replace("volts", "mains"))
    found = json_of("replay kept --kb edited.yaml", status=1)
    assert has(found, changed=True, missing=["mains"], invalid=["volts"])
    command("replay absent.jsonl", status=2)
    command("run --resume", status=2)
    command("learn lamp.yaml kept")
    assert read("lamp.yaml") == LAMP
    command("learn lamp.yaml kept -o lamp.yaml")
    priors = [each.prior for each in consult.load("lamp.yaml").classes.values()]
    assert priors == pytest.approx([2.4, 0.8, 1.4, 0.4])


def test_a_saved_plan_brings_its_flags():
    command("plan coin.yaml --confidence 0.8 --output coin.json")
    assert json_of("run coin.yaml --plan coin.json")["status"] == "guessed"
    command("plan paper -o paper.json")
    command("run coin.yaml --plan paper.json", status=2)


def test_classify():
    rows = ["lit,colour,volts,truth", "yes,red,,dim", "no,,150,no_match", "yes,,,", "no,,5,blown"]
    write("cases.csv", "\n".join(rows))
    found = json_lines("classify lamp.yaml cases.csv --expect truth", status=1)
    assert all(each.keys() >= RUN_KEYS for each in found)
    assert [each["line"] for each in found] == [2, 3, 4, 5]
    assert [each.get("agrees") for each in found[:1] + found[2:]] == [True, None, False]
    assert has(found[3], expected="blown", classes=["cut"])
    assert found[2]["status"] == "undecided"
    command("classify lamp.yaml cases.csv")
    write("cases.csv", "a,b,truth\nyes,no,no_match\n")
    assert json_of("classify sure.yaml cases.csv --verify --expect truth")["agrees"] is True


@pytest.mark.parametrize(
    ("name", "suffixes"),
    [
        ("key", "md markdown txt"),
        ("html", "html htm"),
        ("mermaid", "mmd mermaid"),
        ("dot", "dot gv"),
        ("csv", "csv"),
    ],
)
def test_export(name, suffixes):
    printed = command(f"export lamp.yaml --format {name}")
    assert "lit" in printed or "Does it light?" in printed
    for suffix in suffixes.split():
        command(f"export lamp.yaml -o out.{suffix}")
        assert read(f"out.{suffix}").split() == printed.split()
    if name != "csv":
        assert command(f"export lamp.yaml --format {name} --depth 1") != printed


def test_an_exported_table_is_imported_and_no_input_is_overwritten():
    command("export paper -o paper.csv")
    command("import paper.csv -o paper.yaml")
    assert read("paper.yaml").split() == command("import paper.csv").split()
    assert json_of("plan paper.yaml --strategy optimal")["expected_cost"] == pytest.approx(2.9)
    before = read("paper.csv")
    command("export paper.csv -o paper.csv", status=2)
    command("export paper -o absent/paper.csv", status=2)
    assert read("paper.csv") == before


def process(line, **streams):
    return subprocess.Popen([sys.executable, "-m", "consult", *line.split()], **streams)


def test_a_closed_pipe_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    with process("plan coin.yaml -o coin.json", stdout=writing) as child:
        os.close(writing)
    assert child.returncode == 0 and json.loads(read("coin.json"))


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_ends_with_130():
    def heed_ctrl_c():  # A job in the background would pass on that it ignores the signal.
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with process("run coin.yaml", preexec_fn=heed_ctrl_c, **pipes) as child:
        next(line for line in child.stdout if b"Heads?" in line)
        child.send_signal(signal.SIGINT)
        child.wait(60)
    assert child.returncode == 130


# What release 1 stored, on files that it imported

SOURCES = {
    "cultures": "cultures.csv",
    "trees": "trees",
    "beetles": "beetles.sdd.xml",
    "postage": "postage.dmn",
}


@pytest.fixture(params=SOURCES)
def stored(request):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    return request.param


def test_a_stored_recording_replays_unchanged(stored):
    found = json_lines(f"replay {stored}.jsonl")
    assert len(found) == read(f"{stored}.jsonl").count('"consult recording"') > 1
    for each in found:
        assert has(each, changed=False, invalid=[], status=each["recorded"]["status"])
        assert set(each["classes"]) == set(each["recorded"]["classes"])


def test_a_stored_plan_is_followed(stored):
    """The recordings were made on the plan, so it must ask the same and take the same replies."""
    for recording in read(f"{stored}.jsonl").split('{"kind"')[1:]:
        *answers, verdict = map(json.loads, recording.splitlines()[1:])
        typed = "".join(f"{each['answer'][0]}\n" for each in answers)
        found = json_of(f"run {SOURCES[stored]} --plan {stored}.plan.json", typed)
        assert found["asked"] == [each["question"] for each in answers]
        assert has(found, status=verdict["status"], cost=pytest.approx(verdict["cost"]))
        assert set(found["classes"]) == set(verdict["classes"])


def test_a_stored_table_keeps_its_ids_and_replies():
    kb = consult.load(STORED / "cultures.csv")
    assert list(kb.questions) == ["Urease", "Colony", "Growth (°C)"]
    given = {"Urease": "Positive", "Colony": "cream", "Growth (°C)": 30}
    assert consult.Consultation(kb, given=given).verdict.classes == ["Alba lenta"]
    shutil.copytree(STORED, ".", dirs_exist_ok=True)
    write("cases.csv", "Urease,Colony,Growth (°C)\nNegative,cream,30\n")
    found = json_of("classify cultures.csv cases.csv --plan cultures.plan.json")
    assert found["classes"] == ["Alba mitis"]
