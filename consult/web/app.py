"""The ASGI application: its routes, and how it refuses."""

from collections.abc import Sequence
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from consult.errors import ConsultError
from consult.web import pages, routes
from consult.web.bodies import MOST_EVENTS, Refusal
from consult.web.guard import Guard, Reply, host_names
from consult.web.site import EventError, Site


def application(site: Site, hosts: Sequence[str]) -> FastAPI:
    refusals: dict[int | str, dict[str, Any]] = {"4XX": {"model": Refusal}}
    # FastAPI's own pages about an API load their scripts from another site.
    app = FastAPI(title="consult", version="1", docs_url=None, redoc_url=None, responses=refusals)
    app.state.site, app.state.queue = site, routes.Queue()
    app.include_router(routes.router)
    app.include_router(pages.router)
    app.add_middleware(Guard, hosts=host_names(hosts))
    for kind in (ConsultError, RequestValidationError, HTTPException):
        app.add_exception_handler(kind, _refuse)
    return app


async def _refuse(_: Request, error: Exception) -> Reply:
    if isinstance(error, HTTPException):
        return Reply({"detail": error.detail}, error.status_code, error.headers)
    if isinstance(error, RequestValidationError):
        return Reply({"detail": _in_words(error.errors()[0])}, 422)
    where = {"event": error.index} if isinstance(error, EventError) else {}
    return Reply({"detail": str(error)} | where, 422)


def _in_words(problem: dict[str, Any]) -> str:
    place = ".".join(map(str, problem["loc"][1:]))
    if problem["type"] == "json_invalid" or not place:
        return 'the request must be a JSON object, such as {"events": []}.'
    if (problem["type"], place) == ("too_long", "events"):
        return f"a consultation may have at most {MOST_EVENTS:,} events."
    return f'"{place}" is wrong. {problem["msg"]}.'
