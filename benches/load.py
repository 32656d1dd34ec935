"""A reader's page and the server's memory, while other clients send heavy work and uploads.

Every request goes to a server that this script starts on loopback. The load ends with each
measurement, and at the latest after a minute.
"""

import itertools
import json
import multiprocessing
import random
import socket
import statistics
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing.synchronize import Event
from pathlib import Path
from urllib.parse import urlencode

from servers import ROOT, VERBARIUM, Server, run, verbarium

LIST = "/vocabularies/schemaorg"
PAGES, ROUNDS, SENTENCES = 60, 3, 400
UPLOAD_BYTES = 7_500_000
LONGEST_LOAD_SECONDS = 60
WORDS = ["person", "event", "place", "offer", "review", "the", "that", "which", "product", "work"]


def request(target: str, content_type: str = "", body: bytes = b"") -> bytes:
    method = "POST" if body else "GET"
    head = f"{method} {target} HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n"
    if body:
        head += f"Content-Type: {content_type}\r\nContent-Length: {len(body)}\r\n"
    return f"{head}\r\n".encode() + body


def batch() -> bytes:
    draw = random.Random(1)
    queries = {key: {"query": " ".join(draw.choices(WORDS, k=15))} for key in range(SENTENCES)}
    form = urlencode({"queries": json.dumps(queries)})
    return request("/reconcile", "application/x-www-form-urlencoded", form.encode())


def upload() -> bytes:
    row = b"https://schema.org/actors,seen at the feeder\n"
    table = b"term,remark\n" + row * (UPLOAD_BYTES // len(row))
    head = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
    body = head + table + b"\r\n--b--\r\n"
    return request("/migrate?format=json", "multipart/form-data; boundary=b", body)


def send(port: int, message: bytes, patience: float) -> str:
    """Returns the answer's status, or "left" if the client gives up first."""
    with socket.create_connection(("127.0.0.1", port), timeout=patience) as connection:
        try:
            connection.sendall(message)
        except TimeoutError:
            return "left"
        except ConnectionError:
            pass  # The server has refused the body, and its answer is waiting.
        try:
            answer = connection.makefile("rb").read()
        except TimeoutError:
            return "left"
        except ConnectionError:
            return "closed"
    return answer[9:12].decode() or "closed"


def keep_sending(port: int, stop: Event) -> None:
    """Runs clients that each send a request a second, and leave if it has no answer by then."""
    ends = time.monotonic() + LONGEST_LOAD_SECONDS

    def client(message: bytes) -> None:
        while not stop.is_set() and time.monotonic() < ends:
            started = time.monotonic()
            # A new `Accept` header keeps the answer from coming out of the cache.
            accept = f"\r\nAccept: */*, x/{time.monotonic_ns()}\r\n".encode()
            send(port, message.replace(b"\r\n", accept, 1), patience=1)
            stop.wait(started + 1 - time.monotonic())

    documents = ["/checks", "/export?view=history", "?view=history&format=ttl"]
    messages = [batch()] * 4 + [request(LIST + path) for path in documents] * 2 + [upload()] * 10
    with ThreadPoolExecutor(len(messages)) as clients:
        list(clients.map(client, messages))


@contextmanager
def under_load(server: Server) -> Iterator[None]:
    stop = multiprocessing.Event()
    clients = multiprocessing.Process(target=keep_sending, args=(server.port, stop))
    clients.start()
    try:
        time.sleep(2)
        yield
        assert clients.is_alive(), "the load ended before the measurement did"
    finally:
        stop.set()
        clients.join()
    assert clients.exitcode == 0


def page_times(server: Server, numbers: Iterator[int]) -> list[float]:
    """Returns milliseconds. No request is made twice, so none is answered from the cache."""
    times = []
    for number in itertools.islice(numbers, PAGES):
        times.append(server.send("GET", LIST, {"Accept": f"text/html, x/{number}"}).seconds * 1e3)
        time.sleep(0.05)
    return times


def memory_with_uploads(registry: Path, count: int) -> float:
    """Sends uploads to a new server all at once, and returns its most resident memory in MiB."""
    message = upload()
    with verbarium(registry) as server, ThreadPoolExecutor(count) as clients:
        statuses = set(clients.map(lambda _: send(server.port, message, 120), range(count)))
        assert "200" in statuses and statuses <= {"200", "503"}, statuses
        return server.most_resident_gib() * 1024


def row(measure: str, busy: float, quiet: float, unit: str) -> None:
    print(f"| {measure} | {busy:.0f} {unit} | {quiet:.0f} {unit} | {busy / quiet:.2f} |")


def main() -> None:
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        registry = Path(work) / "verbarium.db"
        run(VERBARIUM, "--db", registry, "publish", ROOT / "target/corpus/vocabularies/schemaorg")
        quiet: list[float] = []
        busy: list[float] = []
        numbers = itertools.count()
        with verbarium(registry) as server:
            for _ in range(ROUNDS):
                quiet += page_times(server, numbers)
                with under_load(server):
                    busy += page_times(server, numbers)
                time.sleep(2)
        few, many = (
            statistics.median(memory_with_uploads(registry, count) for _ in range(ROUNDS))
            for count in [10, 100]
        )

    print("| Under load | Measured | Against | Ratio |\n|---|--:|--:|--:|")
    medians = statistics.median(busy), statistics.median(quiet)
    row("a list page, against a quiet server: the median", *medians, "ms")
    row("the same: the slowest", max(busy), max(quiet), "ms")
    row("the server's memory with 100 uploads, against 10", many, few, "MiB")


if __name__ == "__main__":
    main()
