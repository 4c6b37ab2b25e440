"""A folder that takes whole consultations from many people, with a file for each.

A server sees a consultation afresh at every step, and perhaps in another process each time. So the
name of its file follows from the consultation alone, and to save it again is to replace that file.
"""

import hashlib
import json
import os
import tempfile
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Lock

from consult.consultation.api import Consultation
from consult.consultation.events import Event, format_for
from consult.consultation.recordings.reader import read_recordings
from consult.consultation.recordings.recording import (
    SUFFIX,
    Origin,
    settings_of,
    start_line,
    verdict_line,
)
from consult.errors import ConsultError

MOST_BYTES = 200 * 2**20
_BLOCK = 4096
"""About what the smallest file takes on a disk."""
_BYTES_BETWEEN_COUNTS = 2**20
"""Other processes may write here too, so each can pass the limit by at most this much."""
_SECONDS_BETWEEN_COUNTS = 10
"""While the folder is full."""


class RecordingFolder:
    """Threads may share it. `tell` gets a sentence when a consultation cannot be saved."""

    def __init__(self, path: Path, tell: Callable[[str], None]) -> None:
        self._path, self._tell = path.absolute(), tell
        self._lock = Lock()
        self._room, self._next_count = 0, 0.0
        self._warning = ""
        try:
            self._draft().unlink()
        except OSError as error:
            message = f"cannot keep recordings here: {error.strerror}. Choose another folder."
            raise ConsultError(message, file=path) from None

    def keep(self, consultation: Consultation, origin: Origin, name: str | None) -> bool:
        """Save it if it is finished, or was at some earlier step. Return whether it is saved.

        `name` tells it from others. Without one, it is taken to be the same consultation as any
        saved one whose events it begins with. To step back through it changes nothing.
        """
        events, finished = consultation.events, consultation.verdict is not None
        file = self._file(origin, name, events)
        with self._lock:
            if not events or not (finished or file.exists()):
                return False
            saved = _events_in(file)
            is_earlier_step = events == saved[: len(events)] and not (name and finished)
            if events == saved or is_earlier_step:
                return True
            try:
                self._write(file, consultation, origin)
            except OSError as error:
                self._warn(error.strerror or str(error))
                return False
            self._warning = ""
            return True

    def _file(self, origin: Origin, name: str | None, events: Sequence[Event]) -> Path:
        digest = hashlib.sha256(json.dumps([origin.bundled or Path(str(origin)).name]).encode())
        file = self._path
        for part in [name] if name else [event.to_json() for event in events]:
            digest.update(json.dumps(part).encode())
            if (file := self._path / f"{digest.hexdigest()[:24]}{SUFFIX}").exists():
                break
        return file

    def _write(self, file: Path, consultation: Consultation, origin: Origin) -> None:
        draft = self._draft()
        try:
            settings = settings_of(origin, consultation.planner, None, draft)
            lines = [start_line(settings, format_for(consultation.events, consultation.kb))]
            lines += [event.to_json() for event in consultation.events]
            if verdict := consultation.verdict:
                lines.append(verdict_line(verdict, consultation.cost))
            data = "".join(f"{json.dumps(line)}\n" for line in lines).encode()
            self._take_room(_on_disk(len(data)) - _size_of(file))
            with draft.open("wb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(file)
        finally:
            draft.unlink(missing_ok=True)

    def _draft(self) -> Path:
        """A new file that only its owner can read, and that `replay` passes over."""
        self._path.mkdir(0o700, parents=True, exist_ok=True)
        descriptor, name = tempfile.mkstemp(".tmp", ".consult-", self._path)
        os.close(descriptor)
        return Path(name)

    def _take_room(self, size: int) -> None:
        if size > self._room and time.monotonic() >= self._next_count:
            free = MOST_BYTES - sum(map(_size_of, self._path.glob(f"*{SUFFIX}")))
            self._room = max(0, min(free, max(size, _BYTES_BETWEEN_COUNTS)))
            if size > self._room:
                self._next_count = time.monotonic() + _SECONDS_BETWEEN_COUNTS
        if size > self._room:
            raise OSError(f"the folder has reached {MOST_BYTES // 2**20} MB. Move some away")
        self._room -= size

    def _warn(self, cause: str) -> None:
        if cause != self._warning:
            self._tell(f"{self._path}: consultations go on, but are not recorded: {cause}.")
        self._warning = cause


def _events_in(file: Path) -> tuple[Event, ...]:
    with suppress(ConsultError):
        return tuple(read_recordings(file)[-1].events)
    return ()


def _on_disk(size: int) -> int:
    return size + -size % _BLOCK


def _size_of(file: Path) -> int:
    with suppress(OSError):
        return _on_disk(file.stat().st_size)
    return 0
