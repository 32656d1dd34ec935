"""How the cost of publishing and of a query grows with the history, the terms and the registry."""

import datetime
import os
import random
import shutil
import statistics
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from servers import OXIGRAPH, ROOT, VERBARIUM, cost_of, row, run, verbarium
from thesaurus import HEAD, concept

NAMESPACE = "https://example.org/thesaurus/"
FIRST_DAY = datetime.date(2001, 1, 1)
ROUNDS = 5
VOCABULARIES = 80


def start_folder(folder: Path, size: int, namespace: str = NAMESPACE) -> list[str]:
    """Writes a thesaurus's settings and its first release, and returns its concepts."""
    folder.mkdir(parents=True)
    (folder / "vocabulary.toml").write_text(f'namespace = "{namespace}"')
    concepts = [concept(number, 0) for number in range(size)]
    (folder / f"{FIRST_DAY}.ttl").write_text(HEAD.replace(NAMESPACE, namespace) + "".join(concepts))
    return concepts


def one_more(registry: Path, file: Path, *flags: str) -> float:
    """Seconds to publish one more release, onto a copy of a registry."""
    copy = shutil.copy(registry, registry.with_name("copy.db"))
    # The release's own sync would otherwise have to write the whole copy to the disk.
    os.sync()
    options = ["--vocabulary", "thesaurus", "--date", "2020-01-01", *flags]
    return cost_of(VERBARIUM, "--db", copy, "publish", file, *options).seconds


def long_history(work: Path) -> None:
    """Each release rewords three definitions among 5,000 terms."""
    lengths = [500, 50]
    registries = [work / f"{length}.db" for length in lengths]
    totals = []
    for length, registry in zip(lengths, registries, strict=True):
        folder = work / str(length) / "thesaurus"
        concepts = start_folder(folder, 5000)
        for release in range(1, length + 1):
            for number in random.Random(release).sample(range(5000), 3):
                concepts[number] = concept(number, release)
            file = folder / f"{FIRST_DAY + datetime.timedelta(release)}.ttl"
            file = file if release < length else registry.with_suffix(".ttl")
            file.write_text(HEAD + "".join(concepts))
        totals.append(cost_of(VERBARIUM, "--db", registry, "publish", folder).seconds)
        shutil.rmtree(folder)
    row("500 releases against 50: time for all", totals[0], totals[1], "s")
    long, short = (registry.stat().st_size / 1e6 for registry in registries)
    row("the same: size on disk", long, short, "MB")
    rounds = [[one_more(r, r.with_suffix(".ttl")) for r in registries] for _ in range(ROUNDS)]
    long, short = (statistics.median(column) * 1e3 for column in zip(*rounds, strict=True))
    row("the same: time for one more release", long, short, "ms")


def small_edit(work: Path) -> None:
    folder, registry = work / "large/thesaurus", work / "large.db"
    concepts = start_folder(folder, 100_000)
    concepts[777] = concept(777, 1)
    (work / "one.ttl").write_text(HEAD + concepts[777])
    (work / "whole.ttl").write_text(HEAD + "".join(concepts))
    rounds = []
    for _ in range(3):
        registry.unlink(missing_ok=True)
        first = cost_of(VERBARIUM, "--db", registry, "publish", folder).seconds
        merged = one_more(registry, work / "one.ttl", "--merge")
        rounds.append([first, merged, one_more(registry, work / "whole.ttl")])
    first, merged, whole = (statistics.median(column) for column in zip(*rounds, strict=True))
    measure = "a one-term edit to 100,000 terms, against their first release"
    row(measure, merged, first, "s")
    row("the same edit, handed over as a whole file", whole, first, "s")


def a_million_terms(work: Path) -> None:
    folder = work / "million/thesaurus"
    start_folder(folder, 1_000_000)
    ours = cost_of(VERBARIUM, "--db", work / "million/verbarium.db", "publish", folder)
    theirs = cost_of(
        OXIGRAPH, "load", "-l", work / "million/peer", "-f", folder / f"{FIRST_DAY}.ttl"
    )
    shutil.rmtree(work / "million")
    row("a million terms, against `oxigraph load`", ours.seconds, theirs.seconds, "s")
    row("the same: memory", ours.gib, theirs.gib, "GiB")


def many_vocabularies(work: Path) -> None:
    """The thesauri have 2,000 terms each, and share all their properties and texts."""
    for number in range(VOCABULARIES):
        start_folder(work / f"many/v{number}", 2000, f"https://example.org/v{number}/")
    many, alone = work / "many.db", work / "alone.db"
    run(VERBARIUM, "--db", many, "publish", work / "many")
    run(VERBARIUM, "--db", alone, "publish", work / "many/v40")
    questions = {
        "a path in one vocabulary among 80, against it alone": "?term skos:broader* v40:c1",
        "the same for a join": "?term skos:broader v40:c12 ; dcterms:hasVersion/dcterms:issued ?day",
    }
    with verbarium(many) as crowded, verbarium(alone) as single:
        for measure, pattern in questions.items():
            path = f"/sparql?{urlencode({'query': f'SELECT * {{ {pattern} }}'})}"
            rounds = [
                [server.send("GET", path, {}) for server in (crowded, single)] for _ in range(501)
            ]
            assert len(rounds[0][0].body) == len(rounds[0][1].body) > 1000
            columns = zip(*rounds, strict=True)
            among, by_itself = (
                statistics.median(a.seconds for a in column) * 1e3 for column in columns
            )
            row(measure, among, by_itself, "ms")


def main() -> None:
    print("| Growth | Measured | Against | Ratio |\n|---|--:|--:|--:|")
    for benchmark in [long_history, small_edit, many_vocabularies, a_million_terms]:
        with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
            benchmark(Path(work))


if __name__ == "__main__":
    main()
