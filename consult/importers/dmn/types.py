"""The item definitions of a DMN file: what a type's name stands for."""

from typing import NamedTuple

from consult.importers.xml_reader import Element

WHOLE = {"integer", "int", "long"}
KINDS = {"string": "string", "boolean": "boolean"} | dict.fromkeys(
    {"number", "double", "decimal", *WHOLE}, "number"
)


class Type(NamedTuple):
    base: str
    """The built-in type behind it, in lower case; or else the last name on the way."""
    definitions: list[Element]
    """Those on the way to it."""

    @property
    def constraints(self) -> list[Element]:
        tags = ("allowedValues", "typeConstraint")
        return [found for each in self.definitions for tag in tags for found in each.all(tag)]

    @property
    def collection(self) -> Element | None:
        return next((e for e in self.definitions if e.get("isCollection") in ("true", "1")), None)


class Types:
    def __init__(self, root: Element) -> None:
        self._named = {each.get("name"): each for each in root.all("itemDefinition")}

    def resolve(self, reference: str) -> Type:
        seen: dict[str, Element] = {}
        while (name := reference.rpartition(":")[2].strip()) in self._named and name not in seen:
            seen[name] = self._named[name]
            reference = seen[name].text_at("typeRef")
        return Type(name.lower(), list(seen.values()))

    def component(self, reference: str, path: list[str]) -> Type | None:
        """The type of a part of a structure, such as the `age` of `applicant.age`."""
        found = self.resolve(reference)
        for name in path:
            parts = [part for each in found.definitions for part in each.all("itemComponent")]
            if not (part := next((p for p in parts if p.get("name") == name.strip()), None)):
                return None
            inner = self.resolve(part.text_at("typeRef"))
            lists = [found.collection] if found.collection else []
            found = Type(inner.base, [*lists, part, *inner.definitions])
        return found
