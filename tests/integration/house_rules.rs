//! A vocabulary's own rules, and the levels that it gives the built-in ones.

use crate::harness::Registry;

const NO_EXAMPLE: &str =
    "SELECT ?term { ?term rdfs:label ?label FILTER NOT EXISTS { ?term skos:example [] } }";
const TERMS: &str = ":a rdfs:label 'A' ; rdfs:comment 'a' ; skos:example 'x' . :b rdfs:label 'B' ; rdfs:comment 'b' .";

fn with_rule(settings: &str, rule: &str) -> Registry {
    let registry = Registry::temp().settings(settings);
    registry.write("v/checks/needs-example.rq", rule);
    registry
}

#[test]
fn each_row_is_a_finding_of_the_headers_severity() {
    let registry =
        with_rule("", &format!("# severity: error\n# message: has no example\n{NO_EXAMPLE}"));
    assert_eq!(registry.refusal("2020-01-01", TERMS), ["needs-example :b"]);
    registry.fails(1, |r| r.publish("2020-01-01", TERMS, &[])).says("has no example");

    let run = with_rule("", NO_EXAMPLE).publish("2020-01-01", TERMS, &["--json"]);
    assert_eq!((run.code, run.findings("warning")), (0, vec!["needs-example :b".to_owned()]));
}

#[test]
fn a_broken_rule_stops_the_release() {
    for (rule, words) in [
        (format!("# severity: fatal\n{NO_EXAMPLE}"), "error or warning"),
        ("\nSELECT ?term { ?term }".to_owned(), "line 2"),
        (format!("# severty: error\n{NO_EXAMPLE}"), "write severity: error"),
        ("ASK {}".to_owned(), "SELECT"),
    ] {
        with_rule("", &rule)
            .fails(2, |r| r.publish("2020-01-01", TERMS, &[]))
            .says("needs-example.rq")
            .says(words);
    }
}

#[test]
fn warnings_can_be_raised_or_switched_off_but_errors_cannot() {
    let registry =
        with_rule("[rules]\nneeds-example = 'off'\nmissing-definition = 'error'", NO_EXAMPLE);
    assert_eq!(registry.refusal("2020-01-01", ":a rdfs:label 'A' ."), ["missing-definition :a"]);
    assert_eq!(registry.publish("2020-01-01", TERMS, &["--json"]).findings("warning"), [""; 0]);

    for rule in ["replaces-chain", "no-such-rule"] {
        let registry = Registry::temp().settings(&format!("[rules]\n{rule} = 'off'"));
        registry.fails(2, |r| r.publish("2020-01-01", TERMS, &[])).says(rule);
    }
}

#[test]
fn a_rule_that_is_off_does_not_run() {
    with_rule("rules = { needs-example = 'off' }", "SELECT {")
        .publish("2020-01-01", TERMS, &[])
        .ok();
}

#[test]
fn a_comment_inside_the_query_is_no_header() {
    let rule = NO_EXAMPLE.replace("FILTER", "\n# view: all\n# severity: error\nFILTER");
    let run = with_rule("", &rule).publish("2020-01-01", TERMS, &["--json"]);
    assert_eq!((run.code, run.findings("warning")), (0, vec!["needs-example :b".to_owned()]));
}

#[test]
fn a_query_for_robot_sees_the_plain_view_and_names_its_entity() {
    let rule = "# # Linked\n#\n# **Problem:** It has a link.\n\nSELECT DISTINCT ?entity ?property ?value WHERE {
        ?entity ?property ?value FILTER isIRI(?value) }";
    let registry = Registry::temp().settings("");
    registry.write("v/checks/linked.sparql", rule);
    let run = registry.publish("2020-01-01", &format!("{TERMS} :b rdfs:seeAlso :a ."), &["--json"]);
    assert_eq!(run.findings("warning"), ["linked :b"]);
    assert_eq!(
        run.json()["findings"][0]["property"],
        "http://www.w3.org/2000/01/rdf-schema#seeAlso"
    );
    registry.write("v/checks/linked.sparql", "SELECT {");
    registry.publish("2020-02-01", TERMS, &[]).says("linked.sparql").refused(2);
}

#[test]
fn other_peoples_comments_are_read_where_they_are_clear_and_never_refused() {
    let rule = format!(
        "# Title:\n#    Needs an Example\n# Severity:\n#    Error\n# Author:\n#   Someone\n{NO_EXAMPLE}"
    );
    with_rule("", &rule).fails(1, |r| r.publish("2020-01-01", TERMS, &[])).says("Needs an Example");
    for comment in [
        "View: the results in a table",
        "Severity: High",
        "Result: error",
        "Severity:",
        "severity: it depends",
    ] {
        let run = with_rule("", &format!("# {comment}\n{NO_EXAMPLE}")).publish(
            "2020-01-01",
            TERMS,
            &["--json"],
        );
        assert_eq!((run.code, run.findings("warning").len()), (0, 1), "{comment}");
    }
    let own = NO_EXAMPLE.replace("?term {", "?term ('Mend it' AS ?error) {");
    with_rule("", &own).publish("2020-01-01", TERMS, &[]).says("Mend it").never_says("error:").ok();
}

#[test]
fn a_house_rule_may_keep_a_name_that_a_later_built_in_rule_has() {
    let registry = Registry::temp().settings("");
    registry.write("v/checks/redundant-broader.rq", NO_EXAMPLE);
    assert_eq!(
        registry.publish("2020-01-01", TERMS, &["--json"]).findings("warning"),
        ["redundant-broader :b"]
    );
}

#[test]
fn a_query_that_can_find_nothing_says_so() {
    for (query, words) in [
        (
            "SELECT ?term { ?term rdfs:label ?label FILTER regex(?label, '^(?![A-Z])') }",
            "regular expression",
        ),
        ("SELECT ?term FROM <http://example.org/v/> { ?term rdfs:label [] }", "take out FROM"),
        ("SELECT ?term { GRAPH ?g { ?term rdfs:label [] } }", "take out GRAPH"),
        ("SELECT ?term { ?term rdfs:label [] GRAPH ?g { ?term ?p ?o } }", "take out GRAPH"),
        (
            "SELECT ?term { ?term rdfs:label ?l BIND ('(?!z)' AS ?p) FILTER regex(?l, ?p) }",
            "regular expression",
        ),
        (
            "SELECT ?term { ?term <http://jena.apache.org/ARQ/property#strSplit> ?words }",
            "extension of Jena",
        ),
    ] {
        let registry = with_rule("", &format!("# severity: error\n{query}"));
        registry
            .fails(1, |r| r.publish("2020-01-01", TERMS, &[]))
            .says("is not checked by checks/needs-example.rq")
            .says(words);
    }
}

#[test]
fn a_rule_that_has_gone_from_the_folder_is_named_by_a_dump_and_by_the_next_release() {
    let registry = Registry::temp().settings("").release("2020-01-01", TERMS);
    registry.run(&["dump", "copy"]).ok();
    registry.write("v/checks/needs-example.rq", NO_EXAMPLE);
    let registry = registry.release("2020-02-01", &format!("{TERMS} :a skos:note '1' ."));
    registry.run(&["dump", "copy"]).says("checks/needs-example.rq").ok();
    std::fs::remove_dir_all(registry.path("v/checks")).unwrap();
    registry.publish("2020-03-01", TERMS, &[]).says("are not run: checks/needs-example.rq").ok();
}

#[test]
fn a_regular_expression_may_come_from_a_variable() {
    let query = "SELECT ?term { ?term rdfs:label ?label VALUES ?start { '^b' } FILTER regex(?label, ?start, 'i') }";
    assert_eq!(
        with_rule("", query).publish("2020-01-01", TERMS, &["--json"]).findings("warning"),
        ["needs-example :b"]
    );
}
