"""Checks that /openapi.json is valid, and that real JSON answers fit the schemas in it.

The arguments are the origin of a server with the example vocabulary, and a token.
"""

import json
import sys
from typing import Any
from urllib.error import HTTPError
from urllib.parse import quote
from urllib.request import ProxyHandler, Request, build_opener

from jsonschema import Draft202012Validator
from openapi_spec_validator import validate

RELEASES = "/vocabularies/{vocabulary}/releases"
PROPOSALS = "/vocabularies/{vocabulary}/proposals"
PROPOSAL = PROPOSALS + "/{proposal}"
NEW = "https://example.org/herb/new"
QUERIES = '{"q0": {"query": "specimen"}}'
EXTEND = '{"ids": ["herb:sheetNumber"], "properties": [{"id": "status"}, {"id": "successor"}]}'
UPLOAD = (
    '--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
    "herb:sheetNumber,herb:Specimn\r\n--x--\r\n"
)

# Each request's method, route, query string and body, and the status that it must get.
REQUESTS: list[tuple[str, str, str, str, int]] = [
    ("get", "/health", "", "", 200),
    ("get", "/queries", "", "", 200),
    ("get", "/search", "q=specimen", "", 200),
    ("post", "/migrate", "", UPLOAD, 200),
    ("get", "/reconcile", "", "", 200),
    ("post", "/reconcile", f"queries={quote(QUERIES)}", "", 200),
    ("get", "/vocabularies/{vocabulary}/reconcile", f"extend={quote(EXTEND)}", "", 200),
    ("post", "/vocabularies/{vocabulary}/reconcile", f"queries={quote(QUERIES)}", "", 200),
    ("get", "/reconcile/{day}/suggest/{kind}", "prefix=s", "", 200),
    ("get", "/vocabularies/{vocabulary}/reconcile/{day}/suggest/{kind}", "prefix=s", "", 200),
    ("get", "/reconcile/properties", "", "", 200),
    ("get", "/vocabularies/{vocabulary}/checks", "", "", 200),
    ("get", "/vocabularies/{vocabulary}/drafts", "", "", 200),
    ("get", "/vocabularies/{vocabulary}/translations", "", "", 200),
    ("get", "/vocabularies/{vocabulary}/links", "", "", 200),
    ("get", RELEASES, "", "", 200),
    ("post", RELEASES, "merge&dry-run", "term,label\nnew,New", 200),
    ("post", RELEASES, "", "term,label\nnew,New", 422),
    ("post", RELEASES, "merge&date=2021-03-15", "term,label\nnew,New", 409),
    ("post", RELEASES, "merge", "term,label\nnew,New", 201),
    ("post", PROPOSALS, "merge&title=Reword&reason=Clearer", "term,label\nnew,Newer", 201),
    ("patch", PROPOSAL, "merge&revision=1", "term,label\nother,Other", 200),
    ("get", PROPOSALS, "", "", 200),
    ("get", PROPOSAL, "", "", 200),
    ("post", PROPOSAL + "/resolutions", f"subject={NEW}&keep=release&revision=2", "", 200),
    ("post", PROPOSAL + "/decisions", "decision=accept&revision=3", "", 200),
]


def main(origin: str, token: str) -> None:
    def send(method: str, address: str, body: str = "") -> tuple[int, bytes]:
        headers = {
            "Accept": "application/json",
            "Authorization": f"Bearer {token}",
            "Content-Type": "multipart/form-data; boundary=x" if body == UPLOAD else "text/csv",
        }
        request = Request(origin + address, body.encode() or None, headers, method=method.upper())
        try:
            with build_opener(ProxyHandler({})).open(request) as response:
                return response.status, response.read()
        except HTTPError as error:
            return error.code, error.read()

    document: dict[str, Any] = json.loads(send("get", "/openapi.json")[1])
    validate(document)
    schemas = {
        (method, route, int(status)): schema
        for route, operations in document["paths"].items()
        for method, operation in operations.items()
        for status, response in operation["responses"].items()
        if (schema := response.get("content", {}).get("application/json", {}).get("schema"))
    }
    assert set(schemas) == {(method, route, status) for method, route, _, _, status in REQUESTS}

    assert send("post", "/datasets?copyOf=herb")[0] == 201
    for method, route, query, body, expected in REQUESTS:
        path = route.format(vocabulary="herb", proposal=1, day="newest", kind="entity")
        status, answer = send(method, f"{path}?{query}", body)
        assert status == expected, (route, query, answer)
        schema = {**schemas[method, route, status], "components": document["components"]}
        validator = Draft202012Validator(schema)
        validator.validate(json.loads(answer))
        # An empty object is the right answer to an empty batch of queries.
        wrong: dict[str, int] = {"q0": 0} if route.endswith("/reconcile") else {}
        assert not validator.is_valid(wrong), f"the schema of {route} requires nothing"


if __name__ == "__main__":
    main(*sys.argv[1:])
