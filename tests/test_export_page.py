from itertools import product

import pytest

import consult
from tests.exporting import (
    ADDRESS,
    ADVICE,
    COMMAND,
    NASTY,
    REPAIRED,
    SIGNED,
    advising,
    exported,
    illustrated,
    nasty,
    saved,
    small,
)

EVERY_PATH = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const texts = (selector) => all(selector).map((found) => found.textContent);
  const ends = [];
  (function visit() {
    const count = all(".choices button").length;
    for (let n = 0; n < count; n++) {
      all(".choices button")[n].click();
      visit();
      document.getElementById("back").click();
    }
    if (!count) ends.push({
      verdict: texts("#now h2")[0], met: texts(".met li"), assumed: texts(".assumed li"),
      answers: all("#trail li").map((li) => [0, 1].map((n) => li.childNodes[n].textContent.trim())),
      out: texts("#trail p").join(" "),
    });
  })();
  return ends;
}"""


@pytest.fixture
def visit(browser, tmp_path):
    page, faults = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda request: request.url.startswith("file:") or faults.append(request))

    def go(kb, *flags):
        page.goto(exported(kb, tmp_path, "html", *flags).as_uri())
        return page

    yield go
    page.close()
    assert not faults


def choose(page, *answers):
    for answer in answers:
        page.locator(".choices").get_by_role("button", name=answer, exact=True).click()


def test_clicking_through_to_a_verdict_and_back(visit):
    page = visit("paper")
    assert "at a cost of 2.9" in page.inner_text("main")
    choose(page, "no", "no")
    assert page.inner_text("#now h2") == "Pattern 1010"
    assert page.inner_text("#cost") == "Cost so far: 2"
    assert page.locator(".assumed li").all_inner_texts() == [
        "Is component 1 set? yes",
        "Is component 3 set? yes",
    ]
    assert page.inner_text("[aria-current] small") == "30%"
    page.click("#back")
    choose(page, "yes")
    assert page.inner_text("#now h2") == "Pattern 1001"
    page.locator(".box", has_text="Pattern 0111").click()
    assert page.inner_text("#now h2") == "Pattern 0111"
    page.click("#restart")
    assert page.locator("#trail li").count() == 0


def test_a_guess_and_a_cut_are_labelled(visit):
    page = visit("paper", "--confidence", "0.55", "--strategy", "entropy")
    choose(page, "no")
    assert page.inner_text("#now h2").startswith("A guess, ")
    assert page.locator(".unchecked li").count() == 3
    page = visit("paper", "--depth", "1")
    choose(page, "no")
    assert page.inner_text("#now h2") == "More questions follow"


def test_an_authors_text_stays_text(visit, tmp_path):
    page = visit(nasty(tmp_path))
    assert page.title() == page.inner_text("h1") == NASTY[0]
    for text in NASTY:
        choose(page, text)
        assert page.inner_text("#now h2") == page.inner_text(".advice") == text
        page.click("#back")
    assert page.evaluate("[window.broken, document.images.length]") == [None, 0]


def test_advice_keeps_its_steps_and_commands_and_addresses_are_links(visit, tmp_path):
    page = visit(advising(tmp_path))
    assert page.get_attribute("#now a", "href") == ADDRESS
    choose(page, "yes")
    assert page.inner_text(".advice").split() == ADVICE.split()
    assert (page.locator(".step").count(), page.inner_text(".command")) == (3, COMMAND)
    assert page.get_attribute(".advice a", "href") == ADDRESS


def fits(document, name, given):
    """For each case that agrees with the answers, whether the class fits it."""
    questions = document["questions"]
    for values in product(*(given.get(q, questions[q]["answers"]) for q in questions)):
        case = dict(zip(questions, values, strict=True))
        rules = document["classes"][name]["when"]
        yield any(all(case[q] in allowed for q, allowed in rule.items()) for rule in rules)


def cells(lines):
    return {line[0]: line[2:].split(" or ") for line in lines}


def test_the_reasons_are_true_of_every_path(visit, tmp_path):
    kinds = set()
    for seed in range(6):
        document = small(seed)
        path = saved(tmp_path, document)
        kb = consult.load(path)
        for end in visit(path).evaluate(EVERY_PATH):
            given = {question: [answer] for question, answer in end["answers"]}
            classes = consult.Consultation(kb, given=given).verdict.classes
            assert end["verdict"] == ("; ".join(classes) or "Nothing fits")
            assert cells(end["met"]).items() <= given.items()
            for name in document["classes"].keys() - {"rest"}:
                assert (name in end["out"]) == (not any(fits(document, name, given)))
            if len(classes) == 1 and classes != ["rest"]:
                assert all(fits(document, classes[0], given)) == (not end["assumed"])
                assert all(fits(document, classes[0], cells(end["met"] + end["assumed"])))
                kinds.add(bool(end["assumed"]))
    assert kinds == {True, False}


def test_a_guess_from_signs_shows_the_dialogues_evidence(visit, tmp_path):
    path = saved(tmp_path, SIGNED)
    page, kb, against = visit(path), consult.load(path), 0
    for cough, ache, rash in product(["yes", "no"], repeat=3):
        case = {"fire": "no", "cough": cough, "ache": ache, "rash": rash}
        consultation = consult.Consultation(kb)
        while question := consultation.question:
            consultation.answer(question, case[question.id])
            choose(page, case[question.id])
        lines = [line.strip() for line in str(consultation.how()).splitlines()]
        for mark, selector in (("+ ", ".for li"), ("- ", ".against li")):
            told = [line[2:] for line in lines if line.startswith(mark)]
            assert page.locator(selector).all_inner_texts() == told
        against += len(told)
        assert ("Rules out: pox" in page.inner_text("#trail")) == (rash == "no")
        page.click("#restart")
    assert against


def test_through_failed_repairs_to_one_that_works(visit, tmp_path):
    page = visit(saved(tmp_path, REPAIRED))
    choose(page, "no", "no")
    assert page.inner_text("#now h2") == "battery"
    choose(page, "no")
    assert page.locator("#trail p").last.inner_text() == "Rules out: flat"
    choose(page, "yes")
    shown = " ".join(page.inner_text("#now").split())
    assert shown == "Fixed pair The cause unpaired Keep them close."
    page.click("#back")
    choose(page, "no", "no")
    assert page.inner_text("#now h2").startswith("Not fixed")
    assert page.locator(".tried li").all_inner_texts() == ["battery", "pair", "replace"]
    page.click("#restart")
    choose(page, "yes")
    assert page.inner_text(".red-flag").split() == ["Proven:", "burnt", "Unplug", "it."]


def test_pictures_with_their_credits_help_and_links(visit, tmp_path):
    page = visit(illustrated(tmp_path))
    (tmp_path / "a (leaf) #1.svg").unlink()
    page.reload()
    assert page.evaluate("[...document.images].map((each) => each.naturalWidth)") == [30, 30]
    assert "As *wide* as long." in page.inner_text(".choices")
    page.click(".choice img")
    assert page.inner_text("#now h2") == "alder"
    assert page.inner_text("figcaption") == f"{NASTY[4]} (credit: {NASTY[1]})"
    assert page.get_attribute("#now a", "href") == "https://example.org/a_(b)><b"
    assert page.evaluate("window.broken") is None
