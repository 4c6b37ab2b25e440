"""The arguments that name a knowledge base and say how to read it."""

from argparse import ArgumentParser, Namespace

from consult.formats.loading import load
from consult.knowledge.base import KnowledgeBase
from consult.shell.output import note


def add_knowledge_base(parser: ArgumentParser) -> None:
    parser.add_argument(
        "kb", metavar="KB", help="a file in any supported format, or a bundled name"
    )


def open_knowledge_base(arguments: Namespace) -> KnowledgeBase:
    """Load it, and say on standard error how an importer read it."""
    kb = load(arguments.kb)
    for line in kb.notes:
        note(line)
    return kb
