"""`consult list`."""

from argparse import ArgumentParser, Namespace

from consult.cli.status import DONE
from consult.importers.loading import bundled, load
from consult.terminal.output import say, say_json

EXAMPLE = "consult list"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON only")


def main(arguments: Namespace) -> int:
    found = {name: load(path) for name, path in bundled().items()}
    if arguments.json:
        entries = [
            {"name": name, "title": kb.title, "file": kb.source.file} for name, kb in found.items()
        ]
        say_json({"knowledge_bases": entries})
        return DONE
    width = max(map(len, found))
    for name, kb in found.items():
        parts = {"classes": kb.classes, "questions": kb.questions, "repairs": kb.repairs}
        size = ", ".join(f"{len(things)} {noun}" for noun, things in parts.items() if things)
        say(f"{name:{width}}  {kb.title} ({size})")
    return DONE
