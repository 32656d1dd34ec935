"""Starting servers on loopback, and talking to them."""

import http.client
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VERBARIUM = ROOT / "target/release/verbarium"
OXIGRAPH = ROOT / "target/peers/bin/oxigraph"


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@dataclass
class Answer:
    headers: http.client.HTTPMessage
    body: bytes
    seconds: float


class Server:
    def __init__(self, port: int, pid: int) -> None:
        self.origin = f"http://127.0.0.1:{port}"
        self.pid = pid
        self.connection = http.client.HTTPConnection("127.0.0.1", port)

    def send(
        self, method: str, target: str, headers: dict[str, str], body: str | None = None
    ) -> Answer:
        content = None if body is None else body.encode()
        started = time.perf_counter()
        self.connection.request(method, target.removeprefix(self.origin), content, headers)
        response = self.connection.getresponse()
        answer = Answer(response.headers, response.read(), time.perf_counter() - started)
        if response.status >= 300:
            raise RuntimeError(f"{method} {target}: {response.status} {answer.body!r}")
        return answer


@contextmanager
def listening(port: int, *command: str | Path) -> Iterator[Server]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdout=quiet, stderr=quiet) as process:
        try:
            while process.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield Server(port, process.pid)
        finally:
            process.terminate()


@contextmanager
def verbarium(registry: Path) -> Iterator[Server]:
    port = free_port()
    bind = f"127.0.0.1:{port}"
    with listening(port, VERBARIUM, "--db", registry, "serve", "--bind", bind) as server:
        yield server
