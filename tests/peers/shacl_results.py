"""Compares our findings with pySHACL's results, in focus node, path and severity.

The arguments are a file of shapes, and then pairs of a vocabulary's file and our report in JSON.
"""

import json
import sys
from pathlib import Path

import pyshacl
from rdflib import SH, BNode, Graph, URIRef
from rdflib.term import Node

Result = tuple[str, str | None, str]


def owner(data: Graph, node: Node) -> Node:
    """Returns the IRI under which a blank node stands, since we report that."""
    while isinstance(node, BNode):
        node = next(data.subjects(None, node))
    return node


def theirs(shapes: Graph, file: str) -> set[Result]:
    data = Graph().parse(file)
    _, report, _ = pyshacl.validate(data, shacl_graph=shapes, do_owl_imports=False)
    results = set()
    for result in report.objects(None, SH.result):
        focus = report.value(result, SH.focusNode)
        path = report.value(result, SH.resultPath)
        is_own_property = isinstance(path, URIRef) and isinstance(focus, URIRef)
        is_violation = report.value(result, SH.resultSeverity) == SH.Violation
        severity = "error" if is_violation else "warning"
        results.add((str(owner(data, focus)), str(path) if is_own_property else None, severity))
    return results


def ours(report: str, rule: str) -> set[Result]:
    findings = json.loads(Path(report).read_text())["findings"]
    return {(f["subject"], f.get("property"), f["severity"]) for f in findings if f["rule"] == rule}


def main() -> None:
    shapes_file, *pairs = sys.argv[1:]
    shapes = Graph().parse(shapes_file)
    total = 0
    for file, report in zip(pairs[::2], pairs[1::2], strict=True):
        expected = theirs(shapes, file)
        found = ours(report, Path(shapes_file).stem)
        assert found == expected, (file, found - expected, expected - found)
        total += len(found)
    assert total > 0


if __name__ == "__main__":
    main()
