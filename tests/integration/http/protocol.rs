//! The SPARQL 1.1 Protocol.

use crate::harness::Registry;

const STATUSES: &str =
    "SELECT ?v ?s { ?v dcterms:isVersionOf v:a ; dwcattributes:status ?s } ORDER BY ?v";
const FORM: (&str, &str) = ("Content-Type", "application/x-www-form-urlencoded");

fn two_releases() -> Registry {
    Registry::temp().release("2020-01-01", ":a ex:p 0, 1 .").release("2020-02-01", ":a ex:p 0, 2 .")
}

#[test]
fn a_date_shows_the_statuses_of_that_day() {
    let registry = two_releases();
    let server = registry.serve(&[]);
    assert_eq!(
        server.select("/sparql", STATUSES),
        [":a-2020-01-01,superseded", ":a-2020-02-01,recommended"]
    );
    for endpoint in ["/sparql/2020-01-31", "/sparql?at=2020-01"] {
        assert_eq!(server.select(endpoint, STATUSES), [":a-2020-01-01,recommended"]);
    }
    assert!(server.select("/sparql/2019-12-31", "SELECT * { ?s ?p ?o }").is_empty());
    server.query("/sparql/yesterday", STATUSES, "*/*").status(400).says("YYYY-MM-DD");
}

#[test]
fn each_view_shows_more() {
    let registry = two_releases();
    let server = registry.serve(&[]);
    let query = "SELECT (EXISTS { v:a ?p 2 } AS ?plain) (EXISTS { v:a dcterms:hasVersion [] } AS ?links)
                 (EXISTS { [] dcterms:issued [] } AS ?versions) (EXISTS { [] a cs:ChangeSet } AS ?changes) {}";
    assert_eq!(server.select("/sparql?view=plain", query), ["true,false,false,false"]);
    assert_eq!(server.select("/sparql?view=current", query), ["true,true,false,false"]);
    assert_eq!(server.select("/sparql?view=history", query), ["true,true,true,true"]);
    server.query("/sparql?view=all", query, "*/*").status(400).says("plain, current or history");
}

#[test]
fn each_release_is_a_named_graph() {
    let registry = two_releases();
    let server = registry.serve(&[]);
    let in_graphs = "SELECT ?g ?o { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g ?o";
    let all = [
        ":version/2020-01-01,0",
        ":version/2020-01-01,1",
        ":version/2020-02-01,0",
        ":version/2020-02-01,2",
    ];
    let [first, second] =
        ["01", "02"].map(|month| format!("http://example.org/v/version/2020-{month}-01"));
    assert_eq!(server.select("/sparql", in_graphs), all);
    assert_eq!(server.select("/sparql/2020-01-01", in_graphs), all[..2]);
    assert_eq!(server.select(&format!("/sparql?named-graph-uri={second}"), in_graphs), all[2..]);
    assert_eq!(server.select("/sparql", "SELECT ?g { GRAPH ?g {} }").len(), 2);

    let compared = format!(
        "SELECT ?o {{ GRAPH <{second}> {{ ?s ?p ?o }} MINUS {{ GRAPH <{first}> {{ ?s ?p ?o }} }} }}"
    );
    assert_eq!(server.select("/sparql", &compared), ["2"]);
    let from_both = format!("SELECT ?o FROM <{first}> FROM <{second}> {{ ?s ?p ?o }} ORDER BY ?o");
    assert_eq!(server.select("/sparql", &from_both), ["0", "1", "2"]);
    assert_eq!(
        server.select(&format!("/sparql?default-graph-uri={first}"), &from_both),
        ["0", "1"]
    );
}

#[test]
fn formats_are_negotiated_and_a_stray_format_yields() {
    let registry = two_releases();
    let server = registry.serve(&[]);
    let ask = "/sparql?query=ASK%7B%7D";
    let describe = "/sparql?query=DESCRIBE+v:a";
    for (path, accept, media_type) in [
        (ask.to_owned(), "*/*", "application/sparql-results+json"),
        (ask.to_owned(), "application/json", "application/sparql-results+json"),
        (
            ask.to_owned(),
            "text/csv;q=0.1, application/sparql-results+xml",
            "application/sparql-results+xml",
        ),
        (
            ask.to_owned(),
            "text/html, image/gif, *; q=.2, */*; q=.2",
            "application/sparql-results+json",
        ),
        (ask.to_owned(), "text/html,application/xml;q=0.9,*/*;q=0.8", "text/html"),
        (format!("{ask}&format=tsv"), "text/csv", "text/tab-separated-values"),
        (format!("{ask}&format=json&format=xml"), "text/csv", "text/csv"),
        (format!("{ask}&format=ttl"), "text/csv", "text/csv"),
        (describe.to_owned(), "*/*", "text/turtle"),
        (format!("{describe}&format=csv"), "application/ld+json", "application/ld+json"),
    ] {
        let response = server.get(&path, accept).status(200);
        assert!(
            response.header("Content-Type").starts_with(media_type),
            "{path} {accept}: {response:?}"
        );
        assert_eq!(response.header("Access-Control-Allow-Origin"), "*");
    }
    server.get(ask, "image/png").status(406);
    server.send("POST", "/sparql", &[FORM], "query=ASK%7B%7D").status(200).says("true");
}

#[test]
fn bad_requests_and_writes_are_refused() {
    let registry = two_releases();
    let server = registry.serve(&[]);
    server.get("/sparql", "application/sparql-results+json").status(400).says("`query`");
    server.get("/sparql?query=ASK%7B%7D&query=ASK%7B%7D", "*/*").status(400).says("more than once");
    server.query("/sparql", "SELECT {", "*/*").status(400).says("line 1");
    server
        .query("/sparql", &format!("ASK {{}} #{}", " ".repeat(1 << 20)), "*/*")
        .status(400)
        .says("VERBARIUM_MAX_QUERY_BYTES");
    server.send("POST", "/sparql", &[FORM], "update=CLEAR+ALL").status(400).says("read-only");
    server.send("POST", "/sparql", &[("Content-Type", "text/plain")], "ASK {}").status(415);
    assert_eq!(
        server.send("PUT", "/sparql", &[], "x").status(405).header("Allow"),
        "GET, HEAD, POST, OPTIONS"
    );
    assert_eq!(
        server
            .send("OPTIONS", "/sparql", &[], "")
            .status(204)
            .header("Access-Control-Allow-Headers"),
        "*, Authorization"
    );
}

#[test]
fn the_catalogue_is_served() {
    let registry = Registry::example();
    let server = registry.serve(&[]);
    let index: serde_json::Value =
        serde_json::from_str(&server.get("/queries", "*/*").body).unwrap();
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/queries")).unwrap();
    assert_eq!(index["queries"].as_array().unwrap().len(), files.count());
    assert_eq!(
        server
            .get("/queries/term-definitions?term=Specimen&at=2021&format=csv", "*/*")
            .rows()
            .len(),
        1
    );
    server
        .get("/queries/successors?term=sheetNumber", "text/html")
        .status(200)
        .says(">herb:barcode</a>");
    server.get("/queries/successors", "*/*").status(400).says("`term`");
    server.get("/queries/nonesuch", "*/*").status(404).says("successors");
}
