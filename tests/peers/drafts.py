"""A draft of `ro` at the origin in the first argument: rdflib edits it, Oxigraph follows it."""

import json
import sys
import urllib.request
from email.message import Message
from pathlib import Path

import pyoxigraph
import rdflib
from loopback import free_port, running
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

OVERLAPS = rdflib.URIRef("http://purl.obolibrary.org/obo/RO_0002131")
VERSION = "X-EventSource-Version"


def send(url: str, headers: dict[str, str], body: bytes | None = None) -> tuple[Message, bytes]:
    with urllib.request.urlopen(urllib.request.Request(url, body, headers)) as answer:
        return answer.headers, answer.read()


def quads(url: str) -> set[pyoxigraph.Quad]:
    """Through Oxigraph's store, which rewrites some literals."""
    store = pyoxigraph.Store()
    store.load(send(url, {"Accept": "application/n-quads"})[1], pyoxigraph.RdfFormat.N_QUADS)
    return set(store)


def follow(dataset: str, peer: str, since: str) -> str:
    headers, log = send(f"{dataset}/patches?format=turtle-patch&since={since}", {})
    send(f"{peer}/update", {"Content-Type": headers["Content-Type"]}, log)
    ours = quads(f"{dataset}/data")
    assert len(ours) > 10_000 and ours == quads(f"{peer}/store")
    return str(headers[VERSION])


def edit_and_follow(origin: str, bearer: dict[str, str], peer: str) -> None:
    headers, _ = send(f"{origin}/datasets?copyOf=ro", bearer, b"")
    dataset = headers["Location"]
    publish = f"{origin}/vocabularies/ro/releases?from="
    assert json.loads(send(publish + headers[VERSION], bearer, b"")[1])["status"] == "unchanged"
    since = follow(dataset, peer, "")

    store = SPARQLUpdateStore(f"{dataset}/query", f"{dataset}/update", headers=bearer)
    graph = rdflib.Graph(store, identifier=DATASET_DEFAULT_GRAPH_ID)
    assert graph.value(OVERLAPS, rdflib.RDFS.label)
    graph.set((OVERLAPS, rdflib.RDFS.label, rdflib.Literal("overlaps with", lang="en")))
    since = follow(dataset, peer, since)
    report = json.loads(send(publish + since, bearer, b"")[1])
    assert report["status"] == "published"
    assert len(report["releases"][0]["minted"]) == 1, report

    graph.update("INSERT DATA { <a:s> <a:p> 1, 2 }")
    graph.update("DELETE WHERE { <a:s> ?p 1 }")
    assert len(graph.query("SELECT * { <a:s> ?p ?o }")) == 1
    assert b"<a:s>" in send(f"{dataset}/data?default", {})[1]
    store.update("DROP GRAPH <urn:verbarium:links> ; INSERT DATA { GRAPH <a:g> { [] a [] } }")
    store.update("DELETE WHERE { ?axiom owl:annotatedSource ?source }")
    follow(dataset, peer, since)


def main(origin: str, token: str) -> None:
    port = free_port()
    command = [str(Path(sys.executable).with_name("oxigraph")), "serve", "-b", f"127.0.0.1:{port}"]
    with running(port, command, quiet=True):
        edit_and_follow(origin, {"Authorization": f"Bearer {token}"}, f"http://127.0.0.1:{port}")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
