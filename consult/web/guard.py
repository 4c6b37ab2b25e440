"""What stands before every route: it turns away strangers and large requests, and adds headers."""

import json
from collections.abc import Iterable
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from consult.errors import ConsultError, quoted

MOST_BYTES = 128 * 2**10

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' https:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'; "
    "require-trusted-types-for 'script'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


class Reply(JSONResponse):
    def render(self, content: object) -> bytes:
        """In ASCII: a request may hold half of a surrogate pair, which UTF-8 cannot quote."""
        return json.dumps(content, separators=(",", ":")).encode()


class Guard:
    def __init__(self, app: ASGIApp, hosts: frozenset[str]) -> None:
        self._app, self._hosts = app, hosts

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        app = self._refusal(scope) or self._app
        return await app(scope, _limited(receive), send_with_headers)

    def _refusal(self, scope: Scope) -> Reply | None:
        headers = Headers(scope=scope)
        host, arrived_at = _host_in(headers.get("host", "")), (scope.get("server") or [""])[0]
        # Another site can point its own name at this machine, and then counts as the same origin.
        if _is_local(arrived_at) and not (_is_local(host) or host in self._hosts):
            remedy = "Allow it with --allow-host, or allow_hosts in Python."
            return Reply({"detail": f"this server is not known as {quoted(host)}. {remedy}"}, 400)
        if scope["method"] != "POST":
            return None
        if self._is_cross_site(headers):
            return Reply({"detail": "a page of another site may not send this."}, 403)
        if headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
            return Reply({"detail": 'send JSON, with "Content-Type: application/json".'}, 415)
        return None

    def _is_cross_site(self, headers: Headers) -> bool:
        """Browsers send the first header only to loopback and over https. Programs send neither."""
        if "sec-fetch-site" in headers:
            return headers["sec-fetch-site"] not in ("same-origin", "none")
        if "origin" not in headers:
            return False
        sender = headers["origin"].partition("://")[2].lower()
        return sender != headers.get("host", "").lower() and _host_in(sender) not in self._hosts


def host_names(names: Iterable[str]) -> frozenset[str]:
    """Each as the guard compares it. People also write them with a port, or as an address."""
    hosts = {name: _host_in(name.rpartition("://")[2]) for name in names}
    for name in (name for name, host in hosts.items() if not host or "*" in host):
        raise ConsultError(f"{quoted(name)} is no host's name. Give one such as help.example.org.")
    return frozenset(hosts.values())


def _host_in(authority: str) -> str:
    try:
        return "" if "@" in authority else (urlsplit(f"//{authority}").hostname or "").rstrip(".")
    except ValueError:
        return ""


def _is_local(host: str) -> bool:
    try:
        address = ip_address(host.removeprefix("::ffff:"))
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified


def _limited(receive: Receive) -> Receive:
    """The bytes are counted as they come, since a request need not say how long it is."""
    size = 0

    async def counting() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size > MOST_BYTES:
            raise HTTPException(413, f"a request may have at most {MOST_BYTES // 2**10} kB.")
        return message

    return counting
