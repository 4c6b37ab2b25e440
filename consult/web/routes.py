"""The routes under /api. Each request brings its whole consultation, and nothing is kept."""

import asyncio
from collections.abc import Callable

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import FileResponse

from consult.errors import ConsultError, quoted
from consult.knowledge.pictures import media_type
from consult.web.bodies import Asking, Events, Explained, Inquiry, Outcome, Search, Step
from consult.web.guard import Reply
from consult.web.served import Json, Served
from consult.web.site import Site
from consult.web.text import explanation_data
from consult.web.views import View

MOST_WAITING = 200
_THREADS = 3
_SECONDS_OF_A_TURN = 0.5
_PICTURE_HEADERS = {
    # Opened by itself, an SVG file is a page, and its scripts would run as ours.
    "Content-Security-Policy": "sandbox; default-src 'none'; style-src 'unsafe-inline'",
    "Cache-Control": "private, max-age=60",
}

router = APIRouter(prefix="/api/{name}")


class Queue:
    """Planning is done in a thread, so that pages and pictures never wait for it.

    Requests take turns, since threads that plan at once slow each other down a great deal. Only one
    that outlasts its turn gets company, so that it does not hold up everybody.
    """

    def __init__(self) -> None:
        self._threads, self._waiting = CapacityLimiter(_THREADS), 0
        self._turn = asyncio.Lock()

    async def run(self, work: Callable[[], Reply]) -> Reply:
        if self._waiting >= MOST_WAITING:
            raise HTTPException(429, "the server is busy. Try again.", {"Retry-After": "2"})
        self._waiting += 1
        try:
            async with self._turn:
                task = asyncio.create_task(to_thread.run_sync(work, limiter=self._threads))
                await asyncio.wait([task], timeout=_SECONDS_OF_A_TURN)
            return await task
        finally:
            self._waiting -= 1


@router.post("/consultation", response_model=Outcome)
async def consultation(request: Request, name: str, body: Step) -> Reply:
    """The next question or the verdict, after these events."""

    def reply(view: View) -> Json:
        site = site_of(request)
        shown = view.outcome() | {"page": view.page() | {"records": site.records}}
        return shown | {"recorded": body.record and site.record(view, body.id)}

    return await _consulting(request, name, body, reply)


@router.post("/explanation", response_model=Explained)
async def explanation(request: Request, name: str, body: Inquiry) -> Reply:
    """What the method of that name says in the Python API."""
    if body.about != "differences" and len(body.classes) != (body.about == "why_not"):
        raise ConsultError('"why_not" takes one class; "why" and "how" take none.')

    def reply(view: View) -> Json:
        found = getattr(view.consultation, body.about)(*body.classes)
        page = {
            "paragraphs": explanation_data(found, view.edition.kb),
            "classes": [view.portrait(each) for each in body.classes],
        }
        return {"text": str(found), "data": found.data, "page": page}

    return await _consulting(request, name, body, reply)


@router.post("/question")
async def question(request: Request, name: str, body: Asking) -> Reply:
    """Any question, as consult's own page puts it. This route may change."""
    return await _consulting(request, name, body, lambda view: view.asking(body.question))


@router.post("/search")
async def search(request: Request, name: str, body: Search) -> Reply:
    """Classes, questions or answers, as consult's own page lists them. This route may change."""

    def reply(view: View) -> Json:
        if body.among == "answers":
            return view.choices(body.question, body.text, body.start)
        if body.among == "classes":
            return view.classes(body.text, body.start, body.without)
        return view.questions(body.text, body.start)

    return await _consulting(request, name, body, reply)


@router.get("/pictures/{key}", response_class=FileResponse)
def picture(request: Request, name: str, key: str) -> FileResponse:
    """A picture that the knowledge base names."""
    if (file := _served_as(request, name).edition().picture_file(key)) is None:
        raise HTTPException(404, "there is no such picture.")
    return FileResponse(file, headers=_PICTURE_HEADERS, media_type=media_type(file.name))


def site_of(request: Request) -> Site:
    site: Site = request.app.state.site
    return site


def _served_as(request: Request, name: str) -> Served:
    if served := site_of(request).served.get(name):
        return served
    raise HTTPException(404, f"there is no knowledge base {quoted(name)} here.")


async def _consulting(
    request: Request, name: str, body: Events, reply: Callable[[View], Json]
) -> Reply:
    _served_as(request, name)
    queue: Queue = request.app.state.queue
    return await queue.run(lambda: Reply(reply(site_of(request).view(name, body.events))))
