"""`diff` of the last two Relation Ontology releases, against rdflib and against parsing alone."""

import resource
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

import rdflib
from rdflib.compare import graph_diff
from servers import ROOT, VERBARIUM, bench_program

FILES = sorted((ROOT / "target/corpus/vocabularies/ro").glob("*.owl"))[-2:]
ROUNDS = 41


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def diff(form: str, clock: Callable[[], float] = time.perf_counter) -> Callable[[], float]:
    def timed() -> float:
        command: list[str | Path] = [VERBARIUM, "diff", *FILES]
        started = clock()
        done = subprocess.run([*command, "--format", form], capture_output=True, check=False)
        seconds = clock() - started
        assert done.returncode == 1 and done.stdout, done.stderr
        return seconds

    return timed


def parse() -> Callable[[], float]:
    program = bench_program("parse")
    return lambda: float(subprocess.check_output([program, *FILES]))


def with_rdflib() -> float:
    old, new = (rdflib.Graph().parse(file, format="xml") for file in FILES)
    started = time.perf_counter()
    graph_diff(old, new)
    return time.perf_counter() - started


def main() -> None:
    contenders = {
        "parsing both files with Oxigraph": parse(),
        "`verbarium diff`": diff("text"),
        "`verbarium diff`, processor time": diff("text", processor_time),
        "`verbarium diff --format rdf-patch`": diff("rdf-patch"),
    }
    rounds = [{name: run() for name, run in contenders.items()} for _ in range(ROUNDS)]
    times = {name: statistics.median(each[name] for each in rounds) for name in contenders}
    parsing = next(iter(times.values()))
    theirs = times["rdflib's `graph_diff`, parsing not counted"] = with_rdflib()
    print(f"| {FILES[0].stem} to {FILES[1].stem} | Time | Over parsing | rdflib over this |")
    print("|---|--:|--:|--:|")
    for name, seconds in times.items():
        ratios = f"{seconds / parsing:,.2f} | {theirs / seconds:,.0f}"
        print(f"| {name} | {seconds * 1000:,.0f} ms | {ratios} |")


if __name__ == "__main__":
    main()
