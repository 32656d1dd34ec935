//! The pages that a reader sees.

use crate::harness::Registry;
use std::collections::BTreeSet;

#[test]
fn serving_the_example_under_a_sub_path_leaves_no_broken_link() {
    let registry = Registry::temp();
    let server = registry.serve(&[
        concat!(env!("CARGO_MANIFEST_DIR"), "/vocab"),
        "--base-url",
        "https://example.org/registry",
    ]);
    let mut pending = vec!["/registry/".to_owned()];
    let mut seen = BTreeSet::new();
    while let Some(path) = pending.pop() {
        assert!(path.starts_with("/registry/"), "{path}");
        let answer = server.get(&path, "text/html,*/*;q=0.8");
        assert_eq!(answer.status, 200, "{path}");
        let page = answer.body;
        let page = page.replace(" action=\"", " href=\"").replace(" src=\"", " href=\"");
        let page = page.replace("&#38;", "&");
        let links =
            page.split("href=\"").skip(1).map(|rest| rest.split(['"', '#']).next().unwrap());
        let local =
            links.filter(|link| link.starts_with('/')).map(|link| link.replace("&amp;", "&"));
        // One format and one past day stand for the others.
        let sampled = local.filter(|link| !link.contains("=rdf") && !link.contains("=jsonld"));
        pending.extend(sampled.filter(|link| {
            (!link.contains("at=") || link.contains("at=2022")) && seen.insert(link.clone())
        }));
    }
    assert_eq!(
        seen.iter()
            .filter(|link| link.contains("/terms/")
                && link.contains("/versions/")
                && !link.contains('?'))
            .count(),
        49
    );
}

#[test]
fn a_term_says_whether_to_use_it_in_the_readers_language() {
    let registry = Registry::example();
    let server = registry.serve(&[]);
    let page = |path: &str, language| {
        let path = format!("/vocabularies/herb/terms/{path}");
        server.send("GET", &path, &[("Accept", "text/html"), ("Accept-Language", language)], "")
    };
    page("sheetNumber", "de")
        .says("<h1><bdi lang=\"en\">sheet number")
        .says("Dieser Begriff ist veraltet")
        .says("terms/barcode\"");
    page("microficheNumber", "en;q=0.5, fr-CH")
        .says("<h1><bdi lang=\"fr\">numéro de microfiche")
        .says("Aucun terme ne le remplace");
    page("Specimen/versions/2021-03-15", "en")
        .says("This version is superseded")
        .says("A dried plant");
    page("PressedSpecimen", "en").says("</a> some <a");
    assert!(!page("sheetNumber?at=2023", "en").status(200).body.contains("deprecated"));
}

#[test]
fn markup_stays_text_and_only_web_links_are_links() {
    let registry = Registry::temp().release("2020-01-01", ":a ex:p 1 .");
    let markup =
        ": rdfs:label '<b>list' . :a rdfs:label '<b>bold' ; ex:p <javascript:x>, [ ex:q '<b>' ] .";
    registry.publish("2020-02-01", markup, &["--reason", "<b>why", "--creator", "<b>who"]).ok();
    let server = registry.serve(&[]);
    for path in [
        "/",
        "/vocabularies/v",
        "/vocabularies/v/terms/a",
        "/vocabularies/v/releases",
        "/vocabularies/v/releases/2020-02-01",
        "/vocabularies/v/terms/%3Cb%3E",
        "/vocabularies/v?show=hierarchy&q=%3Cb%3E",
        "/vocabularies/v/changes",
        "/vocabularies/v/feed",
        "/search?q=%3Cb%3E",
        "/sparql?query=SELECT*%7B?s?p?o%7D%23%3Cb%3E",
        "/queries/term-at?term=%3Cb%3E",
    ] {
        let response = server.get(path, "text/html").says("&#60;b&#62;");
        assert!(
            !response.body.contains("<b>") && !response.body.contains("href=\"javascript"),
            "{path}"
        );
        assert!(response.header("Content-Security-Policy").starts_with("default-src 'none'"));
    }
}
