"""The application on a port, in this process or in several."""

import errno
import os
import signal
import socket
from collections.abc import Callable
from functools import partial
from multiprocessing import parent_process
from threading import Thread

import uvicorn
from starlette.types import ASGIApp
from uvicorn.supervisors import Multiprocess

from consult.errors import ConsultError, quoted

_SECONDS_TO_FINISH = 3


def listen(host: str, port: int) -> socket.socket:
    """From here on a browser may connect, and waits until `serve` is ready."""
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, _, _, _, address = min(found, key=lambda each: each[0])  # IPv4 first.
        listener = socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        number = getattr(error, "errno", None)
        if number in (errno.EADDRINUSE, errno.EACCES):
            cause = "is in use" if number == errno.EADDRINUSE else "is not open to this user"
            raise ConsultError(f"port {port} {cause}. Choose another with --port.") from None
        remedy = "Give --host one of its addresses, or 0.0.0.0 for all."
        raise ConsultError(f"{quoted(host)} is not this machine. {remedy}") from None
    # Otherwise the second part of a reply waits until the first is acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def serve(make_app: Callable[[], ASGIApp], listener: socket.socket, workers: int) -> None:
    """Until a signal ends it. With several workers, `make_app` is pickled and run in each."""
    config = uvicorn.Config(
        partial(_in_worker, make_app) if workers > 1 else make_app,
        factory=True,
        workers=workers,
        log_level="warning",
        server_header=False,
        ws="none",
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    if workers > 1:
        Multiprocess(config, sockets=[listener]).run()
    else:
        uvicorn.Server(config).run([listener])


def _in_worker(make_app: Callable[[], ASGIApp]) -> ASGIApp:
    Thread(target=_end_with_parent, daemon=True).start()
    return make_app()


def _end_with_parent() -> None:
    """A worker that outlived a killed server would hold its port against the next."""
    if parent := parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
