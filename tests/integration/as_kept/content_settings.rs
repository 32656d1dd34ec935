//! The settings that say which statements count, and for what.

use super::{HTML, NOTHING};
use crate::harness::Registry;

#[test]
fn white_space_mints_nothing_with_the_setting_and_gets_a_note_without() {
    let [first, indented, edited] = ["A long text", "\\n  A long\\n\\ttext ", "A longtext"]
        .map(|text| format!(":a rdfs:comment '{text}'@en ; ex:p [ ex:q '{text}' ] ."));
    Registry::temp()
        .release("2020-01-01", &first)
        .publish("2020-02-01", &indented, &[])
        .says("1 changed")
        .says("in 1 term, only white space")
        .ok();
    let registry =
        Registry::temp().settings("ignore-whitespace = true").release("2020-01-01", &first);
    assert_eq!(registry.mints("2020-02-01", &indented), NOTHING);
    registry.export("plain").is(&indented);
    registry.run(&["changes", "v"]).says("no changes, except in white space").ok();
    registry.run(&["changes", "v", "--format", "changeset"]).says("cs:subjectOfChange").ok();
    registry.run(&["check", "v"]).says("0 errors").ok();
    assert_eq!(registry.mints("2020-03-01", &edited), ["a"]);
}

#[test]
fn translations_and_unversioned_properties_stay_on_the_term() {
    let registry = Registry::temp()
        .settings("versioned-languages = ['EN']\nunversioned-properties = ['ex:decision']")
        .release("2020-01-01", ":a rdfs:label 'oar'@en-GB .");
    let translated = ":a rdfs:label 'oar'@en-GB, 'rame'@fr ; ex:decision 7 ; xl:altLabel :l . :l xl:literalForm 'aviron'@fr .
        [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdfs:label ; owl:annotatedTarget 'rame'@fr ; ex:by 'a translator' .";
    assert_eq!(registry.mints("2020-02-01", translated), NOTHING);
    registry
        .run(&["changes", "v"])
        .says("0 changed")
        .says("1 updated with no new version")
        .says("rame")
        .ok();
    assert_eq!(registry.mints("2020-03-01", &translated.replace("'oar'", "'sweep'")), ["a"]);
    registry
        .export("history")
        .has(":a rdfs:label 'rame'@fr ; ex:decision 7 .")
        .lacks(":a-2020-03-01 rdfs:label 'rame'@fr ; ex:decision 7 .");
    registry.run(&["publish", "v", "--lock"]).ok();
    registry.assert_rebuilds("v");
}

#[test]
fn a_translation_from_a_sheet_mints_nothing() {
    let registry = Registry::temp()
        .settings("versioned-languages = 'en'")
        .release("2020-01-01", ":a rdfs:label 'oar'@en .");
    registry.write("v/2020-02-01.csv", "term,label_fr\na,rame\n");
    registry.run(&["publish", "v/2020-02-01.csv", "--merge"]).says("0 term versions minted").ok();
    registry.export("plain").has(":a rdfs:label 'oar'@en, 'rame'@fr .");
}

#[test]
fn a_changed_setting_mints_only_for_terms_that_gain_content() {
    let release =
        |n| format!(":a rdfs:label 'oar'@en, 'rame'@fr . :b rdfs:label 'mast'@en . :c ex:p {n} .");
    let registry = Registry::temp()
        .release("2020-01-01", &release(1))
        .settings("versioned-languages = ['en']");
    assert_eq!(registry.mints("2020-02-01", &release(2).replace("rame", "aviron")), ["c"]);
    assert_eq!(
        registry.settings("").mints("2020-03-01", &release(3).replace("rame", "aviron")),
        ["a", "c"]
    );
}

#[test]
fn other_properties_give_labels_and_definitions_to_rules_pages_and_search() {
    let registry = Registry::temp().settings("label-properties = ['ex:name']\ndefinition-properties = ['http://elsewhere.example/gloss']");
    registry
        .publish(
            "2020-01-01",
            ":a ex:name 'Oar' ; ex:gloss 'It rows.' ; oio:hasRelatedSynonym 'sweep' .",
            &[],
        )
        .never_says("warning")
        .ok();
    registry.run(&["publish", "v"]).never_says("changed settings").ok();
    let server = registry.serve(&[]);
    server
        .get("/vocabularies/v/terms/a", HTML)
        .says("<h1><bdi>Oar")
        .says("class=\"lead\"><div class=\"prose\" dir=\"auto\"><span class=\"text\">It rows.");
    for words in ["oar", "rows", "sweep"] {
        server.get(&format!("/search?q={words}"), "application/json").says("\"name\": \"a\"");
    }
}

#[test]
fn a_faulty_setting_is_named() {
    for (settings, words) in [
        (
            "label-properties = ['nowhere:name']",
            "`label-properties`: no file declares the prefix of \"nowhere:name\"",
        ),
        ("successor-properties = ['next']", "\"next\" is no property"),
        (
            "versioned-languages = ['en_GB']",
            "`versioned-languages`: \"en_GB\" is not a language tag",
        ),
        ("ignore-whitespace = 'yes'", "setting `ignore-whitespace`"),
    ] {
        Registry::temp()
            .settings(settings)
            .fails(2, |r| r.publish("2020-01-01", ":a ex:p 1 .", &[]))
            .says(words);
    }
}

#[test]
fn a_setting_that_matches_nothing_gets_a_note_once() {
    let registry = Registry::temp().settings(
        "versioned-languages = ['english']\nunversioned-properties = ['skos:editorialnote']",
    );
    (registry
        .publish("2020-01-01", ":a rdfs:label 'oar'@en ; skos:editorialNote 'x' .", &[])
        .says("no label is in one of the `versioned-languages`"))
    .says("core#editorialnote>, which no statement uses")
    .ok();
    registry
        .publish("2020-02-01", ":a rdfs:label 'oar'@en .", &[])
        .never_says("no statement uses")
        .ok();
}
