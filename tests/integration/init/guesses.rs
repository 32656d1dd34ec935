//! The settings that follow from what the files say.

use super::{TO_DECIDE, init, published};
use crate::harness::{NS, Registry, turtle};

#[test]
fn plain_flags_deprecate_and_a_plainly_named_property_gives_successors() {
    let registry = Registry::temp();
    let statements = ":new rdfs:label 'new' ; ex:isObsolete false ; skos:note 'Obsolete tools' .
        :a rdfs:label 'a' ; ex:isObsolete true ; ex:replaced_by :new .
        :b rdfs:label 'b' ; ex:status ex:statusRetired .
        :c rdfs:label 'c' ; skos:historyNote 'Superseded.'@en .
        :d rdfs:label 'd' ; a ex:DeprecatedConcept .";
    registry.write("2020-01-01.ttl", turtle(statements));
    init(&registry, &["2020-01-01.ttl"]).says("successor-properties").never_says(TO_DECIDE).ok();
    published(&registry);
    registry.run(&["list"]).says("5 terms (4 deprecated)").ok();
    registry.run(&["replacements", "birds"]).says("http://example.org/v/new").ok();
}

#[test]
fn a_flag_that_is_not_plain_is_a_doubt() {
    let registry = Registry::temp();
    let statements = ":a ex:legalStatus 'retired' . :b rdfs:comment 'Deprecated: use a.\\nx = 1' .";
    registry.write("2020-01-01.ttl", turtle(statements));
    init(&registry, &["2020-01-01.ttl"]).says("may mark 2 terms as deprecated").ok();
    published(&registry);
    registry.run(&["list"]).says("2 terms (0 deprecated)").ok();
}

#[test]
fn translations_that_would_mint_most_versions_are_not_versioned() {
    let registry = Registry::temp();
    let release = |more: &str| {
        let term = |number| format!(":t{number} rdfs:label 'term {number}'@en {more} .");
        turtle(&String::from_iter((0..6).map(term)))
    };
    registry.write("2020-01-01.ttl", release(""));
    registry.write("2021-01-01.ttl", release(", 'Wort'@de"));
    registry.write("2022-01-01.ttl", release(", 'Wort'@de ; ex:p 1"));
    init(&registry, &["2020-01-01.ttl", "2021-01-01.ttl"])
        .says("versioned-languages = [\"en\"]")
        .ok();
    published(&registry);
    registry.run(&["list"]).says("6 term versions").ok();
    registry
        .run(&["init", "other", "2020-01-01.ttl", "2022-01-01.ttl"])
        .never_says("versioned-languages")
        .ok();
}

#[test]
fn a_translation_that_is_one_label_ahead_is_not_the_main_language() {
    let registry = Registry::temp();
    let terms = (0..10).map(|number| format!(":t{number} rdfs:label 'oar'@en , 'remo'@it . "));
    registry
        .write("2020-01-01.ttl", turtle(&(String::from_iter(terms) + ":u rdfs:label 'vela'@it .")));
    init(&registry, &["2020-01-01.ttl"]).never_says("language =").ok();
}

#[test]
fn a_namespace_that_only_drafts_used_is_left_out() {
    let registry = Registry::temp();
    for (year, namespace, version) in [
        (2018, "http://www.semanticweb.org/me/untitled-ontology-3#", "0.1"),
        (2019, "https://w3id.org/boats-draft/", "1.0-rc1"),
        (2020, "https://w3id.org/boats/", "1.0"),
    ] {
        let text = format!(": a owl:Ontology ; owl:versionInfo '{version}' . :a ex:p {year} .");
        registry.write(&format!("old/{year}-01-01.ttl"), turtle(&text).replace(NS, namespace));
    }
    init(&registry, &["old"])
        .says("untitled-ontology-3# is left out, because that address is only a placeholder")
        .says("boats-draft/ is left out, because only pre-releases use it")
        .never_says(TO_DECIDE)
        .ok();
    assert_eq!(published(&registry), ["2020-01-01 1.0"]);
}

const ANNOTATIONS: &str = ": a owl:Ontology ; dct:isVersionOf : .
    :tip a owl:AnnotationProperty ; rdfs:label 'tip' .
    <http://people.example/ann> rdfs:label 'Ann' .";

#[test]
fn annotation_properties_are_terms_and_their_author_is_not() {
    let registry = Registry::temp();
    registry.write("tips.ttl", turtle(ANNOTATIONS));
    registry.run(&["publish", "tips.ttl"]).says("added: tip\n").ok();
}

#[test]
fn a_file_that_was_published_under_the_former_guess_keeps_its_vocabulary() {
    let registry = Registry::temp();
    registry.write("tips.ttl", turtle(ANNOTATIONS));
    let first = ["--namespace", "http://people.example/", "--date", "2020-01-01"];
    registry.run(&[&["publish", "tips.ttl"], &first[..]].concat()).ok();
    registry
        .run(&["publish", "tips.ttl"])
        .says("http://people.example/ (as already published)")
        .ok();
}

#[test]
fn a_link_that_only_a_kept_description_has_gets_no_warning() {
    let registry = Registry::temp();
    registry.write("v/vocabulary.toml", format!("namespace = '{NS}'\nmissing-terms = 'deprecate'"));
    registry
        .write("v/2020-01-01.ttl", turtle(":oar skos:broader :gear . :gear skos:narrower :oar ."));
    registry.write("v/2021-01-01.ttl", turtle(":oar ex:p 1 ."));
    registry.run(&["publish", "v", "--dry-run"]).never_says("uses-deprecated").ok();
    registry.write("v/2021-01-01.ttl", turtle(":oar ex:p 1 ; skos:broader :gear ."));
    registry.run(&["publish", "v", "--dry-run"]).says("uses-deprecated").ok();
}

#[test]
fn the_header_shows_which_of_two_complete_languages_is_the_original() {
    let registry = Registry::temp();
    let release = |word: &str| {
        let term =
            |number| format!(":t{number} rdfs:label '{word} {number}'@en, 'Segel {number}'@de .");
        let header = ": a skos:ConceptScheme ; dct:title 'Segel'@de .";
        turtle(&format!("{header} {}", String::from_iter((0..12).map(term))))
    };
    registry.write("2020-01-01.ttl", release("sale"));
    registry.write("2021-01-01.ttl", release("sail"));
    init(&registry, &["2020-01-01.ttl", "2021-01-01.ttl"])
        .says("language = \"de\"")
        .says("Only changes in de will mint versions, but the first release is just as complete in en")
        .ok();
}

#[test]
fn relative_iris_are_resolved_against_the_namespace_that_the_others_show() {
    let registry = Registry::temp();
    let text = "<http://example.org/v#jib> rdfs:label 'jib' ; rdfs:seeAlso <#lug> . <http://example.org/v#lug> ex:p 1 .";
    registry.write("2020-01-01.ttl", turtle(text));
    init(&registry, &["2020-01-01.ttl", "--vocabulary", "v"]).says("relative IRIs").ok();
    registry.run(&["publish", "birds"]).ok();
    registry
        .export("plain")
        .has("<http://example.org/v#jib> rdfs:seeAlso <http://example.org/v#lug> .");

    registry.write("2021-01-01.ttl", turtle("<#jib> rdfs:label 'jib' ."));
    registry.run(&["init", "other", "2021-01-01.ttl"]).refused(2).says("with --namespace");
}

#[test]
fn a_move_from_a_hash_to_a_slash_keeps_the_two_lists_apart() {
    let registry = Registry::temp();
    for (date, end) in [("2020-01-01", '#'), ("2021-01-01", '/')] {
        let text = format!("<http://terms.example/v{end}jib> rdfs:label 'jib' .");
        registry.write(&format!("{date}.ttl"), turtle(&text));
    }
    init(&registry, &["2020-01-01.ttl", "2021-01-01.ttl"]).says("list-version-iri").ok();
    registry.run(&["publish", "birds"]).ok();
    registry.run(&["check"]).ok();
}
