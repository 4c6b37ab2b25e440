"""The pictures that a knowledge base names, and where each of them is. None is ever fetched."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path, PureWindowsPath

from consult.errors import quoted
from consult.knowledge.local_files import folder_of, local_file
from consult.knowledge.schema import Document, ImageEntry
from consult.knowledge.source import Keys, ProblemError, Source

MEDIA_TYPES = {
    **{f".{kind}": f"image/{kind}" for kind in ("png", "jpeg", "gif", "webp", "avif", "bmp")},
    ".jpg": "image/jpeg",
    ".svg": "image/svg+xml",
    **dict.fromkeys((".tif", ".tiff"), "image/tiff"),
}

_WEB_ADDRESS = re.compile(r"https?://(?![/?#])[^\s\\\x00-\x1f\x7f-\x9f]+", re.IGNORECASE)


def is_web_address(text: str) -> bool:
    return bool(_WEB_ADDRESS.fullmatch(text))


def is_remote(picture: ImageEntry) -> bool:
    """Whether it is at an https address, and not in a file."""
    return picture.file[:6].lower() == "https:" and is_web_address(picture.file)


def media_type(name: str) -> str | None:
    """By the ending of a file's name; None if that is not a picture's."""
    return MEDIA_TYPES.get(PureWindowsPath(name).suffix.lower())


def pictures_in(document: Document) -> Iterator[tuple[Keys, ImageEntry]]:
    """Every picture with its place: on questions, answers, classes and repairs."""
    for keys, pictures in _lists(document):
        for number, picture in enumerate(pictures):
            yield (*keys, "image", number, "file"), picture


def picture_file(picture: ImageEntry, source: Source, keys: Keys = ()) -> Path:
    """The file of a picture that is not remote. Raises `ProblemError` at `keys`.

    Call it at each use: a file may have become a link out of the folder since it was loaded.
    """
    path = local_file(picture.file, folder_of(source), keys).resolve()
    if not (media_type(picture.file) and media_type(path.name)):
        endings = ", ".join(MEDIA_TYPES)
        message = f"{quoted(picture.file)} is no picture. Name a file that ends in: {endings}."
        raise ProblemError(message, keys)
    return path


def find_picture(picture: ImageEntry, source: Source) -> Path | None:
    """Its file, unless it is remote, missing, or may not be shown."""
    try:
        return None if is_remote(picture) else picture_file(picture, source)
    except ProblemError:
        return None


def with_files_renamed(document: Document, rename: Callable[[str], str | None]) -> Document:
    """A copy in which each picture that is a file has another path. None drops the picture."""
    if not any(pictures_in(document)):
        return document
    copy = document.model_copy(deep=True)
    for _, pictures in _lists(copy):
        names = [each.file if is_remote(each) else rename(each.file) for each in pictures]
        pairs = zip(pictures, names, strict=True)
        renamed = [each.model_copy(update={"file": name}) for each, name in pairs if name]
        pictures[:] = renamed
    return copy


def _lists(document: Document) -> Iterator[tuple[Keys, list[ImageEntry]]]:
    for name, question in document.questions.items():
        yield ("questions", name), question.image
        for answer, details in question.details.items():
            yield ("questions", name, "answers", answer), details.image
    yield from ((("classes", name), entry.image) for name, entry in document.classes.items())
    yield from ((("repairs", name), entry.image) for name, entry in document.repairs.items())
