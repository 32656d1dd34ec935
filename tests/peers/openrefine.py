"""Debian's OpenRefine reconciles a column and extends it, driven through its HTTP commands.

It takes the address of the reconciliation service of Darwin Core.
"""

import json
import sys
import time
from pathlib import Path
from typing import Any
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from loopback import free_port, running

DWC = "http://rs.tdwg.org/dwc/terms/"
COLUMN = ["Scientific Name", "individualID", "decimal lattitude", "dwc:eventDate", "zzzz"]
OPENER = build_opener(ProxyHandler({}))


class OpenRefine:
    def __init__(self, port: int) -> None:
        self.commands = f"http://127.0.0.1:{port}/command/core/"
        self.project = ""

    def get(self, command: str) -> dict[str, Any]:
        with OPENER.open(f"{self.commands}{command}?project={self.project}") as answer:
            return dict(json.load(answer))

    def address(self, command: str) -> str:
        query = {"project": self.project, "csrf_token": self.get("get-csrf-token")["token"]}
        return f"{self.commands}{command}?{urlencode(query)}"

    def post(self, command: str, **fields: str) -> dict[str, Any]:
        with OPENER.open(self.address(command), urlencode(fields).encode()) as answer:
            result = dict(json.load(answer))
        assert result.get("code") != "error", result
        return result

    def create_project(self, table: str) -> None:
        part = 'Content-Disposition: form-data; name="project-file"; filename="fields.csv"'
        body = f"--x\r\n{part}\r\n\r\n{table}\r\n--x--\r\n".encode()
        headers = {"Content-Type": "multipart/form-data; boundary=x"}
        request = Request(self.address("create-project-from-upload"), body, headers)
        with OPENER.open(request) as answer:
            self.project = answer.url.split("project=")[1]

    def apply(self, operation: dict[str, object]) -> None:
        operation["engineConfig"] = {"facets": [], "mode": "row-based"}
        self.post("apply-operations", operations=json.dumps([operation]))
        deadline = time.monotonic() + 60
        while self.get("get-processes")["processes"]:
            assert time.monotonic() < deadline, "the operation did not end"
            time.sleep(0.2)

    def cells(self) -> list[dict[str, Any]]:
        """Each row's cells by their column, with the id of the match in place of a reconciliation."""
        columns, page = self.get("get-models")["columnModel"]["columns"], self.get("get-rows")

        def value(cell: dict[str, Any] | None) -> object:
            if cell and "r" in cell:
                return (page["pool"]["recons"][cell["r"]].get("m") or {}).get("id")
            return cell and cell["v"]

        rows = [dict(enumerate(row["cells"])) for row in page["rows"]]
        return [{c["name"]: value(row.get(c["cellIndex"])) for c in columns} for row in rows]


def reconcile_and_extend(refine: OpenRefine, service: str) -> None:
    with OPENER.open(service) as answer:
        manifest = json.load(answer)
    spaces = {key: manifest[key] for key in ["identifierSpace", "schemaSpace"]}
    refine.create_project("field,row\n" + "".join(f"{text},1\n" for text in COLUMN))
    guess = refine.post("guess-types-of-column", columnName="field", service=service)["types"][0]
    assert guess["name"] == "Property", guess

    config = {"mode": "standard-service", "service": service, "autoMatch": True, **spaces}
    config |= {"type": {"id": guess["id"], "name": guess["name"]}, "columnDetails": [], "limit": 0}
    refine.apply({"op": "core/recon", "columnName": "field", "config": config})
    names = ["scientificName", "organismID", "decimalLatitude", "eventDate"]
    matched = [row["field"] for row in refine.cells()]
    assert matched == [*(DWC + name for name in names), None], matched

    # A person may choose the deprecated term, and then asks for its successor.
    choice = {"id": DWC + "individualID", "name": "Individual ID", "types": "", "score": "90"}
    refine.post("recon-judge-one-cell", row="1", cell="0", judgment="matched", **choice, **spaces)
    wanted = [{"id": name} for name in ["definition", "status", "successor", "newest_version"]]
    refine.apply(
        {"op": "core/extend-reconciled-data", "baseColumnName": "field", "columnInsertIndex": 1}
        | {"endpoint": service, "extension": {"properties": wanted}, **spaces}
    )
    current, old, *_ = refine.cells()
    assert current["Definition"].startswith("The full scientific name"), current
    assert current["Status"] == "recommended", current
    assert current["Newest version"].startswith(DWC + "version/scientificName-20"), current
    assert (old["Status"], old["Successor"]) == ("deprecated", DWC + "organismID"), old


if __name__ == "__main__":
    port, data = free_port(), Path("openrefine").absolute()
    data.mkdir()
    options = ["-i", "127.0.0.1", "-p", str(port), "-d", str(data), "-m", "512M"]
    headless = ["env", "JAVA_OPTIONS=-Drefine.headless=true", "/usr/share/openrefine/refine"]
    with running(port, [*headless, *options], quiet=True, patience=120):
        reconcile_and_extend(OpenRefine(port), sys.argv[1])
