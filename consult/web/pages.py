"""The pages and their files. Every address in them is relative, so any prefix will do."""

from html import escape
from pathlib import Path
from string import Template
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import FileResponse, HTMLResponse

from consult.web.routes import site_of
from consult.web.served import Edition

_FOLDER = Path(__file__).parent / "page"
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_ASSETS = {file.name: file for file in _FOLDER.iterdir() if file.suffix in _TYPES}

router = APIRouter()


@router.get("/", response_class=HTMLResponse)
@router.head("/", include_in_schema=False)
def index(request: Request) -> HTMLResponse:
    """The list of knowledge bases; or, if there is only one, its page."""
    served = site_of(request).served
    if len(served) == 1:
        return page(request, *served)
    return _index(request, "What would you like to find out?", 200)


@router.get("/assets/{file}", response_class=FileResponse)
def asset(file: str) -> FileResponse:
    """A script, a style sheet or an icon of the page."""
    if file not in _ASSETS:
        raise HTTPException(404, "there is no such file.")
    return FileResponse(_ASSETS[file], media_type=_TYPES[_ASSETS[file].suffix])


@router.get("/{name}", response_class=HTMLResponse)
@router.head("/{name}", include_in_schema=False)
def page(request: Request, name: str) -> HTMLResponse:
    """The page on which a person holds a consultation."""
    served = site_of(request).served
    if name not in served:
        return _index(request, "There is nothing at this address. Did you mean:", 404)
    title, alone = escape(served[name].edition().title), "hidden" * (len(served) == 1)
    return _filled("consultation.html", 200, name=quote(name, safe=""), title=title, alone=alone)


def _index(request: Request, heading: str, status: int) -> HTMLResponse:
    entries = "\n".join(_entry(each.edition()) for each in site_of(request).served.values())
    return _filled("index.html", status, heading=heading, entries=entries)


def _entry(edition: Edition) -> str:
    link = f'<a dir="auto" href="./{quote(edition.name, safe="")}">{escape(edition.title)}</a>'
    about = f'<p dir="auto">{escape(edition.kb.description or "")}</p>'
    return f'<li class="card"><h2>{link}</h2>{about}</li>'


def _filled(file: str, status: int, **markup: str) -> HTMLResponse:
    html = Template((_FOLDER / file).read_text("utf-8")).substitute(markup)
    return HTMLResponse(html.encode(errors="replace"), status)
