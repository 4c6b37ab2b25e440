"""A consultation written down as it goes, so that no crash loses an answer."""

import json
import os
import re
import stat
import sys
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Self

from consult.consultation.api import Consultation
from consult.consultation.events import ANSWERING, FORMAT, Event, format_for
from consult.consultation.recordings.recording import (
    SUFFIX,
    Line,
    Origin,
    Recording,
    resume_line,
    settings_of,
    start_line,
    state_folder,
    verdict_line,
)
from consult.errors import ConsultError
from consult.files import read_bytes, same_file

_APPEND = os.O_WRONLY | os.O_APPEND | os.O_CREAT | getattr(os, "O_BINARY", 0)
_FORMAT = re.compile(rb'(?<!\\)"format" *: *(\d)')
_PRIVATE_FILE, _PRIVATE_FOLDER = 0o600, 0o700


class Recorder:
    """Writes a consultation's events and verdicts, past and future. It is a context manager.

    A named `file` is opened at once, and raises `ConsultError` if it will not do. Without one,
    the first answer makes a file in the state folder. If `resumed` was read from `file`, that
    consultation is carried on. `tell` gets a sentence when the user should know something.
    `plan` is the saved plan that the consultation's planner follows.
    """

    def __init__(
        self,
        consultation: Consultation,
        origin: Origin,
        tell: Callable[[str], None],
        file: Path | None = None,
        resumed: Recording | None = None,
        plan: Path | None = None,
    ) -> None:
        self.file = file
        """Where the recording is; None until the state folder has it."""
        self._consultation, self._origin, self._tell = consultation, origin, tell
        self._plan = plan
        self._descriptor: int | None = None
        self._unwritten = b""
        self._warned = False
        self._format = format_for(consultation.events, consultation.kb)
        if file and resumed and same_file(file, resumed.file):
            self._carry_on(file, resumed)
        else:
            self._begin(file)
        consultation.listeners.append(self._record)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._consultation.listeners.remove(self._record)
        if self._warned:
            self._flush()
        if self._descriptor is not None:
            with suppress(OSError):
                os.close(self._descriptor)

    def _begin(self, file: Path | None) -> None:
        if file:
            if self._open(file):
                self._tell(f"{file} already holds a recording. This one is added after it.")
            self._add(start_line(self._settings(file), self._format))
        self._add(*map(Event.to_json, self._consultation.events))
        self._flush()
        self._note_verdict()

    def _carry_on(self, file: Path, resumed: Recording) -> None:
        """Only to look at a finished consultation again must not replace its verdict."""
        self._open(file)
        self._raise_format()
        self._add(resume_line(self._settings(file)))
        self._add(*map(Event.to_json, added := self._consultation.events[len(resumed.events) :]))
        if added or resumed.verdict is None:
            self._flush()
            self._note_verdict()

    def _settings(self, file: Path) -> Line:
        return settings_of(self._origin, self._consultation.planner, self._plan, file)

    def _record(self, event: Event) -> None:
        if format_for([event], self._consultation.kb) > self._format:
            self._format = FORMAT
            self._raise_format()
        self._add(event.to_json())
        self._flush()  # Before the verdict, which may take planning.
        self._note_verdict()

    def _raise_format(self) -> None:
        """The first line was written before it was known what would follow. One digit changes,
        so no crash can tear it. A pipe cannot be changed, and readers allow for that."""
        if self._format == 1 or self._descriptor is None or not (self.file and self.file.is_file()):
            return
        with suppress(OSError), self.file.open("r+b") as stream:
            for found in list(_FORMAT.finditer(stream.read()))[-1:]:
                stream.seek(found.start(1))
                stream.write(b"%d" % self._format)

    def _note_verdict(self) -> None:
        if verdict := self._consultation.verdict:
            self._add(verdict_line(verdict, self._consultation.position.cost))
            self._flush()

    def _add(self, *lines: Line) -> None:
        self._unwritten += b"".join(map(_encoded, lines))

    def _flush(self) -> None:
        """What cannot be written now is kept, and goes in once there is room."""
        try:
            if self._descriptor is None:
                if not any(event.kind in ANSWERING for event in self._consultation.events):
                    return
                self._descriptor = self._create()
            while self._unwritten:
                self._unwritten = self._unwritten[os.write(self._descriptor, self._unwritten) :]
        except OSError as error:
            if not self._warned:
                cause = f"cannot write the recording: {error.strerror}"
                effect = "The consultation goes on, but its answers may not be kept."
                self._tell(f"{self.file or error.filename}: {cause}. {effect}")
            self._warned = True

    def _create(self) -> int:
        folder = state_folder()
        for private in (folder.parent, folder):
            private.mkdir(_PRIVATE_FOLDER, parents=True, exist_ok=True)
        file = folder / f"{datetime.now():%Y-%m-%d-%H%M%S}-{os.urandom(3).hex()}{SUFFIX}"
        descriptor = os.open(file, _APPEND | os.O_EXCL, _PRIVATE_FILE)
        _lock(descriptor)
        start = start_line(self._settings(file), self._format)
        self.file, self._unwritten = file, _encoded(start) + self._unwritten
        return descriptor

    def _open(self, file: Path) -> bool:
        """Get ready to add to the file. Return whether it holds a recording already."""
        if self._origin.path and same_file(file, self._origin.path):
            raise ConsultError("this is the knowledge base. Record to another file.", file=file)
        descriptor = None
        try:
            descriptor = os.open(file, _APPEND, _PRIVATE_FILE)
            regular = stat.S_ISREG(os.fstat(descriptor).st_mode)
            if regular and not _lock(descriptor):
                message = "another consultation is being recorded here. End that one first."
                raise ConsultError(message, file=file)
            earlier = regular and self._trim(file, descriptor)
            self._descriptor = descriptor
        except OSError as error:
            message = f"cannot write it: {error.strerror}. Choose another place, or --no-record."
            raise ConsultError(message, file=file) from None
        finally:
            if descriptor is not None and self._descriptor is None:
                os.close(descriptor)
        return earlier

    def _trim(self, file: Path, descriptor: int) -> bool:
        """Cut off a torn last line, which would spoil the next. Return whether anything is left."""
        if not os.fstat(descriptor).st_size:
            return False
        from consult.consultation.recordings.reader import (
            is_torn_start,
            read_recordings,
            whole_lines,
        )

        data = read_bytes(file)
        if not is_torn_start(data):
            try:
                read_recordings(file)
            except ConsultError:
                message = "this file exists, and is not a whole recording. Record to another file."
                raise ConsultError(message, file=file) from None
        if b"\0" in data[:4]:
            raise ConsultError("a recording must be UTF-8 to be added to. Save it so.", file=file)
        data = data[: whole_lines(data)]
        os.ftruncate(descriptor, len(data))
        if data and not data.endswith(b"\n"):
            self._unwritten = b"\n"
        return bool(data)


def _encoded(line: Line) -> bytes:
    """ASCII, so that no tear falls inside a character."""
    return json.dumps(line).encode() + b"\n"


def _lock(descriptor: int) -> bool:
    """False if another consultation has the file: their lines would mix."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return not isinstance(error, BlockingIOError)  # Some file systems have no locks.
    return True
