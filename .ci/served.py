"""Checks that the installed `consult` serves its page, each of the page's files, and a picture."""

import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

PAGE = Path(__file__).parents[1] / "consult/web/page"


def fetch(address, body=None):
    request = Request(address, body, {"Content-Type": "application/json"})
    with build_opener(ProxyHandler({})).open(request, timeout=60) as response:
        return response.read()


words = [sys.executable, "-m", "consult", "serve", "clouds", "--port", "0"]
with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as server:
    try:
        site = re.search(r"http://\S+", server.stdout.readline())[0]
        assert b"assets/main.js" in fetch(site)
        for file in (each for each in PAGE.iterdir() if each.suffix != ".html"):
            assert fetch(f"{site}assets/{file.name}") == file.read_bytes(), file.name
        reply = json.loads(fetch(f"{site}api/clouds/consultation", b'{"events": []}'))
        assert b"<svg" in fetch(site + reply["page"]["leaders"][0]["pictures"][0]["src"])
    finally:
        server.kill()
print("The wheel serves its page.")
