//! The search and the filter of a list, which must find the same.

use super::{between, html, served, words};
use crate::harness::{Registry, Server, encoded, turtle};
use serde_json::Value;

fn search(server: &Server, query: &str) -> Value {
    serde_json::from_str(
        &server.get(&format!("/search?q={}", encoded(query)), "*/*").status(200).body,
    )
    .unwrap()
}

#[test]
fn a_term_is_found_by_each_kind_of_identifier_and_synonym() {
    for (namespace, name) in [("BOAT_", "0000001"), ("", "BOAT_0000001")] {
        let registry = Registry::temp();
        registry.write(
            "v/vocabulary.toml",
            format!("namespace = 'http://purl.obolibrary.org/obo/{namespace}'"),
        );
        let release = |label: &str| {
            turtle(&format!(
            "@prefix o: <http://purl.obolibrary.org/obo/> . @prefix oio: <http://www.geneontology.org/formats/oboInOwl#> .
             o:BOAT_0000001 rdfs:label '{label}' ; skos:notation 'K2'^^ex:code ; oio:hasAlternativeId 'SHIP:9' ;
                 oio:hasRelatedSynonym 'dandy' ; oio:hasBroadSynonym 'sailer' ; skos:hiddenLabel 'kech' .
             o:BOAT_0000002 rdfs:label 'yawl' ."
        ))
        };
        registry.write("v/2020-01-01.ttl", release("catch"));
        registry.write("v/2021-01-01.ttl", release("ketch"));
        registry.run(&["publish", "v"]).ok();
        let server = registry.serve(&[]);
        for query in [
            "BOAT:0000001",
            "boat:0000001",
            "BOAT_0000001",
            "obo:BOAT_0000001",
            "o:BOAT_0000001",
            "http://purl.obolibrary.org/obo/BOAT_0000001",
            " <https://purl.obolibrary.org/obo/BOAT_0000001>",
            "K2",
            "SHIP:9",
            "dandy",
            "sailer",
            "kech",
            "catch",
        ] {
            let found = search(&server, query);
            assert_eq!(
                (&found["total"], &found["results"][0]["name"]),
                (&1.into(), &name.into()),
                "{query}"
            );
            let listed = html(&server, &format!("?q={}", encoded(query)));
            assert_eq!(
                words(between(&listed, "<tbody>", "</tbody>")),
                format!("K2 ketch {name}"),
                "{query}"
            );
        }
        assert!(html(&server, "?q=ketch&at=2020").contains("No term matches"));
    }
}

#[test]
fn near_spellings_are_offered_only_if_they_find_something() {
    let (_registry, server) = served(":a rdfs:label 'Grey héron' . :b rdfs:label 'Little egret' .");
    for (query, near) in [
        ("herno", &["heron"][..]),
        ("gery herron", &["grey heron"]),
        ("gery egret", &[]),
        ("stork", &[]),
        ("heron", &[]),
    ] {
        assert_eq!(search(&server, query)["near"], Value::from(near), "{query}");
    }
    server
        .get("/search?q=egert", "text/html")
        .says("Did you mean <a href=\"/search?q=egret\">egret</a>?");
}

#[test]
fn a_definition_is_searched_by_its_words_and_not_its_markup() {
    let (_registry, server) =
        served(r#":a rdfs:comment 'H<sub>2</sub>O, <a href="b">wet</a>'^^rdf:HTML ."#);
    assert_eq!(["H2O", "href"].map(|query| search(&server, query)["total"].clone()), [1, 0]);
}
