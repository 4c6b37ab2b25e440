"""Open a knowledge base in any supported format, or a bundled one by name."""

import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Literal

from consult.errors import ConsultError, did_you_mean, expect
from consult.files import decode, read_bytes
from consult.importers.imported import Imported
from consult.importers.reading import WORKBOOK_MARKS, Decimal, Layout, Reading
from consult.importers.yaml import compile_yaml
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.source import Source

_Format = Literal["yaml", "table", "delta", "xml"]

_SUFFIXES: dict[str, _Format] = {
    **dict.fromkeys((".yaml", ".yml", ".json"), "yaml"),
    **dict.fromkeys((".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods"), "table"),
    **dict.fromkeys((".xml", ".sdd", ".dmn"), "xml"),
    ".dlt": "delta",
}
_YAML_SIGN = re.compile(r"\A\{|^(?:questions|classes) *:", re.MULTILINE)


def load(
    name: str | os.PathLike[str],
    *,
    class_column: str | None = None,
    transpose: bool = False,
    layout: Layout | None = None,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
    dataset: str | None = None,
    decision: str | None = None,
) -> KnowledgeBase:
    """The knowledge base in a file, or the bundled one of that name. Raises `ConsultError`.

    The keywords settle what a file leaves open, as the flags of the same names do. Its `notes`
    say how the file was read.
    """
    expect(name, str | os.PathLike, "name the knowledge base by its path or its bundled name")
    path = locate(name)
    reading = Reading(class_column, transpose, layout, sheet, decimal, encoding, dataset, decision)
    data = b"" if path.is_dir() else read_bytes(path)
    kind = _format_of(path, data, reading)
    unused = []
    if kind != "table" and (class_column or transpose or layout or sheet):
        unused = [f"{path} is no table, so the flags for reading one have no effect on it."]
    match kind:
        case "yaml":
            text, notes = decode(data, path, encoding)
            return replace(compile_yaml(text, str(path)), notes=(*notes, *unused))
        case "table":
            from consult.importers.tables import read_table

            imported = read_table(data, path, reading)
        case "delta":
            from consult.importers.keys.delta import read_delta

            imported = read_delta(path, encoding)
        case "xml":
            imported = _read_xml(path, reading)
    source = imported.source or Source(str(path))
    kb = compile_document(imported.document, source, imported.notes + unused)
    return replace(kb, doubts=tuple(imported.doubts))


def _format_of(path: Path, data: bytes, reading: Reading) -> _Format:
    """By the suffix where that is known, and otherwise by how the file begins."""
    if path.is_dir():
        return "delta"
    if data.startswith(WORKBOOK_MARKS):
        return "table"
    if known := _SUFFIXES.get(path.suffix.lower()):
        return known
    from consult.importers.keys.delta import holds_directives

    if holds_directives(path):
        return "delta"
    text = decode(data, path, reading.encoding).text.lstrip()
    if text.startswith("<"):
        return "xml"
    return "table" if re.search("[,;|\t]", text) and not _YAML_SIGN.search(text) else "yaml"


def _read_xml(path: Path, reading: Reading) -> Imported:
    from consult.importers.xml_reader import root_name

    match root_name(path, reading.encoding):
        case "Datasets":
            from consult.importers.keys.sdd import read_sdd

            return read_sdd(path, reading.dataset, reading.encoding)
        case "definitions":
            from consult.importers.dmn import read_dmn

            return read_dmn(path, reading.decision, reading.encoding)
        case root:
            cause = f"its root element is <{root}>, where SDD has <Datasets> and DMN <definitions>"
            raise ConsultError(f"{cause}. Export it as one of those, or as CSV.", file=path)


def locate(name: str | os.PathLike[str]) -> Path:
    """The file or folder that the name stands for. A file here comes before a bundled name."""
    path = Path(name)
    known = bundled()
    if str(name) in known and not os.path.isfile(path):  # noqa: PTH113
        return known[str(name)]
    if os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long.
        return path
    hint = did_you_mean(str(name), known) or ' "consult list" shows the bundled names.'
    raise ConsultError(f"there is no such file or bundled knowledge base.{hint}", file=name)


def bundled() -> dict[str, Path]:
    """The knowledge bases that come with consult, by name."""
    package = Path(__file__).parent.parent
    installed = package / "knowledge_bases"
    folder = installed if installed.is_dir() else package.parent / "knowledge_bases"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}
