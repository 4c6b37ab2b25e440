"""How a file was read, for someone who is about to rely on it."""

from consult.knowledge.base import KnowledgeBase
from consult.wording.past_cases import fitting_hint

_MOST_DOUBTS = 3


def reading_notes(kb: KnowledgeBase, *, doubts: bool = True) -> list[str]:
    """The importer's notes, and then its doubts in brief."""
    lines = [*kb.notes, *fitting_hint(kb)]
    if doubts and kb.doubts:
        lines += [f"Warning: {doubt.summary}" for doubt in kb.doubts[:_MOST_DOUBTS]]
        rest = len(kb.doubts) - _MOST_DOUBTS
        more = f"shows {rest:,} more, and " if rest > 0 else ""
        lines.append(f'The file may be misread. "consult check" {more}says what to do.')
    return lines
