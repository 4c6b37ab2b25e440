"""Open a knowledge base in any supported format, or a bundled one by name."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

from consult.errors import ConsultError, did_you_mean, expect
from consult.files import decode, read_bytes
from consult.importers.imported import Imported
from consult.importers.keys.formats import key_format
from consult.importers.reading import WORKBOOK_MARKS, Decimal, Layout, Reading
from consult.importers.unread_formats import refuse_unread
from consult.importers.yaml import compile_mapping, compile_yaml
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.source import Source

_Format = Literal["yaml", "table", "delta", "xml", "zip", "lucid", "clavis"]

_SUFFIXES: dict[str, _Format] = {
    **dict.fromkeys((".yaml", ".yml", ".json"), "yaml"),
    **dict.fromkeys((".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods"), "table"),
    **dict.fromkeys((".xml", ".sdd", ".dmn", ".lif3"), "xml"),
    ".dlt": "delta",
}
_YAML_SIGN = re.compile(r"\A\{|^(?:questions|classes|table) *:", re.MULTILINE)
_LIST_SIGN = re.compile(rb"[\xef\xbb\xbf\xff\xfe\s\0]*\[")


def load(
    name: str | os.PathLike[str] | Mapping[str, Any] | Sequence[Mapping[Any, Any]],
    *,
    class_column: str | Sequence[str] | None = None,
    transpose: bool = False,
    question_column: str | Sequence[str] | None = None,
    ignore: str | Sequence[str] | None = None,
    layout: Layout | None = None,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
    dataset: str | None = None,
    decision: str | None = None,
    language: str | None = None,
) -> KnowledgeBase:
    """The knowledge base in a file, or the bundled one of that name. Raises `ConsultError`.

    In place of a name it takes a mapping with the structure of the YAML, or a list of mappings,
    which are the rows of a table. The keywords settle what a file leaves open, as the flags of
    the same names do. Its `notes` say how the file was read.
    """
    rule = "name the knowledge base by its path or its bundled name, or give a mapping or a list"
    expect(name, str | os.PathLike | Mapping | list | tuple, rule)
    reading = Reading(class_column, transpose, layout, sheet, decimal, encoding, dataset, decision)
    reading = replace(reading, question_column=question_column, ignore=ignore, language=language)
    if isinstance(name, str | os.PathLike):
        return _load_file(locate(name), reading)
    if isinstance(name, Mapping):
        return _noting_flags(compile_mapping(name), "The mapping", reading)
    from consult.importers.tables import read_records

    return _compiled(read_records(name, reading), "")


def _load_file(path: Path, reading: Reading) -> KnowledgeBase:
    data = b"" if path.is_dir() else read_bytes(path)
    match _format_of(path, data, reading):
        case "table":
            from consult.importers.tables import read_table

            return _compiled(read_table(data, path, reading), path)
        case "zip":
            from consult.importers.archives import load_archive

            find = partial(_knowledge_bases_among, reading=reading)
            return load_archive(data, path, find, partial(_load_file, reading=reading))
        case "yaml":
            text, notes = decode(data, path, reading.encoding)
            kb = compile_yaml(text, str(path))
            kb = replace(kb, notes=(*notes, *kb.notes))
        case "delta":
            from consult.importers.keys.delta import read_delta

            kb = _compiled(read_delta(path, reading.encoding), path)
        case "lucid":
            from consult.importers.keys.lucid import read_player

            kb = _compiled(read_player(path, reading.encoding), path)
        case "clavis":
            from consult.importers.keys.clavis import read_clavis

            kb = _compiled(read_clavis(path, reading.encoding, reading.language), path)
        case "xml":
            kb = _compiled(_read_xml(path, reading), path)
    return _noting_flags(kb, str(path), reading)


def _compiled(imported: Imported, path: Path | str) -> KnowledgeBase:
    source = imported.source or Source(str(path))
    kb = compile_document(imported.document, source, imported.notes)
    return replace(kb, doubts=tuple(imported.doubts))


def _noting_flags(kb: KnowledgeBase, name: str, reading: Reading) -> KnowledgeBase:
    if not (
        reading.class_column
        or reading.transposed
        or reading.layout
        or reading.sheet
        or reading.ignore
    ):
        return kb
    note = f"{name} is no table, so the flags for reading one have no effect on it."
    return replace(kb, notes=(*kb.notes, note))


def _format_of(path: Path, data: bytes, reading: Reading) -> _Format:
    """By the suffix where that is known, and otherwise by how the file begins."""
    if path.is_dir():
        return "delta"
    if data.startswith(WORKBOOK_MARKS) or path.suffix.lower() == ".zip":
        from consult.importers.archives import is_archive

        return "zip" if is_archive(data, path) else "table"
    refuse_unread(data, path)
    if key := key_format(data, path):
        return key
    if path.suffix.lower() == ".json" and _LIST_SIGN.match(data):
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


def _knowledge_bases_among(files: list[Path], reading: Reading) -> list[Path]:
    """The keys among the files of a zip; failing those, its YAML files, or else its tables."""
    from mimetypes import guess_type

    keys, others = [], []
    for path in files:
        if str(guess_type(path.name)[0]).startswith(("image/", "audio/", "video/", "text/html")):
            continue
        with suppress(ConsultError):
            kind = _format_of(path, read_bytes(path), reading)
            if kind in ("yaml", "table", "zip"):
                others += [(kind, path)] if path.suffix.lower() in _SUFFIXES else []
            elif kind != "xml" or _has_known_root(path, reading):
                keys.append(path.parent if kind == "delta" else path)
    yamls, tables = ([path for kind, path in others if kind == k] for k in ("yaml", "table"))
    return list(dict.fromkeys(keys)) or yamls or tables


def _has_known_root(path: Path, reading: Reading) -> bool:
    from consult.importers.xml_reader import root_name

    return root_name(path, reading.encoding) in ("Datasets", "lif3_key", "definitions")


def _read_xml(path: Path, reading: Reading) -> Imported:
    from consult.importers.xml_reader import root_name

    match root_name(path, reading.encoding):
        case "Datasets":
            from consult.importers.keys.sdd import read_sdd

            return read_sdd(path, reading.dataset, reading.encoding, reading.language)
        case "lif3_key":
            from consult.importers.keys.lucid import read_lif3

            return read_lif3(path, reading.encoding)
        case "definitions":
            from consult.importers.dmn import read_dmn

            return read_dmn(path, reading.decision, reading.encoding)
        case root:
            roots = "SDD has <Datasets>, LIF3 <lif3_key> and DMN <definitions>"
            cause = f"its root element is <{root}>, where {roots}"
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
