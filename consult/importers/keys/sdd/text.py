"""The labels and details of SDD objects, as plain text in the data set's own language."""

import html
import re

from consult.importers.keys.model import Name
from consult.importers.xml_reader import Element

_BREAK = re.compile(r"</?(?:br|p|div|li|ul|ol|tr|td|h\d)\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(
    r"</?(?:a|b|i|u|s|em|strong|su[bp]|span|font|img|map|area|table|tbody|th|hr|small|big|center"
    r"|html|body|\w+:\w+)(?:\s[^<>]*)?/?>|<!--[^<>]*-->",
    re.IGNORECASE,
)
"""Only known tags, as a label may well say "<a third" or "<2 mm or >5 mm"."""


def plain(text: str) -> str:
    """The text on one line, without the HTML that editors leave in it."""
    words = html.unescape(_TAG.sub("", _BREAK.sub(" ", re.sub(r"&#\d{9,};?", "", text)))).split()
    return "" if words == ["_"] else " ".join(words)  # Xper writes "_" for "nothing".


def best_text(elements: list[Element], language: str) -> str:
    """The text in this language, of the element without a special role if there is one."""

    def rank(element: Element) -> tuple[bool, bool]:
        spoken = (element.get("lang") or language).lower().partition("-")[0]
        return spoken != language.lower().partition("-")[0], bool(element.get("role"))

    texts = (plain(element.text) for element in sorted(elements, key=rank))
    return next(filter(None, texts), "")


def label_of(element: Element, language: str) -> str:
    return best_text(element.all("Representation/Label"), language)


def name_of(element: Element, language: str) -> Name:
    """The label. Its brief form leaves out what is in brackets."""
    label = label_of(element, language) or element.get("id")
    return Name(re.sub(r"\([^()]*\)", " ", label).strip(), label)


def detail_of(element: Element, language: str) -> str:
    """A detail in another language would be no help."""
    details = element.all("Representation/Detail")
    return best_text([each for each in details if each.get("lang") in ("", language)], language)
