"""The labels, details and pictures of SDD objects, in one language."""

from consult.importers.keys.media import Media
from consult.importers.keys.model import Key, Name
from consult.importers.keys.text import choose_language, named, plain, tongue
from consult.importers.xml_reader import Element
from consult.knowledge.schema import ImageEntry

_NO_LANGUAGE = "zxx"
"""The code under which scientific names are given."""


class Texts:
    """Reads the language that is wanted, and where that is missing the data set's own."""

    def __init__(self, dataset: Element, wanted: str | None = None) -> None:
        self._own = dataset.get("lang")
        paths = (
            "",
            "Characters/*/",
            "Characters/*/States/*/",
            "TaxonNames/*/",
            "*/CodedDescription/",
        )
        labels = (label for path in paths for label in dataset.all(f"{path}Representation/Label"))
        codes = dict.fromkeys([self._own, *(label.get("lang") for label in labels)])
        self.offered = [code for code in codes if tongue(code) != _NO_LANGUAGE]
        self.language = choose_language(wanted, self.offered, dataset.file)
        self._order = [tongue(self.language), tongue(self._own)]

    def best(self, elements: list[Element]) -> str:
        """The text of the element without a special role, if there is one."""
        if len(elements) < 2:
            return plain(elements[0].text) if elements else ""
        ranked = sorted(elements, key=lambda each: (self._rank(each), bool(each.get("role"))))
        return next(filter(None, (plain(element.text) for element in ranked)), "")

    def label(self, element: Element) -> str:
        return self.best(element.all("Representation/Label"))

    def name(self, element: Element) -> Name:
        return named(self.label(element) or element.get("id"))

    def detail(self, element: Element) -> str:
        """A detail in another language would be no help."""
        details = element.all("Representation/Detail")
        return self.best([each for each in details if self._rank(each) < len(self._order)])

    def rights(self, element: Element) -> list[str]:
        return [self.best(each.all("Label")) for each in element.all("IPRStatements/*")]

    def _rank(self, element: Element) -> int:
        spoken = tongue(element.get("lang") or self._own)
        return self._order.index(spoken) if spoken in self._order else len(self._order)


class Illustrations:
    """The media objects and links that other objects refer to."""

    def __init__(self, dataset: Element, texts: Texts, key: Key) -> None:
        self._objects = {each.get("id"): each for each in dataset.all("MediaObjects/MediaObject")}
        self._texts = texts
        self._media = Media(key)
        self._key = key

    def pictures(self, *owners: Element) -> list[ImageEntry]:
        pictures = []
        for medium in self._media_of(owners):
            if medium.text_at("Type") in ("", "Image", "StillImage"):
                caption = self._texts.detail(medium) or self._texts.label(medium)
                caption = caption.removesuffix(f"- {medium.get('id')}").strip()  # Xper adds it.
                credit = " ".join(self._texts.rights(medium))
                pictures += self._media.picture(_address(medium), caption, credit)
            elif medium.text_at("Type") != "Text":
                self._key.tally["Sounds, films and other media skipped"] += 1
        return pictures

    def link(self, *owners: Element) -> str | None:
        pages = [_address(m) for m in self._media_of(owners) if m.text_at("Type") == "Text"]
        links = [link.get("href") for owner in owners for link in owner.all("Links/Link")]
        uris = [each.get("uri") for each in owners if each.get("uri").startswith("http")]
        return self._media.link(dict.fromkeys([*pages, *links, *uris]))

    def _media_of(self, owners: tuple[Element, ...]) -> list[Element]:
        refs = (m.get("ref") for each in owners for m in each.all("Representation/MediaObject"))
        return [self._objects[ref] for ref in dict.fromkeys(refs) if ref in self._objects]


def _address(medium: Element) -> str:
    return next((each.get("href") for each in medium.children if each.get("href")), "")
