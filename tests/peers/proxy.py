"""Runs the example configuration of nginx on loopback, before a server that answers when told to."""

import re
import sys
import threading
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from loopback import daemon, free_port, nginx_temporaries, running

may_answer = threading.Event()


class SlowServer(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        may_answer.wait(30)
        self.send_response(200)
        self.end_headers()


def status_of(port: int, path: str) -> int:
    connection = HTTPConnection("127.0.0.1", port, timeout=30)
    connection.request("GET", path)
    return connection.getresponse().status


def statuses_of_five(port: int, path: str) -> list[int]:
    """Sends five requests at once, and holds them until one has been refused or time is up."""
    may_answer.clear()
    with ThreadPoolExecutor(5) as pool:
        answers = [pool.submit(status_of, port, path) for _ in range(5)]
        wait(answers, timeout=3, return_when=FIRST_COMPLETED)
        may_answer.set()
        return sorted(answer.result() for answer in answers)


def main() -> None:
    folder = Path.cwd()
    port = free_port()
    with ThreadingHTTPServer(("127.0.0.1", 0), SlowServer) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        example = re.sub(r"ssl_certificate.*", "", Path(sys.argv[1]).read_text())
        example = example.replace("443 ssl", f"127.0.0.1:{port}")
        example = example.replace("127.0.0.1:8080", f"127.0.0.1:{server.server_port}")
        configuration = folder / "nginx.conf"
        configuration.write_text(
            f"daemon off; pid {folder}/nginx.pid; events {{}} "
            f"http {{ access_log off; {nginx_temporaries(folder)}\n{example} }}"
        )
        with running(port, [daemon("nginx"), "-e", "stderr", "-c", configuration], quiet=True):
            for path in ["/sparql", "/terms/sparql/2020", "/terms/vocabularies/v/reconcile"]:
                assert statuses_of_five(port, path) == [200, 200, 200, 200, 429], path
            assert statuses_of_five(port, "/terms/vocabularies/v") == [200] * 5
        server.shutdown()


if __name__ == "__main__":
    main()
