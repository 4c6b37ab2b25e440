"""A small store for work that consultations on one knowledge base share."""

from collections.abc import Callable, Hashable
from threading import RLock
from typing import Any, TypeVar

Value = TypeVar("Value")

_MOST_ENTRIES = 12


class Cache:
    """Keeps the entries that were used last. Threads may share it."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, Any] = {}
        self._lock = RLock()

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            value: Value = self._entries.pop(key) if key in self._entries else make()
            self._entries[key] = value
            if len(self._entries) > _MOST_ENTRIES:
                del self._entries[next(iter(self._entries))]
            return value

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()

    def __reduce__(self) -> tuple[type["Cache"], tuple[()]]:
        """A copy, or a pickle for another process, starts empty."""
        return Cache, ()
