"""Pictures that cannot be shown."""

from collections.abc import Iterator

from consult.checks.findings import Finding
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.pictures import is_remote, picture_file, pictures_in
from consult.knowledge.source import Keys, ProblemError

_MOST_NAMED = 10


def missing_pictures(kb: KnowledgeBase) -> Iterator[Finding]:
    """One finding for each file. A key that came without its pictures may lack thousands."""
    missing: dict[str, tuple[Keys, str]] = {}
    for keys, picture in pictures_in(kb.document):
        if not is_remote(picture) and picture.file not in missing:
            try:
                picture_file(picture, kb.source)
            except ProblemError as problem:
                missing[picture.file] = keys, str(problem)
    for number, (keys, message) in enumerate(list(missing.values())[:_MOST_NAMED], 1):
        if number == _MOST_NAMED < len(missing):
            message += f" The same goes for {len(missing) - number:,} more pictures."
        yield Finding("warning", "missing_picture", message, keys)
