"""How well reconciliation finds 500 labels of the Unified Astronomy Thesaurus, each mistyped once."""

import csv
import json
import random
import string
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from servers import ROOT, VERBARIUM, Server, run, verbarium

LABELS, SEEDS = 500, 40
MEASURES = [
    "the right term comes first",
    "the right term is marked as a match",
    "a wrong term is marked as a match",
    "the slip gives another term's label, and that term is marked",
]
QUERY = """SELECT ?term ?label {
  ?term a skos:Concept ; skos:KIND|skosxl:KIND/skosxl:literalForm ?label
  FILTER NOT EXISTS { ?term dcterms:isVersionOf ?original }
  FILTER NOT EXISTS { ?term owl:deprecated true }
} ORDER BY ?term ?label"""


def mistyped(label: str, draw: random.Random) -> str:
    """Drops, adds, replaces or swaps one character, anywhere in the label."""
    at, letter = draw.randrange(len(label)), draw.choice(string.ascii_lowercase)
    start, end = label[:at], label[at + 1 :]
    slips = ["", letter + label[at], letter]
    text = draw.choice(
        [start + slip + end for slip in slips] + [start + end[:1] + label[at] + end[1:]]
    )
    return text if text.lower() != label.lower() else mistyped(label, draw)


def outcomes(
    server: Server, cases: list[tuple[str, str]], names: set[tuple[str, str]]
) -> list[int]:
    """Counts, for each of the measures, the mistyped labels of which it is true."""
    queries = {key: {"query": text} for key, (_, text) in enumerate(cases)}
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    form = urlencode({"queries": json.dumps(queries)})
    answer = json.loads(server.send("POST", "/reconcile", headers, form).body)
    rows = []
    for key, (term, text) in enumerate(cases):
        found = answer[str(key)]["result"]
        matches = [one["id"] for one in found if one["match"]]
        wrong = [(match, text.strip().lower()) in names for match in matches if match != term]
        is_first = any(best["id"] == term for best in found[:1])
        rows.append([is_first, term in matches, False in wrong, True in wrong])
    return [sum(column) for column in zip(*rows, strict=True)]


def main() -> None:
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        registry, query = Path(work) / "verbarium.db", Path(work) / "labels.rq"
        command: list[str | Path] = [VERBARIUM, "--db", registry]
        run(*command, "publish", ROOT / "target/corpus/as-published/uat-xl/UAT.rdf")

        def labels(kind: str) -> list[list[str]]:
            query.write_text(QUERY.replace("KIND", kind))
            return list(csv.reader(run(*command, "query", query, "--format", "csv").splitlines()))[
                1:
            ]

        preferred = labels("prefLabel")
        names = {(term, label.lower()) for term, label in preferred + labels("altLabel")}
        counts = []
        with verbarium(registry) as server:
            for seed in range(1, SEEDS + 1):
                draw = random.Random(seed)
                drawn = draw.sample(preferred, LABELS)
                cases = [(term, mistyped(label, draw)) for term, label in drawn]
                counts.append(outcomes(server, cases, names))
    print(f"| Mistyped labels | Of {LABELS} | Of {LABELS * SEEDS:,} |\n|---|--:|--:|")
    for measure, column in zip(MEASURES, zip(*counts, strict=True), strict=True):
        first, total = column[0], sum(column)
        print(
            f"| {measure} | {first} ({first / LABELS:.1%}) "
            f"| {total:,} ({total / LABELS / SEEDS:.1%}) |"
        )


if __name__ == "__main__":
    main()
