"""The served page in Chromium. Where it should come out is worked out through the Python API."""

import json
import random
import re
from pathlib import Path

import pytest
from fastapi import FastAPI

import consult
from consult.consultation.recordings.reader import read_recordings
from tests.browsing import visiting
from tests.serving import command, hosting, serving

SEEDS = Path(__file__).parent / "samples/seeds.yaml"
NO_FUEL = "#cranks=yes&slowly=no&fuel=empty"
MARKUP = """<img src=x onerror="alert(1)"><b>&amp; ${title} $name"""


@pytest.fixture(scope="module")
def site():
    with serving("car", "printer", "bread", "clouds", SEEDS) as server:
        yield server.address


@pytest.fixture
def person(browser):
    with visiting(browser) as person:
        yield person


@pytest.fixture
def typist(browser):
    with visiting(browser, keyboard=True, dark=True) as person:
        yield person


def any_answer(person, question, draw):
    if question.kind == "number":
        number = str(round(draw.choice(question.intervals[1:]).start.number))
        person.type("Your answer", number)
        person.press("Continue")
        return number
    place = draw.randrange(len(question.answers))
    person.use(person.page.locator(".choice").nth(place))
    return question.answers[place]


@pytest.mark.parametrize("name", ["printer", "bread", "clouds"])
@pytest.mark.parametrize("keyboard", [False, True], ids=["mouse", "keyboard"])
@pytest.mark.parametrize("width", [360, 1280])
def test_a_person_comes_to_the_verdict_of_the_api(browser, site, name, keyboard, width):
    kb, draw = consult.load(name), random.Random(f"{name} {keyboard} {width}")
    direct = consult.Consultation(kb)
    with visiting(browser, width, keyboard=keyboard, dark=keyboard) as person:
        person.open(site + name)
        while question := direct.question:
            assert person.heading == (question.action or question.ask)
            if len(direct.asked) == 1 and keyboard == (width == 360):
                person.audit()
            direct.answer(question, any_answer(person, question, draw))
        assert direct.verdict.status in person.page.locator(".verdict").get_attribute("class")
        (verdict,) = person.texts(".verdict")
        assert all(kb.classes[each].label in verdict for each in direct.verdict.classes)
        assert person.page.evaluate("document.activeElement.matches('.verdict h2')")
        assert len(person.texts(".answers li")) == len(direct.asked)
        if keyboard != (width == 360):
            person.audit()


def test_a_red_flag_is_shown_while_the_repairs_go_on(person):
    kb = {
        "questions": {"smoke": "Is there smoke?"},
        "classes": {"fire": {"when": "smoke", "advice": "Unplug it."}, "stuck": {"prior": 50}},
        "repairs": {"restart": {"fixes": ["stuck"]}, "call": {"cost": 9, "fixes": "all"}},
    }
    with serving(consult.load(kb)) as server:
        person.open(server.address + "#smoke=yes")
        assert ["Unplug it." in text for text in person.texts(".notice")] == [True]
        assert person.heading in ("restart", "call")


def test_pictures_are_the_buttons_and_the_candidates_narrow(person, site):
    person.open(site)
    person.audit()
    person.use(person.page.get_by_role("link", name="Which cloud is that?"))
    person.page.locator(".choice").first.wait_for()
    widths = "(all) => Promise.all(all.map((one) => one.decode().then(() => one.naturalWidth)))"
    assert person.page.locator(".choice img").evaluate_all(widths) == [240] * 4
    person.press("Enlarge")
    assert len(person.texts("figure")) == 4
    person.audit()
    person.close()
    person.press("Separate wisps or streaks, like hair")
    direct = consult.Consultation(consult.load("clouds"), given={"shape": "wisps"})
    leaders = [direct.kb.classes[name].label for name in direct.candidates][:6]
    assert person.texts(".candidates .row:has(img) .label") == leaders
    assert leaders[0] in person.texts(".glance")[0]


def test_numbers_long_menus_and_several_answers(typist, site):
    typist.open(site + "seeds")
    for text, words in [(" ", "Type a number"), ("300", "from 0 up to 100, in mm")]:
        typist.type("Your answer", text)
        typist.press("Continue")
        assert words in typist.texts(".problem")[0]
    assert typist.fragment == ""
    typist.type("Your answer", "0,2 cm")
    typist.press("Give a range")
    typist.audit()
    typist.type("Up to", "4 mm")
    typist.press("Continue")
    assert typist.texts(".answers strong") == ["2..4 mm"]
    typist.press("It could be several")
    for text, found in [("CAFE", "café"), ("blu", "blue")]:
        typist.type("Search the answers", text)
        typist.page.locator(".choices li:only-child", has_text=found).wait_for()
        typist.press(found)
    typist.audit()
    typist.press("Continue")
    assert typist.heading == "The answers leave it open"
    assert typist.texts(".verdict .label") == ["coffee", "poppy"]
    typist.press("Recheck the answers in doubt", "blue", "Continue")
    assert typist.heading == "coffee"


def test_a_list_comes_a_part_at_a_time(person):
    rows = [{"name": f"kind {n}", "mark": f"mark {n}"} for n in range(70)]
    with serving(consult.load(rows)) as server:
        person.open(server.address)
        assert len(person.texts(".choice")) == 60
        person.press("Show more", "mark 69")
        assert person.heading == "kind 69"


def test_unknowns_lead_to_skipping_a_group(person, site):
    person.open(site + "seeds#length=3&colour=white")
    unknown = "I don\N{RIGHT SINGLE QUOTATION MARK}t know"
    person.press(unknown, unknown, unknown)
    person.audit()
    person.press("Skip those questions")
    assert person.heading == "The answers leave it open"
    person.press("Undo")
    assert re.fullmatch("Has it (hairs|pits|ribs)[?]", person.heading)


def test_changing_an_answer_keeps_the_others(typist, site):
    typist.open(site + "car" + NO_FUEL)
    typist.press("Does the engine turn over when you try to start it?")
    typist.audit()
    typist.press("No")
    assert "Set aside" in typist.texts(".answers li")[1]
    typist.press("Does the engine turn over when you try to start it?", "Yes")
    assert typist.heading == "Out of fuel"
    typist.press("Empty", "Take this answer back")
    assert typist.heading == "What does the fuel gauge show?"


def test_asking_why_comparing_and_picking_a_question(typist, site):
    direct = consult.Consultation(consult.load("car"), given={"cranks": False})
    typist.open(site + "car#cranks=no")
    typist.press("Why this?")
    assert "If Rapid clicking (31% likely, leaves 3)" in typist.texts(".line")
    assert direct.kb.questions["in_gear"].ask in typist.texts(".line")
    typist.close()
    assert typist.page.evaluate("document.activeElement.textContent") == "Why this?"
    typist.press("See all", "Out of fuel")
    assert typist.texts(".line")[0] == str(direct.why_not("no_fuel")).splitlines()[0]
    typist.press("Compare with…")
    assert "Out of fuel" not in typist.texts(".label")
    typist.audit()
    typist.press("Flat battery")
    assert typist.texts("h3") == ["A: Out of fuel", "B: Flat battery"]
    typist.audit()
    for _ in range(4):
        typist.close()
    typist.press("Pick another question")
    typist.type("Search all questions", "clamps")
    typist.top.locator("li:only-child").wait_for()
    typist.press("Answer", "One is loose")
    assert typist.fragment == "#cranks=no&set:terminals=loose"


def test_confirming_rejecting_and_guessing(person, site):
    person.open(site + "seeds#length=3&colour=blue")
    person.press("Confirm with more questions")
    assert person.fragment.endswith("&confirm")
    person.open(site + "seeds#length=3&colour=blue")
    person.press("It is not this")
    assert person.heading == "Nothing fits these answers"
    person.audit()
    person.press("Undo")
    assert person.heading == "poppy"
    person.open(site + "clouds#shape=lumps")
    question = person.heading
    person.press("Guess now")
    assert person.texts(".eyebrow") == ["Best guess · 56% likely"]
    person.press("Go on with the questions")
    assert person.heading == question


def test_the_verdict_prints_with_its_advice_reasons_and_link(person, site):
    person.open(site + "seeds#length=30")
    person.page.emulate_media(media="print")
    person.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert person.texts(".advice pre") == ["date >> sown.txt"]
    assert person.page.locator(".more a").get_attribute("href") == "https://example.org/bean"
    assert person.texts(".line:visible") == person.texts(".line") != []
    assert person.texts("button:visible") == ["How long is it?\n30 mm"]


def test_reload_back_and_a_shared_link(person, site):
    def arrives_at(heading):
        person.page.get_by_role("heading", name=heading).wait_for()

    person.open(site + "car")
    person.press("Yes", "No", "Empty")
    assert person.fragment == NO_FUEL
    person.page.reload()
    arrives_at("Out of fuel")
    person.page.go_back()
    arrives_at("fuel gauge")
    person.page.get_by_title("Back").click()
    arrives_at("more slowly")
    person.page.go_forward()
    arrives_at("fuel gauge")
    person.open(site + "car" + NO_FUEL)
    person.page.get_by_title("Back").click()
    arrives_at("fuel gauge")
    person.page.get_by_title("Start again").click()
    arrives_at("Does the engine turn over")


def test_any_events_survive_the_address(person, site):
    draw = random.Random(0)

    def text():
        return "".join(draw.choices("a1 &=:,#%+.?/()'\né雲🙂", k=draw.randrange(5)))

    kinds = [
        lambda: {"event": draw.choice(["confirm", "guess", "go_on"])},
        lambda: {"event": "reject", "class": text()},
        lambda: {"event": "skip", "group": text()},
        lambda: {
            "event": draw.choice(["answer", "set"]),
            "question": text(),
            "answer": [text() for _ in range(draw.randrange(3))],
        },
    ]
    events = [draw.choice(kinds)() for _ in range(500)]
    person.open(site + "car")
    there_and_back = """async (events) => {
        const { eventsIn, fragmentOf } = await import("./assets/address.js");
        return eventsIn(new URL(fragmentOf(events), location).hash);
    }"""
    assert person.page.evaluate(there_and_back, events) == events


def test_a_double_click_answers_one_question(person, site):
    person.open(site + "car")
    for count in (1, 2):
        person.page.locator(".choice").first.dispatch_event("click", {"detail": count})
        person.wait()
    assert person.fragment == "#cranks=yes"


def test_a_damaged_link_loses_only_what_is_damaged(person, site):
    person.open(site + "car#cranks=yes&gone=no&slowly=no&%E0&fuel=empty")
    assert 'no question "gone"' in person.texts(".message")[0]
    person.audit()
    person.press("Go on without it", "Go on without it")
    assert (person.heading, person.fragment) == ("Out of fuel", NO_FUEL)


def test_an_open_page_outlives_a_killed_server(person):
    with command("car") as server:
        person.open(server.address)
        person.press("Yes", "No")
        server.process.kill()
        server.process.wait()
    person.press("Empty")
    assert "Your answers are kept" in person.texts(".message")[0]
    assert person.texts(".answers strong") == ["yes", "no"]
    with command("car", port=server.port):
        person.press("Try again")
        assert (person.heading, person.texts(".message")) == ("Out of fuel", [])


def test_only_a_persons_own_moves_are_recorded(person, tmp_path):
    def recorded():
        return sorted(len(read_recordings(file)[0].events) for file in tmp_path.glob("*.jsonl"))

    with serving("car", record=tmp_path) as server:
        person.open(server.address + NO_FUEL)
        assert recorded() == []
        assert "are saved" in person.texts("footer")[0]
        person.press("Start again", "Yes", "No", "Empty")
        person.page.reload()
        person.wait()
        assert recorded() == [3]
        person.press("Empty", "Empty")
        assert recorded() == [4]
        person.press("Start again", "Yes", "No", "Empty")
        assert recorded() == [3, 4]


def test_an_authors_text_stays_text_under_a_prefix(person, tmp_path):
    (tmp_path / "a.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 6"/>')
    picture = {"file": "a.svg", "caption": MARKUP, "credit": MARKUP}
    answer = {"label": MARKUP, "help": "w" * 200, "image": [picture]}
    advice = f"{MARKUP} javascript:alert(1) https://example.org/a"
    document = {
        "format": 2,
        "title": MARKUP,
        "description": MARKUP,
        "questions": {"q": {"ask": MARKUP, "help": MARKUP, "answers": {"a": answer, "b": "B"}}},
        "classes": {
            "one": {"label": MARKUP, "when": "q is a", "advice": advice, "image": [picture]},
            "two": {"when": "q is b"},
        },
    }
    (tmp_path / "a b#c.yaml").write_text(json.dumps(document))
    app = FastAPI()
    app.mount("/help/desk", consult.web_app(tmp_path / "a b#c.yaml"))
    with hosting(app) as server:
        person.open(server.address + "help/desk")
        for _ in ("question", "verdict"):
            assert [person.heading] == person.texts("h1") == [MARKUP]
            assert person.page.locator("b, img:not([src^='api/'])").count() == 0
            person.page.locator("#now img").last.evaluate("(image) => image.decode()")
            person.audit()
            person.press(MARKUP)
        assert person.page.locator("main a").all_inner_texts() == ["https://example.org/a"]
