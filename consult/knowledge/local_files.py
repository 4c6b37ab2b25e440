"""The files that a knowledge base names, which must lie in or below its own folder.

A knowledge base may come from anyone, and must not be able to show the reader's other files.
"""

import os
from pathlib import Path, PureWindowsPath

from consult.errors import quoted
from consult.knowledge.source import Keys, ProblemError, Source


def folder_of(source: Source) -> Path:
    """Where its paths count from. A DELTA key may itself be a folder; a mapping has no file."""
    path = Path(source.file or "")
    return path if os.path.isdir(path) else path.parent  # noqa: PTH112


def local_path(name: str, folder: Path, keys: Keys = ()) -> Path:
    """The place of that name, whether or not a file is there. Raises `ProblemError` at `keys`."""
    written = PureWindowsPath(name)  # It takes either slash, so a name means the same everywhere.
    path = folder.joinpath(*written.parts)
    if "\0" in name or written.anchor or path_within(path, folder) is None:
        raise ProblemError(
            f"{quoted(name)} leads out of this file's folder. Put the file itself in or below "
            "that folder, and name it from there.",
            keys,
        )
    return path


def local_file(name: str, folder: Path, keys: Keys = ()) -> Path:
    """The file of that name, counting from the folder. Raises `ProblemError` at `keys`."""
    path = local_path(name, folder, keys)
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on a name that is too long.
        raise ProblemError(
            f"there is no file {quoted(name)}. Name it from this file's folder.", keys
        )
    return path


def path_within(path: Path, folder: Path) -> str | None:
    """The way from the folder to the file, once links are followed; None if it lies outside."""
    real, home = Path(os.path.realpath(path)), Path(os.path.realpath(folder))
    return real.relative_to(home).as_posix() if real.is_relative_to(home) else None
