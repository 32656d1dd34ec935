"""How the time of `check` grows with the releases of a list, and with the lists of a group."""

import datetime
import random
import statistics
import tempfile
from pathlib import Path

from growth import FIRST_DAY, start_folder
from servers import ROOT, VERBARIUM, cost_of, row, run
from thesaurus import HEAD, concept

ROUNDS = 5


def with_releases(work: Path, releases: int) -> Path:
    """Each release rewords three definitions among 2,000 terms."""
    folder = work / f"releases-{releases}/thesaurus"
    concepts = start_folder(folder, 2000)
    for release in range(1, releases):
        for number in random.Random(release).sample(range(2000), 3):
            concepts[number] = concept(number, release)
        day = FIRST_DAY + datetime.timedelta(release)
        (folder / f"{day}.ttl").write_text(HEAD + "".join(concepts))
    return published(folder)


def with_lists(work: Path, lists: int) -> Path:
    """Each list has 100 terms and a second release on a day of its own, so the group has one too."""
    folder = work / f"lists-{lists}/family"
    for number in range(lists):
        namespace = f"https://example.org/v{number}/"
        concepts = start_folder(folder / f"v{number}", 100, namespace)
        concepts[7] = concept(7, 1)
        head = HEAD.replace("https://example.org/thesaurus/", namespace)
        day = FIRST_DAY + datetime.timedelta(number + 1)
        (folder / f"v{number}/{day}.ttl").write_text(head + "".join(concepts))
    parts = [f"v{number}" for number in range(lists)]
    (folder / "all").mkdir()
    (folder / "all/vocabulary.toml").write_text(
        f'iri = "https://example.org/all/"\nparts = {parts}'
    )
    return published(folder)


def published(folder: Path) -> Path:
    registry = folder.with_name("verbarium.db")
    run(VERBARIUM, "--db", registry, "publish", folder)
    return registry


def compare(measure: str, registries: list[Path]) -> None:
    rounds = [
        [cost_of(VERBARIUM, "--db", registry, "check").seconds for registry in registries]
        for _ in range(ROUNDS)
    ]
    large, small = (statistics.median(column) * 1e3 for column in zip(*rounds, strict=True))
    row(measure, large, small, "ms")


def main() -> None:
    print("| `check` | Measured | Against | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as name:
        work = Path(name)
        compare("500 releases against 50", [with_releases(work, count) for count in (500, 50)])
        compare("a group of 300 lists against 30", [with_lists(work, count) for count in (300, 30)])


if __name__ == "__main__":
    main()
