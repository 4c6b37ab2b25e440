"""The texts, addresses and pictures of a Clavis key, in one language."""

from collections.abc import Mapping
from typing import TypeVar

from consult.importers.keys.clavis import records
from consult.importers.keys.media import Media, web_address
from consult.importers.keys.model import Key
from consult.importers.keys.text import choose_language, paragraphs, plain, tongue
from consult.knowledge.schema import ImageEntry

_Value = TypeVar("_Value")


class Texts:
    """Reads the language that is wanted, and where that is missing the first that is there."""

    def __init__(self, file: records.File, wanted: str | None, key: Key) -> None:
        self.offered = file.language or list(file.title if isinstance(file.title, dict) else ())
        self.language = choose_language(wanted, self.offered, key.path)
        self._media = Media(key)
        self._elements = {each.id: each.element for each in file.media_elements}
        self._people = {p.id: self.text(p.name) for p in (*file.persons, *file.organizations)}

    def text(self, text: records.Text) -> str:
        return plain(text if isinstance(text, str) else self._pick(text) or "")

    def address(self, address: records.Address) -> str:
        """Empty for a reference to an outside service, which only its own viewer can follow."""
        if isinstance(address, dict) and "serviceId" not in address:
            address = self._pick(address)
        return address if isinstance(address, str) else ""

    def description(self, record: records.Described) -> str | None:
        return paragraphs(self.text(record.description), self.text(record.description_details))

    def help(self, record: records.Described) -> str | None:
        return paragraphs(self.description(record), self.link(record))

    def link(self, record: records.Described) -> str | None:
        return self._media.link(
            [self.address(record.description_url)] * bool(record.description_url)
        )

    def credit(self, creators: list[str], licence: records.Address) -> str:
        names = [self._people.get(each, "") for each in creators]
        return ", ".join(filter(None, [*names, self.address(licence)]))

    def pictures(self, record: records.Described) -> list[ImageEntry]:
        """Of the files that hold one picture in several sizes, the first that can be shown."""
        pictures = []
        for name in record.media:
            element = self._elements.get(name, {})
            chosen = self._pick(element) if isinstance(element, dict) else element
            files = (chosen and chosen.file) or [records.MediaFile()]
            file = next((each for each in files if web_address(self.address(each.url))), files[0])
            credit = self.credit(file.creator, file.license)
            pictures += self._media.picture(self.address(file.url), self.text(file.title), credit)
        return pictures

    def _pick(self, versions: Mapping[str, _Value | None]) -> _Value | None:
        spoken = {tongue(code): value for code, value in versions.items() if value}
        order = [*map(tongue, [self.language, *self.offered[:1]]), *spoken]
        return next((spoken[code] for code in order if code in spoken), None)
