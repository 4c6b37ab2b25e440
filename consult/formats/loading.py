"""Open a knowledge base in any supported format, or a bundled one by name."""

import os
from pathlib import Path

from consult.errors import ConsultError, did_you_mean
from consult.files import read_text
from consult.formats.reading import Decimal, Layout
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.compiler import compile_yaml


def load(
    name: str | os.PathLike[str],
    *,
    class_column: str | None = None,
    transpose: bool = False,
    layout: Layout | None = None,
    sheet: str | None = None,
    decimal: Decimal | None = None,
    encoding: str | None = None,
) -> KnowledgeBase:
    """The knowledge base in a file, or the bundled one of that name. Raises `ConsultError`."""
    path = locate(name)
    return compile_yaml(read_text(path), str(path))


def locate(name: str | os.PathLike[str]) -> Path:
    """The file or folder that the name stands for. A file here comes before a bundled name."""
    path = Path(name)
    known = bundled()
    if str(name) in known and not os.path.isfile(path):  # noqa: PTH113
        return known[str(name)]
    if os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long.
        return path
    hint = did_you_mean(str(name), known) or ' "consult list" shows the bundled names.'
    raise ConsultError(f"there is no such file or bundled knowledge base.{hint}", file=name)


def bundled() -> dict[str, Path]:
    """The knowledge bases that come with consult, by name."""
    package = Path(__file__).parent.parent
    installed = package / "knowledge_bases"
    folder = installed if installed.is_dir() else package.parent / "knowledge_bases"
    return {path.stem: path for path in sorted(folder.glob("*.yaml"))}
