"""A program's mapping, copied into the plain data that a YAML text would have given."""

from collections.abc import Mapping
from os import PathLike

from consult.errors import ConsultError
from consult.importers.yaml.syntax import MAX_NESTING
from consult.knowledge.compiling.resolver import as_text


def plain_data(value: object, depth: int = 0) -> object:
    """Dicts, lists and texts, which share nothing with the original."""
    if depth > MAX_NESTING:
        raise ConsultError(f"the mapping holds itself, or is nested over {MAX_NESTING} deep.")
    if isinstance(value, Mapping):
        copy = {_text(key): plain_data(part, depth + 1) for key, part in value.items()}
        if len(copy) < len(value):
            raise ConsultError('two keys of a mapping read alike, as 1 and "1" do. Remove one.')
        return copy
    if isinstance(value, set | frozenset):
        return sorted(map(_text, value))
    if isinstance(value, list | tuple | range):
        return [plain_data(part, depth + 1) for part in value]
    return None if value is None else _text(value)


def _text(scalar: object) -> str:
    if getattr(scalar, "shape", None) == () and hasattr(scalar, "item"):  # One of numpy's.
        scalar = scalar.item()
    if not isinstance(scalar, str | PathLike) and not hasattr(scalar, "__float__"):
        kinds = "texts, numbers, booleans, lists and mappings"
        raise ConsultError(f"a knowledge base is made of {kinds}, not {type(scalar).__name__}.")
    return as_text(scalar)
