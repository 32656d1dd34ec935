//! The top of the tree, and the places of terms that name no parent.

use super::served;

const WEATHER: &str = ":fall a owl:Class . :ice a owl:Class . :rain a owl:Class ; rdfs:subClassOf :fall .
    :sleet a owl:Class ; owl:equivalentClass [ owl:intersectionOf ( [ owl:onProperty :of ; owl:someValuesFrom :ice ] :fall ) ] .
    :of a owl:ObjectProperty . :depth a rdf:Property ; attr:organizedInClass :ice . :glacier a :ice . :stray a ex:Thing .
    :g1 a skos:Collection ; skos:member :g2 . :g2 a skos:Collection ; skos:member :choir . :choir a skos:Concept .
    :old a rdf:Property ; attr:organizedInClass :ice ; owl:deprecated true .";

#[test]
fn kinds_are_set_apart_and_terms_stand_under_their_genus_class_or_collection() {
    let (registry, server) = served(WEATHER);
    let open = |rest: &str| server.browser().open(&format!("/vocabularies/v{rest}"));
    let piece = |query: &str| open(&format!("/tree?{query}")).texts("#piece a").join(", ");
    assert_eq!(
        piece(""),
        "Classes 2, Concepts 1, Collections 1, Properties 1, Instances 1, Deprecated terms 1"
    );
    for (query, terms) in [
        ("kind=classes", "fall, ice"),
        ("kind=instances", "stray"),
        ("under=fall", "rain, sleet"),
        ("under=ice", "depth, glacier"),
        ("under=g1", "g2"),
        ("under=g2", ""),
    ] {
        assert_eq!(piece(query), terms, "{query}");
    }
    for (term, path) in [
        ("sleet", "fall sleet"),
        ("glacier", "ice glacier"),
        ("depth", "ice depth"),
        ("g2", "g1 g2"),
        ("old", ""),
    ] {
        assert_eq!(open(&format!("/terms/{term}")).texts(".paths li").join(" "), path);
    }
    assert_eq!(open("/terms/ice").texts("#tree[data-kind=classes] [data-children]"), ["ice"]);
    assert_eq!(
        open("?show=hierarchy").texts(".tree ul a").join(" "),
        "rain sleet depth glacier g2"
    );
    open("/tree?kind=odd").status(400).says("classes");

    registry.run(&["site", "out", "--base-url", "http://example.org"]).ok();
    assert!(registry.read("out/vocabularies/v/lists/under/ice/1/index.html").contains("glacier"));
    assert!(
        registry.read("out/vocabularies/v/lists/top-classes/1/index.html").contains("under/ice/1/")
    );
}

#[test]
fn one_kind_of_terms_needs_no_group() {
    let (_registry, server) =
        served(":a a skos:Concept . :b a skos:Concept ; owl:deprecated true .");
    assert_eq!(
        server.browser().open("/vocabularies/v/tree").texts("#piece a"),
        ["a", "b deprecated"]
    );
}
