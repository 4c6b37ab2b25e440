"""A zip with one key in it. It is unpacked whole, so that a reader finds the files beside it."""

import io
import os
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory

from consult.errors import ConsultError, listed
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiling.compiler import compile_document
from consult.knowledge.pictures import is_remote, pictures_in, with_files_renamed
from consult.knowledge.source import Source

MAX_UNPACKED_BYTES = 256 * 2**20
MAX_FILES = 20_000

_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype", "xl/workbook.xml", "content.xml"}
_FAILURES = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)
_DAMAGED = "this zip cannot be unpacked: it may be damaged, or have a password. Unpack it yourself."


def is_archive(data: bytes, path: Path) -> bool:
    """Whether it is a zip of files. A workbook is a zip too, with parts of its own."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _WORKBOOK_PARTS.isdisjoint(archive.namelist())
    except _FAILURES:
        return path.suffix.lower() == ".zip"


def load_archive(
    data: bytes,
    path: Path,
    find: Callable[[list[Path]], list[Path]],
    load: Callable[[Path], KnowledgeBase],
) -> KnowledgeBase:
    """Load the one knowledge base that `find` picks from the files. Messages name a file within
    the zip as "key.zip/items"."""
    with TemporaryDirectory(prefix="consult-") as scratch:
        folder = Path(os.path.realpath(scratch)) / (path.stem.strip(".") or "zip")

        def renamed(text: str) -> str:
            return text.replace(str(folder), str(path))

        found = find(_unpack(data, path, folder))
        if len(found) != 1:
            raise _not_one([each.relative_to(folder).as_posix() for each in found], path)
        try:
            kb = load(found[0])
        except ConsultError as error:
            problems = [
                replace(each, message=renamed(each.message), file=renamed(each.file or str(path)))
                for each in error.problems
            ]
            raise ConsultError.of(problems) from None
    kb = _without_files(kb)
    return replace(
        kb,
        source=Source(str(path)),
        notes=tuple(map(renamed, kb.notes)),
        doubts=tuple(d._replace(file=renamed(d.file or str(found[0]))) for d in kb.doubts),
    )


def _without_files(kb: KnowledgeBase) -> KnowledgeBase:
    """The pictures that were unpacked are gone by the time that anyone could look at them."""
    if not (files := {each.file for _, each in pictures_in(kb.document) if not is_remote(each)}):
        return kb
    note = f"Pictures dropped, being inside a zip: {len(files):,}. Unpack it to see them."
    document = with_files_renamed(kb.document, lambda _: None)
    return replace(compile_document(document, Source(), [*kb.notes, note]), doubts=kb.doubts)


def _not_one(names: list[str], path: Path) -> ConsultError:
    if names:
        message = f"this zip holds several: {listed(names)}. Unpack it, and name one."
    else:
        message = "this zip holds no key, table or knowledge base. Unpack it, and name the file."
    return ConsultError(message, file=path)


def _unpack(data: bytes, path: Path, folder: Path) -> list[Path]:
    files = []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            for member in filter(_is_wanted, _checked(archive.infolist(), path)):
                target = folder.joinpath(*PureWindowsPath(member.filename).parts)
                target.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as stream:
                    target.write_bytes(stream.read(member.file_size))
                files.append(target)
    except _FAILURES:
        raise ConsultError(_DAMAGED, file=path) from None
    return sorted(set(files))


def _checked(members: list[zipfile.ZipInfo], path: Path) -> list[zipfile.ZipInfo]:
    if len(members) > MAX_FILES or sum(each.file_size for each in members) > MAX_UNPACKED_BYTES:
        raise ConsultError(
            f"this zip is too large: the limits are {MAX_FILES:,} files and "
            f"{MAX_UNPACKED_BYTES // 2**20} MB. Unpack it, and name the key.",
            file=path,
        )
    # Python unpacks the other methods without a bound, whatever size the zip declares.
    if any(each.compress_type > zipfile.ZIP_DEFLATED for each in members):
        raise ConsultError("this zip has an unusual compression. Unpack it yourself.", file=path)
    return members


def _is_wanted(member: zipfile.ZipInfo) -> bool:
    """Not a folder, a hidden file, what a Mac adds, or a name that leads out of the zip."""
    name = PureWindowsPath(member.filename)
    odd = any(part[0] == "." or part == "__MACOSX" or ":" in part for part in name.parts)
    return bool(name.parts) and not (odd or name.anchor or member.filename.endswith(("/", "\\")))
