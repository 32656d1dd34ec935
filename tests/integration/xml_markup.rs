//! Markup and entities in RDF/XML are read as XML and RDF/XML define them.

use crate::harness::{Registry, Run};

/// Writes a file whose one term has these properties, which start on line 5.
fn document(declarations: &str, properties: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<!DOCTYPE rdf:RDF [{declarations}]>\n\
         <rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns:h='urn:h' \
         xmlns:unused='urn:unused' xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#'>\n\
         <rdfs:Class rdf:about='http://example.org/v/a'>\n{properties}\n</rdfs:Class></rdf:RDF>"
    )
}

fn publish(registry: &Registry, file: &str) -> Run {
    registry.write("v/2020-01-01.rdf", file);
    registry.run(&["publish", "v"])
}

/// Returns the text of the comment that a file gives its term.
fn comment(file: &str) -> String {
    let registry = Registry::temp();
    publish(&registry, file).ok();
    registry.write("query.rq", "SELECT ?text { v:a rdfs:comment ?text }");
    let answer = registry.run(&["query", "query.rq", "--format", "json"]).json();
    answer["results"]["bindings"][0]["text"]["value"].as_str().unwrap().to_owned()
}

#[test]
fn an_xml_literal_is_its_markup_in_the_exclusive_canonical_form() {
    let cases = [
        ("<k:a xmlns:k='urn:k'><k:b>x</k:b></k:a>", r#"<k:a xmlns:k="urn:k"><k:b>x</k:b></k:a>"#),
        ("<h:a/> <h:b/>", r#"<h:a xmlns:h="urn:h"></h:a> <h:b xmlns:h="urn:h"></h:b>"#),
        ("<p><h:b>x</h:b></p>", r#"<p><h:b xmlns:h="urn:h">x</h:b></p>"#),
        ("<p xmlns='urn:d'><q xmlns=''/></p>", r#"<p xmlns="urn:d"><q xmlns=""></q></p>"#),
        (
            "<p h:a='1' z='say \"&e;\"'\n xml:lang='' b='a\tb'/>",
            r#"<p xmlns:h="urn:h" b="a b" z="say &quot;E&quot;" xml:lang="" h:a="1"></p>"#,
        ),
        ("it's \"&e;\" &#62; <![CDATA[<&]]>", r#"it's "E" &gt; &lt;&amp;"#),
        ("a\r\n<!-- b --><?c  d?>", "a\n<!-- b --><?c d?>"),
        (r#"write xmlns:x="y" there"#, r#"write xmlns:x="y" there"#),
        ("", ""),
    ];
    for (markup, expected) in cases {
        let property = format!(
            "<rdfs:comment rdf:parseType = 'Literal' xml:lang='en'>{markup}</rdfs:comment>"
        );
        assert_eq!(comment(&document("<!ENTITY e 'E'>", &property)), expected);
    }
}

#[test]
fn an_xml_literal_that_is_given_as_text_stays_as_it_is() {
    let properties = "<rdfs:label rdf:parseType='Literal'>a</rdfs:label>\
        <rdfs:comment rdf:datatype='http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral'>\
        &lt;b xmlns:x=\"urn:x\"/></rdfs:comment>";
    assert_eq!(comment(&document("", properties)), "<b xmlns:x=\"urn:x\"/>");
}

#[test]
fn an_unknown_parse_type_gives_an_xml_literal_and_a_note() {
    let file = document("", "<rdfs:comment rdf:parseType='literal'><b>x</b></rdfs:comment>");
    assert_eq!(comment(&file), "<b>x</b>");
    publish(&Registry::temp(), &file)
        .says("line 5: the content of <rdfs:comment> is read as an XML literal");
}

#[test]
fn entities_are_read_in_any_order_and_the_first_declaration_counts() {
    let cases = [
        "<!ENTITY a '&b;&c;'> <!ENTITY b \"o&c;\"> <!ENTITY c 'k'>",
        "<!ENTITY a 'okk'> <!ENTITY a 'no'>",
        "<!ENTITY a 'okk'> <!-- it's <!ENTITY a \"no\"> -->",
        "<!ENTITY arrow '->'> <!ENTITY a 'okk'>",
        "<!ENTITY % a 'no'> <!ENTITY a 'okk'>",
        "<!ENTITY a 'o&#38;#107;&#x26;c;'> <!ENTITY c 'k'>",
        "<!ENTITY lt '&#38;#60;'> <!ATTLIST h:p id ID #IMPLIED> <!ENTITY a 'okk'>",
    ];
    for declarations in cases {
        assert_eq!(comment(&document(declarations, "<rdfs:comment>&a;</rdfs:comment>")), "okk");
    }
}

#[test]
fn a_tab_or_a_line_end_in_an_attribute_is_a_space() {
    let file = document("", "").replace("v/a'", "v/a' rdfs:comment = 'one\r\ntwo\t\"3\"&#10;four'");
    assert_eq!(comment(&file), "one two \"3\"\nfour");
}

#[test]
fn faulty_markup_and_entities_are_refused_with_the_cause_and_the_line() {
    let holds_markup = "line 5: the text of <rdfs:comment> holds markup";
    let cases = [
        ("", "<rdfs:comment>A <b>c</b></rdfs:comment>", holds_markup),
        ("", "<rdfs:comment><b>c</b></rdfs:comment>", holds_markup),
        ("", "<rdfs:comment><h:br/> c</rdfs:comment>", holds_markup),
        (
            "",
            "<rdfs:comment><p xmlns='urn:x:'>c</p></rdfs:comment>",
            "rdf:parseType=\"Literal\" as an attribute",
        ),
        (
            "",
            "<rdfs:comment rdf:datatype='urn:t#HTML'><h:br/></rdfs:comment>",
            "in place of its rdf:datatype",
        ),
        (
            "",
            "<rdfs:comment rdf:parseType='Literal'><x:b/></rdfs:comment>",
            "line 5: the prefix of x:b is not declared",
        ),
        (
            "",
            "<rdfs:comment rdf:parseType='Literal' rdf:resource='urn:a'/>",
            "has both rdf:parseType and rdf:resource",
        ),
        (
            "",
            "<rdfs:comment rdf:parseType='Literal'>&nbsp;</rdfs:comment>",
            "the entity \"nbsp\" is not declared",
        ),
        ("", "<rdfs:comment rdf:parseType='Literal'>a\n<b\n/>\n</rdfs:comment><x:y/>", "line 8"),
        ("<!ENTITY a '&#60;b/>'>", "", "holds markup"),
        ("<!ATTLIST rdfs:comment xml:lang CDATA 'en'>", "", "line 2: a default for an attribute"),
        (
            "",
            "<rdfs:comment><x:p xmlns:x='http://www.w3.org/1999/xhtml'><x:b>c</x:b></x:p></rdfs:comment>",
            holds_markup,
        ),
        ("", "<h:p h:q='a\nb\nc'/><x:y/>", "line 7"),
        ("<!ENTITY a '&b;'><!ENTITY b '&a;'>", "", "is defined in terms of itself"),
        ("<!ENTITY a '&b;'>", "", "line 2: the entity \"a\" cannot be read"),
        ("<!ENTITY a '&b;'>\n<!ENTITY b 'c'>", "<x:y/>", "line 6"),
    ];
    for (declarations, properties, expected) in cases {
        let file = document(declarations, properties);
        Registry::temp().fails(2, |registry| publish(registry, &file)).says(expected);
    }
}

#[test]
fn entities_that_use_later_ones_are_held_to_the_limit() {
    let declare =
        |level: usize| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level + 1).repeat(10));
    let declarations = String::from_iter((0..12).map(declare)) + "<!ENTITY e12 'x'>";
    let file = document(&declarations, "<rdfs:comment>&e0;</rdfs:comment>");
    Registry::temp()
        .fails(2, |registry| publish(registry, &file))
        .says("with its entities expanded");
}
