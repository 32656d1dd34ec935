//! Expressions give what SPARQL 1.1 defines, also where Oxigraph's engine alone would not.

use crate::harness::Registry;

#[test]
fn operators_and_regular_expressions_follow_the_specification() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A'@en .");
    let server = registry.serve(&[]);
    let cases = [
        ("1/3 * 2.5", "0.833333333333333332"),
        ("-1.5 * 2.25", "-3.375"),
        ("1000 / (1/4)", "4000"),
        ("-1000 / (1/3)", "-3000.000000000000003"),
        ("2 * 3", "6"),
        ("1 / 0", "none"),
        ("1e0 / 0", "INF"),
        ("'a' * 2", "none"),
        ("false < true", "true"),
        ("?yes <= false", "false"),
        ("?yes > ?no", "true"),
        ("?yes > 0", "none"),
        ("9223372036854775808 > 0", "true"),
        ("0.1234567890123456789012 < 1", "true"),
        ("IF(?label, 1, 2)", "1"),
        ("!''@en", "true"),
        ("?label && ?yes", "true"),
        ("!'x'^^xsd:integer", "true"),
        ("!?term", "none"),
        ("?term NOT IN ()", "true"),
        ("?term IN ()", "false"),
        (r"REPLACE('Oar Long', '(\\w+) (\\w+)', '$2_$1')", "Long_Oar"),
        (r"REPLACE('abc', 'b', '\\$\\\\')", r"a$\c"),
        ("REPLACE('abc', '(b)', '$10')", "ab0c"),
        ("REPLACE('abc', '(b)', '${1}x')", "abxc"),
        ("REPLACE('a.c', '.', '$1', 'q')", "a$1c"),
        ("REGEX('b', '[a-z-[b]]')", "false"),
        ("REGEX('b', CONCAT('[a-z-[b]]', ''))", "false"),
        ("REGEX('c', '[a-z-[b]]')", "true"),
        ("REGEX('b', '[a-z&&[^b]]')", "false"),
        ("REGEX('&', '[a&&b]')", "true"),
        ("REGEX('a#b', 'a # c', 'x')", "false"),
        ("REGEX('a b', 'a [ ] b', 'x')", "true"),
    ];
    for (expression, expected) in cases {
        let query = format!(
            "SELECT (COALESCE(STR({expression}), 'none') AS ?result) {{
                ?term rdfs:label ?label VALUES (?yes ?no) {{ (true false) }}
            }}"
        );
        assert_eq!(server.select("/sparql?view=plain", &query), [expected], "{expression}");
    }
}

#[test]
fn a_regular_expression_that_cannot_be_run_is_refused_with_the_cause() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A'@en .");
    let server = registry.serve(&[]);
    for (arguments, cause) in [
        (r"'(a)\\1'", "backreferences are not supported"),
        (r"'\\p{IsBasicLatin}'", "Unicode property not found"),
        ("'(?!a)b'", "look-ahead"),
        ("'(a'", "unclosed group"),
        ("'a', 'g'", "'g' is no flag"),
    ] {
        let query = format!("ASK {{ ?term rdfs:label ?label FILTER REGEX(?label, {arguments}) }}");
        server.query("/sparql", &query, "*/*").status(400).says(cause);
    }
}

#[test]
fn a_grouped_variable_can_have_an_alias_and_a_made_literal_keeps_its_datatype() {
    let statements =
        ":a ex:n '01'^^xsd:byte . :b ex:n '01'^^xsd:byte ; rdfs:label 'GROUP BY (?a AS ?b)' .";
    let registry = Registry::temp().release("2020-01-01", statements);
    let server = registry.serve(&[]);
    for (query, expected) in [
        (
            "SELECT (CONCAT(STR(?m), STR(COUNT(*))) AS ?x) { ?s ex:n ?n } group by ( ?n as ?m )",
            "012",
        ),
        (
            "SELECT (COUNT(*) AS ?x) { ?s ex:n ?n } GROUP BY # it's\n(?s AS ?t) HAVING (?t = v:a)",
            "1",
        ),
        ("SELECT ?s { ?s rdfs:label 'GROUP BY (?a AS ?b)' }", ":b"),
        ("SELECT (COUNT(*) AS ?x) { BIND (STRDT('01', xsd:byte) AS ?n) ?s ex:n ?n }", "2"),
    ] {
        assert_eq!(server.select("/sparql?view=plain", query), [expected], "{query}");
    }
    let reuse = "SELECT (COUNT(*) AS ?n) (?n * 2 AS ?m) { ?s ?p ?o }";
    server.query("/sparql", reuse, "*/*").status(400).says("write the aggregate again");
}
