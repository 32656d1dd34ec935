"""Maps to each term that Darwin Core had in 2014, and works out the verdicts from its release files.

`write FOLDER SET` writes the mapping set. `compare FOLDER LINKS MIGRATION EXPORT` checks the two
reports in JSON, and has `sssom` validate the exported set.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path

from rdflib import OWL, RDFS, Graph, Literal, URIRef

NAMESPACE = "http://rs.tdwg.org/dwc/terms/"
DAY = "2014-10-23"


def in_use(release: Graph) -> set[URIRef]:
    terms = {term for term in release.subjects(RDFS.label) if isinstance(term, URIRef)}
    own = {term for term in terms if term.removeprefix(NAMESPACE).isalnum()}
    return {term for term in own if (term, OWL.deprecated, Literal(True)) not in release}


def meaning(release: Graph, term: URIRef) -> set[tuple[URIRef, str]]:
    return {
        (part, " ".join(str(value).split()))
        for part in (RDFS.label, RDFS.comment, RDFS.subPropertyOf, RDFS.subClassOf)
        for value in release.objects(term, part)
        if not isinstance(value, Literal) or value.language in (None, "en")
    }


def write(then: Graph, file: str) -> None:
    lines = [
        f"#curie_map:\n#  dwc: {NAMESPACE}\n#  v: http://example.org/v/\n#mapping_date: {DAY}",
        "subject_id\tpredicate_id\tobject_id\tmapping_justification",
    ]
    for term in sorted(in_use(then)):
        name = term.removeprefix(NAMESPACE)
        lines.append(f"v:field\tskos:closeMatch\tdwc:{name}\tsemapv:ManualMappingCuration")
    Path(file).write_text("\n".join(lines) + "\n")


def compare(then: Graph, now: Graph, links: str, migration: str, export: str) -> None:
    expected = {str(term): "deprecated" for term in in_use(then)}
    for term in in_use(then) & in_use(now):
        expected[str(term)] = "sound" if meaning(then, term) == meaning(now, term) else "changed"
    report = json.loads(Path(links).read_text())
    found = {link["target"]["iri"]: link["verdict"] for link in report["links"]}
    assert found == expected, set(found.items()) ^ set(expected.items())
    assert len(set(expected.values())) == 3, Counter(expected.values())
    print(Counter(expected.values()))

    migrated = json.loads(Path(migration).read_text())
    changed = {term["iri"] for term in migrated["changed"] if expected[term["iri"]] != "deprecated"}
    assert changed == {term for term, verdict in expected.items() if verdict == "changed"}
    subprocess.run(["sssom", "validate", export], check=True)


def main() -> None:
    task, folder, *files = sys.argv[1:]
    then = Graph().parse(Path(folder, f"{DAY}.ttl"))
    if task == "write":
        write(then, *files)
    else:
        compare(then, Graph().parse(max(Path(folder).glob("*.ttl"))), *files)


if __name__ == "__main__":
    main()
