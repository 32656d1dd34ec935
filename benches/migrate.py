"""Migrating a CSV file of a million rows, against copying it with the `csv` crate."""

import csv
import random
import statistics
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from servers import ROOT, VERBARIUM, bench_program, cost_of, run

CORPUS = ROOT / "target/corpus"
ROWS, ROUNDS = 1_000_000, 7


def occurrences(rows: int, _: list[str]) -> Iterator[str]:
    """Two of its headers are deprecated."""
    yield (
        "occurrenceID,individualID,basisOfRecord,scientificName,scientificNameRank,eventDate,"
        "decimalLatitude,decimalLongitude,country,locality,recordedBy,occurrenceRemarks\n"
    )
    draw = random.Random(1)
    for row in range(rows):
        yield (
            f"urn:catalog:birds:{row},bird {draw.randrange(9999)},HumanObservation,"
            f'"Parus major Linnaeus, 1758",species,2009-05-{draw.randint(10, 28)},'
            f"{draw.uniform(55, 57):.5f},{draw.uniform(8, 12):.5f},Denmark,"
            f"{draw.randrange(30)} km north of Århus,Station {draw.randrange(40)},seen at the feeder\n"
        )


def qualities(rows: int, replaced: list[str]) -> Iterator[str]:
    """Every row has a PATO id, and one in ten of those is obsolete or merged."""
    yield "specimen,part,quality,value,unit,day\n"
    draw, in_use = random.Random(1), ["PATO:0000122", "PATO:0000125", "PATO:0000322"]
    for row in range(rows):
        quality = draw.choice(in_use if row % 10 else replaced)
        yield f"S{row},left wing,{quality},{draw.uniform(0, 99):.2f},mm,2009-05-17\n"


def observations(rows: int, _: list[str]) -> Iterator[str]:
    """Most of its cells have a colon or an underscore, as identifiers do, but none is a term."""
    yield "occurrenceID,individualID,license,eventDate,occurrenceRemarks\n"
    for row in range(rows):
        yield (
            f"https://example.org/observations/{row},bird_{row},https://example.com/licence/4.0/,"
            f"2020-01-01T10:{row % 60:02}:00+01:00,Note: seen near plot_{row % 7}\n"
        )


def fields(rows: int, _: list[str]) -> Iterator[str]:
    """Its rows are very short, and every second one has a bare name to replace."""
    yield "id,field,value\n"
    draw, names = random.Random(1), ["individualID", "eventDate", "country", "basionym"]
    for row in range(rows):
        yield f"{row},{draw.choice(names)},{row % 97}\n"


def main() -> None:
    copy = bench_program("copy_csv")
    print(
        "| A million rows | Size | `migrate` | Peer | Ratio | Memory | With a tenth of the rows |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        old, new = Path(work) / "old.csv", Path(work) / "new.csv"
        command: list[str | Path] = [VERBARIUM, "--db", Path(work) / "verbarium.db"]
        run(*command, "publish", CORPUS / "vocabularies/dwc")
        run(*command, "publish", CORPUS / "as-published/pato/2025-05-14.owl")
        table = csv.DictReader(run(*command, "replacements", "pato").splitlines())
        replaced = [f"PATO:{r['term'][-7:]}" for r in table if r["relation"] == "replaced"]
        migrate = [*command, "migrate", old, "--output", new]
        tables: dict[str, Callable[[int, list[str]], Iterator[str]]] = {
            "Darwin Core, 12 columns": occurrences,
            "PATO ids, 6 columns": qualities,
            "addresses and remarks, 5 columns": observations,
            "bare names, 3 columns": fields,
        }
        for title, lines in tables.items():
            memory = []
            for rows in [ROWS // 10, ROWS]:
                with old.open("w") as file:
                    file.writelines(lines(rows, replaced))
                memory.append(cost_of(*migrate).gib * 1024)
            assert "None is deprecated" in run(*command, "migrate", new)
            rounds = [(cost_of(*migrate), cost_of(copy, old, new)) for _ in range(ROUNDS)]
            own, peer = (
                statistics.median(cost.seconds for cost in costs)
                for costs in zip(*rounds, strict=True)
            )
            print(
                f"| {title} | {old.stat().st_size / 1e6:.0f} MB | {own:.2f} s | {peer:.2f} s "
                f"| {own / peer:.2f} | {memory[1]:.0f} MiB | {memory[0]:.0f} MiB |"
            )


if __name__ == "__main__":
    main()
