//! A term's statements as rows.

use super::{between, html, served, words};

/// Returns the words of the rows on the page of `:a`, and those in other languages.
fn rows(statements: &str, query: &str) -> String {
    let (_registry, server) = served(statements);
    let page = html(&server, &format!("/terms/a{query}"));
    words(between(&page, "<dl class=\"statements\">", "<h2"))
}

#[test]
fn rows_have_readable_headings_in_a_sensible_order_and_repeat_nothing() {
    let statements =
        ":a a skos:Concept ; ex:usageScope 'extension' ; :span 2 ; skos:example 'A pond.' ;
        skos:broader :old ; skos:altLabel 'mere' ; skos:prefLabel 'lake' ; rdfs:label 'lake' ;
        skos:definition 'Still water.' .
        :span rdfs:label 'greatest width' . :old rdfs:label 'water' ; owl:deprecated true .";
    assert_eq!(
        rows(statements, ""),
        "Also called mere Examples A pond. Broader water deprecated Usage scope extension Greatest width 2 Type skos:Concept"
    );
}

#[test]
fn other_languages_are_set_apart() {
    let statements =
        ":a skos:prefLabel 'lake'@en, 'See'@de ; skos:altLabel 'mere'@en, 'Weiher'@de ;
        rdfs:comment 'Still water.'@en, 'Stilles Wasser.'@de ; skos:scopeNote 'Inland.'@en .";
    assert_eq!(
        rows(statements, ""),
        "Also called mere Scope Inland. In 1 other language Deutsch Label See Also called Weiher Definition Stilles Wasser."
    );
    assert_eq!(
        rows(statements, "?lang=de"),
        "Auch genannt Weiher Anwendungsbereich Inland. en In 1 weiteren Sprache English Benennung lake Auch genannt mere Definition Still water."
    );
}

#[test]
fn owl_reads_as_manchester_syntax_and_an_axiom_goes_with_its_statement() {
    let statements = ":a rdfs:comment 'Flies.' ; skos:altLabel 'fowl' ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :has ;
            owl:someValuesFrom [ owl:unionOf (:wing :fin) ] ] .
        [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdfs:comment ; owl:annotatedTarget 'Flies.' ; dct:source 'Linnaeus' .
        [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty skos:altLabel ; owl:annotatedTarget 'fowl' ; dct:source 'Chaucer' .
        :has rdfs:label 'has part' . :wing rdfs:label 'wing' . :fin rdfs:label 'fin' .";
    assert_eq!(
        rows(statements, ""),
        "Also called fowl details Source Chaucer Subclass of has part some ( wing or fin ) About the definition Source Linnaeus"
    );
}

#[test]
fn a_vocabularys_page_shows_its_licence_its_publisher_and_its_version() {
    let (_registry, server) = served(
        ": a owl:Ontology ; dct:title 'Boats' ; owl:versionInfo '2.1' ; dct:publisher 'The Yard' ; dct:license <https://example.com/by> . :a rdfs:label 'a' .",
    );
    let top = words(between(&html(&server, ""), "<h1>", "Release of"));
    assert_eq!(
        top,
        "Boats 2.1 http://example.org/v/ Publisher The Yard Licence https://example.com/by"
    );
}

#[test]
fn an_axiom_goes_with_the_expression_that_it_repeats() {
    let some_wing = "[ owl:onProperty :has ; owl:someValuesFrom :wing ]";
    let statements = format!(
        ":a rdfs:subClassOf {some_wing} . [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget {some_wing} ; dct:source 'Ray' ."
    );
    assert_eq!(rows(&statements, ""), "Subclass of v:has some v:wing details Source Ray");
}
