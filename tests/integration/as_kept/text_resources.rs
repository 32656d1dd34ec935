//! Labels and notes that are resources belong to their owner.

use super::{HTML, NOTHING};
use crate::harness::Registry;

fn concept(label: &str, synonym: bool) -> String {
    let synonym = if synonym { ":c xl:altLabel :l2 . :l2 xl:literalForm 'scull'@en ." } else { "" };
    format!(
        ":c a skos:Concept ; xl:prefLabel :l1 ; skos:definition :n . :n rdf:value 'It rows.'@en .
             :l1 a xl:Label ; xl:literalForm '{label}'@en . {synonym}"
    )
}

#[test]
fn a_concept_gets_a_version_for_each_change_of_its_labels() {
    let registry = Registry::temp();
    registry
        .publish("2020-01-01", &concept("oar", true), &[])
        .says("1 added")
        .never_says("warning")
        .ok();
    assert_eq!(registry.mints("2020-02-01", &concept("sweep", true)), ["c"]);
    registry
        .run(&["changes", "v"])
        .says("0 added, 1 changed, 0 deprecated, 0 removed\n")
        .says("+ xl:prefLabel \"sweep\"@en")
        .ok();
    assert_eq!(registry.mints("2020-03-01", &concept("sweep", false)), ["c"]);
    let texts = "SELECT ?text { ?version dcterms:isVersionOf v:c ; skosxl:prefLabel ?label . ?label skosxl:literalForm ?text FILTER isBlank(?label) } ORDER BY ?version";
    assert_eq!(registry.select(texts, &[]), ["oar", "sweep", "sweep"]);
    registry.run(&["query", "term-definitions", "--param", "term=v:c"]).says("It rows.").ok();
    registry.run(&["check", "v"]).says("0 errors").ok();

    let server = registry.serve(&[]);
    for path in ["/v/c", "/v/l1", "/v/l2", "/v/n"] {
        server
            .follow(path, "/vocabularies/v/terms/c", HTML)
            .says("<h1><bdi lang=\"en\">sweep")
            .says("It rows.");
    }
    server.get("/vocabularies/v/terms/l1", HTML).status(404);
    server
        .get("/vocabularies/v/terms/c", "text/turtle")
        .rdf()
        .has(":l1 xl:literalForm 'sweep'@en .");
    for words in ["sweep", "oar", "rows"] {
        server.get(&format!("/search?q={words}"), "application/json").says("\"name\": \"c\"");
    }
}

#[test]
fn a_new_iri_or_date_of_a_label_mints_nothing() {
    let registry = Registry::temp().release("2020-01-01", &concept("oar", false));
    let renamed = concept("oar", false).replace(":l1", ":l9")
        + ":l9 dct:modified '2020-02-01' . :stray xl:literalForm 'x' .";
    assert_eq!(registry.mints("2020-02-01", &renamed), NOTHING);
}

#[test]
fn a_left_out_concept_keeps_its_labels_and_a_replaced_note_is_not_left_behind() {
    let registry = Registry::temp().settings("missing-terms = 'deprecate'").release(
        "2020-01-01",
        &(concept("oar", true) + ":d rdfs:label 'd' ; skos:note :m . :m rdf:value 'Old.' ."),
    );
    assert_eq!(
        registry.mints("2020-02-01", ":d rdfs:label 'd' ; skos:note :m . :m rdf:value 'Old.' ."),
        NOTHING
    );
    registry
        .export("plain")
        .has(":c owl:deprecated true . :l1 xl:literalForm 'oar'@en . :n rdf:value 'It rows.'@en .");
    registry
        .publish("2020-03-01", ":d rdfs:label 'd' ; skos:note 'New.' .", &["--merge"])
        .says("0 added, 1 changed")
        .ok();
    registry.export("plain").lacks(":m rdf:value 'Old.' .");
    registry.save("v/2020-04-01.csv", 0, &["export", "v", "--format", "csv"]);
    registry.run(&["publish", "v/2020-04-01.csv"]).says("Nothing new").ok();
}

#[test]
fn moving_up_mints_nothing_and_a_label_that_was_a_term_stays_one() {
    let registry = Registry::temp().settings("edition = 1");
    registry
        .publish("2020-01-01", &concept("oar", true), &[])
        .says("4 added")
        .never_says("warning")
        .says("edition 2 would version")
        .ok();
    let registry = registry.settings("edition = 2");
    let more = |label| concept(label, true) + ":d xl:prefLabel :l3 . :l3 xl:literalForm 'mast' .";
    assert_eq!(registry.mints("2020-02-01", &more("oar")), ["d"]);
    assert_eq!(registry.mints("2020-03-01", &more("sweep")), ["c", "l1"]);
    assert_eq!(
        registry.refusal("2020-04-01", &more("sweep").replace(":l2", ":l4")),
        ["term-removed :l2"]
    );
    std::fs::remove_file(registry.path("v/2020-04-01.ttl")).unwrap();
    registry.run(&["list"]).says("5 terms").ok();
    registry.run(&["check", "v"]).says("0 errors").ok();
    registry.serve(&[]).follow("/v/l2", "/vocabularies/v/terms/l2", HTML);
    registry.run(&["publish", "v", "--lock"]).ok();
    registry.assert_rebuilds("v");
}

#[test]
fn a_version_of_edition_1_is_replaced_when_its_label_gets_another_iri() {
    let release = |label| format!(":c xl:prefLabel ex:{label} . ex:{label} xl:literalForm 'oar' .");
    let registry = Registry::temp()
        .settings("edition = 1")
        .release("2020-01-01", &release("a"))
        .settings("edition = 2");
    assert_eq!(registry.mints("2020-02-01", &release("b")), ["c"]);
    assert_eq!(registry.mints("2020-03-01", &release("c")), NOTHING);
}

#[test]
fn an_exported_history_is_adopted_and_goes_on() {
    let old = Registry::temp().release("2020-01-01", &concept("oar", true));
    let registry = Registry::temp();
    registry.write("history.ttl", old.run(&["export", "v", "--view", "history"]).ok());
    registry
        .run(&["import", "history.ttl", "--settings", "v/vocabulary.toml"])
        .says("imported 1 term,")
        .ok();
    assert_eq!(registry.mints("2020-02-01", &(concept("oar", true) + ":d ex:p 1 .")), ["d"]);
    registry.serve(&[]).follow("/v/n", "/vocabularies/v/terms/c", HTML);
}

#[test]
fn a_term_that_is_its_own_example_is_no_translation() {
    let registry = Registry::temp().settings("versioned-languages = ['en']");
    assert_eq!(registry.mints("2020-01-01", ":c skos:example :c ; rdf:value 'rame'@fr ."), ["c"]);
    registry.run(&["check", "v"]).says("0 errors").ok();
}
