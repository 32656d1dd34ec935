"""A generated thesaurus of 100,000 terms, against one of 10,000."""

import random
import statistics
import tempfile
from pathlib import Path

from servers import ROOT, VERBARIUM, Server, cost_of, verbarium

SIZES, RELEASES, REQUESTS = (100_000, 10_000), 20, 500
HEAD = """@prefix : <https://example.org/thesaurus/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
: a skos:ConceptScheme ; skos:prefLabel "Thesaurus"@en .
"""


def word(number: int) -> str:
    letters = random.Random(number)
    return "".join(letters.choice("bcdfghklmnprstvz") + letters.choice("aeiou") for _ in range(4))


def concept(number: int, release: int) -> str:
    """Ten triples."""
    name = word(number)
    return f""":c{number} a skos:Concept ; skos:inScheme : ; skos:notation "{number}" ;
  skos:prefLabel "{name} concept"@en, "concept {name}"@fr ; skos:altLabel "{name[::-1]}"@en ;
  skos:definition "What {name} means, as worded in release {release}."@en ;
  skos:scopeNote "Use it for the things of kind {number}."@en ;
  skos:broader {f":c{number // 10}" if number else "skos:Concept"} ; skos:related :c{number ^ 1} .
"""


def generate(folder: Path, size: int) -> None:
    """Each release after the first rewords 1% of the definitions."""
    folder.mkdir(parents=True)
    (folder / "vocabulary.toml").write_text('namespace = "https://example.org/thesaurus/"')
    concepts = [concept(number, 0) for number in range(size)]
    for release in range(RELEASES):
        for number in random.Random(release).sample(range(size), size // 100):
            concepts[number] = concept(number, release)
        (folder / f"{2001 + release}-01-01.ttl").write_text(HEAD + "".join(concepts))


def latencies(servers: list[Server], path: str) -> list[float]:
    """Median milliseconds. No request is made twice, so none is answered from the cache."""
    samples = [random.Random(1).sample(range(size), REQUESTS) for size in SIZES]
    rounds = [
        [
            server.send("GET", path.format(number=n, word=word(n)), {"Accept": "text/html"}).seconds
            for server, n in zip(servers, numbers, strict=True)
        ]
        for numbers in zip(*samples, strict=True)
    ]
    return [statistics.median(column) * 1e3 for column in zip(*rounds, strict=True)]


def row(measure: str, figures: list[float], unit: str) -> None:
    large, small = figures
    print(f"| {measure} | {large:.2f} {unit} | {small:.2f} {unit} | {large / small:.2f} |")


def main() -> None:
    print("| A thesaurus | 100,000 terms | 10,000 terms | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        folders = [Path(work) / str(size) / "thesaurus" for size in SIZES]
        large, small = (folder.with_name("verbarium.db") for folder in folders)
        for folder, size in zip(folders, SIZES, strict=True):
            generate(folder, size)
        costs = [
            cost_of(VERBARIUM, "--db", registry, "publish", folder)
            for folder, registry in zip(folders, [large, small], strict=True)
        ]
        row("publishing 20 releases", [cost.seconds for cost in costs], "s")
        row("its memory", [cost.gib for cost in costs], "GiB")
        with verbarium(large) as a, verbarium(small) as b:
            for measure, path in [
                ("a term's page", "/vocabularies/thesaurus/terms/c{number}"),
                ("a search for one label", "/search?q={word}+concept"),
                ("a search that every term matches", "/search?q=concept&lang=x-{number}"),
            ]:
                row(measure, latencies([a, b], path), "ms")
            memory = [a.most_resident_gib(), b.most_resident_gib()]
            row("the server's memory", memory, "GiB")


if __name__ == "__main__":
    main()
