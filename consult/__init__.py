"""Ask the cheapest questions that settle which class a case belongs to.

The names in `__all__` are the public API. Each is imported on first use, so that the command
line loads only what its command needs.
"""

from importlib import import_module

TYPE_CHECKING = False  # To import it from typing would delay the handling of Ctrl-C.

if TYPE_CHECKING:
    from consult.consultation.api import Consultation
    from consult.consultation.explaining import Explanation
    from consult.consultation.position import Verdict
    from consult.errors import ConsultError
    from consult.importers.loading import load
    from consult.knowledge.base import KnowledgeBase
    from consult.knowledge.questions import Question
    from consult.knowledge.replies import UNKNOWN
    from consult.planning.plans.plan import Plan, plan
    from consult.web import web_app

__all__ = [
    "UNKNOWN",
    "ConsultError",
    "Consultation",
    "Explanation",
    "KnowledgeBase",
    "Plan",
    "Question",
    "Verdict",
    "load",
    "plan",
    "web_app",
]

_MODULES = {
    "UNKNOWN": "knowledge.replies",
    "ConsultError": "errors",
    "Consultation": "consultation.api",
    "Explanation": "consultation.explaining",
    "KnowledgeBase": "knowledge.base",
    "Plan": "planning.plans.plan",
    "Question": "knowledge.questions",
    "Verdict": "consultation.position",
    "load": "importers.loading",
    "plan": "planning.plans.plan",
    "web_app": "web",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'consult' has no attribute {name!r}")
    return getattr(import_module(f"consult.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
