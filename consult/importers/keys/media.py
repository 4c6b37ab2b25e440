"""The pictures and links of a key, as far as a knowledge base may hold them."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain
from urllib.parse import unquote

from consult.importers.keys.finder import Finder, relative_path
from consult.importers.keys.model import Key
from consult.knowledge.pictures import is_web_address, media_type
from consult.knowledge.schema import ImageEntry

_ADDRESS = re.compile(r"(https?)://(\S[^\x00-\x1f]*)", re.IGNORECASE)
_DROPPED = (
    "Pictures dropped, being neither picture files in the key's folder nor at https addresses"
)


def is_picture(address: str) -> bool:
    """Whether it ends as the name of a picture file does."""
    return bool(media_type(address.partition("?")[0]))


class Media:
    """Turns the addresses in a key into pictures and links, and counts those that it drops."""

    def __init__(self, key: Key, subfolders: Sequence[str] = ("",)) -> None:
        """Files are looked for in the subfolders. A missing one is taken to be in the first."""
        self._key = key
        self._finder = Finder(key.path if key.path.is_dir() else key.path.parent)
        self._subfolders = subfolders

    def picture(self, address: str, caption: str = "", credit: str = "") -> list[ImageEntry]:
        """The picture, or nothing."""
        file = web_address(address) or self._file(address.strip())
        if not file or file.startswith("http://"):
            self._key.tally[_DROPPED] += 1
            return []
        return [ImageEntry(file=file, caption=caption or None, credit=credit or None)]

    def link(self, addresses: Iterable[str]) -> str | None:
        """The first that is on the web: a class has one link."""
        given = list(addresses)
        found = next(filter(None, map(web_address, given)), None)
        dropped = len(given) - bool(found)
        self._key.tally["Links dropped, being no web address or not the first"] += dropped
        return found

    def _file(self, name: str) -> str | None:
        spellings = (
            [unquote(name), name] if relative_path(unquote(name)) and is_picture(name) else []
        )
        names = [f"{folder or '.'}/{each}" for folder in self._subfolders for each in spellings]
        found = chain(map(self._finder.find, names), map(relative_path, names))
        path = next(filter(None, found), None)
        return str(path) if path and self._finder.holds(path) else None


def web_address(text: str) -> str | None:
    """The text as an http or https address, if it is one."""
    found = _ADDRESS.fullmatch(text.strip())
    address = found[1].lower() + "://" + re.sub(r"\s", "%20", found[2]) if found else ""
    return address if is_web_address(address) else None
