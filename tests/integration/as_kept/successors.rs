//! The many ways in which vocabularies name a successor.

use super::HTML;
use crate::harness::Registry;

const NEW: &str = ":new rdfs:label 'Wren' ; oio:id 'V:1' ; oio:hasDefinition 'A small bird.' . :old owl:deprecated true .";

#[test]
fn each_way_links_the_terms_and_their_versions() {
    for statement in [
        ":old oio:replacedBy :new .",
        ":old obo:IAO_0100001 'V:1' .",
        ":old dct:isReplacedBy ' v:new ' .",
        ":old dct:isReplacedBy 'http://example.org/v/new'^^xsd:anyURI .",
        ":new oio:hasAlternativeId 'v:old' .",
        ":old ex:useInstead :new .",
    ] {
        let registry = Registry::temp()
            .settings("successor-properties = ['ex:useInstead']")
            .release("2020-01-01", &format!("{NEW} {statement}"));
        registry
            .export("history")
            .has(":old dct:isReplacedBy :new . :new-2020-01-01 dct:replaces :old-2020-01-01 .");
    }
}

#[test]
fn an_obo_id_needs_no_prefix() {
    let registry = Registry::temp();
    registry.write("2020-01-01.ttl", crate::harness::turtle("obo:EX_00001 rdfs:label 'a' . obo:EX_00002 owl:deprecated true ; obo:IAO_0100001 'EX:00001', 'GO:00007' ."));
    registry.run(&["publish", "2020-01-01.ttl", "--vocabulary", "v"]).ok();
    registry.export("current").has("obo:EX_00002 dct:isReplacedBy obo:EX_00001, obo:GO_00007 .");
}

#[test]
fn a_page_links_the_successor_and_only_suggests_what_to_consider() {
    let registry = Registry::temp().release(
        "2020-01-01",
        &format!(
            "{NEW} :old oio:replacedBy :new . :vague owl:deprecated true ; oio:consider 'v:new' ."
        ),
    );
    registry.export("history").lacks(":vague dct:isReplacedBy :new .");
    let server = registry.serve(&[]);
    let page = |name: &str| server.get(&format!("/vocabularies/v/terms/{name}"), HTML);
    page("old").says("It is replaced by <a href=\"/vocabularies/v/terms/new\"");
    page("vague")
        .says("No term replaces it.")
        .says("consider <a href=\"/vocabularies/v/terms/new\"");
    page("new").says("dir=\"auto\"><span class=\"text\">A small bird.");
}

#[test]
fn edition_1_links_none_of_them_and_moving_up_links_without_minting() {
    let release = format!("{NEW} :old oio:replacedBy :new .");
    let registry = Registry::temp().settings("edition = 1");
    registry
        .publish("2020-01-01", &release, &[])
        .says("edition 2 would make v:new the successor of v:old")
        .ok();
    registry.export("history").lacks(":old dct:isReplacedBy :new .");
    let registry = registry.settings("edition = 2");
    assert_eq!(
        registry.mints("2020-02-01", &format!("{release} :other rdfs:label 'x' .")),
        ["other"]
    );
    registry.export("history").has(":new-2020-01-01 dct:replaces :old-2020-01-01 .");
}
