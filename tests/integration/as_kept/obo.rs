//! The OBO format, of which nothing may be dropped or garbled in silence.

use crate::harness::{Registry, Run, corpus};

pub fn publish(registry: &Registry, header: &str, stanzas: &str) -> Run {
    let text = format!(
        "format-version: 1.2\nontology: ex\n{header}\n[Term]\nid: EX:0000001\nname: wren\n{stanzas}"
    );
    registry.write("2020-01-01.obo", text);
    registry.run(&["publish", "2020-01-01.obo", "--vocabulary", "v"])
}

#[test]
fn a_small_file_has_its_terms_in_its_id_space() {
    let registry = Registry::temp();
    let stanzas = "def: \"A \\\"small\\\" bird.\" [PMID:1]\nalt_id: EX:0000002\nis_a: EX:0000009 ! a slip\n[Typedef]\nid: eats";
    publish(&registry, "", stanzas).says("2 added").says("EX_0000009> is not a term").ok();
    registry.export("current").has("obo:EX_0000001 obo:IAO_0000115 'A \"small\" bird.' . obo:EX_0000002 dct:isReplacedBy obo:EX_0000001 .");
}

#[test]
#[cfg(feature = "owl")]
fn the_header_and_its_owl_axioms_are_read() {
    let registry = Registry::temp();
    let header = "data-version: releases/2020-01-01\ndate: 01:02:2020 10:00\nsubsetdef: slim \"Few\"\nsynonymtypedef: abbr \"Short\" EXACT
property_value: dcterms:title \"Birds\" xsd:string\nowl-axioms: Ontology(\\nDisjointClasses(<a:x> <a:y>))";
    let stanzas = "creation_date: last May\nrelationship: has EX:0000001 {cardinality=\"1\"}\n[Typedef]\nid: has\nholds_over_chain: has has\nis_cyclic: true\n";
    publish(&registry, header, stanzas).never_says("Note").ok();
    registry.export("plain").has("@prefix o: <http://purl.obolibrary.org/obo/ex#> .
        obo:ex.owl owl:versionIRI <http://purl.obolibrary.org/obo/ex/releases/2020-01-01/ex.owl> ; owl:versionInfo '2020-01-01' ; oio:date '01:02:2020 10:00' ; dct:title 'Birds' .
        o:slim rdfs:subPropertyOf oio:SubsetProperty ; rdfs:comment 'Few' . o:abbr oio:hasScope oio:hasExactSynonym .
        <a:x> owl:disjointWith <a:y> . obo:EX_0000001 oio:creation_date 'last May' . o:has oio:is_cyclic true .");
    let query = "SELECT ?p { [] ?p [] VALUES ?p { owl:someValuesFrom owl:qualifiedCardinality owl:propertyChainAxiom } } ORDER BY ?p";
    assert_eq!(
        registry.select(query, &["--view", "plain"]),
        ["propertyChainAxiom", "qualifiedCardinality"]
            .map(|name| format!("http://www.w3.org/2002/07/owl#{name}"))
    );
}

#[test]
fn what_cannot_be_kept_as_it_was_meant_gets_a_note() {
    for (line, words) in [
        ("synonim: jenny", "line 7: `synonim` is no tag of OBO 1.4"),
        ("comment: Beware ! It bites.", "line 7: what follows `!`"),
        ("def: \"A bird.\" [PMID:1 \"A paper\"]", "line 7: the description of an xref"),
        ("alt_id: EX:2\n[Term]\nid: EX:2", "line 7: an `alt_id` has a stanza of its own"),
        ("property_value: span: \"5\" xsd:int", "line 7: a property's name ends in `:`"),
        ("[Term]\nid: EX:0000001", "line 8: an earlier stanza has the same id"),
    ] {
        publish(&Registry::temp(), "", line).says(words).ok();
    }
}

#[test]
fn a_malformed_line_is_refused() {
    for (lines, words) in [
        ("def: A bird.", "line 7: `def:` cannot have this value"),
        ("is_obsolete: yes", "line 7: `is_obsolete:` cannot have this value"),
        ("\nid: EX:0000002", "line 8: a stanza has a second `id:`"),
        ("def: \"A bird. []\nsynonym: jenny\" []", "a quoted text is not closed on this line"),
        ("synonym: \"a 2\"-egg nest\" EXACT []", "quotation mark"),
        ("[Trem]", "line 7"),
    ] {
        Registry::temp().fails(2, |r| publish(r, "", lines)).says(words);
    }
}

#[test]
fn what_people_write_against_the_grammar_is_read_as_they_mean_it() {
    let registry = Registry::temp();
    let stanzas = "comment: Beware! It sings {loudly}. {source=\"me\"}\nsynonym: \"jenny\" []\n[Term]\nid: EX:2";
    publish(&registry, "remark: Hello! See {x}.\nsaved-by: me ! a comment", stanzas)
        .says("2 added")
        .never_says("Note")
        .ok();
    registry.export("plain").has(
        "obo:ex.owl rdfs:comment 'Hello! See {x}.' ; oio:saved-by 'me' .
        obo:EX_0000001 rdfs:comment 'Beware! It sings {loudly}.' ; oio:hasRelatedSynonym 'jenny' .",
    );
}

#[test]
#[ignore = "needs the corpus, OWL API, a JDK and the Python peers"]
fn owl_api_reads_the_same_axioms_from_real_ontologies() {
    let files = ["as-published/syntaxes/pato-base.obo", "living/so/so.obo"].map(corpus);
    let command = env!("CARGO_BIN_EXE_verbarium");
    Registry::temp().peer("obo.py", &[command, &files[0], &files[1]]);
}
