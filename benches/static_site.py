"""Writing the schema.org site, as its releases and so its pages grow."""

import os
import shutil
import tempfile
import time
from pathlib import Path

from schemaorg import FOLDER, RELEASES
from servers import ROOT, VERBARIUM, run


def write(work: Path) -> float:
    os.sync()
    started = time.perf_counter()
    site = ["site", str(work / "site"), "--base-url", "https://schema.org"]
    run(VERBARIUM, "--db", work / "verbarium.db", *site)
    return time.perf_counter() - started


def main() -> None:
    print("| Releases | Pages | Size | Time | For a page | For a MB | A second run |")
    print("|--:|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as scratch:
        for count in (1, 10, 20, 30):
            work = Path(scratch) / str(count)
            (work / "schemaorg").mkdir(parents=True)
            for file in [FOLDER / "vocabulary.toml", *RELEASES[:count]]:
                shutil.copy(file, work / "schemaorg")
            run(VERBARIUM, "--db", work / "verbarium.db", "publish", work / "schemaorg")
            seconds, again = write(work), write(work)
            files = [file for file in (work / "site").rglob("*") if file.is_file()]
            pages = sum(file.name == "index.html" for file in files)
            size = sum(file.stat().st_size for file in files) / 1e6
            print(
                f"| {count} | {pages:,} | {size:.0f} MB | {seconds:.1f} s "
                f"| {seconds / pages * 1e3:.2f} ms | {seconds / size * 1e3:.0f} ms | {again:.1f} s |"
            )


if __name__ == "__main__":
    main()
