"""Knowledge bases that the tests of the exports share."""

import json
import random
import re

from consult.cli import main

NASTY = [
    "</script><script>window.broken = 1</script>",
    '<img src=x onerror="broken = 1">',
    "ends in a backslash \\N \\",
    '"]; n0 --> x["',
    "&amp; #35; `a` *b* [c](d) $x$",
    "1. <!-- %%{init}%% | {a}",
]
ADDRESS = "https://wiki.example.com/it/remote_access/vpn-guide/saved-credentials?os=11&all=1#steps"
COMMAND = 'cmdkey /delete:vpn-gateway-01.internal.example.com  && rasdial "Corp VPN" /disconnect'
ADVICE = f"""\
1. Open the settings.
2. Remove the saved entry, which is usually called something like gateway-01, or else like office.
3. Run:
     {COMMAND}
See {ADDRESS}. Then close the ticket.
"""
SIGNED = {
    "questions": {"fire": "Fire?", "cough": "Cough?", "ache": "Ache?", "rash": "Rash?"},
    "classes": {
        "alarm": {"when": "fire"},
        "flu": {"signs": {"cough": 0.9, "ache": 0.8, "rash": 0.1}},
        "pox": {"signs": {"cough": 0.3, "ache": 0.4, "rash": "always"}},
        "cold": {"signs": {"cough": 0.6, "ache": 0.1, "rash": 0.1}},
    },
}
REPAIRED = {
    "questions": {"smoke": {"cost": 0.1}, "light": {}},
    "classes": {
        "burnt": {"when": "smoke", "advice": "Unplug it."},
        "flat": {"prior": 6, "signs": {"light": "rarely"}},
        "unpaired": {"prior": 3, "signs": {"light": "usually"}, "advice": "Keep them close."},
    },
    "repairs": {
        "battery": {"cost": 5, "fixes": ["flat"], "only_if": "not smoke"},
        "pair": {"cost": 4, "fixes": {"unpaired": "90%", "flat": "5%"}, "only_if": "not smoke"},
        "replace": {"cost": 40, "fixes": "all"},
    },
}
PICTURE = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20">'
    "<script>top.broken = 1</script></svg>"
)


def saved(folder, document):
    path = folder / "kb.json"
    path.write_text(json.dumps(document))
    return path


def exported(kb, folder, suffix, *flags):
    output = folder / f"plan.{suffix}"
    assert main(["export", str(kb), "-o", str(output), *flags]) == 0
    return output


def nasty(folder):
    answers = {f"a{number}": text for number, text in enumerate(NASTY)}
    classes = {
        name: {"label": text, "advice": text, "when": {"q": name}} for name, text in answers.items()
    }
    question = {"ask": NASTY[1], "help": NASTY[0], "answers": answers}
    document = {"title": NASTY[0], "description": NASTY[1] + "\x1b[2J"}
    return saved(folder, document | {"questions": {"q": question}, "classes": classes})


def illustrated(folder):
    (folder / "a (leaf) #1.svg").write_text(PICTURE)
    image = {"file": "a (leaf) #1.svg", "caption": NASTY[4], "credit": NASTY[1]}
    answers = {"round": {"label": "Round", "help": "As *wide* as long.", "image": image}}
    question = {"answers": answers | {"long": "Long"}, "image": [image, "lost.png"]}
    classes = {
        "alder": {"when": {"q": "round"}, "image": image, "link": "https://example.org/a_(b)><b"},
        "willow": {"when": {"q": "long"}},
    }
    return saved(folder, {"questions": {"q": question}, "classes": classes})


def walks(key):
    """Every way through a key, as its answers and its last words."""
    steps = {
        number: (ask, re.findall(r"^- (.*) → (.*)$", body, re.MULTILINE))
        for number, ask, body in re.findall(r"\*\*(\d+)\.\*\* (\w+)(.*?)(?=\n\*\*|\Z)", key, re.S)
    }
    stack = [("1", {})] if steps else []
    while stack:
        number, given = stack.pop()
        ask, leads = steps[number]
        for answers, end in leads:
            for answer in answers.split(" or "):
                if following := re.fullmatch(r"go to \*\*(\d+)\*\*", end):
                    assert int(following[1]) > int(number)
                    stack.append((following[1], given | {ask: answer}))
                else:
                    yield given | {ask: answer}, end


def advising(folder):
    classes = {"stale": {"when": "q", "advice": ADVICE}, "fine": {"when": "not q"}}
    return saved(folder, {"questions": {"q": {"help": f"See {ADDRESS}."}}, "classes": classes})


def chain(folder, depth):
    """A decision list whose every class needs a question of its own."""
    classes = {f"c{n}": {"when": f"q{n}"} for n in range(depth)}
    questions = {f"q{n}": f"Is it {n}?" for n in range(depth)}
    classes["none"] = {"otherwise": True}
    return saved(folder, {"match": "first", "questions": questions, "classes": classes})


def small(seed):
    """Each question's words and each class's label are its id. Only d has an `only_if`."""
    draw = random.Random(seed)
    questions = {
        name: {"ask": name, "answers": list("xyz"[: draw.randint(2, 3)])} for name in "abcd"
    }

    def cells(names):
        options = {name: questions[name]["answers"] for name in names}
        return {name: draw.sample(a, draw.randint(1, len(a) - 1)) for name, a in options.items()}

    questions["d"]["only_if"] = {"a": ["x"]}
    classes = {
        f"c{n}": {
            "when": [
                cells(draw.sample("abc", draw.randint(1, 3))) for _ in range(draw.randint(1, 2))
            ]
        }
        for n in range(3)
    }
    classes["gated"] = {"when": [{"a": ["x"], **cells("d")}]}
    if seed % 2:
        classes["rest"] = {"otherwise": True}
    match = ["all", "first", "any"][seed % 3]
    return {"match": match, "questions": questions, "classes": classes}
