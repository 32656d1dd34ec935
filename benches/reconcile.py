"""How well reconciliation finds 500 labels of the Unified Astronomy Thesaurus, each mistyped once."""

import csv
import json
import random
import string
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from servers import ROOT, VERBARIUM, run, verbarium

LABELS, BATCH = 500, 50
QUERY = """SELECT ?term ?label {
  ?term a skos:Concept ; skos:prefLabel|skosxl:prefLabel/skosxl:literalForm ?label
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


def main(seed: int) -> None:
    with tempfile.TemporaryDirectory(dir=ROOT / "target") as work:
        registry = Path(work) / "verbarium.db"
        command: list[str | Path] = [VERBARIUM, "--db", registry]
        run(*command, "publish", ROOT / "target/corpus/as-published/uat-xl/UAT.rdf")
        (query := Path(work) / "labels.rq").write_text(QUERY)
        _, *labels = csv.reader(run(*command, "query", query, "--format", "csv").splitlines())
        draw = random.Random(seed)
        cases = [(term, mistyped(label, draw)) for term, label in draw.sample(labels, LABELS)]
        first, right, wrong = 0, 0, 0
        with verbarium(registry) as server:
            for start in range(0, LABELS, BATCH):
                batch = dict(enumerate(cases[start : start + BATCH]))
                queries = {key: {"query": text} for key, (_, text) in batch.items()}
                headers = {"Content-Type": "application/x-www-form-urlencoded"}
                form = urlencode({"queries": json.dumps(queries)})
                answer = json.loads(server.send("POST", "/reconcile", headers, form).body)
                for key, (term, _) in batch.items():
                    found = answer[str(key)]["result"]
                    first += any(best["id"] == term for best in found[:1])
                    right += sum(one["match"] and one["id"] == term for one in found)
                    wrong += sum(one["match"] and one["id"] != term for one in found)
    print(f"| Of {LABELS} mistyped labels | Count | Share | Reach |\n|---|--:|--:|---|")
    for measure, count, reach in [
        ("the right term comes first", first, "at least 95%"),
        ("the right term is marked as a match", right, ""),
        ("a wrong term is marked as a match", wrong, "none"),
    ]:
        print(f"| {measure} | {count} | {count / LABELS:.1%} | {reach} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1)
