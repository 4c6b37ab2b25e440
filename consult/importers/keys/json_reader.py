"""A key in JSON, read into pydantic models, with the line of each problem."""

import json
import re
from itertools import count
from pathlib import Path
from typing import Annotated, NamedTuple, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from consult.errors import ConsultError
from consult.files import decode, read_bytes
from consult.knowledge.source import Keys

MAX_OBJECTS = 1_000_000

_Model = TypeVar("_Model", bound=BaseModel)
_Item = TypeVar("_Item")

Several = Annotated[list[_Item], BeforeValidator(lambda x: x if isinstance(x, list) else [x])]
"""A list, or one item in its place."""

_ASSIGNMENT = re.compile(r"\s*(?:(?:var|let|const)\s+\w+\s*=\s*)?")
_BETWEEN = re.compile(r"[\s,:]*")
_DECODER = json.JSONDecoder(strict=False)


class Record(BaseModel):
    """An object of the file. Keys that are not known here, and nulls, are passed over."""

    model_config = ConfigDict(coerce_numbers_to_str=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, data: object) -> object:
        return {k: v for k, v in data.items() if v is not None} if isinstance(data, dict) else data


class Spot(NamedTuple):
    """A value in a file, by the keys and indexes that lead to it."""

    file: Path
    text: str
    start: int
    """Where the JSON begins."""
    keys: Keys = ()

    def at(self, *keys: str | int) -> "Spot":
        return self._replace(keys=(*self.keys, *keys))

    def error(self, message: str) -> ConsultError:
        offset = self.start
        for key in self.keys:
            offset = _member(self.text, offset, key) or offset
        line = self.text.count("\n", 0, offset) + 1
        column = offset - self.text.rfind("\n", 0, offset)
        return ConsultError(message, file=self.file, line=line, column=column)


def read_json(
    path: Path, encoding: str | None, model: type[_Model]
) -> tuple[_Model, Spot, list[str]]:
    """The file's object, its place, and a note if its code page had to be guessed.

    It may be assigned to a JavaScript variable. Nothing is run.
    """
    text, guesses = decode(read_bytes(path), path, encoding)
    top = Spot(path, text, _skip(_ASSIGNMENT, text, 0))
    try:
        return model.model_validate(_parse(top)), top, guesses
    except ValidationError as error:
        first = error.errors()[0]
        name = next((key for key in reversed(first["loc"]) if isinstance(key, str)), "the key")
        cause = "is missing" if first["type"] == "missing" else "has a value that cannot be read"
        message = f'"{name[:40]}" {cause} here. Mend it, or export the key again.'
        raise top.at(*first["loc"]).error(message) from None


def _parse(top: Spot) -> object:
    if top.text.count("{") + top.text.count("[") > MAX_OBJECTS:
        raise top.error(f"there are over {MAX_OBJECTS:,} objects and lists. Export a part of it.")
    try:
        return _DECODER.raw_decode(top.text, top.start)[0]
    except json.JSONDecodeError as error:
        message = f"this is not well-formed JSON ({error.msg}). Export it again."
        raise top._replace(start=error.pos).error(message) from None
    except (RecursionError, ValueError):
        raise top.error(
            "it is nested too deep, or has an endless number. Export it again."
        ) from None


def _member(text: str, offset: int, wanted: str | int) -> int | None:
    """Where a value begins in the object or list that begins at the offset."""
    opening, offset = text[offset], _skip(_BETWEEN, text, offset + 1)
    for index in count() if opening in "{[" else ():
        if text[offset] in "}]":
            break
        name = index
        if opening == "{":
            name, end = _DECODER.raw_decode(text, offset)
            offset = _skip(_BETWEEN, text, end)
        if name == wanted:
            return offset
        offset = _skip(_BETWEEN, text, _DECODER.raw_decode(text, offset)[1])
    return None


def _skip(pattern: re.Pattern[str], text: str, offset: int) -> int:
    found = pattern.match(text, offset)
    return found.end() if found else offset
