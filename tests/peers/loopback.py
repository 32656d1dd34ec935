"""Starting other programs' servers on loopback, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def daemon(name: str) -> str:
    return shutil.which(name) or f"/usr/sbin/{name}"


def nginx_temporaries(folder: Path) -> str:
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    return "".join(f"{kind}_temp_path {folder}/temp;" for kind in kinds)


def apache_basics(folder: Path, port: int, modules: Sequence[str]) -> str:
    """Returns the start of a configuration of Apache, which keeps its files in a folder."""
    lines = [
        *(
            f"LoadModule {module}_module /usr/lib/apache2/modules/mod_{module}.so"
            for module in ["mpm_event", "authz_core", *modules]
        ),
        *(["User nobody", "Group nogroup"] if os.geteuid() == 0 else []),
        f"ServerRoot {folder}\nServerName localhost\nPidFile httpd.pid\nErrorLog httpd.log",
        f"Listen 127.0.0.1:{port}\n",
    ]
    return "\n".join(lines)


@contextmanager
def running(
    port: int, command: Sequence[str | Path], *, quiet: bool = False, patience: float = 10
) -> Iterator[int]:
    """Gives the process's id once the port is open."""
    output, deadline = subprocess.DEVNULL if quiet else None, time.monotonic() + patience
    # Apache signals its whole process group when it stops.
    with subprocess.Popen(command, stdout=output, stderr=output, process_group=0) as process:
        try:
            while True:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{command[0]} did not open port {port}")
                time.sleep(0.002)
            yield process.pid
        finally:
            process.terminate()
