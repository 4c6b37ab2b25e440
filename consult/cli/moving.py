"""A knowledge base that is written to another folder, away from the files that it names."""

from pathlib import Path

from consult.errors import counted, listed, quoted
from consult.importers.reading import table_of
from consult.importers.yaml.reader import YamlSource
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.local_files import folder_of, path_within
from consult.knowledge.pictures import find_picture, pictures_in, with_files_renamed
from consult.knowledge.schema import Document, ImageEntry
from consult.knowledge.source import Source
from consult.terminal.output import note


def document_for(kb: KnowledgeBase, output: Path | None) -> Document:
    """The document with its pictures named from the output's folder, where they lie below it."""
    if output is None or not any(pictures_in(kb.document)):
        return kb.document

    def renamed(name: str) -> str:
        path = find_picture(ImageEntry(file=name), kb.source)
        return (path and path_within(path, output.parent)) or name

    moved = with_files_renamed(kb.document, renamed)
    _note_pictures(kb, moved, output)
    return moved


def note_files_left_behind(kb: KnowledgeBase, output: Path) -> None:
    """For a copy that keeps every path as it was written."""
    _note_pictures(kb, kb.document, output)
    if isinstance(kb.source, YamlSource) and (table := table_of(kb.source)):
        path = Path(str(table.file))
        if not (output.parent / path.relative_to(folder_of(kb.source))).exists():
            _note(f"its table, {quoted(path.name)}", kb, output)


def _note_pictures(kb: KnowledgeBase, written: Document, output: Path) -> None:
    pairs = zip(pictures_in(kb.document), pictures_in(written), strict=True)
    lost = {
        quoted(new.file): None
        for (_, old), (_, new) in pairs
        if find_picture(old, kb.source) and not find_picture(new, Source(str(output)))
    }
    if lost:
        _note(f"{counted(len(lost), 'picture')}: {listed(list(lost), 3)}", kb, output)


def _note(what: str, kb: KnowledgeBase, output: Path) -> None:
    home = folder_of(kb.source).resolve()
    note(
        f"Warning: {output} will not find {what}. Copy what it needs from {home} to its own "
        "folder, under the same paths; or write it into that folder."
    )
