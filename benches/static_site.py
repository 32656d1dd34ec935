"""Writing the schema.org site, as its releases and so its pages grow."""

import os
import shutil
import tempfile
import time
from pathlib import Path

from servers import ROOT, VERBARIUM, run

FOLDER = ROOT / "target/corpus/vocabularies/schemaorg"
RELEASES = sorted(FOLDER.glob("*.ttl"))


def write(work: Path) -> float:
    os.sync()
    started = time.perf_counter()
    site = ["site", str(work / "site"), "--base-url", "https://schema.org"]
    run(VERBARIUM, "--db", work / "verbarium.db", *site)
    return time.perf_counter() - started


def main() -> None:
    print("| Releases | Pages | Time | For a page | Against the first row | A second run |")
    print("|--:|--:|--:|--:|--:|--:|")
    first = 0.0
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as scratch:
        for count in (1, 10, 20, 30):
            work = Path(scratch) / str(count)
            (work / "schemaorg").mkdir(parents=True)
            for file in [FOLDER / "vocabulary.toml", *RELEASES[:count]]:
                shutil.copy(file, work / "schemaorg")
            run(VERBARIUM, "--db", work / "verbarium.db", "publish", work / "schemaorg")
            seconds, again = write(work), write(work)
            pages = sum(1 for _ in (work / "site").rglob("index.html"))
            each = seconds / pages
            first = first or each
            print(
                f"| {count} | {pages:,} | {seconds:.1f} s | {each * 1e3:.2f} ms "
                f"| {each / first:.2f} | {again:.1f} s |"
            )


if __name__ == "__main__":
    main()
