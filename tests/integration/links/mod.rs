//! Links from one vocabulary to another, mapping sets, and announced deprecations.

mod announcements;
mod corpus;
mod mappings;
mod proposing;

use crate::harness::{Registry, turtle};
use serde_json::Value;

const THEIRS: &str = "@prefix t: <http://example.org/t/> .\n";

const AT_FIRST: &str = "
    t:sound rdfs:label 'Sound'@en ; rdfs:comment 'It stays.'@en .
    t:reworded rdfs:label 'Reworded'@en ; rdfs:comment 'Any bird.'@en .
    t:moved rdfs:label 'Moved'@en ; rdfs:comment 'm' ; skos:broader t:sound .
    t:old rdfs:label 'Old'@en ; rdfs:comment 'o' . t:split rdfs:label 'Split'@en ; rdfs:comment 's' .
    t:doomed rdfs:label 'Doomed'@en ; rdfs:comment 'd' .";

const LATER: &str = "
    t:sound rdfs:label 'Sound'@en, 'Heil'@de ; skos:definition 'It  stays.'@en ; skos:scopeNote 'Use it well.'@en .
    t:reworded rdfs:label 'Reworded'@en ; rdfs:comment 'Any bird of prey.'@en .
    t:moved rdfs:label 'Moved'@en ; rdfs:comment 'm' ; skos:broader t:reworded .
    t:old rdfs:label 'Old'@en ; owl:deprecated true ; dct:isReplacedBy t:new . t:new rdfs:label 'New'@en ; rdfs:comment 'n' .
    t:split rdfs:label 'Split'@en ; owl:deprecated true ; dct:isReplacedBy t:new, t:sound .
    t:doomed rdfs:label 'Doomed'@en ; rdfs:comment 'd' ; <http://purl.obolibrary.org/obo/IAO_0006012> '2999-01-01T00:00:00Z'^^xsd:dateTime .";

const OURS: &str =
    ":a rdfs:label 'A'@en ; rdfs:comment 'a'@en . :b rdfs:label 'B'@en ; rdfs:comment 'b'@en .";

/// Makes a registry with the vocabulary `t`, whose releases are of 2019 and 2021.
fn with_theirs() -> Registry {
    let registry = Registry::temp();
    registry.write("t/vocabulary.toml", "namespace = 'http://example.org/t/'");
    registry.write("t/2019-01-01.ttl", turtle(&format!("{THEIRS}{AT_FIRST}")));
    registry.write("t/2021-01-01.ttl", turtle(&format!("{THEIRS}{LATER}")));
    registry.run(&["publish", "t"]).ok();
    registry
}

fn linking(links: &str) -> Registry {
    with_theirs().release("2020-01-01", &format!("{THEIRS}{OURS} {links}"))
}

fn report(registry: &Registry) -> Value {
    registry.run(&["links", "v", "--json"]).json()
}

/// Returns each link as its target's name and its verdict.
fn verdicts(registry: &Registry) -> Vec<String> {
    let verdict = |link: &Value| {
        let name = link["target"]["iri"].as_str().unwrap().rsplit('/').next().unwrap();
        format!("{name} {}", link["verdict"].as_str().unwrap())
    };
    report(registry)["links"].as_array().unwrap().iter().map(verdict).collect()
}

const EVERY_KIND: &str = ":a skos:closeMatch t:sound, t:reworded, t:moved, t:old, t:split, t:doomed, t:suond, <http://example.com/x> .";

#[test]
fn each_link_gets_its_verdict_and_the_command_shows_why() {
    let registry = linking(EVERY_KIND);
    let expected = [
        "suond unknown",
        "old deprecated",
        "split deprecated",
        "doomed announced",
        "moved changed",
        "reworded changed",
        "sound sound",
    ];
    assert_eq!(verdicts(&registry), expected);
    let run = registry
        .run(&["links", "v"])
        .says("Near names: t:sound")
        .says("since 2021-01-01, and is replaced by t:new (New)");
    let run = run
        .says("- Definition: Any bird.\n    + Definition: Any bird of prey.")
        .says("+ Broader: Reworded");
    assert_eq!(run.says("on or after 2999-01-01").says("targets of 1 mapping").code, 1);
}

#[test]
fn advice_alone_is_no_failure_and_a_link_made_after_a_change_is_sound() {
    let registry = linking(":a skos:closeMatch t:reworded, t:doomed .");
    let registry = registry.release(
        "2022-01-01",
        &format!("{THEIRS}{OURS} :a skos:closeMatch t:reworded . :b skos:closeMatch t:reworded ."),
    );
    assert_eq!(verdicts(&registry), ["reworded changed", "reworded sound"]);
    registry.run(&["links", "v"]).ok();
}

#[test]
fn a_link_may_be_in_an_expression_a_text_a_property_or_the_other_way_round() {
    let registry = linking(
        ":a rdfs:subClassOf [ a owl:Restriction ; owl:onProperty t:sound ; owl:someValuesFrom t:old ] ; t:split 1 ; dct:replaces t:old ;
            <http://www.geneontology.org/formats/oboInOwl#hasDbXref> 'http://example.org/t/doomed' ; rdfs:seeAlso <https://example.org/t/moved> .
         :b t:split 2 ; rdfs:seeAlso <http://example.org/t/> . t:reworded rdfs:subClassOf :b .
         :gone owl:deprecated true ; skos:exactMatch t:old .",
    );
    assert_eq!(
        verdicts(&registry),
        [
            "moved unknown",
            "old deprecated",
            "split deprecated",
            "doomed announced",
            "reworded changed",
            "sound sound"
        ]
    );
}

#[test]
fn migrate_uses_the_same_test_of_meaning() {
    let registry = with_theirs();
    registry.write("data.csv", "kind\nhttp://example.org/t/sound\nhttp://example.org/t/moved\nhttp://example.org/t/doomed\n");
    let report = registry.run(&["migrate", "data.csv", "--since", "2020", "--json"]).json();
    let ids = |key: &str| {
        Vec::from_iter(
            report[key].as_array().unwrap().iter().map(|term| term["id"].as_str().unwrap()),
        )
    };
    assert_eq!([ids("changed"), ids("announced")], [["t:moved"], ["t:doomed"]]);
    assert!(ids("changed_otherwise").contains(&"t:sound"));
    registry
        .run(&["migrate", "data.csv"])
        .says("It will be deprecated on or after 2999-01-01")
        .ok();
}

#[test]
fn the_page_links_each_term_and_marks_the_change() {
    let registry = linking(EVERY_KIND);
    let server = registry.serve(&[]);
    let page = server
        .browser()
        .open("/vocabularies/v/links")
        .says("There are 7 links")
        .says("It is replaced by");
    assert_eq!(
        page.texts("h2"),
        [
            "Unknown (1)",
            "Deprecated (2)",
            "Announced for deprecation (1)",
            "Changed in meaning (2)"
        ]
    );
    assert!(page.texts("ins").concat().contains("of prey"));
    assert!(page.texts("h3 a").iter().any(|text| text.contains("Reworded")));
    server.browser().open("/vocabularies/v/links?lang=de").says("In der Bedeutung geändert");
}

#[test]
fn a_dry_run_that_deprecates_a_term_names_its_users() {
    let registry =
        linking(":a skos:closeMatch t:sound . :gone owl:deprecated true ; skos:closeMatch t:new .");
    registry.write(
        "next.ttl",
        turtle(&format!(
            "{THEIRS}{LATER} t:sound owl:deprecated true . t:new owl:deprecated true ."
        )),
    );
    let run = registry.run(&["publish", "next.ttl", "--vocabulary", "t", "--dry-run"]);
    run.says("the vocabulary v uses 1 term that this deprecates, so tell its maintainers: <http://example.org/t/sound>\n").ok();
}

#[test]
fn a_link_keeps_its_day_when_the_rest_of_its_expression_or_a_propertys_value_changes() {
    let links = |other| {
        format!(
            ":a owl:equivalentClass [ owl:intersectionOf ( t:reworded {other} ) ] ; t:moved {other} ."
        )
    };
    let registry =
        linking(&links(":b")).release("2022-01-01", &format!("{THEIRS}{OURS} {}", links("ex:c")));
    assert_eq!(verdicts(&registry), ["moved changed", "reworded changed"]);
}

#[test]
fn a_general_axiom_links_too() {
    let registry = linking(
        "[] a owl:AllDisjointClasses ; owl:members ( :a t:old ) . [ owl:onProperty t:split ] rdfs:subClassOf :a .
         t:moved rdfs:subClassOf [ owl:onProperty :b ; owl:someValuesFrom t:doomed ] . t:reworded rdfs:subClassOf t:sound .",
    );
    assert_eq!(
        verdicts(&registry),
        ["old deprecated", "split deprecated", "doomed announced", "moved changed"]
    );
    assert!(
        report(&registry)["links"].as_array().unwrap().iter().all(|link| link["is_clear"] == false)
    );
}

#[test]
fn a_name_under_a_wrong_path_is_unknown_and_an_alignment_needs_no_declared_term() {
    let registry = linking(
        ":a rdfs:subClassOf <http://example.org/t/terms/sound>, <http://example.org/t/moved/>, <http://example.org/t/docs/guide> .
         t:old owl:equivalentClass :undeclared .",
    );
    assert_eq!(verdicts(&registry), [" unknown", "sound unknown", "old deprecated"]);
    assert_eq!(report(&registry)["links"][0]["suggestions"][0]["id"], "t:moved");
}
