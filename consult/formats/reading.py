"""What the user says about a file, where the file itself leaves it open."""

from dataclasses import dataclass
from typing import Literal

Layout = Literal["matrix", "lists", "long"]
Decimal = Literal["point", "comma"]


@dataclass(frozen=True)
class Reading:
    """The keywords of `load`. None is "find out from the file"."""

    class_column: str | None = None
    transpose: bool = False
    layout: Layout | None = None
    sheet: str | None = None
    decimal: Decimal | None = None
    encoding: str | None = None
