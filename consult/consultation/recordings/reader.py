"""Recordings read back: from a file, from folders, or the latest in the state folder."""

import codecs
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, ValidationError

from consult.consultation.events import ANSWERING, FORMAT, Event
from consult.consultation.position import Verdict
from consult.consultation.recordings.recording import (
    KIND,
    SUFFIX,
    Origin,
    Recording,
    state_folder,
)
from consult.errors import ConsultError
from consult.files import read_text
from consult.inference.endings import Status
from consult.inference.options import Options
from consult.knowledge.schema import Amount
from consult.planning.planner import STRATEGIES

_OPENING = json.dumps({"kind": KIND})[:-1]
_SIGNS = (f'"{KIND}"'.encode(), b'{"event": "answer", "question"')
"""The second finds a recording whose first line is damaged, which must not pass unseen."""
_Name = Annotated[str, Field(min_length=1)]


class _Whereabouts(BaseModel):
    path: Any = None
    relative: Any = None


class _Origin(_Whereabouts):
    bundled: _Name | None = None
    reading: dict[str, str | bool | list[str]] = {}


class _Settings(BaseModel):
    kb: _Origin
    strategy: str
    options: Options
    plan: _Whereabouts | None = None


class _Start(_Settings):
    format: Literal[1, 2]
    started: str


class _Verdict(BaseModel):
    status: Status
    classes: list[str]
    probability: Amount | None = None
    repair: str | None = None
    cost: Amount


def read_recordings(path: Path) -> list[Recording]:
    """The consultations in one file, of which there is at least one. Raises `ConsultError`."""
    recordings: list[Recording] = []
    content = read_text(path)
    lines = content.rstrip().split("\n")
    ends_whole = content.endswith("}\n")  # Then a bad last line is damage, and no tear.
    for number, text in enumerate(lines, 1):
        data = _parsed(text)
        if not text.strip():
            continue
        if data is None and recordings and number == len(lines) and not ends_whole:
            recordings[-1].torn = True
        elif recordings or (data and data.get("kind") == KIND):
            try:
                _read_line(data, recordings, path, number)
            except ConsultError as error:
                raise ConsultError(str(error), file=path, line=number) from None
        else:
            break
    if not recordings:
        message = 'this is not a recording. Make one with "consult run KB --record FILE".'
        raise ConsultError(message, file=path, line=1)
    return recordings


def find_recordings(names: Iterable[Path]) -> tuple[list[Path], list[Path]]:
    """The files named, and the recordings in and below the folders named, each once; then the
    other files in those folders. Hidden files and folders are left out."""
    found: dict[str, Path] = {}
    others = []
    for name in names:
        is_folder = os.path.isdir(name)  # noqa: PTH112 - Path.is_dir raises on a long name.
        for path in _files_under(name) if is_folder else [name]:
            if not is_folder or _is_recording(path):
                found.setdefault(os.path.realpath(path), path)
            else:
                others.append(path)
    return list(found.values()), others


def latest_recording(origin: Origin | None = None) -> Recording:
    """The last one in the state folder to have had an answer, on this knowledge base or on any."""
    files = [path for path in state_folder().glob(f"*{SUFFIX}") if path.is_file()]
    for path in sorted(files, key=lambda path: (path.stat().st_mtime_ns, path), reverse=True):
        try:
            recording = read_recordings(path)[-1]
        except ConsultError:
            if (its_own := _first_origin(path)) and origin in (None, its_own):
                raise  # To go on with an older one would seem to lose this one's answers.
            continue
        answered = any(event.kind in ANSWERING for event in recording.events)
        if answered and origin in (None, recording.origin):
            return recording
    subject = f" of {origin}" if origin else ""
    raise ConsultError(f"there is no recording{subject} to resume. Name one: --resume FILE.")


def whole_lines(data: bytes) -> int:
    """How many of a recording's bytes come before its torn last line, if it has one."""
    start = data.rstrip().replace(b"\r", b"\n").rfind(b"\n") + 1
    return start if _parsed(data[start:].decode("utf-8-sig", "replace")) is None else len(data)


def is_torn_start(data: bytes) -> bool:
    """Whether this is only the beginning of a recording's first line."""
    return not whole_lines(data) and _OPENING.encode().startswith(data[: len(_OPENING)])


def _parsed(text: str) -> dict[str, Any] | None:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return data if isinstance(data, dict) else None


def _read_line(
    data: dict[str, Any] | None, recordings: list[Recording], path: Path, number: int
) -> None:
    if data is None:
        raise _damaged("it is not a JSON object")
    try:
        if data.get("kind") == KIND:
            recordings.append(_started(data, path, number))
        else:
            _extend(recordings[-1], data)
    except ValidationError as error:
        key = ".".join(map(str, error.errors()[0]["loc"][:2]))
        raise _damaged(f'"{key}" is missing or wrong') from None


def _started(data: dict[str, Any], path: Path, number: int) -> Recording:
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        cause = f"this recording is in format {version}, and {FORMAT} is the newest here"
        raise ConsultError(f"{cause}: upgrade consult.")
    start = _Start.model_validate(data)
    return Recording(path, number, start.started, *_settled(start, path))


def _extend(recording: Recording, data: dict[str, Any]) -> None:
    recording.verdict = recording.cost = None
    if data.get("event") == "verdict":
        verdict = _Verdict.model_validate(data)
        recording.verdict = Verdict(
            verdict.status, verdict.classes, verdict.probability, verdict.repair
        )
        recording.cost = verdict.cost
    elif data.get("event") == "resume":
        settings = _settled(_Settings.model_validate(data), recording.file)
        recording.origin, recording.strategy, recording.options, recording.plan = settings
    else:
        try:
            recording.events.append(Event.from_json(data))
        except ConsultError as error:
            raise _damaged(str(error)) from None
        if recording.events[-1].kind == "reload":
            recording.plan = None


def _settled(settings: _Settings, file: Path) -> tuple[Origin, str, Options, Path | None]:
    if settings.strategy not in STRATEGIES:
        raise _damaged(f'there is no strategy "{settings.strategy}"')
    kb = settings.kb
    path = None if kb.bundled else _found(kb, file, '"kb" names no knowledge base')
    plan = _found(settings.plan, file, '"plan" names no file') if settings.plan else None
    return Origin(kb.bundled, path, kb.reading), settings.strategy, settings.options, plan


def _found(wanted: _Whereabouts, file: Path, fault: str) -> Path:
    """The relative path comes first: a copy of a project must be tested on its own rules."""
    folder = Path(os.path.realpath(file)).parent
    try:
        absolute = Path(wanted.path)
        places = [folder / (wanted.relative or absolute), absolute, folder / absolute.name]
        places = [Path(os.path.realpath(place)) for place in places]
    except (TypeError, ValueError):
        raise _damaged(fault) from None
    return next(filter(os.path.exists, places), places[0])


def _damaged(cause: str) -> ConsultError:
    return ConsultError(f"this line of the recording is damaged: {cause}. Mend it or remove it.")


def _files_under(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        message = f"cannot read it: {error.strerror}. Check the permissions."
        raise ConsultError(message, file=error.filename)

    files = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        files += [Path(parent, name) for name in names if not name.startswith(".")]
    return sorted(path for path in files if path.is_file())


def _is_recording(path: Path) -> bool:
    """Any file that begins like one. One that cannot be opened is judged by its name."""
    try:
        with path.open("rb") as stream:
            head = stream.read(8192)
    except OSError:
        return path.suffix == SUFFIX
    head = head.removeprefix(codecs.BOM_UTF8).replace(b"\0", b"").lstrip(b"\xff\xfe \t\r\n")
    if path.suffix == SUFFIX:
        return any(sign in head for sign in _SIGNS)
    return head.startswith(_OPENING.encode())


def _first_origin(path: Path) -> Origin | None:
    try:
        data = _parsed(read_text(path).partition("\n")[0])
        return _settled(_Settings.model_validate(data), path)[0]
    except (ConsultError, ValidationError):
        return None
