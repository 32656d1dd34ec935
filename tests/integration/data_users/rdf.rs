//! Migrating RDF, and checking SPARQL queries.

use super::{registry, with_ontology};
use crate::harness::{Rdf, Registry, turtle};

/// Splits a text in which `«old|new»` marks each change into the old text and the new.
fn both(marked: &str) -> [String; 2] {
    let parts = marked.split(['«', '»']).enumerate();
    [0, 1].map(|side| {
        parts
            .clone()
            .map(|(at, part)| if at % 2 == 0 { part } else { part.split('|').nth(side).unwrap() })
            .collect()
    })
}

#[test]
fn each_syntax_keeps_its_comments_and_its_layout() {
    let registry = registry();
    for (name, marked) in [
        (
            "a.ttl",
            r#"@prefix x: <http://example.org/v/> . # x:oldName <http://example.org/v/oldName>
            <#a>   x:«oldName|newName» """x:oldName is "quoted" """, 'x:oldName'@en-GB, "1"^^x:«endDay|eventDay»;
              «x:webPage|<http://elsewhere.example/page>» [ a x:«startDay|eventDay» ], 1.5, x:«oldName|newName».
            BASE <http://example.org/>
            <b> «<v/old\u004Eame>|<http://example.org/v/newName>» (x:stays) ."#,
        ),
        (
            "a.nq",
            "<urn:a> <http://example.org/v/«oldName|newName»> \"a\" <http://example.org/v/«endDay|eventDay»> .\r\n",
        ),
        ("a.trig", "PREFIX : <http://example.org/v/>\n<urn:g> { _:a :«oldName|newName» _:b }"),
        (
            "a.rdf",
            r#"<?xml version="1.0"?><!DOCTYPE r:RDF [<!ENTITY v "http://example.org/v/">]>
            <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&v;" xmlns:v="&v;"><!-- v:oldName -->
              <«oldName|newName» r:about='urn:a' v:«endDay|eventDay»="v:oldName">
                <v:«oldName|newName» r:resource="&v;«startDay|eventDay»"/>
                <«webPage|ns1:page xmlns:ns1="http://elsewhere.example/"»>x</«webPage|ns1:page»>
                <stays r:parseType="Literal"><v:oldName/></stays>
              </«oldName|newName»></r:RDF>"#,
        ),
        (
            "a.jsonld",
            r#"{"@context": {"@vocab": "http://example.org/v/", "x": "http://example.org/v/", "id": "@id",
              "endDay": "x:«endDay|eventDay»", "see": {"@id": "«startDay|eventDay»", "@type": "@id"}},
            "id": "urn:a",  "@type": ["«oldName|newName»"], "«oldName|newName»": "x:oldName", "endDay": {"id": "x:«oldName|newName»"},
            "see": ["x:«startDay|eventDay»"], "«x:webPage|http://elsewhere.example/page»": "\"{"}"#,
        ),
    ] {
        let [old, new] = both(marked);
        registry.mends(name, &old, &new).never_says("written anew");
    }
}

#[test]
fn a_file_is_written_anew_if_its_terms_cannot_be_replaced_in_place() {
    let registry = registry();
    let context = r#""@context": {"@vocab": "http://example.org/v/"}"#;
    let twins =
        |id: &str| format!(r#"{{{context}, "@id": "{id}", "startDay": "a", "endDay": "b"}}"#);
    let (run, mended) = registry.mend("a.jsonld", twins("http://example.org/v/stays"));
    run.says("anew, because an object would get the key \"eventDay\" twice, at line 1")
        .says("The file uses v:endDay and v:startDay")
        .ok();
    Rdf::parse_as("jsonld", &String::from_utf8(mended).unwrap()).is(":stays :eventDay 'a', 'b' .");
    let (run, mended) = registry.mend("a.jsonld", twins("#here"));
    assert_eq!((run.says("would change its relative IRIs").code, mended.len()), (1, 0));
    registry.run(&["migrate", "a.jsonld"]).says("The file cannot be rewritten");
    let private = twins("urn:a").replace("{\"@vocab", "{\"note\": null, \"@vocab");
    assert!(registry.mend("a.jsonld", private).1.is_empty());
    registry
        .check_data("a.ttl", turtle(":startDay owl:differentFrom :endDay ."), &[])
        .says("side by side");
}

#[test]
fn json_ld_that_refers_to_the_context_of_schema_org_is_mended_in_place() {
    let registry = Registry::temp();
    registry.write("s/vocabulary.toml", "namespace = 'https://schema.org/'");
    let terms = "@prefix s: <https://schema.org/> . s:Recipe a rdfs:Class . s:recipeIngredient a rdf:Property .
        s:ingredients a rdf:Property; s:supersededBy s:recipeIngredient .";
    registry.write("s/2020-01-01.ttl", turtle(terms));
    registry.run(&["publish", "s"]).ok();
    for context in [r#""https://schema.org""#, r#"["https://schema.org/", {"@language": "en"}]"#] {
        let [old, new] = both(&format!(
            "{{\"@context\": {context}, \"type\": \"Recipe\",\n \"«ingredients|recipeIngredient»\": [\"ingredients\"]}}"
        ));
        registry.mends("a.jsonld", &old, &new).says("at line 2").never_says("Note:").ok();
    }
}

#[test]
fn a_term_that_the_file_calls_deprecated_is_left_and_a_syntax_error_has_its_place() {
    let registry = registry();
    let text = turtle("\n\n:oldName owl:deprecated true . ex:a :oldName 1 .");
    registry
        .mends("a.ttl", &text, &text)
        .says("first at line 3")
        .says("the file itself describes it as deprecated");
    let text = turtle(":newName owl:equivalentProperty :oldName .");
    registry.mends("a.ttl", &text, &text).says("links it to its successor");
    registry.check_data("a.ttl", turtle("\nex:a :oldName ."), &[]).says("a.ttl, line 2").refused(2);
}

#[test]
fn markup_and_json_that_are_not_rdf_are_said_to_be_so() {
    let registry = registry();
    for name in ["a.xml", "a.html"] {
        registry
            .check_data(name, "<records><id>1</id></records>", &[])
            .says("neither RDF nor")
            .refused(2);
    }
    for json in [r#"[{"oldName": 1}]"#, r#"[{"oldName": 1, "v:webPage": 2}]"#] {
        registry.check_data("a.json", json, &[]).says("has no @context");
    }
    registry.check_data("a.ttl", "# To do.\n", &[]).says("no RDF statements");
}

#[test]
fn an_obo_file_is_only_checked() {
    let text = "format-version: 1.2\nontology: raft\n\n[Term]\nid: RAFT:0000001\nis_a: BOAT:0000002 ! mast\n";
    let (run, mended) = with_ontology(registry()).mend("a.obo", text);
    let run = run
        .says("BOAT:0000002 (obsolete mast): used")
        .says("at line 6")
        .says("can be checked, but not rewritten");
    assert_eq!((run.code, mended.len()), (1, 0));
}

#[test]
fn a_query_is_only_checked() {
    let registry = registry();
    let query = "PREFIX x: <http://example.org/v/> # x:goneAway\nSELECT * {\n ?s x:oldName/^v:endDay ?o \
                 FILTER(?o < 3 && ?o > 1 && ?o != 'x:bodySize') SERVICE <urn:s> { ?s x:stays ?o } }";
    for name in ["a.rq", "a.txt"] {
        let (run, mended) = registry.mend(name, query);
        let run =
            run.says("(SPARQL) uses 3 terms of v. 2 are deprecated.").says("used once, at line 3");
        assert_eq!((run.says("a query is only checked").code, mended.len()), (1, 0));
    }
    registry
        .check_data("a.ru", "DELETE WHERE { ?s v:stays ?o }", &[])
        .says("uses 1 term of v")
        .ok();
    registry.check_data("a.rq", "SELECT * {\n?s v:stays }", &[]).says("a.rq, line 2").refused(2);
}

#[test]
fn a_term_in_a_querys_string_gets_a_note() {
    let query = "ASK { ?s ?p ?o # 'v:endDay'\n FILTER(STR(?p) = 'http://example.org/v/oldName') }";
    let run = registry().check_data("a.rq", query, &[]);
    run.says("v:oldName is mentioned in text in 1 place, first at line 2")
        .never_says("endDay")
        .ok();
}

#[test]
fn an_old_term_keeps_its_own_description_while_its_uses_are_replaced() {
    let turtle = "PREFIX v: <http://example.org/v/> PREFIX owl: <http://www.w3.org/2002/07/owl#>
        v:oldName <http://www.w3.org/2000/01/rdf-schema#label> 'old' ; owl:versionInfo 1.5 . # A stub.
        [] owl:annotatedSource v:oldName . <urn:a> owl:onProperty v:USE ; v:USE 1 .";
    let xml = "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
        xmlns:owl='http://www.w3.org/2002/07/owl#' xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#'>
        <owl:Class rdf:about='http://example.org/v/oldName'><rdfs:comment>old</rdfs:comment></owl:Class>
        <owl:Axiom><owl:annotatedSource rdf:resource='http://example.org/v/oldName'/></owl:Axiom>
        <owl:Class rdf:about='urn:a'><rdfs:subClassOf rdf:resource='http://example.org/v/USE'/>
        <owl:disjointWith><owl:Class rdf:about='urn:b'/></owl:disjointWith></owl:Class></rdf:RDF>";
    let json = r#"{"@context": {"v": "http://example.org/v/", "rdfs": "http://www.w3.org/2000/01/rdf-schema#"},
        "@graph": [{"@id": "v:oldName", "rdfs:label": "old"}, {"@id": "urn:a", "rdfs:seeAlso": {"@id": "v:USE"}}]}"#;
    let registry = registry();
    for (name, text) in [("a.ttl", turtle), ("a.rdf", xml), ("a.jsonld", json)] {
        let run =
            registry.mends(name, &text.replace("USE", "oldName"), &text.replace("USE", "newName"));
        run.says("because what the file says about it describes the old term").never_says("anew");
    }
    // A bare declaration says nothing that is untrue of the successor.
    let declaration =
        |name| format!("<http://example.org/v/{name}> a <http://www.w3.org/2002/07/owl#Class> .");
    registry.mends("a.ttl", &declaration("oldName"), &declaration("newName")).ok();
}

#[test]
fn a_term_that_is_marked_as_old_by_its_type_or_its_parent_is_left() {
    let registry = registry();
    for marking in ["a owl:DeprecatedProperty", "rdfs:subClassOf oio:ObsoleteClass", "oio:id 'V:1'"]
    {
        let stub = crate::harness::turtle(&format!("<http://example.org/v/oldName> {marking} ."));
        registry.mends("a.ttl", &stub, &stub).says("0 uses replaced and 1 left");
    }
}
