//! What a file says about itself, and what is inferred from it.

use super::HTML;
use crate::harness::{Registry, turtle};

fn inferred(file: &str, statements: &str) -> crate::harness::Run {
    let registry = Registry::temp();
    registry.write(file, turtle(statements).replace("@prefix : <http://example.org/v/> .", ""));
    registry.run(&["publish", file, "--dry-run"])
}

#[test]
fn the_version_labels_the_release_and_its_iri_resolves() {
    let release = |version: &str| {
        format!(
            ": a owl:Ontology ; owl:versionInfo ' {version} ' ; owl:versionIRI <https://files.example/v-{version}/> . :a ex:p '{version}' ."
        )
    };
    let registry = Registry::temp().settings("[releases.\"2020-03-01\"]\nlabel = 'Spring'");
    let registry = registry
        .release("2020-01-01", &release("1.4"))
        .release("2020-02-01", &release("2.0"))
        .release("2020-03-01", &release("2.1"));
    registry.write("v/2020-04-01.csv", "term,label\na,Oar\n");
    registry.run(&["publish", "v"]).ok();
    let list = registry.run(&["list", "v"]).ok();
    let labels: Vec<_> = list.lines().skip(1).map(|line| line.split_whitespace().nth(4)).collect();
    assert_eq!(labels, [Some("1.4"), Some("2.0"), Some("Spring"), None]);
    let server = registry.serve(&[]);
    server.follow("/v-1.4/", "/vocabularies/v/releases/2020-01-01", HTML).says(": 1.4</h1>");
    server.follow("/v-2.1", "/vocabularies/v/releases/2020-03-01", HTML);
    registry.run(&["site", "site", "--base-url", "http://example.org/"]).ok();
    assert!(registry.read("site/v-2.0/index.html").contains(": 2.0</h1>"));
}

#[test]
fn an_undated_file_gets_a_note_on_the_date_that_it_states() {
    inferred("x.ttl", "ex:o a owl:Ontology ; dct:issued '2021-06-10' . ex:a ex:p 1 .")
        .says("its dcterms:issued says 2021-06-10")
        .ok();
}

#[test]
fn a_header_is_no_term_and_the_list_follows_it() {
    let release = |version, title| {
        format!(
            "<http://example.org/v/{version}> a owl:Ontology ; dct:title '{title}' . :a ex:p 1 ."
        )
    };
    for settings in ["", "iri = 'http://example.org/v/1.0'"] {
        let registry = Registry::temp().settings(settings);
        assert_eq!(registry.mints("2020-01-01", &release("1.0", "Oars")), ["a"]);
        registry
            .publish("2020-02-01", &release("1.1", "Rigs"), &[])
            .says("0 added, 0 changed, 0 deprecated")
            .says("header is at <http://example.org/v/1.1>")
            .ok();
        registry
            .publish("2020-03-01", &release("1.1", "Sails"), &[])
            .never_says("header is at")
            .ok();
        let titles =
            "SELECT ?title { [] dcterms:isVersionOf [] ; dcterms:title ?title } ORDER BY ?title";
        assert_eq!(registry.select(titles, &[]), ["Oars", "Rigs", "Sails"]);
        registry.serve(&[]).follow("/v/1.1", "/vocabularies/v", HTML).says("<h1><bdi>Sails");
        registry.run(&["check", "v"]).says("0 errors").ok();
    }
}

#[test]
fn a_borrowed_ontology_does_not_become_the_header() {
    let registry = Registry::temp().release(
        "2020-01-01",
        ": a owl:Ontology . ex:o a owl:Ontology ; dct:title 'Theirs' . :a ex:p 1 .",
    );
    let registry =
        registry.release("2020-02-01", "ex:o a owl:Ontology ; dct:title 'Theirs' . :a ex:p 1 .");
    registry.export("current").lacks(": dct:title 'Theirs' .");
}

#[test]
fn a_rendering_may_be_a_version_of_the_vocabulary() {
    let release =
        ": a owl:Ontology . :v.json rdfs:label 'As JSON' ; rdfs:comment 'x' ; dct:isVersionOf : .";
    let registry = Registry::temp();
    registry.publish("2020-01-01", release, &[]).says("1 added").never_says("warning").ok();
    registry.export("current").has(":v.json dct:isVersionOf : .");
    registry.run(&["check", "v"]).says("0 errors").ok();
    assert_eq!(
        registry.refusal(
            "2020-02-01",
            &format!("{release} :v.json dct:issued '2020-01-01' . :a ex:p 1 .")
        ),
        ["version-links :v.json"]
    );
    Registry::temp()
        .settings("edition = 1")
        .fails(1, |r| r.publish("2020-01-01", &format!("{release} :a ex:p 1 ."), &[]))
        .says("edition 2 would not take");
}

#[test]
fn a_folder_that_states_no_iri_uses_the_published_one() {
    let release = turtle("<http://example.org/v.owl> a owl:Ontology . :a ex:p 1 .");
    let registry = Registry::temp();
    registry.write("v/2020-01-01.ttl", &release);
    registry
        .run(&["publish", "v", "--dry-run"])
        .says("put iri = \"http://example.org/v.owl\"")
        .ok();
    registry.write("2020-01-01.ttl", &release);
    registry.run(&["publish", "2020-01-01.ttl"]).ok();
    registry.write("v/2020-02-01.ttl", release.replace("p 1", "p 2"));
    registry
        .run(&["publish", "v", "--lock"])
        .says("http://example.org/v.owl/version/2020-02-01")
        .never_says("put iri")
        .ok();
    registry.assert_rebuilds("v");
}

#[test]
fn a_name_has_no_version_and_a_namespace_can_end_in_an_underscore() {
    for (file, name) in [
        ("Oars_1.25.ttl", "Oars"),
        ("oars-v2.ttl", "oars"),
        ("oars-2020-01-01.ttl", "oars"),
        ("iso-639.ttl", "iso-639"),
    ] {
        inferred(file, "<http://a.example/x/a> ex:p 1 .")
            .says(&format!("Inferred vocabulary: {name} ("))
            .ok();
    }
    inferred(
        "x.ttl",
        "<http://a.example/rig> a skos:ConceptScheme . <http://a.example/rig_01> a skos:Concept .",
    )
    .says("Inferred namespace: http://a.example/rig_ (")
    .ok();
}

#[test]
fn the_largest_scheme_is_the_list_and_the_other_concepts_are_counted() {
    let concepts = |namespace: &str, scheme: &str, count| -> String {
        (0..count).map(|n| format!("<http://a.example/{namespace}/c{n}> a skos:Concept ; skos:inScheme <http://a.example/{scheme}> . <http://a.example/{scheme}> a skos:ConceptScheme .")).collect()
    };
    inferred("x.ttl", &(concepts("hull", "hull", 2) + &concepts("rig", "rig", 3)))
        .says("Inferred list: http://a.example/rig (")
        .says("one of 2 concepts in http://a.example/hull/")
        .says("as another vocabulary")
        .ok();
    inferred("x.ttl", &(concepts("b", "b/few", 1) + &concepts("b", "b/whole", 3)))
        .says("Inferred list: http://a.example/b/whole (")
        .ok();
}
