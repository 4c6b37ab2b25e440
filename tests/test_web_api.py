"""The routes, against the Python API; and what they refuse."""

import asyncio
import json
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

import jsonschema
import pytest
from fastapi import FastAPI

import consult
from consult.web import routes
from tests.serving import JSON, answers, hosting, serving

ROOT = Path(__file__).parents[1]
SOURCES = {
    **{name: name for name in ("car", "printer", "clouds")},
    "seeds": ROOT / "tests/samples/seeds.yaml",
}
ODD = [
    *(
        None,
        True,
        0,
        -1,
        1.5,
        10**400,
        float("nan"),
        "",
        " ",
        "\0",
        "\ud800",
        "../../x",
        "x" * 3000,
    ),
    *("1e999", "nan", "unknown", "yes", "YES", "5..2", "9" * 500, "3 kg", "1/0", "Cranks", "n/a"),
    *([], [[]], [None], ["yes", "no"], [""], ["1e-999 km"], {}, {"event": "back"}),
]


@pytest.fixture(scope="module")
def server():
    with serving(*SOURCES.values()) as server:
        yield server


def random_consultation(kb, draw):
    consultation, steps = consult.Consultation(kb), [*kb.steps.values()]

    def reply(question):
        if question.kind == "number":
            return draw.choice([draw.randrange(30), "2 to 12", consult.UNKNOWN])
        several = draw.sample(question.answers, 2)
        return draw.choice([*several * 3, several, consult.UNKNOWN])

    moves = [
        *[lambda q: consultation.answer(q, reply(q))] * 14,
        lambda _: consultation.answer(q := draw.choice(steps), reply(q)),
        lambda _: consultation.volunteer(q := draw.choice(steps), reply(q)),
        lambda _: consultation.forget(draw.choice(steps)),
        lambda _: consultation.reject(draw.choice([*kb.classes])),
        lambda _: consultation.actually(draw.choice([*kb.classes])),
        lambda q: q.group and consultation.skip(q.group),
        lambda q: q.group and consultation.unskip(q.group),
        *(lambda _, m=m: getattr(consultation, m)() for m in ("back", "guess", "go_on", "verify")),
        lambda _: draw.choice([consultation.confirm, consultation.restart])(),
    ]
    for _ in range(draw.randrange(12)):
        with suppress(consult.ConsultError):
            draw.choice(moves)(consultation.question or draw.choice(steps))
    return consultation


@pytest.mark.parametrize("name", SOURCES)
def test_random_events_give_what_the_api_gives(server, name):
    kb, draw, ended = consult.load(SOURCES[name]), random.Random(name), set()
    described = server.get("/openapi.json").json
    schema = described | {"$ref": "#/components/schemas/Outcome"}
    for _ in range(20):
        direct = random_consultation(kb, draw)
        events, subject = direct.save()["events"], draw.choice([*kb.classes])
        reply = server.consult(name, events)
        jsonschema.Draft202012Validator(schema).validate(reply)
        assert reply["verdict"] == (direct.verdict and asdict(direct.verdict))
        assert (reply["question"] or {}).get("id") == (direct.question and direct.question.id)
        assert reply["candidates"] == list(direct.candidates)
        assert reply["probabilities"] == pytest.approx(direct.candidates)
        assert (reply["asked"], reply["cost"]) == (direct.asked, direct.cost)
        assert reply["proven"] == direct.proven
        about, classes = draw.choice([("why", []), ("how", []), ("why_not", [subject])])
        body = {"events": events, "about": about, "classes": classes}
        explained = server.post(f"/api/{name}/explanation", body).json
        assert explained["text"] == str(getattr(direct, about)(*classes))
        ended.add(direct.verdict is None)
    assert ended == {True, False}


def test_people_at_the_same_time_get_their_own_replies(server):
    kb, draw = consult.load("printer"), random.Random(1)
    people = [random_consultation(kb, draw) for _ in range(16)]
    with serving("printer") as fresh, ThreadPoolExecutor(8) as pool:
        replies = list(pool.map(lambda p: fresh.consult("printer", p.save()["events"]), people))
    assert replies == [server.consult("printer", each.save()["events"]) for each in people]


def spoilt(value, draw):
    """A copy with one part missing or replaced."""
    if not isinstance(value, dict | list) or not value or draw.random() < 0.1:
        return draw.choice(ODD)
    copy = value.copy()
    key = draw.choice([*copy] if isinstance(copy, dict) else range(len(copy)))
    if draw.random() < 0.1:
        del copy[key]
    else:
        copy[key] = spoilt(copy[key], draw)
    return copy


@pytest.mark.parametrize("name", ["printer", "seeds"])
def test_generated_bad_requests_get_plain_refusals(server, name):
    kb, draw, statuses = consult.load(SOURCES[name]), random.Random(name), []
    histories = [random_consultation(kb, draw).save()["events"] for _ in range(10)]
    for _ in range(400):
        question, classes = draw.choice([*kb.steps]), draw.choices([*kb.classes], k=2)
        among = draw.choice(["classes", "questions", "answers"])
        route, more = draw.choice(
            [
                *[("consultation", {})] * 3,
                ("consultation", {"id": "one", "record": True}),
                ("explanation", {"about": "why_not", "classes": classes[:1]}),
                ("explanation", {"about": "differences", "classes": classes}),
                ("question", {"question": question}),
                ("search", {"among": among, "text": "e", "question": question}),
            ]
        )
        body = spoilt({"events": draw.choice(histories)} | more, draw)
        response = server.post(f"/api/{name}/{route}", body)
        statuses.append(response.status)
        assert response.status in (200, 400, 422), body
        assert response.status == 200 or isinstance(response.json["detail"], str)
        assert str(ROOT).encode() not in response.body
    assert statuses.count(422) > 200 > statuses.count(200) > 10


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (b"", 422, "JSON object"),
        (b'{"events": [', 422, "JSON object"),
        (b"\xff\xfe\xfd", 400, "body"),
        (b"[" * 50_000, 400, "body"),
        (b'{"events": [], "x": ' + b"9" * 9_000 + b"}", 400, "body"),
        (json.dumps({"events": [{"event": "back"}] * 1_001}), 422, "at most 1,000 events"),
        (json.dumps({"events": [], "x": "x" * 140_000}), 413, "at most 128 kB"),
        (iter([b" " * 70_000] * 2), 413, "at most 128 kB"),
        (json.dumps({"events": answers(crank="no")}), 422, 'Did you mean "cranks"?'),
        (json.dumps({"events": answers(cranks="perhaps")}), 422, "Give yes or no"),
    ],
    ids=range(10),
)
def test_a_refusal_says_why(server, body, status, words):
    response = server.request("POST", "/api/car/consultation", body, JSON)
    assert (response.status, words in response.json["detail"]) == (status, True)


def test_a_refusal_names_the_event_at_fault(server):
    events = [*answers(cranks="yes", fuel="plenty"), {"event": "back"}]
    assert server.post("/api/car/consultation", {"events": events}).json["event"] == 1


def test_the_strategy_and_options_are_the_servers():
    expected = consult.Consultation(consult.load("paper"), "entropy", confidence=0.55)
    expected.answer(expected.question, False)
    with serving("paper", strategy="entropy", confidence=0.55) as server:
        theirs = {"strategy": "optimal", "options": {"confidence": 1}}
        reply = server.consult("paper", expected.save()["events"], **theirs)
    assert reply["verdict"] == asdict(expected.verdict)
    assert reply["verdict"]["status"] == "guessed"


def test_a_full_queue_turns_people_away_but_serves_pages(server, monkeypatch):
    monkeypatch.setattr(routes, "MOST_WAITING", 0)
    assert server.post("/api/car/consultation", {"events": []}).status == 429
    assert server.get("/car").status == 200


def test_slow_work_does_not_hold_up_the_queue(monkeypatch):
    monkeypatch.setattr(routes, "_SECONDS_OF_A_TURN", 0.01)
    queue, overtaken = routes.Queue(), threading.Event()

    async def both():
        return await asyncio.gather(queue.run(lambda: overtaken.wait(30)), queue.run(overtaken.set))

    assert asyncio.run(both()) == [True, None]


def test_other_hosts_and_other_sites_are_refused():
    with serving("car", allow_hosts=["https://Help.example.org:8443"]) as server:
        for host, status in {
            "localhost:1": 200,
            "[::1]:80": 200,
            "help.example.org": 200,
            "other.example": 400,
            "localhost.other.example": 400,
            "other.example@localhost": 400,
            "[": 400,
        }.items():
            assert server.get("/", Host=host).status == status, host
        for headers, status in [
            ({"Origin": server.address.rstrip("/")}, 200),
            ({"Origin": "https://help.example.org"}, 200),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Origin": "https://other.example"}, 403),
            ({"Origin": "null"}, 403),
            ({"Sec-Fetch-Site": "same-site"}, 403),
            ({"Content-Type": "text/plain"}, 415),
        ]:
            response = server.post("/api/car/consultation", {"events": []}, headers)
            assert response.status == status, headers
            assert "default-src 'none'" in response.headers["Content-Security-Policy"]


def test_only_named_pictures_are_served(tmp_path):
    folder = tmp_path / "key"
    folder.mkdir()
    for file in (folder / "a.svg", folder / "unnamed.svg", tmp_path / "outside.svg"):
        file.write_text(f"<svg>{file.stem}</svg>")
    classes = "{a: {when: q, image: a.svg}, b: {when: not q, image: missing.svg}}"
    (folder / "key.yaml").write_text(f"questions: {{q: Q?}}\nclasses: {classes}")
    with serving(folder / "key.yaml") as server:
        leaders = server.consult("key")["page"]["leaders"]
        (address,) = (picture["src"] for each in leaders for picture in each["pictures"])
        picture = server.get(f"/{address}")
        assert picture.body == b"<svg>a</svg>"
        assert "sandbox" in picture.headers["Content-Security-Policy"]
        for start in ("/", "/assets/", "/api/key/pictures/"):
            for end in ("a.svg", "unnamed.svg", "key.yaml", "..%2Foutside.svg", "../app.py", "%00"):
                response = server.get(start + end)
                assert response.status == 404
                assert str(tmp_path).encode() not in response.body
        (folder / "a.svg").unlink()
        (folder / "a.svg").symlink_to(tmp_path / "outside.svg")
        assert server.get(f"/{address}").status == 404


def test_no_reply_names_the_path_of_an_untitled_file(tmp_path):
    (tmp_path / "my birds #1.csv").write_text("name,flies\nwren,yes\nemu,no\n")
    with serving(tmp_path / "my birds #1.csv", "car") as server:
        name = "my%20birds%20%231"
        replies = [server.get(path) for path in ("/", f"/{name}", "/openapi.json")]
        for events in ([], answers(flies="no"), answers(swims="no")):
            replies.append(server.post(f"/api/{name}/consultation", {"events": events}))
    assert [each.status for each in replies] == [200] * 5 + [422]
    assert f'href="./{name}"'.encode() in replies[0].body
    assert not any(tmp_path.name.encode() in each.body for each in replies)


def test_it_can_be_mounted_under_a_prefix():
    site = FastAPI()
    site.mount("/help/desk", consult.web_app(consult.load("car")))
    with hosting(site) as server:
        assert server.get("/help/desk").headers["Location"].endswith("/help/desk/")
        reply = server.post("/help/desk/api/car/consultation", {"events": []}).json
        assert reply["question"]["id"] == "cranks"
        assert "/api/{name}/consultation" in server.get("/help/desk/openapi.json").json["paths"]
