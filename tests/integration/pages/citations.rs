//! The citation on the page of a release and on that of a vocabulary.

use super::{between, html, served};
use crate::harness::{Registry, turtle};

fn citation(page: &str) -> String {
    let html = between(page, "id=\"citation\">", "</p>").to_owned();
    ["<bdi>", "</bdi>", "<time>", "</time>"].iter().fold(html, |html, tag| html.replace(tag, ""))
}

fn release(version: &str, label: &str) -> String {
    format!(
        "<http://example.org/v/> a owl:Ontology ; dct:title 'Boats' ; owl:versionInfo '{version}' ;
            owl:versionIRI <http://example.org/boats/{version}> ; dct:publisher ex:trust ;
            dct:creator 'Ben <Roy>', [ <http://xmlns.com/foaf/0.1/name> 'Ann Lee' ], ex:unnamed .
        ex:trust rdfs:label 'Boat Trust' . :a rdfs:label '{label}' ."
    )
}

#[test]
fn a_version_iri_is_cited_only_for_the_first_release_that_states_it() {
    let registry = Registry::temp()
        .release("2020-01-01", &release("1.0", "A"))
        .release("2021-01-01", &release("1.0", "Aa"));
    let server = registry.serve(&[]);
    let first = "Ann Lee; Ben &#60;Roy&#62;. “Boats”, version 1.0 of 2020-01-01. Boat Trust. http://example.org/boats/1.0";
    let second = "Ann Lee; Ben &#60;Roy&#62;. “Boats”, version 1.0 of 2021-01-01. Boat Trust. http://example.org/v/version/2021-01-01";
    assert_eq!(citation(&html(&server, "/releases/2020-01-01")), first);
    assert_eq!(citation(&html(&server, "?at=2020-06-01")), first);
    assert_eq!(citation(&html(&server, "/releases/2021-01-01")), second);
    assert_eq!(citation(&html(&server, "")), second);

    registry.run(&["site", "site", "--base-url", "http://example.org/"]).ok();
    assert_eq!(citation(&registry.read("site/v/index.html")), second);
    assert_eq!(citation(&registry.read("site/v/version/2020-01-01/index.html")), first);
}

#[test]
fn without_a_header_only_a_named_creator_is_cited() {
    let (registry, server) = served(":a rdfs:label 'A' .");
    let unsigned = "“v”, version of 2020-01-01. http://example.org/v/version/2020-01-01";
    assert_eq!(citation(&html(&server, "")), unsigned);
    registry.publish("2021-01-01", ":a rdfs:label 'Aa' .", &["--creator", "The editors"]).ok();
    assert!(citation(&html(&server, "")).starts_with("The editors. “v”, version of 2021-01-01."));
}

#[test]
fn the_name_of_a_token_is_never_cited() {
    let site = Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .").site();
    let headers = [("Content-Type", "text/turtle")];
    let upload = "/vocabularies/v/releases?date=2021-01-01";
    site.send("POST", upload, &headers, &turtle(":a rdfs:label 'Aa' .")).status(201);
    assert!(citation(&html(&site.server, "")).starts_with("“v”, version of 2021-01-01."));

    let proposal = "/vocabularies/v/proposals?title=Title&reason=Why";
    site.send("POST", proposal, &headers, &turtle(":a rdfs:label 'Ab' .")).status(201);
    let publisher = site.server.sign_in(&site.token);
    publisher.open("/vocabularies/v/proposals/1").press("Publish now").says("Release of");
    assert!(citation(&html(&site.server, "")).starts_with("“v”, version of"));
}
