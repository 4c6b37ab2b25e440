"""The arguments that name a knowledge base and say how to read it."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from functools import partial
from typing import Any, get_args

from consult.cli.outputs import spare_inputs
from consult.importers.loading import load
from consult.importers.reading import Decimal, Layout, Reading, table_of
from consult.knowledge.base import KnowledgeBase
from consult.terminal.output import note
from consult.wording.reading import reading_notes


def add_knowledge_base(parser: ArgumentParser) -> None:
    files = "YAML; a table; a DELTA, SDD, Lucid or Clavis key; a DMN file"
    parser.add_argument("kb", metavar="KB", help=f"{files}; or a bundled name")
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    """The flags that settle what a file leaves open."""
    add = parser.add_argument_group("how to read the file").add_argument
    add_names = partial(add, metavar="NAME", action="append")
    add_names(
        "--class-column", help="the column of classes, by header or number; several are joined"
    )
    add_names("--ignore", help='a column to leave out, or a pattern such as "*_source"; repeatable')
    add("--transpose", action="store_true", help="each column is a class, each row a question")
    add_names("--question-column", help="transpose, and take the questions from this column")
    add("--layout", choices=get_args(Layout), help="a column per question, lists, or chances")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--decimal", choices=get_args(Decimal), help="the mark before a fraction, as in 1,250")
    add("--encoding", metavar="NAME", help="the code page of a file not in Unicode, such as cp1251")
    add("--dataset", metavar="NAME", help="the data set of an SDD file")
    add("--decision", metavar="NAME", help="the decision of a DMN file")
    add("--language", metavar="CODE", help="the language of an SDD or Clavis key, such as en")


def reading_of(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `load` that the flags set. They can be stored as JSON."""
    given = {field.name: getattr(arguments, field.name) for field in fields(Reading)}
    return {
        name: value[0] if isinstance(value, list) and len(value) == 1 else value
        for name, value in given.items()
        if value
    }


def open_knowledge_base(arguments: Namespace, *, doubts: bool = True) -> KnowledgeBase:
    """Load it, and say on standard error how an importer read it."""
    kb = load(arguments.kb, **reading_of(arguments))
    if table := table_of(kb.source):
        spare_inputs(getattr(arguments, "output", None), [table.file])
    for line in reading_notes(kb) if doubts else kb.notes:
        note(line)
    return kb
