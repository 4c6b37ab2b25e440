"""A knowledge base in service, which follows the changes to its file."""

import hashlib
import logging
import math
import os
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from threading import Lock
from typing import Any
from urllib.parse import quote

from consult.consultation.recordings.origins import origin_of
from consult.consultation.recordings.recording import Origin
from consult.errors import expect
from consult.importers.loading import load, locate
from consult.importers.reading import table_of
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.pictures import find_picture, is_remote, pictures_in
from consult.knowledge.schema import ImageEntry

Json = dict[str, Any]

log = logging.getLogger("consult.web")

_LEAST_SECONDS_BEFORE_RETRY = 2
_RETRY_AFTER_LOADING_TIMES = 20


class Edition:
    """One reading of a knowledge base, with the addresses of its pictures."""

    def __init__(self, name: str, kb: KnowledgeBase) -> None:
        self.name, self.kb = name, kb
        self.title = kb.document.title or name
        """Never the file's path, as that of the knowledge base may be."""
        self._pictures = {_key(each): each for _, each in pictures_in(kb.document)}

    def pictures(self, named: Iterable[ImageEntry]) -> list[Json]:
        """Those that can be shown, each with its address as seen from the page."""
        return [
            {"src": address, "caption": each.caption, "credit": each.credit}
            for each in named
            if (address := self._address(each))
        ]

    def picture_file(self, key: str) -> Path | None:
        """A key is only ever looked up, so no request can name a file of its own choice."""
        picture = self._pictures.get(key)
        return find_picture(picture, self.kb.source) if picture else None

    def _address(self, picture: ImageEntry) -> str | None:
        if is_remote(picture):
            return picture.file
        if find_picture(picture, self.kb.source) is None:
            return None
        return f"api/{quote(self.name, safe='')}/pictures/{_key(picture)}"


def _key(picture: ImageEntry) -> str:
    return hashlib.sha256(ascii(picture.file).encode()).hexdigest()[:20]


class Served:
    """Threads may share it. One that was loaded beforehand stays as it is."""

    def __init__(self, source: object, reading: Mapping[str, Any]) -> None:
        expect(source, str | os.PathLike | KnowledgeBase, "name each knowledge base by its path")
        self._reading, self._lock = reading, Lock()
        self._path: Path | None = None
        self._retry_at, self._problem = math.inf, ""
        if isinstance(source, KnowledgeBase):
            file = source.source.file
            self._edition = Edition(_name_of(file) if file else "kb", source)
        else:
            file = str(source)
            self._path = locate(file).absolute()
            self._seen = _stamps(self._path, None)
            self._edition = Edition(_name_of(self._path), load(self._path, **reading))
            self._seen = _stamps(self._path, self._edition.kb) | self._seen
        self.name = self._edition.name
        self.origin: Origin | None = origin_of(file, reading) if file else None

    def edition(self) -> Edition:
        """The last that could be read. While one thread reads the next, others get this one."""
        if self._path and self._lock.acquire(blocking=False):
            try:
                stamps = _stamps(self._path, self._edition.kb)
                if stamps != self._seen or time.monotonic() >= self._retry_at:
                    self._read_again(self._path)
                    now = _stamps(self._path, self._edition.kb)
                    self._seen = {file: stamps.get(file, now[file]) for file in now}
            finally:
                self._lock.release()
        return self._edition

    def _read_again(self, path: Path) -> None:
        """A broken one is tried again now and then: the remedy may lie in another file."""
        began = time.monotonic()
        try:
            self._edition = Edition(self.name, load(path, **self._reading))
        except Exception as error:  # noqa: BLE001 - no edit may take it out of service.
            if str(error) != self._problem:
                log.warning('%s\n"%s" is still served as it was before.', error, self.name)
            wait = _RETRY_AFTER_LOADING_TIMES * (time.monotonic() - began)
            self._retry_at = time.monotonic() + max(wait, _LEAST_SECONDS_BEFORE_RETRY)
            self._problem = str(error)
        else:
            log.info('"%s" has changed, and was read again.', self.name)
            self._retry_at, self._problem = math.inf, ""


def _name_of(file: str | Path) -> str:
    stem = Path(os.path.abspath(file)).stem  # noqa: PTH100 - a link keeps its own name.
    return stem.encode(errors="replace").decode()


def _stamps(path: Path, kb: KnowledgeBase | None) -> dict[Path, tuple[int, ...]]:
    """Something that changes whenever a file does, for each that the knowledge base is read from:
    its own, a table that it names, or the files of a DELTA key, which have no ending."""
    files = [path]
    if kb and (table := table_of(kb.source)) and table.file:
        files.append(Path(table.file))
    with suppress(OSError):
        if path.is_dir():
            files = [each for each in path.iterdir() if each.is_file()]
        elif not path.suffix:
            files += [each for each in path.parent.iterdir() if not each.suffix and each.is_file()]
    return {file: _stamp(file) for file in files}


def _stamp(file: Path) -> tuple[int, ...]:
    with suppress(OSError):
        found = file.stat()
        return found.st_mtime_ns, found.st_ctime_ns, found.st_size, found.st_ino
    return ()
