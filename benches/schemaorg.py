"""The 30 schema.org releases, against Oxigraph with one named graph for each, and nginx."""

import shutil
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlencode

import pyoxigraph
from servers import OXIGRAPH, ROOT, VERBARIUM, Server, nginx, oxigraph, run, throughput, verbarium

FOLDER = ROOT / "target/corpus/vocabularies/schemaorg"
RELEASES = sorted(FOLDER.glob("*.ttl"))
DATES = [release.stem for release in RELEASES]
ROUNDS = 3
TERMS = ["Person", "Event", "Place", "Book", "Offer", "Recipe", "Hospital", "Movie", "Action"]
PREFIXES = """PREFIX schema: <https://schema.org/>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>"""
PAST = {
    "look-up": "SELECT ?p ?o { schema:TERM ?p ?o }",
    "path": "SELECT ?class { ?class rdfs:subClassOf* schema:TERM }",
    "join": """SELECT ?property ?label ?range {
        ?property schema:domainIncludes schema:TERM ; rdfs:label ?label ; schema:rangeIncludes ?range }""",
    "scan, counting": "SELECT ?p (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?p",
    "scan, for a word": "SELECT ?s { ?s rdfs:comment ?text FILTER CONTAINS(?text, 'TERM') }",
    "scan, all triples": "SELECT * { ?s ?p ?o }",
}
LIST, DAY = "<https://schema.org/>", '"2023-01-01"^^<http://www.w3.org/2001/XMLSchema#date>'
COMPETENCY = {
    "term-definitions": ("{ UNDEF }", "{ <https://schema.org/TERM> }"),
    "release-properties": ("(UNDEF UNDEF)", f"({LIST} {DAY})"),
    "release-terms": ("{ UNDEF }", f"{{ {LIST} }}"),
    "vocabulary-at": ("(UNDEF UNDEF)", f"({LIST} {DAY})"),
}
ACCEPT = "application/sparql-results+json, application/n-triples"


def graph_name(date: str) -> str:
    return f"https://schema.org/version/{date}"


def row(measure: str, ours: str, theirs: str, ratio: float) -> None:
    print(f"| {measure} | {ours} | {theirs} | {ratio:.2f} |", flush=True)


def rates(measure: str, ours: float, theirs: float) -> float:
    row(measure, f"{ours:,.1f}/s", f"{theirs:,.1f}/s", ours / theirs)
    return ours / theirs


def publish(store: Path) -> None:
    run(VERBARIUM, "--db", store / "verbarium.db", "publish", FOLDER)


def load_each(store: Path) -> None:
    for release in RELEASES:
        run(OXIGRAPH, "load", "-l", store, "-f", release, "--graph", graph_name(release.stem))


def load_at_once(quads: Path) -> Callable[[Path], object]:
    """The peer's best case: one command, on N-Quads that were converted beforehand."""
    with quads.open("wb") as out:
        for release in RELEASES:
            graph = pyoxigraph.NamedNode(graph_name(release.stem))
            named = (
                pyoxigraph.Quad(quad.subject, quad.predicate, quad.object, graph)
                for quad in pyoxigraph.parse(path=release)
            )
            pyoxigraph.serialize(named, out, pyoxigraph.RdfFormat.N_QUADS)
    return lambda store: run(OXIGRAPH, "load", "-l", store, "-f", quads)


def fill(store: Path, contender: Callable[[Path], object]) -> tuple[float, int]:
    """Seconds to fill an empty store, and its bytes on disk."""
    shutil.rmtree(store, ignore_errors=True)
    store.mkdir()
    started = time.perf_counter()
    contender(store)
    return time.perf_counter() - started, sum(file.stat().st_size for file in store.rglob("*"))


def loading(work: Path) -> None:
    contenders = {"ours": publish, "each": load_each, "once": load_at_once(work / "all.nq")}
    # Taking turns spreads the machine's moods evenly.
    rounds = [{n: fill(work / n, c) for n, c in contenders.items()} for _ in range(ROUNDS)]
    for at, measure, unit, scale in [
        (0, "publishing", "s", 1.0),
        (1, "size on disk", "MB", 1e6),
    ]:
        ours, *peers = (statistics.median(r[n][at] for r in rounds) / scale for n in contenders)
        for how, theirs in zip(["a load for each release", "one load"], peers, strict=True):
            figures = f"{ours:.2f} {unit}", f"{theirs:.2f} {unit}"
            row(f"{measure}, against {how}", *figures, ours / theirs)


def size_of(server: Server, path: str) -> int:
    """How many different rows or triples an answer has."""
    answer = server.send(
        "GET", path, {"Accept": "text/tab-separated-values, application/n-triples"}
    )
    return len(set(answer.body.splitlines()))


def batch_rate(server: Server, path: str) -> float:
    """For queries so slow that those cut off at the end of wrk's run would matter."""
    started = time.perf_counter()
    with ThreadPoolExecutor(2) as pool:
        command = ["curl", "-fsS", "-o", "/dev/null", "-H", f"Accept: {ACCEPT}"]
        list(pool.map(lambda _: run(*command, server.origin + path), range(4)))
    return 4 / (time.perf_counter() - started)


def race(*sides: tuple[Server, list[str]]) -> list[float]:
    """Each side's median rate, after a round to warm up."""

    def rate(server: Server, paths: list[str], is_slow: bool) -> float:
        return batch_rate(server, paths[0]) if is_slow else throughput(server, paths, ACCEPT, 1)

    is_slow = max(server.send("GET", paths[0], {}).seconds for server, paths in sides) > 0.1
    rounds = [[rate(*side, is_slow) for side in sides] for _ in range(ROUNDS + 1)]
    return [statistics.median(column) for column in zip(*rounds[1:], strict=True)]


def past_paths(query: str, dates: list[str]) -> tuple[list[str], list[str]]:
    asked = [(f"{PREFIXES} {query.replace('TERM', t)}", d) for d in dates for t in TERMS]
    return (
        [f"/sparql/{d}?{urlencode({'query': q, 'view': 'plain'})}" for q, d in asked],
        [f"/query?{urlencode({'query': q, 'default-graph-uri': graph_name(d)})}" for q, d in asked],
    )


def past_dates(ours: Server, peer: Server) -> None:
    ratios = []
    for name, query in PAST.items():
        own, theirs = past_paths(query, DATES[:-1])
        for a, b in zip(own[::29], theirs[::29], strict=True):
            # A release that drops a term is completed with it, so a scan finds a little more.
            size = size_of(peer, b)
            assert size <= size_of(ours, a) <= (size * 1.05 + 3 if "scan" in name else size), a
        mine, other = race((ours, own), (peer, theirs))
        ratios.append(rates(f"past dates: {name}", mine, other))
    ratios[3:] = [statistics.geometric_mean(ratios[3:])]
    row("past dates: geometric mean, the scans as one", "", "", statistics.geometric_mean(ratios))


def oldest_against_newest(ours: Server) -> None:
    for name, query in list(PAST.items())[:4]:
        oldest, newest = race(*((ours, past_paths(query, [DATES[at]])[0]) for at in (0, -1)))
        figures = f"{1e3 / oldest:.3f} ms", f"{1e3 / newest:.3f} ms"
        row(f"oldest release against newest: {name}", *figures, newest / oldest)


def competency(ours: Server, peer: Server) -> None:
    for name, (blank, filled) in COMPETENCY.items():
        lines = (ROOT / f"queries/{name}.rq").read_text().splitlines()
        text = " ".join(line.strip() for line in lines if not line.startswith("#"))
        texts = {text.replace(blank, filled).replace("TERM", term) for term in TERMS}
        own, theirs = (
            [f"/{endpoint}?{urlencode({'query': query})}" for query in sorted(texts)]
            for endpoint in ("sparql", "query")
        )
        assert size_of(ours, own[0]) == size_of(peer, theirs[0]) > 1, name
        mine, other = race((ours, own), (peer, theirs))
        rates(f"competency: {name}", mine, other)


def term_pages(ours: Server, folder: Path) -> None:
    pages = {term: f"/vocabularies/schemaorg/terms/{term}" for term in TERMS}
    folder.mkdir()
    for term, path in pages.items():
        (folder / f"{term}.html").write_bytes(ours.send("GET", path, {}).body)
    with nginx(folder) as peer:
        sides = [(ours, list(pages.values())), (peer, [f"/{term}.html" for term in TERMS])]
        rounds = [[throughput(*side, "text/html", 2) for side in sides] for _ in range(ROUNDS)]
    mine, other = (statistics.median(column) for column in zip(*rounds, strict=True))
    rates("a term's page, against nginx", mine, other)


def main() -> None:
    print("| schema.org | Verbarium | Peer | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as folder:
        work = Path(folder)
        loading(work)
        registry, history = work / "ours/verbarium.db", work / "history.nt"
        export = ["export", "schemaorg", "--view", "history", "--format", "nt"]
        history.write_text(run(VERBARIUM, "--db", registry, *export))
        run(OXIGRAPH, "load", "-l", work / "history", "-f", history)
        with verbarium(registry) as ours:
            with oxigraph(work / "once") as peer:
                past_dates(ours, peer)
            with oxigraph(work / "history") as peer:
                competency(ours, peer)
            oldest_against_newest(ours)
            term_pages(ours, work / "pages")


if __name__ == "__main__":
    main()
