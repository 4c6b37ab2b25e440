"""What a check reports."""

from typing import Literal, NamedTuple

from consult.knowledge.source import Keys
from consult.knowledge.space import Cube

Severity = Literal["error", "warning", "note"]


class Finding(NamedTuple):
    """A problem, or something that may be one. Programs rely on its `code`: never rename one."""

    severity: Severity
    code: str
    message: str
    place: Keys | int
    """The key that it is about, or an offset in a YAML text."""
    classes: tuple[str, ...] = ()
    cases: Cube = 0
    """Where there is a witness: a cube in which every real case is one."""
