//! The page that has every term.

use super::{between, html, served, words};
use crate::harness::{Registry, turtle};

/// Returns each section's heading, followed by the labels of its terms.
fn outline(page: &str) -> Vec<String> {
    let section = |section: &str| {
        let labels = section.split("<h3>").skip(1).map(|entry| words(between(entry, "", "</h3>")));
        format!(
            "{}: {}",
            words(between(section, "<h2>", "</h2>")),
            Vec::from_iter(labels).join(" ")
        )
    };
    page.split("<section class=\"reference\"").skip(1).map(section).collect()
}

#[test]
fn terms_are_grouped_by_class_or_by_top_concept() {
    let (_registry, server) = served(
        ":Boat a owl:Class . :Ketch rdfs:subClassOf :Boat . :beam rdfs:domain [ owl:unionOf (:Ketch :Boat) ] ; skos:example '3 m' . :argo a :Ketch .
         :place attr:organizedInClass dct:Location .
         :water skos:narrower :lake . :lake a skos:Concept . :tarn skos:broader :lake .
         :x skos:broader :y . :y skos:broader :x . :alone a skos:Concept . :old owl:deprecated true .",
    );
    let page = html(&server, "/reference");
    assert_eq!(
        outline(&page),
        [
            "v:Boat: Boat beam",
            "v:Ketch: Ketch argo",
            "v:water: water lake tarn",
            "v:x: x y",
            "dcterms:Location: place",
            "Other terms: alone",
            "Deprecated terms: "
        ]
    );
    assert!(
        words(&page)
            .contains("beam http://example.org/v/beam Examples 3 m Used on v:Ketch or v:Boat")
    );
}

#[test]
fn a_group_has_the_terms_of_all_its_parts_on_any_day() {
    let registry = Registry::temp().release("2020-01-01", ":Boat rdfs:label 'Boat' .");
    registry.write("w/vocabulary.toml", "namespace = 'http://example.org/w/'");
    registry.write("w/2020-01-01.ttl", turtle("<http://example.org/w/beam> rdfs:domain :Boat ."));
    registry.write("g/vocabulary.toml", "iri = 'http://example.org/g'\nparts = ['v', 'w']");
    registry.run(&["publish", "w"]).ok();
    registry.run(&["publish", "g"]).ok();
    registry.publish("2021-01-01", ":Boat rdfs:label 'Vessel' .", &[]).ok();
    let server = registry.serve(&[]);
    let on = |query: &str| {
        outline(&server.get(&format!("/vocabularies/g/reference{query}"), "*/*").status(200).body)
    };
    assert_eq!(on(""), ["Vessel: Vessel beam"]);
    assert_eq!(on("?at=2020"), ["Boat: Boat beam"]);
}
