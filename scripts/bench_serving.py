"""`consult serve` on the peas: the waits of 50 people, and memory over 2,000 consultations.

    python scripts/bench_serving.py [DATA_FOLDER]

It starts its own server on loopback, and stops by itself. The people begin on a server that has
planned nothing yet. They answer "I don't know" one time in ten, so new paths keep coming.
"""

import csv
import http.client
import json
import random
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from statistics import quantiles

from common import data_folder, heading, row

PEAS = "vicflora-fabaceae"
PEOPLE, SECONDS_TO_ANSWER, ANSWERS_EACH = 50, 2, 30
CONSULTATIONS, SAMPLES = 2_000, 8
UNKNOWN = 0.1
MOST_SECONDS = 900
TARGET = 0.3


@contextmanager
def server(file):
    """Its port and its process id."""
    words = [sys.executable, "-m", "consult", "serve", str(file), "--port", "0"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            yield int(re.search(r":(\d+)/", process.stdout.readline())[1]), process.pid
        finally:
            process.kill()


def connected(port):
    return closing(http.client.HTTPConnection("127.0.0.1", port, timeout=30))


def fetch(connection, path, body=None):
    """The reply, and the seconds that it took."""
    start = time.perf_counter()
    connection.request("POST" if body else "GET", path, body, {"Content-Type": "application/json"})
    response = connection.getresponse()
    data = response.read()
    assert response.status == 200, data
    return data, time.perf_counter() - start


def consultation(connection, case, draw):
    """The wait for each reply, up to the verdict, which must hold the case's class."""
    events = []
    while True:
        data, wait = fetch(connection, f"/api/{PEAS}/consultation", json.dumps({"events": events}))
        yield wait
        reply = json.loads(data)
        if reply["verdict"]:
            assert case["expected"] in reply["verdict"]["classes"]
            return
        name = reply["question"]["id"]
        answer = [] if draw.random() < UNKNOWN else [case[name]]
        events.append({"event": "answer", "question": name, "answer": answer})


def person(port, cases, seed, deadline):
    draw, waits = random.Random(seed), []
    time.sleep(draw.uniform(0, SECONDS_TO_ANSWER))
    with connected(port) as connection:
        while True:
            for wait in consultation(connection, draw.choice(cases), draw):
                waits.append(wait)
                if len(waits) == ANSWERS_EACH or time.monotonic() > deadline:
                    return waits
                time.sleep(max(0, SECONDS_TO_ANSWER - wait))


def report_waits(port, cases, deadline):
    with connected(port) as connection:
        idle = [fetch(connection, "/assets/icon.svg")[1] for _ in range(200)]
    with ThreadPoolExecutor(PEOPLE) as pool:
        people = pool.map(lambda seed: person(port, cases, seed, deadline), range(PEOPLE))
        waits = [wait for each in people for wait in each]
    heading("Requests", "Count", "Median", "95th percentile", "Worst", f"Within {TARGET} s")
    for name, found in {"a small file, when idle": idle, f"{PEOPLE} people": waits}.items():
        cuts = quantiles(found, n=20)
        times = (f"{1000 * each:.0f} ms" for each in (cuts[9], cuts[18], max(found)))
        row(name, len(found), *times, f"{sum(w <= TARGET for w in found) / len(found):.1%}")


def report_memory(port, pid, cases, deadline):
    heading("Further consultations", "Resident memory")
    draw = random.Random(0)
    with connected(port) as connection:
        for done in range(CONSULTATIONS + 1):
            if time.monotonic() > deadline:
                sys.exit(f"Stopped after {MOST_SECONDS} s, with {done:,} consultations done.")
            if done % (CONSULTATIONS // SAMPLES) == 0:
                kilobytes = int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)]))
                row(f"{done:,}", f"{kilobytes / 1024:.1f} MB")
            list(consultation(connection, draw.choice(cases), draw))


def main():
    folder, deadline = data_folder() / "rule_bases", time.monotonic() + MOST_SECONDS
    with (folder / f"{PEAS}.cases.csv").open(encoding="utf-8", newline="") as stream:
        cases = list(csv.DictReader(stream))
    with server(folder / f"{PEAS}.yaml") as (port, pid):
        report_waits(port, cases, deadline)
        report_memory(port, pid, cases, deadline)


if __name__ == "__main__":
    main()
