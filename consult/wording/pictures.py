"""Pictures as text: an address that a terminal can open, with its caption and credit."""

from collections.abc import Sequence

from consult.knowledge.pictures import find_picture, is_remote
from consult.knowledge.schema import ImageEntry
from consult.knowledge.source import Source
from consult.wording.lines import Line
from consult.wording.markup import one_line


def legend(picture: ImageEntry) -> str:
    """What is written under it."""
    credit = picture.credit and f"(credit: {picture.credit})"
    return one_line(" ".join(filter(None, (picture.caption, credit))))


def picture_lines(pictures: Sequence[ImageEntry], source: Source) -> list[Line]:
    """Each address is alone on its line, where it is easy to click on or to copy."""
    lines = []
    for picture in pictures:
        address = _address(picture, source) or f"(missing: {picture.file})"
        if text := legend(picture):
            lines += [Line(text, lead="Picture: "), Line(address, "faint", "  ")]
        else:
            lines.append(Line(address, "faint", "Picture: "))
    return lines


def first_picture_lines(pictures: Sequence[ImageEntry], source: Source) -> list[Line]:
    """The bare address of the first one that is there."""
    address = next(filter(None, (_address(each, source) for each in pictures)), None)
    return [Line(address, "faint")] if address else []


def _address(picture: ImageEntry, source: Source) -> str | None:
    if is_remote(picture):
        return picture.file
    path = find_picture(picture, source)
    return path.as_uri() if path else None
