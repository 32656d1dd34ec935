//! The pages of another day, and what a page says about the past.

use crate::harness::{Registry, corpus, days_from_today};

fn registry() -> Registry {
    Registry::temp()
        .release("2020-01-01", ":a rdfs:label 'heron' ; skos:hiddenLabel 'herron' . :z rdfs:label 'zero' ; owl:deprecated true .")
        .release(
            "2021-01-01",
            ":a rdfs:label 'heron' ; skos:hiddenLabel 'herron' ; owl:deprecated true, 'true' ; dct:isReplacedBy :Bird .
             :Bird rdfs:label 'grey heron' . :z rdfs:label 'zero' ; owl:deprecated true .",
        )
}

#[test]
fn a_deprecated_term_says_since_when_and_its_version_was_in_use() {
    let registry = registry();
    let server = registry.serve(&[]);
    let page = server
        .browser()
        .open("/vocabularies/v/terms/a")
        .says("It has been since 2021-01-01.")
        .never_says("herron");
    assert_eq!(page.texts(".timeline .status"), ["last version"]);
    assert_eq!(page.texts("article > .statements dd"), ["grey heron", "true"]);
    server
        .browser()
        .open("/vocabularies/v/terms/z")
        .says("It already was when its history began, on 2020-01-01.");
    let version =
        server.browser().open("/vocabularies/v/terms/a/versions/2020-01-01?at=2020-06-01");
    assert_eq!(version.texts(".warning a[href$='/Bird?at=2021-01-01']"), ["grey heron"]);
    assert_eq!(version.texts(".lineage .note"), ["deprecated", "in use"]);
    server.browser().open("/v/a/").status(200).says("heron");
}

#[test]
fn a_past_page_is_compared_with_today_and_a_future_one_is_not_called_past() {
    let registry = registry();
    let server = registry.serve(&[]);
    let open = |rest: &str| server.browser().open(&format!("/vocabularies/v{rest}"));
    assert_eq!(
        open("/terms/a?at=2020-06-01").texts(".past a[href*='/terms/a/changes?from=2020-06-01']"),
        ["Compare it with today."]
    );
    open("/terms/a/changes?from=2020-06-01").says("Replaced by grey heron");
    open("/terms/a/changes?from=2022-01-01")
        .says(&format!("to {}", days_from_today(0)))
        .says("said the same");
    open("/terms/Bird/changes?from=2019")
        .says("did not exist on 2019-12-31. It was added on 2021-01-01.")
        .never_says("said the same");
    open("/terms/a?at=2999").says("has not come yet").never_says("as it was on 2999");
    assert_eq!(
        open("/releases/2020-01-01").texts("a[download='v-2020-01-01.ttl']"),
        ["Download it"]
    );
    assert_eq!(open("?at=2020-06-01").texts("a[download='v-2020-01-01.xlsx']"), ["Excel"]);
}

#[test]
fn a_search_puts_an_exact_match_first_and_has_pages_and_days() {
    let registry = registry();
    let server = registry.serve(&[]);
    let open = |query: &str| server.browser().open(&format!("/search?q={query}"));
    let found = |query: &str| open(query).texts(".hits .iri").join(" ");
    open("heron").says("It is replaced by grey heron.");
    assert_eq!(open("heron&limit=1").texts("a[rel=next][href$='limit=1&page=2']"), ["Next"]);
    for (query, terms) in [
        ("heron", "v:a v:Bird"),
        ("hero", "v:Bird v:a"),
        ("heron&limit=1&page=2", "v:Bird"),
        ("heron&at=2020-06-01", "v:a"),
        ("heron&at=1999", ""),
        ("V:bird", "v:Bird"),
        ("herron", "v:a"),
    ] {
        assert_eq!(found(query), terms, "{query}");
    }
    assert_eq!(open("herron").texts(".hits .quiet"), [""; 0]);
    assert_eq!(
        open("http://example.org/v/a-2020-01-01").texts(".hits a[href$='/versions/2020-01-01']"),
        ["heron"]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn an_imported_history_claims_no_undated_statement_and_a_standard_downloads_with_its_terms() {
    let registry = Registry::temp();
    registry.run(&["import", &corpus("tdwg"), "--all", "--accept-findings"]).ok();
    let server = registry.serve(&[]);
    let open = |rest: &str| server.browser().open(&format!("/vocabularies/{rest}"));
    open("dwc/releases/2026-05-26")
        .says("53 added")
        .says("that have no date")
        .never_says("decision-2014");
    open("dwc-dcterms/releases/2026-05-26")
        .says("0 deprecated")
        .says("that have no date")
        .never_says("2003-02-15");
    assert!(!open("dwc/terms/Event").texts(".timeline").concat().contains("decision-2014"));
    let links =
        open("standards-450/releases/2013-03-28").texts("a[download][href*='with-parts=true']");
    assert_eq!(links, ["Download it"]);
}

#[test]
fn a_version_that_a_search_finds_has_its_own_label() {
    let registry = Registry::temp()
        .release("2020-01-01", ":a rdfs:label 'heron' .")
        .release("2021-01-01", ":a rdfs:label 'egret' .");
    let server = registry.serve(&[]);
    let found =
        |query: &str| server.browser().open(&format!("/search?q=http://example.org/v/a-{query}"));
    found("2020-01-01").says("heron").never_says("egret");
    found("2021-01-01&at=2020-06-01").says("egret").never_says("heron");
}
