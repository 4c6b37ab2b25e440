"""What a check reports."""

from typing import Literal, NamedTuple

from consult.knowledge.source import Doubt, Keys
from consult.knowledge.space import Cube

Severity = Literal["error", "warning", "note"]


class Finding(NamedTuple):
    """A problem, or something that may be one. Programs rely on its `code`: never rename one."""

    severity: Severity
    code: str
    message: str
    place: Keys | int | Doubt
    """The key that it is about, an offset in a YAML text, or a doubt that knows its own place."""
    classes: tuple[str, ...] = ()
    cases: Cube = 0
    """Where there is a witness: a cube in which every real case is one."""
