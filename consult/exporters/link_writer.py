"""A YAML file that names a table: the choices of its reading, and its doubts as comments."""

from collections.abc import Iterable
from pathlib import Path
from textwrap import wrap

from consult.errors import ConsultError
from consult.exporters.yaml_writer import WIDTH, data_as_yaml
from consult.files import read_bytes
from consult.importers.reading import LinkedReading, TableSource
from consult.importers.tables import read_table
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.local_files import path_within
from consult.knowledge.source import Doubt
from consult.knowledge.table_entry import TableEntry

_OVERLAY = """
# What the table cannot say is laid over it here:
# questions:
#   HEADER: {ask: How long is it?, cost: 3}
# classes:
#   NAME: {prior: 10, advice: Look again in spring.}
"""


def to_link(kb: KnowledgeBase, folder: Path) -> str:
    """The text of such a file, for saving in that folder."""
    source = kb.source
    if not isinstance(source, TableSource):
        raise ConsultError("only a table can be linked. Leave out --link.", file=source.file)
    path = Path(str(source.file))
    if (name := path_within(path, folder)) is None:
        raise ConsultError(
            "a linked table must lie in or below the folder of the YAML file. Write that beside "
            f'the table, with -o "{path.resolve().with_suffix(".yaml")}".',
            file=path,
        )
    flags = {k: v for k, v in vars(source.reading).items() if v and k in TableEntry.model_fields}
    # Read as a linked table is, its doubts give lines to write in place of flags.
    imported = read_table(read_bytes(path), path, LinkedReading(**flags))
    table = {"file": name, **flags, **source.choices}
    head = data_as_yaml({"format": 2, "title": kb.title, "table": table})
    columns = "" if "columns" in table else "  columns:\n"
    doubts = "".join(map(_doubt_comment, imported.doubts))
    return f"{_comment(imported.notes)}{head}{columns}{doubts}{_OVERLAY}"


def _doubt_comment(doubt: Doubt) -> str:
    place = f" (line {doubt.line})" if doubt.line else ""
    advice, _, lines = doubt.remedy.partition("\n")
    ready = "".join(f"    # {_printable(line.strip())}\n" for line in lines.splitlines())
    return f"\n{_comment([f'In doubt{place}: {doubt.summary} {advice}'], '    ')}{ready}"


def _comment(texts: Iterable[str], indent: str = "") -> str:
    lines = (line for text in texts for line in wrap(_printable(text), WIDTH - len(indent) - 2))
    return "".join(f"{indent}# {line}\n" for line in lines)


def _printable(text: str) -> str:
    """A cell's own line break would end the comment."""
    return "".join(character if character.isprintable() else " " for character in text)
