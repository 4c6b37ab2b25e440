"""The bundled knowledge bases as they were released, for which users have saved plans."""

from consult.importers.loading import bundled, load
from consult.knowledge.base import KnowledgeBase
from consult.planning.plans.saved import fingerprint

_RELEASED = {
    "5f04701eed2301f1e1636472cc1ab6abd8369be7f2c98fbd9ad67f47fb85bf40": "animals",
    "356b8b54fb5207977270319a40c1aa250728fd29c9e3900b59c04fb640e8e0b1": "car",
    "239837a6c7450d7767c8f79e707a0af5c69debdd98f1e768d9bc27bbfba2105f": "clouds",
    "85032fc726c2c6f05dfc2d96a4b581e05c348ede7d2d01abeb8a443897409a2a": "git-undo",
    "3e34384f6eeddc228f461eb33f3f04a8cba230f8af6a5d02993e1ad9d5df3193": "network",
    "3b60e537b3214ff98a7a768d802cefc9862f869fc1f62d9a9615ef25dd7313dc": "paper",
}
"""By the digest of their rules. Each release adds its own, and none is ever removed."""


def is_earlier_version(kb: KnowledgeBase, digest: str) -> bool:
    """Whether `kb` has the rules of a bundled file, which once had this digest."""
    name = _RELEASED.get(digest)
    return name is not None and fingerprint(load(bundled()[name])) == fingerprint(kb)
