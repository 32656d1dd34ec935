//! The pages of a large release, which open with a summary and are of a bounded size.

use crate::harness::Registry;
use std::collections::BTreeSet;

const TERMS: usize = 450;
const CHANGES: &str = "/vocabularies/v/changes?from=2020-01-01&to=2021-01-01";

/// In the second release every term gains a cross-reference, half of them on their comments. The last
/// term gets a new label too.
fn registry() -> Registry {
    let term =
        |number| format!(":t{number:03} rdfs:label 'Term {number}' ; rdfs:comment 'Text' . ");
    let first = String::from_iter((0..TERMS).map(term));
    let xref = |number| {
        match number % 2 {
        0 => format!(":t{number:03} oio:hasDbXref 'X:{number}' . "),
        _ => format!(
            "[ a owl:Axiom ; owl:annotatedSource :t{number:03} ; owl:annotatedProperty rdfs:comment ;
               owl:annotatedTarget 'Text' ; oio:hasDbXref 'X:{number}' ] . "
        ),
    }
    };
    let second = first.replace("'Term 449'", "'Last'") + &String::from_iter((0..TERMS).map(xref));
    Registry::temp().release("2020-01-01", &first).release("2021-01-01", &second)
}

#[test]
fn a_summary_comes_first_then_changes_of_meaning_and_the_pages_have_each_term_once() {
    let registry = registry();
    let server = registry.serve(&[]);
    let browser = server.browser();
    for path in ["/vocabularies/v/releases/2021-01-01", CHANGES] {
        let page = browser.open(path).says("Page 1 of 3");
        assert!(
            page.texts(".lead")
                .concat()
                .contains("Cross-references: 450 terms differ in that, and 449 in nothing else")
        );
        assert_eq!(page.texts(".change h3 a")[0], "v:t449");
    }
    let on_page = |page| browser.open(&format!("{CHANGES}&page={page}")).texts(".change h3 a");
    let shown = Vec::from_iter((1..=3).flat_map(on_page));
    assert_eq!((shown.len(), BTreeSet::from_iter(&shown).len()), (TERMS, TERMS));
    browser.open(&format!("{CHANGES}&page=4")).status(400).says("from 1 to 3");
}

#[test]
fn a_row_of_the_summary_leads_to_its_terms_alone() {
    let registry = registry();
    let server = registry.serve(&[]);
    let browser = server.browser();
    for filter in ["kind=meaning", "property=Label"] {
        let link = format!(".overview a[href$='{filter}#changes']");
        assert_eq!(browser.open(CHANGES).texts(&link).len(), 1, "{filter}");
        let page = browser.open(&format!("{CHANGES}&{filter}")).says("Show all");
        assert_eq!(page.texts(".change h3 a"), ["v:t449"]);
    }
    browser.open(&format!("{CHANGES}&kind=odd")).status(400).says("meaning");
}

#[test]
fn a_static_site_has_every_page() {
    let registry = registry();
    registry.run(&["site", "out", "--base-url", "https://example.org/"]).ok();
    let page = |number| {
        registry.read(&format!("out/vocabularies/v/changes/2021-01-01/page-{number}/index.html"))
    };
    assert!(page(2).contains("page-3/") && page(3).contains("v:t448"));
}
