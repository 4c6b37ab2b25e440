"""The parts of a Clavis file that are read. Little is required, as keys stray from the schema."""

# ruff: noqa: RUF012 - pydantic copies a default that is a list or a mapping.

from typing import Annotated, Any

from pydantic import ConfigDict, Field
from pydantic.alias_generators import to_camel

from consult.importers.keys.json_reader import Record, Several

Text = str | dict[str, str | None]
"""In the key's language, or by language."""
Address = Any
"""An address or a reference to an outside service, perhaps by language."""
Bound = Annotated[float, Field(ge=-1e100, le=1e100)] | None


class Described(Record):
    model_config = ConfigDict(alias_generator=to_camel)

    id: str = ""
    title: Text = ""
    description: Text = ""
    description_details: Text = ""
    description_url: Address = None
    media: Several[str] = []


class Taxon(Described):
    scientific_name: str = ""
    vernacular_name: Text = ""
    placeholder_name: Text = ""
    label: Text = ""
    is_end_point: bool = False
    follow_up: Address = None
    children: list["Taxon"] = []


class Character(Described):
    type: str = "exclusive"
    states: Several[Described] = []
    unit: Text = ""
    step_size: float = 0
    logical_premise: str = ""
    user_requirement: str = ""


class Requirement(Described):
    warning: Text = ""


class Statement(Record):
    taxon: str
    character: str
    value: str | Bound | tuple[Bound, Bound]
    frequency: float | None = Field(None, ge=0, le=1)
    geography: Any = None


class Person(Record):
    id: str
    name: Text = ""


class MediaFile(Record):
    title: Text = ""
    url: Address = None
    creator: Several[str] = []
    license: Address = None


class MediaElement(Record):
    file: Several[MediaFile]


class Medium(Record):
    id: str
    element: MediaElement | dict[str, MediaElement] = Field({}, alias="mediaElement")


class File(Described):
    language: Several[str] = []
    creator: Several[str] = []
    license: Address = None
    persons: list[Person] = []
    organizations: list[Person] = []
    user_requirements: list[Requirement] = []
    media_elements: list[Medium] = []
    taxa: list[Taxon]
    characters: list[Character]
    statements: list[Statement]
