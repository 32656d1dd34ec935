"""The program of the release profile, against that of the profile for wheels.

Two other programs can be compared by giving their paths.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar
from urllib.parse import urlencode

import analysts
import migrate
import thesaurus
from servers import ROOT, Server, cost_of, throughput, verbarium

CORPUS = ROOT / "target/corpus/vocabularies"
ROUNDS = 5

Side = TypeVar("Side")


def compare(measure: Callable[[Side], float], sides: list[Side]) -> list[float]:
    """Returns each side's least time, over some rounds in which the sides take turns."""
    rounds = [[measure(side) for side in sides] for _ in range(ROUNDS)]
    return [min(column) for column in zip(*rounds, strict=True)]


def row(work: str, seconds: list[float]) -> float:
    """Prints a row of the table, and returns its ratio."""
    ratio = seconds[0] / seconds[1]
    print(f"| {work} | {seconds[0] * 1e3:,.1f} ms | {seconds[1] * 1e3:,.1f} ms | {ratio:.2f} |")
    return ratio


def commands(programs: list[Path], work: Path, registry: Path) -> list[float]:
    output = work / "output"

    def timed(*arguments: str | Path) -> list[float]:
        def once(program: Path) -> float:
            shutil.rmtree(output, ignore_errors=True)
            output.mkdir()
            return cost_of(program, *arguments).seconds

        return compare(once, programs)

    thesaurus.generate(work / "thesaurus", 10_000)
    table = work / "table.csv"
    table.write_text("".join(migrate.fields(1_000_000, [])))
    ontology = max((CORPUS / "ro").glob("*.owl"))
    small = work / "dwc.db"
    cost_of(programs[0], "--db", small, "publish", CORPUS / "dwc")
    new = ["--db", str(output / "new.db")]
    old = ["--db", str(registry)]
    site = ["site", str(output), "--base-url", "https://example.org"]
    return [
        row("publishing schema.org", timed(*new, "publish", CORPUS / "schemaorg")),
        row("publishing a thesaurus", timed(*new, "publish", work / "thesaurus")),
        row("exporting a history", timed(*old, "export", "schemaorg", "--view", "history")),
        row("comparing ontologies", timed("diff", ontology, ontology)),
        row("migrating a table", timed(*old, "migrate", table, "--output", output / "table.csv")),
        row("writing a static site", timed("--db", small, *site)),
    ]


def requests(servers: list[Server]) -> list[float]:
    prologue = "".join(f"PREFIX {name}: <{iri}>\n" for name, iri in analysts.PREFIXES.items())

    def query(file: Path) -> list[float]:
        path = f"/sparql?{urlencode({'query': prologue + file.read_text()})}"
        return compare(lambda server: server.send("GET", path, analysts.HEADERS).seconds, servers)

    times = [query(file) for file in sorted((ROOT / "benches/queries").glob("*.rq"))]
    means = [statistics.geometric_mean(column) for column in zip(*times, strict=True)]

    def thousand_pages(server: Server) -> float:
        return 1000 / throughput(server, ["/vocabularies/schemaorg/terms/Book"], "text/html", 2)

    return [
        row("the analysts' questions, geometric mean", means),
        row("a thousand pages from the cache", compare(thousand_pages, servers)),
    ]


def main() -> None:
    programs = [Path(path).resolve() for path in sys.argv[1:]]
    if not programs:
        for profile in ("release", "dist"):
            build = ["cargo", "build", "--quiet", "--locked", "--profile", profile]
            subprocess.run(build, cwd=ROOT, check=True)
            programs.append(ROOT / "target" / profile / "verbarium")
    print("| Work | `release` | `dist` | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as name:
        work = Path(name)
        registry = work / "verbarium.db"
        for vocabulary in analysts.VOCABULARIES:
            cost_of(programs[0], "--db", registry, "publish", CORPUS / vocabulary)
        ratios = commands(programs, work, registry)
        with verbarium(registry, programs[0]) as first, verbarium(registry, programs[1]) as second:
            ratios += requests([first, second])
    print(f"| geometric mean | | | {statistics.geometric_mean(ratios):.2f} |")


if __name__ == "__main__":
    main()
