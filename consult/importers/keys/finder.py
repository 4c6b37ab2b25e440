"""The files that a key names, which must lie in or below its folder."""

import os
import re
from pathlib import Path, PurePosixPath


def relative_path(name: str) -> PurePosixPath | None:
    """The name as a path, unless by its spelling it leads out of the folder."""
    path = PurePosixPath(name.replace("\\", "/"))
    plain = len(name) < 250 and not re.search(r"[:\x00-\x1f]", name)
    return path if plain and not path.is_absolute() and ".." not in path.parts else None


class Finder:
    """Finds files as Windows does, where most keys are made: whatever the case of the letters."""

    def __init__(self, folder: Path) -> None:
        self._folder = Path(os.path.realpath(folder))
        self._listings: dict[PurePosixPath, dict[str, str]] = {}

    def find(self, name: str) -> PurePosixPath | None:
        """The path as the disk spells it, if the file is there."""
        if not (path := relative_path(name)):
            return None
        found = PurePosixPath()
        for part in path.parts:
            names = self._listing(found)
            if not (spelling := names.get(part) or names.get(part.lower())):
                return None
            found /= spelling
        return found if self.holds(found) else None

    def holds(self, path: PurePosixPath) -> bool:
        """Whether no symbolic link leads the path out of the folder."""
        return Path(os.path.realpath(self._folder / path)).is_relative_to(self._folder)

    def _listing(self, subfolder: PurePosixPath) -> dict[str, str]:
        if subfolder not in self._listings:
            try:
                names = [entry.name for entry in (self._folder / subfolder).iterdir()]
            except OSError:
                names = []
            self._listings[subfolder] = {n.lower(): n for n in names} | {n: n for n in names}
        return self._listings[subfolder]
