"""What a dialogue holds besides the consultation itself."""

from collections.abc import Callable
from dataclasses import dataclass, field

from consult.consultation.api import Consultation
from consult.consultation.position import Position
from consult.knowledge.base import KnowledgeBase
from consult.knowledge.questions import Question


@dataclass
class Dialogue:
    consultation: Consultation
    reread: Callable[[], KnowledgeBase]
    """Loads the knowledge base's file again."""
    requested: list[Question] = field(default_factory=list)
    """Questions that the user wants to be asked, ahead of the planner's."""
    ended: bool = False

    @property
    def position(self) -> Position:
        return self.consultation.position

    @property
    def kb(self) -> KnowledgeBase:
        return self.position.kb

    @property
    def question(self) -> Question | None:
        """The one that a reply answers. It stays open after `guess`."""
        return self.requested[0] if self.requested else self.position.question
