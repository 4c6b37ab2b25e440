"""A YAML file that takes its classes from a table, and lays its own entries over them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from pydantic import ValidationError

from consult.errors import ConsultError, Problem, did_you_mean, quoted
from consult.files import read_bytes
from consult.importers.imported import Imported
from consult.importers.reading import LinkedReading, TableSource
from consult.importers.tables import read_table
from consult.importers.yaml.reader import YamlSource
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.compiler import compile_data
from consult.knowledge.compiling.problems import Problems
from consult.knowledge.compiling.validation import newer_format
from consult.knowledge.local_files import local_file
from consult.knowledge.pictures import with_files_renamed
from consult.knowledge.source import Keys, ProblemError
from consult.knowledge.table_entry import ColumnEntry, TableEntry

_SECTIONS = ("groups", "questions", "classes", "repairs")
_MEANINGS = {"when", "rules", "otherwise"}
_WANTED = {
    "table": "the name of a file, or {file: birds.csv, class_column: bird}",
    "decimal": "point or comma",
    "layout": "matrix, lists, long or chances",
    **dict.fromkeys(("transpose", "keep"), "true or false"),
    **dict.fromkeys(("file", "sheet", "encoding"), "a name"),
    "columns": "an entry for each question, such as length: {range: [shortest, longest]}",
    "range": "one column or two, such as [shortest, longest]",
    "cells": "the answers that each text allows, such as {reddish: [red, orange]}",
}


@dataclass(frozen=True)
class LinkedSource(YamlSource):
    """A YAML text, and the table that it names."""

    table: TableSource = field(default_factory=TableSource)
    table_only: frozenset[Keys] = frozenset()
    """The entries that the text does not mention."""

    def problem(
        self, keys: Keys, message: str, *, at_key: bool = False, offset: int = 0
    ) -> Problem:
        if keys[:2] in self.table_only:
            return self.table.problem(keys, message)
        return super().problem(keys, message, at_key=at_key, offset=offset)


def compile_linked(data: dict[str, Any], problems: Problems) -> KnowledgeBase:
    """The knowledge base that plain data with the key `table` describes."""
    if newer_format(data):
        return compile_data(data, problems)
    entry = _table_entry(data.pop("table"), problems)
    if problems or entry is None:
        raise problems.error()
    imported = _read(entry, problems)
    # A table names its pictures from its own folder.
    beside = PurePosixPath(PureWindowsPath(entry.file).as_posix()).parent
    document = with_files_renamed(imported.document, lambda name: str(beside / name))
    given: dict[str, Any] = {section: {} for section in _SECTIONS}
    given |= document.model_dump(exclude_defaults=True)
    laid = {"title": given["title"], **data}
    if data.get("format") in (None, "1"):
        laid["format"] = "2"
    if isinstance(source := problems.source, YamlSource):
        assert isinstance(imported.source, TableSource)
        problems.source = LinkedSource(
            source.file, source.text, imported.source, _unmentioned(given, data)
        )
    for section in _SECTIONS:
        laid[section] = _section(section, given[section], data, problems)
    kb = compile_data(laid, problems)
    return replace(kb, notes=tuple(imported.notes), doubts=tuple(imported.doubts))


def _table_entry(written: object, problems: Problems) -> TableEntry | None:
    try:
        return TableEntry.model_validate({"file": written} if isinstance(written, str) else written)
    except ValidationError as error:
        for detail in error.errors():
            keys = ("table", *detail["loc"])
            at_key = detail["type"] in ("extra_forbidden", "missing")
            problems.add(keys, _complaint(keys, detail["type"]), at_key=at_key)
    return None


def _complaint(keys: Keys, kind: str) -> str:
    if kind == "missing":
        return f'"table" names no file. It takes {_WANTED["table"]}.'
    if kind == "extra_forbidden":
        known = (TableEntry if len(keys) == 2 else ColumnEntry).model_fields
        hint = did_you_mean(str(keys[-1]), known) or f" The keys here are {', '.join(known)}."
        return f"there is no key {quoted(str(keys[-1]))}.{hint}"
    key = str(keys[3] if len(keys) > 3 else keys[:2][-1])
    return f'"{key}" takes {_WANTED.get(key, "a text, or a list of texts")}.'


def _read(entry: TableEntry, problems: Problems) -> Imported:
    source = problems.source
    try:
        path = local_file(entry.file, Path(source.file or "").parent, ("table", "file"))
        reading = LinkedReading(**{key: value for key, value in entry if key != "file"})
        return read_table(read_bytes(path), path, reading)
    except ProblemError as problem:
        raise ConsultError.of([problem.located(source)]) from None
    except ConsultError as error:
        if " --" not in str(error):
            raise
        hint = 'here a flag is a key under "table": for --class-column, write class_column.'
        raise ConsultError.of(
            [*error.problems, source.problem(("table",), hint, at_key=True)]
        ) from None


def _unmentioned(given: Mapping[str, Any], data: Mapping[str, Any]) -> frozenset[Keys]:
    return frozenset(
        (section, name)
        for section in _SECTIONS
        for name in given[section]
        if not (isinstance(data.get(section), dict) and name in data[section])
    )


def _section(
    section: str, given: dict[str, Any], data: Mapping[str, Any], problems: Problems
) -> object:
    """The table's entries in their order, then those that only the file has."""
    written = data.get(section) or {}
    if not isinstance(written, dict):
        return written
    entries = dict(given)
    for name, entry in written.items():
        if name in given:
            entries[name] = _laid_over(given[name], entry, section)
        elif _stands_alone(name, entry, section, data):
            entries[name] = entry
        else:
            hint = did_you_mean(name, given) or " Spell it as the table does, or remove it."
            problems.add((section, name), f"it is not in the table.{hint}", at_key=True)
    return entries


def _stands_alone(name: str, entry: object, section: str, data: Mapping[str, Any]) -> bool:
    """A group, a class with rules, a repair with fixes, or a question that the file may test.
    Anything else that the table lacks is misspelt, or has been taken out of the table."""
    if section == "groups":
        return True
    if section != "questions":
        return isinstance(entry, dict) and not entry.keys().isdisjoint(
            {*_MEANINGS, "signs", "fixes"}
        )
    only_ifs = [q.get("only_if") for q in data[section].values() if isinstance(q, dict)]
    users = [only_ifs, *map(data.get, ("classes", "terms", "repairs"))]
    return repr(name)[1:-1] in repr(users)


def _laid_over(given: dict[str, Any], written: object, section: str) -> object:
    if isinstance(written, str) and section in ("questions", "groups"):
        written = {"ask" if section == "questions" else "label": written}
    if not isinstance(written, dict):
        return given if written is None else written
    if _MEANINGS & written.keys():
        given = {key: value for key, value in given.items() if key not in _MEANINGS}
    laid = given | written
    if isinstance(written.get("number"), dict):
        laid["number"] = given.get("number", {}) | written["number"]
    if isinstance(written.get("fixes"), dict) and (fixes := given.get("fixes", "all")) != "all":
        chances = fixes if isinstance(fixes, dict) else dict.fromkeys(fixes, "1")
        laid["fixes"] = chances | written["fixes"]
    # The table may gain an answer at any time, so the file's own only reorder and label.
    answers = written.get("answers")
    if isinstance(answers, list | dict):
        rest = [answer for answer in given.get("answers", ()) if answer not in answers]
        laid["answers"] = (
            answers + rest if isinstance(answers, list) else answers | {a: a for a in rest}
        )
    return laid
