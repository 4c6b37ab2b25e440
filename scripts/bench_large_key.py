"""Loading a very large key, and the waits in its dialogue, beside ElementTree's parse of the file.

    python scripts/bench_large_key.py [KEY.xml] [--taxa N] [--characters N] [--seed N]

Without a file it invents a key of the shape of the largest public one: 2,480 taxa, each described
by about 60 of 967 characters, of which 622 depend on others. A wait is all that lies between a
typed line and the next prompt. Times are of the processor, so that a busy machine matters less.
"""

import argparse
import gc
import io
import random
import tempfile
import time
import xml.etree.ElementTree as ET
from pathlib import Path
from statistics import median

from common import heading, row

import consult
from consult.checks.report import check
from consult.knowledge.questions import members
from consult.terminal.dialogue import Dialogue
from consult.terminal.plain import PlainScreen
from consult.terminal.turns import converse

LOAD_TARGET, WAIT_TARGET = 5, 0.5
RUNS, SPECIMENS, MOST_QUESTIONS = 3, 2, 120
DEPENDENT_SHARE = 622 / 967
CONTROLLERS, WELL_KNOWN, CELLS_OF_THE_REST = 64, 130, 24
STATE_COUNTS = (0, 2, 2, 2, 3, 3, 4, 5, 8, 12, 28)
"""0 is a measurement."""


def add(parent, path, **attributes):
    for tag in path.split("/"):
        parent = ET.SubElement(parent, tag)
    parent.attrib = attributes
    return parent


def labelled(parent, tag, name):
    element = add(parent, tag, id=name)
    add(element, "Representation/Label").text = name.replace("-", " ")
    return element


class InventedKey:
    """A dependent character applies unless one of its controllers has its last state."""

    def __init__(self, characters, seed):
        self.draw = draw = random.Random(seed)
        self.sizes = [draw.choice(STATE_COUNTS[n < CONTROLLERS :]) for n in range(characters)]
        self.controllers = [[] for _ in self.sizes]
        dependent = draw.sample(range(30, characters), round(characters * DEPENDENT_SHARE))
        for number in sorted(dependent):
            nearest = draw.randrange(min(number, CONTROLLERS))
            self.controllers[number] = [nearest, *self.controllers[nearest]][:4]

    def write(self, path, taxa):
        root = ET.Element("Datasets", xmlns="http://rs.tdwg.org/UBIF/2006/")
        dataset = labelled(root, "Dataset", "An-invented-key")
        characters = add(dataset, "Characters")
        nodes = add(dataset, "CharacterTrees/CharacterTree/Nodes")
        for number in range(len(self.sizes)):
            self.declare(number, characters, add(nodes, "CharNode"))
        descriptions = add(dataset, "CodedDescriptions")
        for number in range(taxa):
            taxon = labelled(descriptions, "CodedDescription", f"taxon-{number}")
            self.describe(add(taxon, "SummaryData"))
        ET.ElementTree(root).write(path, encoding="utf-8")

    def declare(self, number, characters, node):
        kind = "Categorical" if self.sizes[number] else "Quantitative"
        character = labelled(characters, f"{kind}Character", f"part-{number}")
        if self.sizes[number]:
            states = add(character, "States")
            for state in range(self.sizes[number]):
                labelled(states, "StateDefinition", f"form-{number}-{state}")
        add(node, "Character", ref=f"part-{number}")
        if self.controllers[number]:
            rule = add(node, "DependencyRules/InapplicableIf")
            for controller in self.controllers[number]:
                add(rule, "State", ref=f"form-{controller}-{self.sizes[controller] - 1}")

    def describe(self, summary):
        draw, hiding = self.draw, set()
        for number, size in enumerate(self.sizes):
            chance = 1 / 3 if number < WELL_KNOWN else CELLS_OF_THE_REST / len(self.sizes)
            if draw.random() > chance or hiding.intersection(self.controllers[number]):
                continue
            cell = add(summary, "Categorical" if size else "Quantitative", ref=f"part-{number}")
            if size:
                add(cell, "State", ref=f"form-{number}-{(state := draw.randrange(size))}")
                hiding |= {number} if state == size - 1 else set()
            else:
                add(cell, "Measure", type="Min", value=str(least := draw.randint(2, 24)))
                add(cell, "Measure", type="Max", value=str(least + draw.randint(1, 6)))


class Person(PlainScreen):
    """Types what a script yields, and times the dialogue in between."""

    def __init__(self, kb, script, seed, **options):
        self.started = time.process_time()
        self.dialogue = Dialogue(consult.Consultation(kb, **options), lambda: kb)
        super().__init__(self.dialogue, io.StringIO(), typed=False)
        self.draw = random.Random(seed)
        self.specimen = self.draw.choice([c for each in kb.classes.values() for c in each.cubes])
        self.lines, self.waits = script(self), []

    def read(self):
        self.waits.append(time.process_time() - self.started)
        line = next(self.lines, None)
        self.started = time.process_time()
        return line

    def reply(self, question):
        allowed = self.dialogue.kb.space.cell(self.specimen, question.index) & question.any_answer
        answer = self.draw.choice(list(members(allowed or 1)))
        if question.intervals:
            return str(question.intervals[answer].example())
        return question.answers[answer]


def answering(person, unknown=0.0, back=0.0, most=MOST_QUESTIONS):
    for _ in range(most):
        if person.dialogue.position.verdict:
            return
        known = person.draw.random() >= unknown
        yield person.reply(person.dialogue.question) if known else "unknown"
        if person.draw.random() < back:
            yield "back"


def hesitating(person):
    return answering(person, unknown=0.3, back=0.2)


def volunteering(person):
    space = person.dialogue.kb.space
    tested = (space.questions[index] for index in space.tested(person.specimen))
    for question in [each for each in tested if each.only_if][-3:]:
        yield f"set {question.id} {person.reply(question)}"
    yield from answering(person)


def confirming(person):
    yield from answering(person)
    yield "confirm"
    yield from answering(person)


def commanding(person):
    for most in (0, 5, MOST_QUESTIONS):
        yield from answering(person, most=most)
        rival = person.draw.choice(list(person.dialogue.kb.classes))
        yield from ("why", "how", f"why not {rival}", "candidates", "questions", "differences")
        for change in ("skip", "guess", "reject", "verify"):
            yield from (change, "back")


DIALOGUES = {
    "Answering": (answering, {}),
    "With unknown and back": (hesitating, {}),
    "Dependent answers volunteered": (volunteering, {}),
    "Then confirm": (confirming, {}),
    "--error-rate 0.05": (answering, {"error_rate": 0.05}),
    "With why, how, skip, verify and other commands": (commanding, {}),
}


def waits_in(kb, script, options):
    """The first wait of each consultation includes laying out the matrix."""
    waits = []
    for seed in range(SPECIMENS):
        kb.cache.clear()
        person = Person(kb, script, seed, **options)
        converse(person.dialogue, person)
        waits += person.waits
    return waits


def seconds_for(function, *arguments):
    gc.collect()
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def report(path):
    runs = [(seconds_for(ET.parse, path), seconds_for(consult.load, path)) for _ in range(RUNS)]
    parse, load = map(median, zip(*runs, strict=True))

    def show(work, worst, target="", usual=None):
        row(
            work,
            f"{usual:.2f} s" if usual else "",
            f"{worst:.2f} s",
            f"{worst / parse:.2f}",
            target,
        )

    heading("Work", "Median", "Worst", "In parses", "Target")
    show("ElementTree's parse", parse)
    show("Loading", load, LOAD_TARGET)
    kb = consult.load(path)
    for name, (script, options) in DIALOGUES.items():
        waits = waits_in(kb, script, options)
        show(name, max(waits), WAIT_TARGET, median(waits))
    show("check", seconds_for(check, kb, {"error": 10, "warning": 10, "note": 10}))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("key", nargs="?", type=Path)
    parser.add_argument("--taxa", type=int, default=2_480)
    parser.add_argument("--characters", type=int, default=967)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = arguments.key or Path(folder, "key.sdd.xml")
        if not arguments.key:
            key = InventedKey(arguments.characters, arguments.seed)
            key.write(path, arguments.taxa)
        report(path)


if __name__ == "__main__":
    main()
