//! Each rule fires on a history broken in just that way, and is silent on a sound one.

use crate::harness::{NS, Registry, Run, turtle};

const SOUND: &str = "
: dct:hasVersion lv:2020-01-01, lv:2021-01-01 .
lv:2020-01-01 dct:isVersionOf : ; dct:issued '2020-01-01'^^xsd:date ; attr:status 'superseded' ;
    dct:isReplacedBy lv:2021-01-01 ; dct:hasPart :a-2020-01-01, :old-2020-01-01 .
lv:2021-01-01 dct:isVersionOf : ; dct:issued '2021-01-01'^^xsd:date ; attr:status 'recommended' ;
    dct:replaces lv:2020-01-01 ; dct:hasPart :a-2021-01-01 .
:a rdfs:label 'A' ; rdfs:comment 'New' ; rdfs:isDefinedBy : ; dct:modified '2021-01-01'^^xsd:date ;
    dct:hasVersion :a-2020-01-01, :a-2021-01-01 .
:a-2020-01-01 rdfs:label 'A' ; rdfs:comment 'Old' ; dct:isVersionOf :a ;
    dct:issued '2020-01-01'^^xsd:date ; attr:status 'superseded' ; dct:isReplacedBy :a-2021-01-01 .
:a-2021-01-01 rdfs:label 'A' ; rdfs:comment 'New' ; rdfs:isDefinedBy :, lv:2021-01-01 ; dct:isVersionOf :a ;
    dct:issued '2021-01-01'^^xsd:date ; attr:status 'recommended' ; dct:replaces :a-2020-01-01 .
:old ex:p [ ex:q 1 ] ; owl:deprecated true ; dct:modified '2020-01-01'^^xsd:date ; dct:hasVersion :old-2020-01-01 .
:old-2020-01-01 ex:p [ ex:q 1 ] ; dct:isVersionOf :old ; dct:issued '2020-01-01'^^xsd:date ; attr:status 'deprecated' .
";

fn check(history: &str) -> Run {
    let registry = Registry::temp();
    registry.write("history.ttl", turtle(history));
    registry.run(&["check", "history.ttl", "--namespace", NS, "--json"])
}

fn plus(statements: &str) -> String {
    format!("{SOUND} {statements}")
}

/// The sound history with the last occurrence of `old` replaced.
fn with(old: &str, new: &str) -> String {
    let (before, after) = SOUND.rsplit_once(old).unwrap();
    format!("{before}{new}{after}")
}

#[track_caller]
fn assert_errors(history: &str, expected: &[&str]) {
    let run = check(history);
    assert_eq!(run.findings("error"), expected);
    assert_eq!(run.code, i32::from(!expected.is_empty()));
}

#[test]
fn no_rule_fires_on_a_sound_history() {
    assert_eq!(check(SOUND).json()["findings"], serde_json::json!([]));
}

#[test]
fn version_links() {
    assert_errors(&plus(":b rdfs:label 'B' ."), &["version-links :b"]);
    assert_errors(&plus(":a-2020-01-01 dct:isVersionOf ex:x ."), &["version-links :a-2020-01-01"]);
    assert_errors(&plus(":a dct:isVersionOf ex:x . :b dct:isReplacedBy :a ."), &[]);
}

#[test]
fn issued() {
    let date = "dct:issued '2020-01-01'^^xsd:date";
    for wrong in ["ex:p 1", "dct:issued '2020-01-01'", "dct:issued '2020-02-30'^^xsd:date"] {
        assert_errors(&with(date, wrong), &["issued :old-2020-01-01"]);
    }
    assert_errors(
        &plus(":a-2020-01-01 dct:issued '2019-01-01'^^xsd:date ."),
        &["issued :a-2020-01-01"],
    );
    assert_errors(&with("dct:issued '2021-01-01'^^xsd:date", date), &["issued :a-2021-01-01"]);
    assert_errors(&with(date, "dct:issued '2020-01-01Z'^^xsd:date"), &[]);
}

#[test]
fn modified() {
    assert_errors(&with("dct:modified '2021", "dct:modified '2022"), &["modified :a"]);
    assert_errors(&with("dct:modified '2021", "dct:created '2021"), &["modified :a"]);
    assert_errors(&with("dct:modified '2020", "dct:modified '2019"), &["modified :old"]);
    let later_and_deprecated = check(&with("dct:modified '2020", "dct:modified '2021"));
    assert_eq!(later_and_deprecated.findings("warning"), ["modified :old"]);
    later_and_deprecated.ok();
}

#[test]
fn status() {
    assert_errors(&with("'superseded'", "'recommended'"), &["status :a-2020-01-01"]);
    assert_errors(&with("'recommended'", "'deprecated'"), &["status :a-2021-01-01"]);
    assert_errors(&with("'deprecated'", "'recommended'"), &["status :old-2020-01-01"]);
    assert_errors(&with("; attr:status 'deprecated'", ""), &["status :old-2020-01-01"]);
    assert_errors(
        &plus("lv:2021-01-01 attr:status 'superseded' ."),
        &["status :version/2021-01-01"],
    );
}

#[test]
fn replaces_chain() {
    let one_way = with("; dct:replaces :a-2020-01-01", "");
    assert_errors(&one_way, &[]);
    assert_errors(
        &one_way.replace("; dct:isReplacedBy :a-2021-01-01", ""),
        &["replaces-chain :a-2021-01-01"],
    );
    assert_errors(
        &plus(":a-2021-01-01 dct:replaces :a-2021-01-01 ."),
        &["replaces-chain :a-2021-01-01"],
    );
    assert_errors(
        &plus(":a-2020-01-01 dct:replaces :a-2021-01-01 ."),
        &["replaces-chain :a-2020-01-01"],
    );
}

#[test]
fn dangling_version() {
    assert_errors(&plus(":a dct:hasVersion :a-1 ."), &["dangling-version :a"]);
    for link in ["dct:replaces :x-2019-01-01", "rdfs:isDefinedBy :, lv:2019-01-01"] {
        assert_errors(
            &plus(&format!(":a-2020-01-01 {link} .")),
            &["dangling-version :a-2020-01-01"],
        );
    }
    assert_errors(
        &plus(":a-2020-01-01 dct:replaces ex:x-2019-01-01 ; owl:priorVersion lv:2019-01-01 ."),
        &[],
    );
}

#[test]
fn latest_matches_current() {
    assert_errors(&with("'New'", "'Newer'"), &["latest-matches-current :a"]);
    assert_errors(&with("ex:q 1", "ex:q 2"), &["latest-matches-current :old"]);
    assert_errors(
        &plus("[] a owl:Axiom ; owl:annotatedSource :a ."),
        &["latest-matches-current :a"],
    );
    assert_errors(
        &plus(":a skos:inScheme : ; dct:created '2020' . :a-2021-01-01 ex:p :old-2020-01-01 ."),
        &[],
    );
}

#[test]
fn list_members() {
    let broken = ["list-members :version/2021-01-01"];
    assert_errors(&plus("lv:2021-01-01 dct:hasPart :b-2021-01-01 ."), &broken);
    assert_errors(&plus("lv:2021-01-01 dct:hasPart :a-2020-01-01 ."), &broken);
    assert_errors(
        &with("hasPart :a-2020-01-01", "hasPart :a-2021-01-01"),
        &["list-members :version/2020-01-01"],
    );
    assert_errors(&plus("lv:2021-01-01 dct:hasPart :a, ex:annex ."), &[]);
}

#[test]
fn inverse_link() {
    assert_eq!(
        check(&with("dct:isVersionOf :old ;", "")).findings("warning"),
        ["inverse-link :old"]
    );
    assert_eq!(
        check(&with("; dct:replaces :a-2020-01-01", "")).findings("warning"),
        ["inverse-link :a-2020-01-01"]
    );
}

#[test]
fn term_removed() {
    let registry =
        Registry::temp().release("2020-01-01", ":a ex:p 1 . :b ex:p 1 . :c owl:deprecated true .");
    assert_eq!(registry.refusal("2020-02-01", ":a ex:p 2 ."), ["term-removed :b"]);
    registry.fails(1, |r| r.run(&["publish", "v"])).says("verbarium withdraw v --date 2020-01-01");
    registry.publish("2020-02-01", ":a ex:p 2 . :b ex:p 1 .", &[]).ok();
}

#[test]
fn history_rewritten() {
    let registry =
        Registry::temp().release("2020-01-01", ":a ex:p 1 .").release("2020-03-01", ":a ex:p 3 .");
    for date in ["2019-01-01", "2020-01-01", "2020-02-01", "2020-03-01"] {
        assert_eq!(registry.refusal(date, ":a ex:p 2 ."), ["history-rewritten :"]);
    }
    registry
        .publish("2020-03-01", ":a ex:p 2 .", &[])
        .says("differs from that in v:a")
        .says("withdraw v --date 2020-03-01");
    assert!(!registry.publish("2020-01-01", ":a ex:p 2 .", &[]).out.contains("withdraw"));
    registry.publish("2020-02-01", ":a ex:p 1 .", &[]).says("already published").ok();

    let registry = registry.settings("iri = \"http://example.org/list\"");
    assert_eq!(registry.refusal("2021-01-01", ":a ex:p 4 ."), ["history-rewritten :"]);
}

#[test]
fn iri_collision() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    assert_eq!(
        registry.refusal("2020-02-01", ":a ex:p 2 . :a-2020-02-01 ex:p 1 ."),
        ["iri-collision :a-2020-02-01"]
    );
    assert_eq!(
        registry.refusal("2020-02-01", ":a ex:p 1 . :a-2020-01-01 ex:p 1 ."),
        ["iri-collision :a-2020-01-01"]
    );
    let registry = registry.release(
        "2020-02-01",
        ": owl:versionIRI lv:2020-02-01 . :a ex:p 2 . :a-2020-03-01 ex:p 1 .",
    );
    let copy = registry.settings("name = \"copy\"");
    assert_eq!(copy.refusal("2021-01-01", ":a ex:p 1 ."), ["iri-collision :"]);
}

#[test]
fn no_terms_even_where_missing_terms_are_deprecated() {
    let registry = Registry::temp()
        .settings("missing-terms = \"deprecate\"")
        .release("2020-01-01", ":a ex:p 1 .");
    for release in ["", "ex:a ex:p 1 ."] {
        assert_eq!(registry.refusal("2020-02-01", release), ["no-terms :"]);
    }
}

#[test]
fn a_release_that_describes_versions_is_pointed_to_import() {
    Registry::temp().fails(1, |r| r.publish("2022-01-01", SOUND, &[])).says("`verbarium import`");
}

#[test]
fn a_date_more_than_a_day_ahead_is_refused() {
    let ahead = |days| (chrono::Utc::now().date_naive() + chrono::Days::new(days)).to_string();
    let registry = Registry::temp();
    assert_eq!(registry.refusal(&ahead(3), ":a ex:p 1 ."), ["issued :"]);
    registry.publish(&ahead(1), ":a ex:p 1 .", &[]).ok();
}

#[test]
fn each_warning_fires_alone() {
    let base =
        ":a rdfs:label 'A' ; rdfs:comment 'a' . :b skos:prefLabel 'B' ; skos:definition 'b' .
                :old owl:deprecated true . :older owl:deprecated true .";
    for (statements, expected) in [
        ("", None),
        (":c rdfs:comment 'c' .", Some("missing-label :c")),
        (":c rdfs:label 'C' .", Some("missing-definition :c")),
        (":b rdfs:label 'A' .", Some("duplicate-label :b")),
        (":b rdfs:label 'A'@de . :old rdfs:label 'A' .", None),
        (":a rdfs:range [ owl:unionOf (:b :typo) ] .", Some("undefined-term :typo")),
        (":a rdfs:range ex:x ; <http://example.org/v/other/p> : .", None),
        (": owl:versionIRI :1.0 .", None),
        (":a rdfs:range :old .", Some("uses-deprecated :old")),
        (":old skos:narrower :b .", Some("uses-deprecated :old")),
        (":a skos:exactMatch :old ; owl:disjointWith :older .", None),
        (":gone a skos:Collection ; rdfs:label 'A' ; skos:member :old .", None),
        (":a a owl:Class . :c a owl:ObjectProperty ; rdfs:label 'A' ; rdfs:comment 'c' .", None),
        (
            ":x_1 a owl:Class ; rdfs:label 'X' ; rdfs:comment 'x' . :y_1 a owl:Class ; rdfs:label 'X' ; rdfs:comment 'y' .",
            None,
        ),
        (":c a owl:NamedIndividual ; rdfs:label 'C' . :d a skos:ConceptScheme .", None),
        (":c schema:name 'C' ; oio:hasDefinition 'c' . : rdfs:seeAlso :home .", None),
        (": skos:hasTopConcept :typo .", Some("undefined-term :typo")),
        (":old obo:IAO_0100001 'see the manual' .", Some("undefined-term :old")),
        (":b skos:altLabel 'Bee ' .", Some("padded-label :b")),
        (":b skos:altLabel 'Bee\\u200B' .", Some("padded-label :b")),
        (":b xl:prefLabel [ xl:literalForm 'Bee' ] .", Some("several-preferred-labels :b")),
        (":b skos:prefLabel 'Biene'@de ; xl:prefLabel [ xl:literalForm 'B' ] .", None),
        (":b skos:hiddenLabel 'B' .", Some("label-in-two-roles :b")),
        (
            ":a skos:related :b ; skos:narrower :c . :b skos:broader :c . :c rdfs:label 'C' ; rdfs:comment 'c' .",
            Some("related-to-ancestor :b"),
        ),
        (":a skos:related :b ; skos:broader ex:top . :b skos:broader ex:top .", None),
        (":a skos:notation '1' . :b skos:notation '1' .", Some("repeated-notation :b")),
        (
            ":a skos:notation '1' ; skos:inScheme ex:x . :b skos:notation '1' ; skos:inScheme ex:y .",
            None,
        ),
        (
            ":a ex:p '2020-02-30'^^xsd:date . :b ex:p 'soon'^^xsd:date .",
            Some("ill-typed-literal :a"),
        ),
        (":a ex:p '1'^^<xsd:integer> .", Some("ill-typed-literal :a")),
        (":a ex:p ' 1 '^^xsd:integer, 'x'^^ex:type .", None),
        (
            "<https://example.org/v/c> rdfs:label 'C' .",
            Some("outside-namespace https://example.org/v/c"),
        ),
        (
            "ex:c a skos:Concept ; skos:broader :b .",
            Some("outside-namespace http://elsewhere.example/c"),
        ),
        ("ex:c a skos:Concept . <https://example.org/v/c> owl:deprecated true .", None),
        (":older rdfs:range :old . :a dct:replaces :old .", None),
        (":a dct:isReplacedBy :b .", Some("replaced-but-in-use :a")),
        (
            ":old dct:isReplacedBy :older . :older dct:isReplacedBy :old .",
            Some("replacement-cycle :old"),
        ),
        (":old dct:isReplacedBy :old .", Some("replacement-cycle :old")),
        (":older dct:isReplacedBy :old . :old dct:isReplacedBy :a .", None),
        (":a skos:broader :b ; skos:narrower :b .", Some("hierarchy-cycle :a")),
        (":a skos:broader :b . :b skos:narrower :a .", None),
    ] {
        let run =
            Registry::temp().publish("2020-01-01", &format!("{base} {statements}"), &["--json"]);
        assert_eq!(run.findings("warning"), Vec::from_iter(expected), "{statements}");
        run.ok();
    }
}

#[test]
fn a_release_reports_the_warnings_that_it_introduces() {
    let registry = Registry::temp().release("2020-01-01", ":a rdfs:label 'A' .");
    let release = ":a rdfs:label 'A' . :b rdfs:label 'B' .";
    let run = registry
        .fails(1, |r| r.publish("2020-02-01", release, &["--json", "--fail-on", "warning"]));
    assert_eq!(run.findings("warning"), ["missing-definition :b"]);
    let mended = format!("{release} :b rdfs:comment 'b' .");
    registry
        .publish("2020-02-01", &mended, &["--fail-on", "warning"])
        .says("1 earlier finding")
        .ok();
}

#[test]
fn check_finds_what_was_altered_behind_the_registrys_back() {
    let registry = Registry::temp()
        .release("2020-01-01", ":a ex:p 1 . :b ex:p 1 .")
        .release("2020-02-01", ":a ex:p 2 . :b ex:p 1 .");
    registry.run(&["check", "v"]).says("0 errors").ok();
    let file = rusqlite::Connection::open(registry.path("verbarium.db")).unwrap();
    let end = |name: &str, property: &str| {
        let sql = "UPDATE quads SET until = 2 WHERE s = (SELECT id FROM terms WHERE key = ?)
                   AND p = (SELECT id FROM terms WHERE key = ?)";
        assert_eq!(file.execute(sql, (format!("<{NS}{name}"), format!("<{property}"))).unwrap(), 1);
    };
    end("a-2020-01-01", "http://elsewhere.example/p");
    end("b", "http://elsewhere.example/p");
    let run = registry.run(&["check", "v", "--json"]);
    assert_eq!(
        run.findings("error"),
        ["latest-matches-current :b", "term-removed :b", "history-rewritten :a-2020-01-01"]
    );
    assert_eq!(run.code, 1);
}
