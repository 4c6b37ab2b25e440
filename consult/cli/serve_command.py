"""`consult serve`."""

import gc
import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from ipaddress import ip_address
from pathlib import Path
from typing import TYPE_CHECKING

from consult.cli.planning_arguments import add_planning, options_of
from consult.cli.source_arguments import add_reading, reading_of
from consult.cli.status import DONE
from consult.errors import ConsultError
from consult.terminal.output import flush_output, note, prepare_streams, say
from consult.web import require_extra, web_app
from consult.wording.reading import reading_notes

if TYPE_CHECKING:
    from fastapi import FastAPI

EXAMPLE = "consult serve car clouds --port 8080"

_MOST_WORKERS = 64


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("kbs", nargs="+", metavar="KB", help="a file in any supported format, or a bundled name")
    add("--host", default="127.0.0.1", help="where to listen (default: this machine only)")
    add("--port", type=int, default=8000, help="default: 8000; 0 takes any that is free")
    add(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="the name of a proxy's site, by which people come here (repeatable)",
    )
    add("--record", type=Path, metavar="FOLDER", help="save each finished consultation here")
    add("--workers", type=int, default=1, metavar="N", help="how many processes (default: 1)")
    add_planning(parser)
    add_reading(parser)


def main(arguments: Namespace) -> int:
    require_extra("fastapi", "uvicorn")
    from consult.web.running import listen, serve

    if not 0 <= arguments.port < 2**16:
        raise ConsultError("the port must be from 0 to 65535, such as 8000.")
    if not 1 <= arguments.workers <= _MOST_WORKERS:
        raise ConsultError(f"there may be 1 to {_MOST_WORKERS} workers, at best one for each core.")
    make_app = partial(_reporting, _maker(arguments), gc.get_threshold())
    with listen(arguments.host, arguments.port) as listener:
        app = make_app()  # Also before any workers, so that a problem is told once.
        for served in app.state.site.served.values():
            for line in reading_notes(served.edition().kb):
                note(line)
        _announce(*listener.getsockname()[:2])
        serve(make_app if arguments.workers > 1 else lambda: app, listener, arguments.workers)
    return DONE


def _maker(arguments: Namespace) -> Callable[[], "FastAPI"]:
    own_name = [arguments.host] if arguments.host and ":" not in arguments.host else []
    return partial(
        web_app,
        *arguments.kbs,
        strategy=arguments.strategy or "auto",
        record=arguments.record,
        allow_hosts=[*arguments.allow_host, *own_name],
        **options_of(arguments).chosen(),
        **reading_of(arguments),
    )


def _reporting(make_app: Callable[[], "FastAPI"], thresholds: tuple[int, ...]) -> "FastAPI":
    """A worker is a new process. It inherits the environment, but none of these settings."""
    gc.set_threshold(*thresholds)
    # Once glibc has freed a block this large, it keeps smaller ones for reuse (see mallopt(3)).
    # Otherwise each lookahead gets its arrays afresh from the system, at a tenth of its time.
    bytes(16 * 2**20)
    prepare_streams()
    log = logging.getLogger("consult.web")
    log.handlers = [_Notes()]
    log.setLevel(logging.INFO)
    return make_app()


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        note(record.getMessage())


def _announce(host: str, port: int) -> None:
    address = ip_address(host)
    shown = "localhost" if address.is_unspecified else f"[{host}]" if ":" in host else host
    say(f"Serving at http://{shown}:{port}/ until Ctrl-C.")
    if not address.is_loopback:
        note("There is no log-in: anyone who can reach this machine can use it.")
    flush_output()
