"""Trees that are written as each node's parent."""

from collections.abc import Hashable, Mapping
from typing import TypeVar

from consult.errors import ConsultError
from consult.importers.keys.model import Key

MAX_LEVELS = 50

_Node = TypeVar("_Node", bound=Hashable)


def ancestors(node: _Node, parents: Mapping[_Node, _Node], key: Key) -> list[_Node]:
    """The nodes above this one, nearest first. A circle is followed once round."""
    line = [node]
    while line[-1] in parents and parents[line[-1]] not in line:
        line.append(parents[line[-1]])
        if len(line) > MAX_LEVELS:
            message = f"a tree in it is over {MAX_LEVELS} levels deep. Flatten it."
            raise ConsultError(message, file=key.path)
    return line[1:]
