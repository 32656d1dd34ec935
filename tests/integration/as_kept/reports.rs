//! Reports and reviews say only what is worth reading.

use crate::harness::Registry;

fn review(old: &str, new: &str) -> String {
    let registry = Registry::temp().release("2020-01-01", old).release("2020-02-01", new);
    registry.run(&["changes", "v"]).ok()
}

#[test]
fn an_undefined_term_is_reported_once_and_again_only_when_it_gains_a_mention() {
    let release = |count| -> String {
        (0..5)
            .map(|n| {
                format!(
                    ":t{n} rdfs:label '{n}' ; rdfs:comment 'x' ; rdfs:range {} .",
                    if n < count { ":typo" } else { "ex:x" }
                )
            })
            .collect()
    };
    let registry = Registry::temp();
    let run = registry
        .publish("2020-01-01", &release(4), &["--json"])
        .says("mentioned by 4 subjects: v:t0, v:t1, v:t2 and 1 more");
    assert_eq!(run.findings("warning"), ["undefined-term :typo"]);
    assert_eq!(run.json()["findings"][0]["places"].as_array().unwrap().len(), 4);
    registry.publish("2020-02-01", &release(3), &["--fail-on", "warning"]).ok();
    registry.fails(1, |r| r.publish("2020-03-01", &release(5), &["--fail-on", "warning"]));
}

#[test]
fn a_fault_of_most_terms_is_one_finding() {
    let release: String = (0..30).map(|n| format!(":t{n} rdfs:label ' {n}' .")).collect();
    let run = Registry::temp()
        .publish("2020-01-01", &release, &["--json"])
        .says("30 terms of 30 with no definition");
    assert_eq!(run.findings("warning"), ["missing-definition :", "padded-label :"]);
}

#[test]
fn a_locked_release_is_not_judged_again_by_a_warning_that_is_raised_to_an_error() {
    let registry = Registry::temp()
        .settings("rules = { padded-label = 'warning' }")
        .release("2020-01-01", ":a rdfs:label 'A ' .");
    registry.run(&["publish", "v", "--lock"]).ok();
    // This stands for a lock that was written when the rule found less.
    registry.write(
        "v/verbarium.lock",
        registry.read("v/verbarium.lock").replace("\"warning\"", "\"error\""),
    );
    registry.run(&["--db", "new.db", "publish", "v"]).says("Rebuilt the locked").ok();
}

#[test]
fn a_term_is_named_as_left_out_only_once() {
    let registry = Registry::temp()
        .settings("missing-terms = 'deprecate'")
        .release("2020-01-01", ":a ex:p 1 . :b ex:p 1 . :c owl:deprecated true .");
    registry.publish("2020-02-01", ":a ex:p 2 .", &[]).says("left out, kept: b, c\n").ok();
    registry.publish("2020-03-01", ":a ex:p 3 .", &[]).never_says("left out").ok();
}

#[test]
fn shared_blank_nodes_show_only_the_real_edit() {
    let old = ":a ex:by _:x, _:y . :b ex:by _:y, _:z . _:x ex:name 'X' ; ex:at _:u . _:y ex:name 'Y' ; ex:at _:u . _:z ex:name 'Z' ; ex:at _:u . _:u ex:staff _:u .";
    let text = review(old, &format!("{old} _:z ex:nick 'Zed' ."));
    assert!(
        text.contains("1 changed") && text.contains("changed v:b") && !text.contains("v:a"),
        "{text}"
    );
    assert_eq!(text.matches("\n  + ").count(), 1, "{text}");
}

#[test]
fn an_axiom_that_only_follows_its_text_is_no_second_edit() {
    let release = |text| {
        format!(
            ":a rdfs:comment '{text}' . [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdfs:comment ; owl:annotatedTarget '{text}' ; ex:source 1 ."
        )
    };
    assert!(!review(&release("old"), &release("new")).contains("ex:source"));
    assert!(
        review(&release("old"), &release("old").replace("source 1", "source 2"))
            .contains("+ ex:source 2, on rdfs:comment \"old\"")
    );
}

#[test]
fn only_what_can_break_someone_is_called_breaking() {
    for (old, new, reason) in [
        ("ex:p 1", "rdfs:subClassOf :c", None),
        ("skos:broader :c", "ex:p 1", Some("parent")),
        ("rdfs:subClassOf :c", "rdfs:subClassOf :d", Some("parent")),
        ("rdfs:subClassOf owl:Thing", "rdfs:subClassOf :d", None),
        ("a ex:X", "a ex:X, ex:Y", None),
        ("a ex:X", "a ex:Y", Some("type")),
        ("rdfs:domain :c", "ex:p 1", None),
        ("ex:p 1", "rdfs:domain :c", Some("domain")),
        ("rdfs:range :c", "rdfs:range :d", Some("range")),
        ("rdfs:range :d", "rdfs:range :c", None),
        ("rdfs:range :c", "rdfs:range [ owl:unionOf (:c ex:X) ]", None),
        ("schema:rangeIncludes :c", "schema:rangeIncludes :c, ex:X", None),
        ("schema:rangeIncludes :c, ex:X", "schema:rangeIncludes :c", Some("range")),
    ] {
        let [before, after] =
            [old, new].map(|said| format!(":a {said} . :c ex:p 1 . :d rdfs:subClassOf :c ."));
        let text = review(&before, &after);
        let found = text
            .split_once("Can break users:\n  v:a: ")
            .and_then(|(_, rest)| rest.split(' ').next());
        assert_eq!(found, reason, "{old} to {new}");
    }
}

#[test]
fn publish_and_changes_give_one_count() {
    let registry = Registry::temp()
        .release("2020-01-01", ":a ex:p 1 . :b ex:p 1 . :c ex:p 1 ; dct:modified '2020' .");
    let counts = "1 added, 2 changed, 2 deprecated";
    registry.publish("2020-02-01", ":a ex:p 2 . :b ex:p 2 ; owl:deprecated true . :c ex:p 1 ; dct:modified '2021' . :d owl:deprecated true .", &[]).says(counts).ok();
    registry.run(&["changes", "v"]).says(counts).says("updated v:c").ok();
}

#[test]
fn owl_expressions_read_with_labels() {
    let labels =
        ":p rdfs:label 'part of' . :w rdfs:label 'wing' . :twin rdfs:label 'wing' . :a ex:p 1 .";
    let some =
        |class| format!("[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom {class} ]");
    let parent = |expression: &str| format!("{labels} :a rdfs:subClassOf {expression} .");
    for (expression, words) in [
        (some(":w"), "part of some wing"),
        (format!("[ owl:intersectionOf (ex:X {}) ]", some("[ owl:complementOf :w ]")), "ex:X and (part of some (not wing))"),
        ("[ owl:onProperty [ owl:inverseOf :p ] ; owl:onClass :w ; owl:maxQualifiedCardinality 2 ]".to_owned(), "(inverse part of) max 2 wing"),
    ] {
        let text = review(labels, &parent(&expression));
        assert!(text.contains(&format!("+ rdfs:subClassOf {words}\n")), "{text}");
    }
    assert!(
        review(&parent(&some(":w")), &parent(&some(":twin"))).contains("owl:someValuesFrom v:twin")
    );
    let registry =
        Registry::temp().release("2020-01-01", labels).release("2020-02-01", &parent(&some(":w")));
    registry
        .serve(&[])
        .get("/vocabularies/v/terms/a", super::HTML)
        .says("<ins>part of some wing</ins>");
}
