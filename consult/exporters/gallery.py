"""The pictures of a plan's questions, answers and verdicts, and where an export finds each."""

import base64
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from consult.errors import counted, listed, quoted
from consult.exporters.chart import Chart
from consult.knowledge.local_files import folder_of, path_within
from consult.knowledge.pictures import find_picture, is_remote, media_type
from consult.knowledge.schema import ImageEntry

Addresses = dict[str, str]
"""By the `file` of each picture that can be shown."""

_MOST_BYTES = 50_000_000
"""Of the pictures in one page."""


def embedded(chart: Chart) -> tuple[Addresses, list[str]]:
    """Each file as an address that holds it, and notes. Questions have first call on the room."""
    addresses, files, notes = _found(chart)
    room, left_out = _MOST_BYTES, []
    for name, path in files.items():
        with suppress(OSError):
            if path.stat().st_size <= room:
                room -= len(data := path.read_bytes())
                addresses[name] = (
                    f"data:{media_type(name)};base64,{base64.b64encode(data).decode()}"
                )
                continue
        left_out.append(name)
    why = f"as unreadable, or beyond the {_MOST_BYTES // 10**6} MB that a page holds"
    return addresses, notes + _left_out(why, left_out)


def linked(chart: Chart, folder: Path) -> tuple[Addresses, list[str]]:
    """Each file by its way from the folder of the export, and notes."""
    addresses, files, notes = _found(chart)
    for name, path in files.items():
        try:
            addresses[name] = quote(
                os.fsencode(Path(os.path.relpath(path, folder.resolve())).as_posix())
            )
        except ValueError:  # It is on another drive.
            addresses[name] = path.as_uri()
    if any(path_within(path, folder) is None for path in files.values()):
        notes.append(
            f"The key shows pictures that lie in {folder_of(chart.kb.source).resolve()}, so it "
            "cannot be sent alone. The page (--format html) holds its own."
        )
    return addresses, notes


def _found(chart: Chart) -> tuple[Addresses, dict[str, Path], list[str]]:
    """The pictures on the web, those in files, and a note on the rest."""
    pictures = {each.file: each for each in _pictures(chart)}
    remote = {name: name for name, each in pictures.items() if is_remote(each)}
    paths = {name: find_picture(each, chart.kb.source) for name, each in pictures.items()}
    missing = [name for name, path in paths.items() if not path and name not in remote]
    files = {name: path for name, path in paths.items() if path}
    return remote, files, _left_out('as not found ("consult check" says why)', missing)


def _pictures(chart: Chart) -> Iterator[ImageEntry]:
    for question in chart.questions:
        yield from question.images
        yield from (picture for each in question.details.values() for picture in each.image)
    yield from (picture for each in chart.classes for picture in each.images)


def _left_out(why: str, names: list[str]) -> list[str]:
    which = f"{counted(len(names), 'picture')}: {listed([*map(quoted, names)], 3)}"
    return [f"Left out, {why}: {which}."] if names else []
