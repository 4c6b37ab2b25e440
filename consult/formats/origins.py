"""Between a knowledge base's name and the origin that a recording keeps of it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from consult.consultation.recording import Origin, Recording
from consult.errors import ConsultError
from consult.formats.loading import bundled, load, locate
from consult.formats.reading import Reading
from consult.knowledge.base import KnowledgeBase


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
    from pydantic import TypeAdapter, ValidationError

    try:
        reading = TypeAdapter(Reading).validate_python(recording.origin.reading)
    except ValidationError:
        message = 'this line of the recording is damaged: "kb.reading" is wrong. Mend it.'
        raise ConsultError(message, file=recording.file, line=recording.line) from None
    return {name: value for name, value in vars(reading).items() if value}
