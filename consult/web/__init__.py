"""The consultation in a browser. This file loads without the extra `[web]`; the rest need it."""

import os
from collections.abc import Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from consult.errors import ConsultError

if TYPE_CHECKING:
    from fastapi import FastAPI

    from consult.knowledge.base import KnowledgeBase


def web_app(
    *kbs: "str | os.PathLike[str] | KnowledgeBase",
    strategy: str = "auto",
    verify: bool = False,
    confidence: float | None = None,
    error_cost: float | None = None,
    error_rate: float | None = None,
    record: str | os.PathLike[str] | None = None,
    allow_hosts: str | Sequence[str] = (),
    **reading: Any,
) -> "FastAPI":
    """The ASGI application of `consult serve`, to run or to mount. Raises `ConsultError`.

    A knowledge base that is named by its file is read again whenever that changes, with the
    keywords of `load`. What goes wrong later is told to the logger "consult.web".
    """
    require_extra("fastapi")
    from consult.web.app import application
    from consult.web.site import Site

    options = dict(  # noqa: C408 - as the keywords of a Consultation.
        verify=verify, confidence=confidence, error_cost=error_cost, error_rate=error_rate
    )
    hosts = [allow_hosts] if isinstance(allow_hosts, str) else allow_hosts
    return application(Site(kbs, strategy, options, reading, record), hosts)


def require_extra(*libraries: str) -> None:
    if missing := [name for name in libraries if find_spec(name) is None]:
        raise ConsultError(
            f"serving needs {' and '.join(missing)}. In the folder that consult was installed "
            'from, run: pip install ".[web]"'
        )
