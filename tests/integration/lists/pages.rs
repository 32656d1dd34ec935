//! What a reader sees of groups and of borrowing, on the server and in the static site.

use super::groups::nested;
use super::import::{import_all, standard};
use super::queries::replaced_across_lists;
use crate::harness::{Registry, Server};

fn page(server: &Server, path: &str) -> String {
    server.get(path, "text/html").status(200).body
}

/// Returns a page's text, without its tags.
fn text(server: &Server, path: &str) -> String {
    let html = page(server, path);
    let words = html.split('<').map(|piece| piece.split_once('>').map_or("", |(_, text)| text));
    words.collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_says(text: &str, wanted: &[&str], unwanted: &[&str]) {
    wanted.iter().for_each(|words| assert!(text.contains(words), "no {words:?} in {text}"));
    unwanted.iter().for_each(|words| assert!(!text.contains(words), "{words:?} in {text}"));
}

fn with_profile() -> Registry {
    let registry = nested();
    (registry.profile("p", "'v'").group("g", &["v", "w", "p"]))
        .file("p", "2021-01-01", "</p/> rdfs:label 'Rowing <b>profile' . :oar skos:scopeNote 'Use two.' . :raft skos:note 'Avoid.' .")
        .file("p", "2023-01-01", "</p/> rdfs:label 'Rowing <b>profile' . :oar skos:scopeNote 'Use four.' .");
    registry.publishing("all").ok();
    registry
}

#[test]
fn a_term_says_which_lists_borrow_it_and_with_what_notes() {
    let registry = with_profile();
    let server = registry.serve(&[]);
    let oar = "/vocabularies/v/terms/oar";
    assert_says(
        &text(&server, oar),
        &["Borrowed by Rowing &#60;b&#62;profile", "Use four."],
        &["Use two."],
    );
    assert_says(&text(&server, &format!("{oar}?at=2021-06-01")), &["Use two."], &["Use four."]);
    assert_says(&text(&server, &format!("{oar}?at=2020-06-01")), &[], &["Borrowed by"]);
    server.follow("/v/oar", oar, "text/turtle").rdf().lacks(":oar skos:scopeNote 'Use four.' .");

    let borrowed = text(&server, "/vocabularies/p/terms/oar");
    assert_says(
        &borrowed,
        &[
            "A pole with a blade.",
            "see Oar in v",
            "Changed on 2023-01-01",
            "Borrowed on 2021-01-01",
        ],
        &["Cite"],
    );
    assert_says(
        &text(&server, "/vocabularies/p/terms/raft"),
        &["stopped borrowing this term on 2023-01-01"],
        &[],
    );
    server.get("/vocabularies/p/terms/float", "text/html").status(404);
}

#[test]
fn a_group_lists_the_terms_of_its_parts_and_what_each_version_held() {
    let registry = with_profile();
    let server = registry.serve(&[]);
    let now = text(&server, "/vocabularies/top");
    assert_says(
        &now,
        &[
            "knot in w",
            "oar in p",
            "oar in v",
            "5 terms",
            "Version of 2023-01-01 new: p",
            "p 2023-01-01 new v 2022-01-01 w 2022-01-01",
        ],
        &[],
    );
    assert_says(
        &text(&server, "/vocabularies/top?at=2020-06-01"),
        &["oar in v", "2 terms"],
        &["knot", "Rowing", "2021-01-01"],
    );
    assert_says(&text(&server, "/vocabularies/top?q=loop"), &["knot in w"], &["oar in v"]);
    assert_says(&text(&server, "/vocabularies/v"), &["It is part of g", "borrowed by Rowing"], &[]);
    assert_says(
        &page(&server, "/vocabularies/top/releases/2022-01-01"),
        &["The list versions that it holds", "/vocabularies/w/terms/knot?at=2022-01-01"],
        &[],
    );
    server.get("/vocabularies/top/feed", "*/*").says(" v 2022-01-01. w 2022-01-01.</summary>");

    for (path, document) in [
        ("/top/", "top"),
        ("/g/version/2021-01-01", "g/releases/2021-01-01"),
        ("/p/", "p"),
        ("/p/version/2023-01-01", "p/releases/2023-01-01"),
    ] {
        server.follow(path, &format!("/vocabularies/{document}"), "text/turtle").status(200);
    }
}

#[test]
fn a_search_finds_a_borrowed_term_once_and_can_be_kept_to_a_group() {
    let registry = with_profile();
    let server = registry.serve(&[]);
    let lists = |parameters: &str| {
        let answer: serde_json::Value = serde_json::from_str(
            &server.get(&format!("/search?{parameters}"), "application/json").body,
        )
        .unwrap();
        answer["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|hit| hit["vocabulary"].as_str().unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(lists("q=blade"), ["v"]);
    assert_eq!(lists("q=blade&vocabulary=p"), ["p"]);
    assert_eq!(lists("q=knot&vocabulary=top"), ["w"]);
}

#[test]
fn a_page_follows_a_replacement_into_another_list_and_back_as_of_its_day() {
    let registry = replaced_across_lists();
    let server = registry.serve(&[]);
    let on = |term: &str, day: &str| text(&server, &format!("/vocabularies/{term}?at={day}"));
    assert_says(
        &on("a/terms/x", "2024"),
        &["It is replaced by Wye deprecated in b. That has been replaced in turn; use Zed."],
        &[],
    );
    assert_says(&on("a/terms/x", "2022"), &["It is replaced by Wye in b."], &["Zed"]);
    assert_says(&on("a/terms/x", "2020"), &["No term replaces it."], &["Wye"]);
    assert_says(&on("a/terms/z", "2024"), &["It replaces Wye deprecated in b."], &[]);
    assert!(
        page(&server, "/vocabularies/a/terms/x?at=2022-01-01")
            .contains("\"/vocabularies/b/terms/y?at=2022-01-01\"")
    );
}

#[test]
fn the_home_page_is_a_tree_that_folds_and_can_be_filtered_when_it_is_large() {
    let registry = with_profile();
    let server = registry.serve(&[]);
    assert_says(
        &page(&server, "/"),
        &["<details open><summary>1 part</summary>", "<details open><summary>3 parts</summary>"],
        &["Find a list"],
    );

    for name in (0..30).map(|number| format!("codes-{number}")) {
        registry.list(&name).file(&name, "2020-01-01", &format!("</{name}/a> rdfs:label 'A' ."));
    }
    registry.publishing("all").ok();
    assert_says(
        &page(&server, "/"),
        &["<details><summary>1 part</summary>", "Find a list", "<h2>Term lists</h2>"],
        &["<details open>"],
    );
    assert_says(&text(&server, "/?filter=rowing"), &["top", "Rowing"], &["codes-"]);
    assert_says(&text(&server, "/?filter=nothing"), &["No list matches."], &[]);
}

#[test]
fn a_standards_documents_resolve() {
    let registry = standard();
    import_all(&registry, "tdwg").ok();
    let server = registry.serve(&[]);
    let guide = "/vocabularies/standards-1/about?iri=http%3A%2F%2Fexample.org%2Fship%2Fguide";
    server.follow("/ship/guide", guide, "text/html").says("The guide");
    server.follow("/boat/terms/version/", "/vocabularies/boat", "text/html");
    assert_says(&text(&server, "/"), &["Standards Ship Core"], &[]);
    assert!(page(&server, "/vocabularies/standards-1").contains(guide));
    server.get("/vocabularies/standards-1/about?iri=urn:nothing", "text/html").status(404);
}

#[test]
fn the_static_site_has_groups_and_borrowers_and_no_broken_link() {
    let published = with_profile();
    let imported = standard();
    import_all(&imported, "tdwg").ok();
    for registry in [&published, &imported] {
        registry
            .run(&["site", "site", "--base-url", "http://example.org/"])
            .never_says("cannot")
            .ok();
        crate::site::assert_sound(registry);
    }
    assert_says(
        &published.read("site/v/oar/index.html"),
        &["Borrowed by", "Use four."],
        &["This page shows how"],
    );
    assert_says(&published.read("site/top/index.html"), &["knot", "with-parts.ttl"], &["top.csv"]);
    assert!(published.read("site/g/version/2021-01-01.ttl").contains("w/version/2021-01-01"));
    assert!(imported.read("site/ship/guide/index.html").contains("The guide"));
}

#[test]
fn a_borrower_shows_the_version_that_it_holds() {
    let registry = with_profile();
    let server = registry.serve(&[]);
    let then = text(&server, "/vocabularies/p/terms/oar?at=2022-06-01");
    assert_says(
        &then,
        &["A pole.", "holds the version of 2020-01-01, and the term has changed since"],
        &["blade"],
    );
    assert_says(&text(&server, "/vocabularies/p?at=2022-06-01"), &["A pole."], &["blade"]);
    assert_says(&text(&server, "/vocabularies/p/terms/oar"), &["blade"], &["has changed since"]);
}
