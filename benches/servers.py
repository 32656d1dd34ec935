"""Starting servers on loopback, and talking to them."""

import http.client
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from loopback import daemon, free_port, nginx_temporaries, running

ROOT = Path(__file__).resolve().parent.parent
VERBARIUM = ROOT / "target" / os.environ.get("PROFILE", "dist") / "verbarium"
OXIGRAPH = ROOT / "target/peers/bin/oxigraph"
VIRTUOSO = ROOT / "target/virtuoso/bin"


def row(measure: str, ours: float, other: float, unit: str) -> None:
    """Prints a table's row with two figures and their ratio."""
    figures = f"{ours:.2f} {unit} | {other:.2f} {unit} | {ours / other:.2f}"
    print(f"| {measure} | {figures} |", flush=True)


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def bench_program(name: str) -> str:
    """Builds one of the Rust programs in this folder, and returns its path."""
    build = ["cargo", "bench", "--bench", name, "--no-run", "--message-format", "json"]
    build += ["--profile", "dist"]
    messages = subprocess.check_output(build, cwd=ROOT, stderr=subprocess.DEVNULL).splitlines()
    built = [json.loads(line) for line in messages]
    (program,) = (m["executable"] for m in built if m.get("target", {}).get("name") == name)
    return str(program)


@dataclass
class Cost:
    seconds: float
    gib: float


def cost_of(*command: str | Path) -> Cost:
    """Runs a command, and returns its time and its most resident memory."""
    os.sync()
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return Cost(time.perf_counter() - started, usage.ru_maxrss / 2**20)


@dataclass
class Answer:
    headers: http.client.HTTPMessage
    body: bytes
    seconds: float


class Server:
    def __init__(self, port: int, pid: int) -> None:
        self.origin = f"http://127.0.0.1:{port}"
        self.port = port
        self.pid = pid
        self.last_used = 0.0
        self.connection = http.client.HTTPConnection("127.0.0.1", port)

    def send(
        self, method: str, target: str, headers: dict[str, str], body: str | None = None
    ) -> Answer:
        content = None if body is None else body.encode()
        started = time.perf_counter()
        if started - self.last_used > 1:
            self.connection.close()  # The server may have closed it, and it opens again.
        self.connection.request(method, target.removeprefix(self.origin), content, headers)
        response = self.connection.getresponse()
        answer = Answer(response.headers, response.read(), time.perf_counter() - started)
        self.last_used = time.perf_counter()
        if response.status >= 400:
            raise RuntimeError(f"{method} {target}: {response.status} {answer.body!r}")
        return answer

    def most_resident_gib(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split("VmHWM:")[1].split()[0]) / 2**20


@contextmanager
def listening(port: int, *command: str | Path) -> Iterator[Server]:
    with running(port, command, quiet=True, patience=120) as pid:
        yield Server(port, pid)


@contextmanager
def verbarium(registry: Path, program: Path = VERBARIUM) -> Iterator[Server]:
    port = free_port()
    bind = f"127.0.0.1:{port}"
    with listening(port, program, "--db", registry, "serve", "--bind", bind) as server:
        yield server


@contextmanager
def oxigraph(store: Path) -> Iterator[Server]:
    """Compacted and read-only, which is its fastest."""
    run(OXIGRAPH, "optimize", "-l", store)
    port = free_port()
    command = ["serve-read-only", "-l", str(store), "-b", f"127.0.0.1:{port}"]
    with listening(port, OXIGRAPH, *command) as server:
        yield server


@contextmanager
def nginx(folder: Path) -> Iterator[Server]:
    """Serves the files in `folder`."""
    port, configuration = free_port(), folder / "nginx.conf"
    user = "user root;" if os.geteuid() == 0 else ""
    temporary = nginx_temporaries(folder)
    configuration.write_text(
        f"""{user} daemon off; worker_processes auto; pid {folder}/nginx.pid; events {{}}
        http {{ {temporary} access_log off; sendfile on; tcp_nopush on; keepalive_requests 1000000;
            server {{ listen 127.0.0.1:{port}; root {folder}; }} }}"""
    )
    with listening(port, daemon("nginx"), "-e", "/dev/null", "-c", configuration) as server:
        yield server


@contextmanager
def virtuoso(statements: Path, graph: str) -> Iterator[Server]:
    """Serves the N-Triples in `statements` as one graph, all of it from memory."""
    folder, sql_port, port = statements.parent, free_port(), free_port()
    configuration = folder / "virtuoso.ini"
    lines = f"""[Database]
        DatabaseFile = {folder}/virtuoso.db
        ErrorLogFile = {folder}/virtuoso.log
        LockFile = {folder}/virtuoso.lck
        TransactionFile = {folder}/virtuoso.trx
        xa_persistent_file = {folder}/virtuoso.pxa
        TempStorage = TempDatabase
        [TempDatabase]
        DatabaseFile = {folder}/virtuoso-temp.db
        TransactionFile = {folder}/virtuoso-temp.trx
        [Parameters]
        ServerPort = 127.0.0.1:{sql_port}
        DisableUnixSocket = 1
        DirsAllowed = {folder}
        NumberOfBuffers = 170000
        MaxDirtyBuffers = 130000
        MaxQueryMem = 2G
        ThreadsPerQuery = {os.cpu_count()}
        [HTTPServer]
        ServerPort = 127.0.0.1:{port}
        ServerRoot = {folder}
        ServerThreads = 10
        MaxKeepAlives = 10
        KeepAliveTimeout = 10
        [SPARQL]
        ResultSetMaxRows = 10000000
        MaxQueryExecutionTime = 0
        MaxQueryCostEstimationTime = 0
    """
    configuration.write_text("\n".join(line.strip() for line in lines.splitlines()))
    command: list[str | Path] = [
        VIRTUOSO / "virtuoso-t",
        "+foreground",
        "+configfile",
        configuration,
    ]
    with listening(port, *command) as server:
        load = f"DB.DBA.TTLP_MT(file_to_string_output('{statements}'), '', '{graph}'); checkpoint;"
        run(VIRTUOSO / "isql", f"127.0.0.1:{sql_port}", "dba", "dba", f"exec={load}")
        yield server


def throughput(server: Server, paths: list[str], accept: str, seconds: int) -> float:
    """Requests a second from wrk, which takes the paths in turn over eight connections."""
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
        listed = ",".join(f'wrk.format("GET", [[{path}]])' for path in paths)
        script.write(
            f"""local all, n = {{}}, 0
            function init() all = {{ {listed} }} end
            function request() n = n + 1; return all[n % #all + 1] end"""
        )
        script.flush()
        options = ["-t1", "-c8", f"-d{seconds}s", "--timeout", "60s", "-H", f"Accept: {accept}"]
        report = run("wrk", *options, "-s", script.name, server.origin)
    if "Non-2xx" in report or "Socket errors" in report:
        raise RuntimeError(report)
    return float(report.split("Requests/sec:")[1].split()[0])
