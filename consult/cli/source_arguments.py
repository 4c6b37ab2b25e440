"""The arguments that name a knowledge base and say how to read it."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import Any, get_args

from consult.importers.loading import load
from consult.importers.reading import Decimal, Layout, Reading
from consult.knowledge.base import KnowledgeBase
from consult.terminal.output import note
from consult.wording.reading import reading_notes


def add_knowledge_base(parser: ArgumentParser) -> None:
    parser.add_argument(
        "kb", metavar="KB", help="a file in any supported format, or a bundled name"
    )
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    """The flags that settle what a file leaves open."""
    add = parser.add_argument_group("how to read the file").add_argument
    add("--class-column", metavar="NAME", help="the column of classes: its header or its number")
    add("--transpose", action="store_true", help="each column is a class, each row a question")
    add("--layout", choices=get_args(Layout), help="a column per question, or lists of features")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--decimal", choices=get_args(Decimal), help="the mark before a fraction, as in 1,250")
    add("--encoding", metavar="NAME", help="the code page of a file not in Unicode, such as cp1251")
    add("--dataset", metavar="NAME", help="the data set of an SDD file")
    add("--decision", metavar="NAME", help="the decision of a DMN file")


def reading_of(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `load` that the flags set. They can be stored as JSON."""
    given = {field.name: getattr(arguments, field.name) for field in fields(Reading)}
    return {name: value for name, value in given.items() if value}


def open_knowledge_base(arguments: Namespace, *, doubts: bool = True) -> KnowledgeBase:
    """Load it, and say on standard error how an importer read it."""
    kb = load(arguments.kb, **reading_of(arguments))
    for line in reading_notes(kb) if doubts else kb.notes:
        note(line)
    return kb
