//! IRIs lead to their documents.

use crate::harness::{Registry, turtle};

const TURTLE: &str = "text/turtle";

#[test]
fn every_kind_of_iri_leads_to_html_and_rdf() {
    let registry = Registry::temp()
        .release("2020-01-01", ":a ex:p 1 .")
        .release("2020-02-01", ":a ex:p [ ex:q 2 ] .");
    let change_set = registry.select("SELECT ?cs { ?cs a cs:ChangeSet }", &[]).remove(0);
    let hash = change_set.rsplit('/').next().unwrap();
    let server = registry.serve(&[]);
    for (name, document) in [
        ("", String::new()),
        ("a", "/terms/a".to_owned()),
        ("a-2020-01-01", "/terms/a/versions/2020-01-01".to_owned()),
        ("version/2020-01-01", "/releases/2020-01-01".to_owned()),
        (&change_set[1..], format!("/releases/2020-02-01/changes/{hash}")),
    ] {
        let iri = format!("http://example.org/v/{name}");
        let document = format!("/vocabularies/v{document}");
        server.follow(&format!("/v/{name}"), &document, "text/html").says("<h1>").says(&iri);
        let rdf = server.follow(&format!("/resolve?iri={iri}"), &document, TURTLE).rdf();
        assert!(
            rdf.0.iter().any(|triple| triple.subject.to_string() == format!("<{iri}>")),
            "{iri}"
        );
    }
    server
        .get("/vocabularies/v/terms/a/versions/2020-01-01", TURTLE)
        .rdf()
        .has(":a-2020-01-01 ex:p 1 ; attr:status 'superseded' .");
    server
        .follow("/v/a?at=2020-01", "/vocabularies/v/terms/a?at=2020-01-31", TURTLE)
        .rdf()
        .has(":a ex:p 1 .");
    server.follow("/v", "/vocabularies/v", TURTLE);
    server.get("/vocabularies/v/export?at=2020-01", "*/*").rdf().is(":a ex:p 1 .");
    server.get("/vocabularies/v/changes", "*/*").says("changed v:a");
}

#[test]
fn an_extension_picks_the_format_unless_a_term_has_that_name() {
    let registry = Registry::temp().release(
        "2020-01-01",
        ":x ex:p 1 . :x.ttl ex:p 1 . :é ex:p 1 . <http://example.org/v/a/b> ex:p 1 . <http://example.org/v/é%20b> ex:p 1 .",
    );
    let server = registry.serve(&[]);
    let response =
        server.follow("/v/x.jsonld", "/vocabularies/v/terms/x?format=jsonld", "text/html");
    assert_eq!(response.header("Content-Type"), "application/ld+json");
    for (name, encoded) in
        [("x.ttl", "x.ttl"), ("%C3%A9", "%C3%A9"), ("a/b", "a%2Fb"), ("%C3%A9%20b", "%C3%A9%2520b")]
    {
        server.follow(
            &format!("/v/{name}"),
            &format!("/vocabularies/v/terms/{encoded}"),
            "text/html",
        );
    }
}

#[test]
fn a_hash_namespaces_document_holds_its_terms_and_versions() {
    let registry = Registry::temp();
    registry.write("2020-01-01.ttl", turtle("<http://h.example/ns#a> ex:p 1 ."));
    registry.run(&["publish", "2020-01-01.ttl", "--vocabulary", "h"]).ok();
    let server = registry.serve(&[]);
    server
        .follow("/ns", "/vocabularies/h", "text/html")
        .says("id=\"a\"")
        .says("id=\"a-2020-01-01\"");
    server
        .follow("/ns", "/vocabularies/h", TURTLE)
        .rdf()
        .has("<http://h.example/ns#a-2020-01-01> ex:p 1 .");
}

#[test]
fn the_host_decides_between_a_route_and_a_term() {
    let registry = Registry::temp();
    registry.write("2020-01-01.ttl", turtle("ex:health ex:p 1 ."));
    registry.run(&["publish", "2020-01-01.ttl"]).ok();
    let server = registry.serve(&[]);
    server.get("/health", "*/*").status(200).says("\"ok\"");
    let response = server.send("GET", "/health", &[("Host", "elsewhere.example")], "").status(303);
    assert_eq!(response.header("Location"), "/vocabularies/ex/terms/health");
}

#[test]
fn what_is_not_there_offers_a_way_on() {
    let registry = Registry::example();
    let server = registry.serve(&[]);
    server.get("/herb/barcod", "*/*").status(404).says("did you mean barcode");
    server
        .get("/herb/barcod", "text/html")
        .status(404)
        .says("href=\"/vocabularies/herb/terms/barcode\"");
    server.get("/vocabularies/herb/terms/barcode?at=2022", "*/*").status(404).says("added after");
    server.get("/vocabularies/herb/releases/2020-01-01", "*/*").status(404).says("2021-03-15");
    server.get("/vocabularies/herb?at=01/02/2020", "*/*").status(400).says("YYYY-MM-DD");
    server.get("/vocabularies/herb", "image/png").status(406).says("text/turtle");
    server.get("/nothing", "*/*").status(404);
}

#[test]
fn a_running_server_shows_each_release_and_withdrawal_at_once() {
    let registry = Registry::temp();
    let server = registry.serve(&[]);
    server.get("/v/a", TURTLE).status(404);
    for (date, value) in [("2020-01-01", 1), ("2020-02-01", 2)] {
        registry.publish(date, &format!(":a ex:p {value} ."), &[]).ok();
        server
            .follow("/v/a", "/vocabularies/v/terms/a", TURTLE)
            .rdf()
            .has(&format!(":a ex:p {value} ."));
    }
    registry.run(&["withdraw", "v", "--date", "2020-02-01", "--yes"]).ok();
    server.get("/v/a-2020-02-01", TURTLE).status(404);
    assert_eq!(server.select("/sparql?view=plain", "SELECT ?o { ?s ?p ?o }"), ["1"]);
}

#[test]
fn links_follow_the_base_url() {
    let registry = Registry::example();
    let server = registry.serve(&["--base-url", "https://example.org/herb/"]);
    for path in ["/Loan", "/herb/Loan"] {
        let target = "https://example.org/herb/vocabularies/herb/terms/Loan";
        assert_eq!(server.get(path, "text/html").status(303).header("Location"), target);
    }
    server
        .get("/vocabularies/herb/terms/Loan", "text/html")
        .says("href=\"/herb/static/style.css\"");
}
