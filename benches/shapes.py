"""The thesaurus of 100,000 terms with Queensland's shapes: against pySHACL, and against no shapes."""

import shutil
import statistics
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from forms import edit, sign_in
from growth import FIRST_DAY, one_more, start_folder
from servers import ROOT, VERBARIUM, cost_of, row, run, verbarium

SIZE = 100_000
EDITS = 61
SHAPES = ROOT / "target/corpus/living/queensland-shapes/vocpub.ttl"


def start(work: Path, has_shapes: bool) -> Path:
    """Writes the thesaurus's folder. Its scheme breaks some shapes, so all of them only warn."""
    folder = work / str(has_shapes) / "thesaurus"
    start_folder(folder, SIZE)
    with (folder / f"{FIRST_DAY}.ttl").open("a") as release:
        for number in range(SIZE):
            # One concept in a hundred is left without the history note that the shapes want.
            if number % 100:
                release.write(f':c{number} skos:historyNote "From the first edition."@en .\n')
    if has_shapes:
        (folder / "checks").mkdir()
        shutil.copy(SHAPES, folder / "checks")
        with (folder / "vocabulary.toml").open("a") as settings:
            settings.write('\nrules = { vocpub = "warning" }\n')
    return folder


def seconds_of_pyshacl(data: Path) -> float:
    started = time.perf_counter()
    command: list[str | Path] = [ROOT / "target/peers/bin/pyshacl", "-s", SHAPES, data]
    report = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    assert report.count("Requirement-2.3.4") >= SIZE // 100, report[:500]
    return time.perf_counter() - started


def published(folder: Path) -> Path:
    registry = folder.with_name("verbarium.db")
    run(VERBARIUM, "--db", registry, "publish", folder)
    return registry


def medians(rounds: list[list[float]]) -> list[float]:
    return [statistics.median(column) for column in zip(*rounds, strict=True)]


def milliseconds_of_editing(registries: list[Path]) -> list[float]:
    """Times a term's form, its saving and its proposal's page. The registries take turns."""
    with ExitStack() as stack:
        editors = []
        for registry in registries:
            token = run(VERBARIUM, "--db", registry, "token", "create", "editor").strip()
            server = stack.enter_context(verbarium(registry))
            editors.append((server, sign_in(server, token)))
        terms = [400 * step + 7 for step in range(EDITS)]
        return medians([[sum(edit(*editor, term)) for editor in editors] for term in terms])


def seconds_of_publishing(registries: list[Path], sheet: Path) -> list[float]:
    sheet.write_text("term,definition\nc7,It is reworded.\n")
    return medians([[one_more(each, sheet, "--merge") for each in registries] for _ in range(5)])


def main() -> None:
    print("| With shapes | Verbarium | Other | Ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        shaped, plain = (start(Path(work), has_shapes) for has_shapes in (True, False))
        dry_run: list[str | Path] = ["--db", Path(work, "none.db"), "publish", shaped, "--dry-run"]
        ours = statistics.median(cost_of(VERBARIUM, *dry_run).seconds for _ in range(3))
        registries = [published(shaped), published(plain)]
        with_shapes, without = seconds_of_publishing(registries, Path(work, "edit.csv"))
        row("publishing one edit, against no shapes", with_shapes, without, "s")
        with_shapes, without = milliseconds_of_editing(registries)
        row("editing a term in the form, against no shapes", with_shapes, without, "ms")
        theirs = seconds_of_pyshacl(shaped / f"{FIRST_DAY}.ttl")
        row("a dry run, against pySHACL", ours, theirs, "s")


if __name__ == "__main__":
    main()
