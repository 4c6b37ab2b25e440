"""Servers on loopback for the tests, in a thread or as the command, and a client for them."""

import http.client
import json
import re
import subprocess
import sys
import threading
from contextlib import closing, contextmanager
from typing import NamedTuple

import uvicorn

import consult
from consult.web.running import listen

JSON = {"Content-Type": "application/json"}


class Response(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


class Server(NamedTuple):
    port: int
    process: subprocess.Popen | None = None

    @property
    def address(self):
        return f"http://127.0.0.1:{self.port}/"

    def request(self, method, path, body=None, headers=None):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as connection:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Response(response.status, response.headers, response.read())

    def get(self, path, **headers):
        return self.request("GET", path, headers=headers)

    def post(self, path, body, headers=None):
        return self.request("POST", path, json.dumps(body), JSON | (headers or {}))

    def consult(self, name, events=(), **more):
        response = self.post(f"/api/{name}/consultation", {"events": list(events)} | more)
        assert response.status == 200, response.body
        return response.json


def answers(**given):
    return [{"event": "answer", "question": q, "answer": [a]} for q, a in given.items()]


@contextmanager
def hosting(app):
    with listen("127.0.0.1", 0) as listener:
        server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))
        thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
        port = listener.getsockname()[1]
        thread.start()
        try:
            yield Server(port)
        finally:
            server.should_exit = True
            thread.join()


def serving(*kbs, **options):
    return hosting(consult.web_app(*kbs, **options))


@contextmanager
def command(*arguments, port=0):
    """`consult serve`, as a process of its own."""
    words = [sys.executable, "-m", "consult", "serve", *map(str, arguments), "--port", str(port)]
    pipe = subprocess.PIPE
    with subprocess.Popen(words, stdout=pipe, stderr=pipe, encoding="utf-8") as process:
        try:
            found = re.search(r"http://127\.0\.0\.1:(\d+)/", process.stdout.readline())
            assert found, process.stderr.read()
            yield Server(int(found[1]), process)
        finally:
            process.kill()
