"""The questions that analysts ask of a history, against Virtuoso.

An argument names another folder of queries to ask in place of those in `benches/queries`.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from servers import ROOT, VERBARIUM, Server, run, verbarium, virtuoso

VOCABULARIES = ["dwc", "schemaorg", "coar", "ro"]
ROUNDS = 5
GRAPH = "urn:history"
PREFIXES = {
    "cs": "http://purl.org/vocab/changeset/schema#",
    "dcterms": "http://purl.org/dc/terms/",
    "dwcattributes": "http://rs.tdwg.org/dwc/terms/attributes/",
    "obo": "http://purl.obolibrary.org/obo/",
    "oboInOwl": "http://www.geneontology.org/formats/oboInOwl#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "schema": "https://schema.org/",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
HEADERS = {"Accept": "application/sparql-results+json"}


def row_count(server: Server, path: str) -> int:
    return len(json.loads(server.send("GET", path, HEADERS).body)["results"]["bindings"])


def with_prefixes(text: str) -> str:
    return "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in PREFIXES.items()) + text


def race(name: str, text: str, ours: Server, peer: Server) -> float:
    """Prints a query's row of the table, and returns how many times as fast Verbarium is."""
    query = with_prefixes(text)
    sides = [
        (ours, f"/sparql?{urlencode({'query': query})}"),
        (peer, f"/sparql?{urlencode({'query': query, 'default-graph-uri': GRAPH})}"),
    ]
    rows, peer_rows = (row_count(*side) for side in sides)
    assert rows > 0, name
    rounds = [
        [server.send("GET", path, HEADERS).seconds for server, path in sides] for _ in range(ROUNDS)
    ]
    mine, theirs = (min(column) * 1e3 for column in zip(*rounds, strict=True))
    counts = f"{rows:,}" if rows == peer_rows else f"{rows:,} (the peer has {peer_rows:,})"
    print(f"| `{name}` | {counts} | {mine:.2f} ms | {theirs:.2f} ms | {theirs / mine:.2f} |")
    return float(theirs / mine)


def race_all(registry: Path, queries: Path) -> None:
    """Prints the table for a folder of queries. Virtuoso gets all of the registry's statements."""
    print("| Question | Rows | Verbarium | Virtuoso | Speed |\n|---|--:|--:|--:|--:|")
    statements = registry.with_name("all.nt")
    everything = registry.with_name("all.rq")
    everything.write_text("CONSTRUCT WHERE { ?s ?p ?o }")
    with statements.open("wb") as out:
        query: list[str | Path] = [
            VERBARIUM,
            "--db",
            registry,
            "query",
            everything,
            "--format",
            "nt",
        ]
        limits = {
            "VERBARIUM_MAX_RESULT_BYTES": str(1 << 32),
            "VERBARIUM_MAX_WORKER_BYTES": str(1 << 32),
        }
        subprocess.run(query, stdout=out, check=True, env=os.environ | limits)
    with verbarium(registry) as ours, virtuoso(statements, GRAPH) as peer:
        files = sorted(queries.glob("*.rq"))
        # The peer has its statements in memory from loading them. This brings ours there too.
        for file in files:
            row_count(ours, f"/sparql?{urlencode({'query': with_prefixes(file.read_text())})}")
        speeds = [race(file.stem, file.read_text(), ours, peer) for file in files]
    print(f"| geometric mean | | | | {statistics.geometric_mean(speeds):.2f} |")
    print(f"| the worst | | | | {min(speeds):.2f} |")


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "benches/queries"
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        registry = Path(work) / "verbarium.db"
        for vocabulary in VOCABULARIES:
            run(
                VERBARIUM,
                "--db",
                registry,
                "publish",
                ROOT / "target/corpus/vocabularies" / vocabulary,
            )
        race_all(registry, folder)


if __name__ == "__main__":
    main()
