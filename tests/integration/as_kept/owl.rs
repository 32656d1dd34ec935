//! OWL/XML, functional and Manchester syntax.

use crate::harness::{Registry, Run};

pub fn publish(registry: &Registry, extension: &str, text: &str) -> Run {
    let file = format!("v/2020-01-01.{extension}");
    registry.write(&file, text);
    registry.run(&["publish", &file])
}

const EXPECTED: &str = ": a owl:Ontology ; rdfs:label 'Birds & co' .
    :Wing a owl:Class ; rdfs:label 'wing'@en ; rdfs:comment 'A \"limb\".' ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom ex:Bird ] .";

const FUNCTIONAL: &str = r#"# A comment.
Prefix(:=<http://example.org/v/>)
Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)
Ontology(<http://example.org/v/> Annotation(rdfs:label "Birds & co")
Declaration(Class(:Wing))
AnnotationAssertion(rdfs:label :Wing "wing"@en)
AnnotationAssertion(rdfs:comment :Wing "A \"limb\".")
SubClassOf(:Wing ObjectSomeValuesFrom(:partOf <http://elsewhere.example/Bird>)))
"#;

const MANCHESTER: &str = r#"Prefix: : <http://example.org/v/>
Prefix: rdfs: <http://www.w3.org/2000/01/rdf-schema#>
Ontology: <http://example.org/v/>
Annotations: rdfs:label "Birds & co"
Class: Wing
    Annotations: rdfs:label "wing"@en, rdfs:comment "A \"limb\"."
    SubClassOf: partOf some <http://elsewhere.example/Bird>
"#;

const XML: &str = r#"<?xml version="1.0"?>
<!DOCTYPE Ontology [ <!ENTITY rdf "http://www.w3.org/1999/02/22-rdf-syntax-ns#"> ]>
<Ontology xmlns="http://www.w3.org/2002/07/owl#"
    xml:base="http://example.org/v" ontologyIRI="http://example.org/v/">
  <Prefix name="ex" IRI="http://elsewhere.example/"/>
  <Annotation><AnnotationProperty abbreviatedIRI="rdfs:label"/><Literal datatypeIRI="&rdf;PlainLiteral">Birds &amp; co</Literal></Annotation>
  <Declaration><Class IRI="/Wing"/></Declaration>
  <AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>/Wing</IRI><Literal xml:lang="en">wi<!-- x -->ng</Literal></AnnotationAssertion>
  <AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:comment"/><IRI>/Wing</IRI><Literal><![CDATA[A "limb".]]></Literal></AnnotationAssertion>
  <SubClassOf><Class IRI="/Wing"/><ObjectSomeValuesFrom><ObjectProperty IRI="/partOf"/><Class abbreviatedIRI="ex:Bird"/></ObjectSomeValuesFrom></SubClassOf>
</Ontology>
"#;

#[test]
fn each_syntax_gives_the_same_statements_under_either_extension() {
    for (extension, text) in [("ofn", FUNCTIONAL), ("omn", MANCHESTER), ("owx", XML)] {
        for (extension, text) in [(extension, text.to_owned()), ("owl", text.replace('\n', "\r\n"))]
        {
            let registry = Registry::temp();
            publish(&registry, extension, &text).ok();
            registry.export("plain").is(EXPECTED);
        }
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (text, words) in [
        (
            FUNCTIONAL.replace("Declaration(", "Declare("),
            "line 5, column 1: it is not valid in OWL's functional syntax: `Declare(",
        ),
        (FUNCTIONAL.replace("(:partOf", "(no:partOf"), "line 8"),
        (
            FUNCTIONAL.replace("SomeValuesFrom(", "MinCardinality(99999999999 "),
            "line 8, column 39: this cardinality is too large",
        ),
        (
            FUNCTIONAL.replace("Declaration(Class(:Wing))", "HasKey(:Wing () ())"),
            "a key with no properties",
        ),
        (MANCHESTER.replace("SubClassOf:", "SubClass:"), "line 7"),
        (format!("{MANCHESTER}\n# General axioms\nSubClassOf(<a:b>\n"), "functional syntax"),
        (XML.replace("ex:Bird", "no:Bird"), "line 10: the prefix of \"no:Bird\" is not declared"),
        (
            XML.replace("/partOf", "/part of"),
            "line 10: <http://example.org/v/part of> is not a valid IRI",
        ),
        (
            XML.replace("<Declaration>", "<Declaration xmlns='urn:other'>"),
            "line 7: <Declaration xmlns='urn:other'> is no element",
        ),
        (XML.replace("</Ontology>", ""), "cut short"),
    ] {
        Registry::temp().fails(2, |r| publish(r, "owl", &text)).says(words);
    }
}

#[test]
fn nothing_is_dropped_in_silence() {
    let registry = Registry::temp();
    let text = r#"Prefix(:=<http://example.org/v/>) Ontology(Annotation(:title "Unnamed")
        AnnotationAssertion(Annotation(Annotation(:by "me") :source "book") :note :a _:bn1) ClassAssertion(ObjectOneOf(:a) _:bn1))"#;
    publish(&registry, "ofn", text).says("it has 1 annotation on other annotations").ok();
    registry.export("plain").is("[] a owl:Ontology ; :title 'Unnamed' . :a :note _:x . _:x a [ a owl:Class ; owl:oneOf (:a) ] .
        [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty :note ; owl:annotatedTarget _:x ; :source 'book' .");
}

#[test]
fn the_limits_hold() {
    let long = "x".repeat(100_000);
    for (text, words) in [
        (
            format!("Ontology(SubClassOf(<a:b> {}", "ObjectComplementOf(".repeat(100_000)),
            "levels of nesting",
        ),
        (
            format!(
                "Ontology: <a:o>\nClass: <a:b> SubClassOf: {} <a:c>",
                "<a:p> some ".repeat(100_000)
            ),
            "levels of nesting",
        ),
        (
            XML.replace("<Declaration>", &"<ObjectComplementOf>".repeat(100_000)),
            "levels of nesting",
        ),
        (
            format!("Prefix(:=<a:{long}>) Ontology({})", "Declaration(Class(:a)) ".repeat(5000)),
            "prefixes expanded",
        ),
        (
            format!(
                "format-version: 1.2\nidspace: A a:{long}\n{}",
                String::from_iter((0..5000).map(|number| format!("[Term]\nid: A:{number}\n")))
            ),
            "prefixes expanded",
        ),
    ] {
        Registry::temp().fails(2, |r| publish(r, "owl", &text)).says(words);
    }
}

#[test]
fn obo_graphs_json_is_named_with_the_way_to_convert_it() {
    Registry::temp()
        .fails(2, |r| publish(r, "json", r#"{ "graphs": [] }"#))
        .says("OBO Graphs JSON")
        .says("robot convert");
}

#[test]
fn what_the_library_would_misread_is_read_as_owl_specifies() {
    let xml = r#"<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://example.org/v/">
        <AnnotationAssertion><AnnotationProperty IRI="p"/><IRI>a</IRI><Literal
        /></AnnotationAssertion><Declaration><Class IRI="b"/></Declaration></Ontology>"#;
    let functional = r#"Prefix(:=<http://example.org/v/>) Ontology(DisjointClasses(Annotation(:why "x") :a :b :c)
        AnnotationAssertion(:p :a "oar@en"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral>))"#;
    let manchester = "Prefix: : <http://example.org/v/> Ontology: Class: a SubClassOf: p some  Self Individual: b Facts: q 1.5f";
    for (text, expected) in [
        (xml, ":a :p '' . :b a owl:Class ."),
        (
            functional,
            ":a :p 'oar'@en . [] a owl:AllDisjointClasses ; owl:members (:a :b :c) ; :why 'x' .",
        ),
        (
            manchester,
            ":a a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:hasSelf true ] . :b a owl:NamedIndividual ; :q '1.5'^^xsd:float .",
        ),
    ] {
        let registry = Registry::temp();
        publish(&registry, "owl", text).ok();
        registry.export("plain").is(expected);
    }
}
