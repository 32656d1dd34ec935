//! What the lines of an OBO file become, by section 5 of the specification.

use super::obo::publish;
use crate::harness::Registry;

const HAS_PART: &str = "[Typedef]\nid: has_part\nxref: BFO:0000051\n";

/// Publishes some more lines of the term EX:0000001.
#[track_caller]
fn read(header: &str, lines: &str) -> Registry {
    let registry = Registry::temp();
    publish(&registry, header, &format!("{lines}\n{HAS_PART}")).ok();
    registry
}

/// Asserts that a graph pattern has exactly one match in what was published.
#[track_caller]
fn assert_once(registry: &Registry, pattern: &str) {
    let query = format!("SELECT (COUNT(*) AS ?n) {{ {pattern} }}");
    let found = registry.select(&query, &["--view", "plain"]);
    assert_eq!(found, ["1"], "{pattern}\n{}", registry.export("plain").0);
}

fn xrefs(registry: &Registry) -> Vec<String> {
    let query = "SELECT ?xref { ?s oboInOwl:hasDbXref ?xref FILTER(?s != obo:BFO_0000051) }";
    registry.select(query, &["--view", "plain"])
}

#[test]
fn an_xref_is_one_text_whatever_escapes_spaces_and_qualifiers_it_has() {
    for (line, xref) in [
        (r"xref: http://example.org/Birds\:Wrens", "http://example.org/Birds:Wrens"),
        ("xref: Atlas:Winter wren", "Atlas:Winter wren"),
        (r#"synonym: "jenny" EXACT [GOC:a_b {date=2020-01-02, lang=eng}]"#, "GOC:a_b"),
        (r#"def: "A bird." [ISBN:1 {page="7, 8"}]"#, "ISBN:1"),
    ] {
        assert_eq!(xrefs(&read("", line)), [xref], "{line}");
    }
}

#[test]
fn qualifiers_decide_the_kind_of_restriction() {
    for (qualifiers, restriction) in [
        ("", "owl:someValuesFrom obo:EX_2"),
        (
            r#"{cardinality="2"}"#,
            "owl:qualifiedCardinality ?n ; owl:onClass obo:EX_2 FILTER(?n = 2)",
        ),
        ("{cardinality=3}", "owl:qualifiedCardinality ?n FILTER(?n = 3)"),
        (r#"{minCardinality="2"}"#, "owl:minQualifiedCardinality ?n FILTER(?n = 2)"),
        (r#"{maxCardinality="4"}"#, "owl:maxQualifiedCardinality ?n FILTER(?n = 4)"),
        (r#"{cardinality="0"}"#, "owl:allValuesFrom [ owl:complementOf obo:EX_2 ]"),
        (r#"{all_only="true"}"#, "owl:allValuesFrom obo:EX_2"),
    ] {
        let restriction = format!("?r owl:onProperty obo:BFO_0000051 ; {restriction}");
        let registry = read("", &format!("relationship: has_part EX:2 {qualifiers}"));
        assert_once(&registry, &format!("obo:EX_0000001 rdfs:subClassOf ?r . {restriction}"));

        let lines = format!("intersection_of: EX:3\nintersection_of: has_part EX:2 {qualifiers}");
        let members = "owl:equivalentClass/owl:intersectionOf/rdf:rest*/rdf:first";
        assert_once(&read("", &lines), &format!("obo:EX_0000001 {members} ?r . {restriction}"));
    }
}

#[test]
fn a_general_class_inclusion_keeps_its_condition_and_its_cardinality() {
    let line = r#"relationship: has_part EX:2 {gci_relation="has_part", gci_filler="EX:3", minCardinality="2"}"#;
    let registry = read("", line);
    assert_once(
        &registry,
        "[ owl:intersectionOf ?members ] rdfs:subClassOf [ owl:minQualifiedCardinality [] ] .
         ?members rdf:rest*/rdf:first obo:EX_0000001, [ owl:someValuesFrom obo:EX_3 ]",
    );
    assert_once(&registry, "?only rdfs:subClassOf []");
}

#[test]
fn a_relation_with_several_xrefs_has_the_iri_of_the_numeric_one() {
    let lines =
        "relationship: near EX:2\n[Typedef]\nid: near\nxref: OBO_REL:near\nxref: RO:0002220";
    assert_once(&read("", lines), "[] owl:onProperty obo:RO_0002220");
}

#[test]
fn an_id_with_an_underscore_after_its_prefix_has_the_form_for_other_ids() {
    let parent = "<http://purl.obolibrary.org/obo/Rank#_species_pair>";
    let registry = read("", "is_a: Rank:species_pair");
    registry.export("plain").has(&format!("obo:EX_0000001 rdfs:subClassOf {parent} ."));
}

#[test]
fn the_tags_of_a_relation_are_mapped() {
    let lines = r#"relationship: eats EX:2
[Typedef]
id: eats
xref: RO:0002470
alt_id: RO:0000009
is_class_level: true
is_anti_symmetric: true
expand_assertion_to: "Class: ?X" []
expand_expression_to: "has_part some ?Y" []"#;
    let registry = read("", lines);
    registry.export("plain").has(
        "obo:RO_0002470 obo:IAO_0000427 true ; obo:IAO_0000425 'Class: ?X' ;
         obo:IAO_0000424 'has_part some ?Y' ; oio:hasAlternativeId 'RO:0000009' .",
    );
    assert_once(&registry, "[] owl:onProperty obo:RO_0002470 ; owl:hasValue obo:EX_2");
}

#[test]
fn a_synonym_with_a_type_and_no_scope_is_read() {
    let registry = read(r#"synonymtypedef: short "Short" EXACT"#, r#"synonym: "wr" short []"#);
    assert_once(&registry, "obo:EX_0000001 ?scope 'wr'");
}
