"""1,300 versions of a 50,000-triple dataset: whether writes and reads slow down with history."""

import random
import statistics
import tempfile
from pathlib import Path

from servers import ROOT, VERBARIUM, Server, run, verbarium

SUBJECTS, PROPERTIES, VERSIONS, ROUNDS = 5_000, 10, 1_300, 51
VERSION = "X-EventSource-Version"
QUERIES = {
    "look-up": "SELECT * { <urn:s:7> ?p ?o }",
    "join": "SELECT (COUNT(*) AS ?n) { ?s <urn:p:1> ?a ; <urn:p:2> ?b }",
    "scan": "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
}


def write(server: Server, dataset: str, bearer: dict[str, str]) -> list[tuple[str, float]]:
    """Each write replaces the ten values of one subject. Returns its version and its seconds."""
    choose = random.Random(1).randrange
    headers = bearer | {"Content-Type": "application/sparql-update"}
    writes = []
    for number in range(VERSIONS):
        subject = f"<urn:s:{choose(SUBJECTS)}>"
        update = f"""DELETE {{ {subject} ?p ?o }} INSERT {{ {subject} ?p ?new }}
            WHERE {{ {subject} ?p ?o BIND(CONCAT(?o, " {number}") AS ?new) }}"""
        answer = server.send("POST", f"{dataset}/update", headers, update)
        writes.append((answer.headers[VERSION], answer.seconds))
    return writes


def row(name: str, base: float, other: float) -> None:
    print(f"| {name} | {base * 1e3:.2f} ms | {other * 1e3:.2f} ms | {other / base:.2f} |")


def measure(server: Server, bearer: dict[str, str]) -> None:
    dataset = server.send("POST", "/datasets", bearer, "").headers["Location"]
    triples = "".join(
        f'<urn:s:{s}> <urn:p:{p}> "value {s} {p}" .\n'
        for s in range(SUBJECTS)
        for p in range(PROPERTIES)
    )
    oldest = server.send("PUT", f"{dataset}/data?default", bearer, triples).headers[VERSION]
    versions, seconds = zip(*write(server, dataset, bearer), strict=True)
    assert len(set(versions)) == VERSIONS

    print(f"| {VERSIONS:,} versions | First, or newest | Last, or oldest | Ratio |")
    print("|---|--:|--:|--:|")
    row("a hundred writes", sum(seconds[:100]), sum(seconds[-100:]))
    for name, query in QUERIES.items():
        times: dict[str, list[float]] = {versions[-1]: [], oldest: []}
        for _ in range(ROUNDS):
            for version, taken in times.items():
                headers = {
                    "Content-Type": "application/sparql-query",
                    "X-Accept-EventSource-Version": version,
                }
                taken.append(server.send("POST", f"{dataset}/query", headers, query).seconds)
        row(f"a {name}", *map(statistics.median, times.values()))


def main() -> None:
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as folder:
        registry = Path(folder) / "verbarium.db"
        token = run(VERBARIUM, "--db", registry, "token", "create", "bench").strip()
        with verbarium(registry) as server:
            measure(server, {"Authorization": f"Bearer {token}"})


if __name__ == "__main__":
    main()
