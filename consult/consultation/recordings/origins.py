"""Between a knowledge base's name and the origin that a recording keeps of it."""

import os
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from consult.consultation.recordings.recording import Origin, Recording
from consult.errors import ConsultError
from consult.importers.loading import bundled, load, locate
from consult.importers.reading import Reading
from consult.knowledge.base import KnowledgeBase


class KnowledgeBases:
    """The knowledge bases of many recordings, each loaded once.

    `name` stands in for them all, and `reading` wins over what was recorded. `tell` gets the
    notes on how each was read.
    """

    def __init__(
        self, name: str | None, reading: Mapping[str, Any], tell: Callable[[str], None]
    ) -> None:
        self._instead = None if name is None else origin_of(name, {})
        self._reading, self._tell = reading, tell
        self._loaded: dict[Hashable, KnowledgeBase | ConsultError] = {}

    def open(self, recording: Recording) -> KnowledgeBase:
        origin = self._instead or recording.origin
        # The flags that read a table would be wrong for the YAML file made from it.
        alike = Path(str(origin)).suffix == Path(str(recording.origin)).suffix
        reading = {**(reading_in(recording) if alike else {}), **self._reading}
        key = origin, repr(sorted(reading.items()))
        if key not in self._loaded:
            try:
                kb = load_recorded(replace(recording, origin=replace(origin, reading=reading)))
                self._loaded[key] = kb
                for line in kb.notes:
                    self._tell(line)
            except ConsultError as error:
                self._loaded[key] = error
        if isinstance(loaded := self._loaded[key], ConsultError):
            raise loaded
        return loaded


def origin_of(name: str, reading: Mapping[str, Any]) -> Origin:
    """`name` and `reading` are as `load` takes them."""
    path = locate(name)
    if path == bundled().get(name):
        return Origin(bundled=name, reading=reading)
    return Origin(path=Path(os.path.realpath(path)), reading=reading)


def load_recorded(recording: Recording) -> KnowledgeBase:
    """Today's version of the knowledge base that the recording was made on."""
    origin = recording.origin
    path = origin.path or bundled().get(str(origin.bundled))
    if path is None or not (os.path.isfile(path) or os.path.isdir(path)):  # noqa: PTH112, PTH113
        remedy = 'Name it: "consult replay --kb KB", or "consult run KB --resume FILE".'
        message = f"its knowledge base, {origin}, is not there. {remedy}"
        raise ConsultError(message, file=recording.file, line=recording.line)
    return load(path, **reading_in(recording))


def reading_in(recording: Recording) -> dict[str, Any]:
    """The recording's keywords for `load`, checked: anyone may have edited the file."""
    if not recording.origin.reading:
        return {}
    try:
        reading = TypeAdapter(Reading).validate_python(recording.origin.reading)
    except ValidationError:
        message = 'this line of the recording is damaged: "kb.reading" is wrong. Mend it.'
        raise ConsultError(message, file=recording.file, line=recording.line) from None
    return {name: value for name, value in vars(reading).items() if value}
