//! The catalogue's queries on groups, and across lists.

use super::groups::nested;
use super::import::{import_all, standard};
use crate::harness::Registry;

fn ask(registry: &Registry, query: &str, parameters: &[&str]) -> Vec<String> {
    let mut arguments = vec!["query", query, "--format", "csv"];
    arguments.extend(parameters.iter().flat_map(|&parameter| {
        if parameter.starts_with("--") { vec![parameter] } else { vec!["--param", parameter] }
    }));
    registry
        .run(&arguments)
        .rows()
        .iter()
        .map(|row| row.replace("http://example.org/", ""))
        .collect()
}

/// The nested groups, where `g` also holds `p`, which borrows from `v`, and `q`, which borrows from
/// elsewhere.
fn with_profiles() -> Registry {
    let registry = nested();
    registry.profile("p", "'v'").file("p", "2021-01-01", ":raft skos:note 'a' .").file(
        "p",
        "2023-01-01",
        ":raft skos:note 'b' .",
    );
    registry.file("q", "2021-01-01", "ex:title skos:note 'a' .").write(
        "all/q/vocabulary.toml",
        "borrows = true\nnamespace = 'http://elsewhere.example/'\niri = 'http://example.org/q/'",
    );
    registry.file("q", "2023-01-01", "ex:name skos:note 'a' .");
    registry.group("g", &["v", "w", "p", "q"]).publishing("all").ok();
    registry
}

#[test]
fn every_term_of_a_standard_on_a_day_is_listed_with_the_borrowed_ones() {
    let registry = with_profiles();
    let on =
        |day: &str| ask(&registry, "standard-terms", &["vocabulary=top", &format!("date={day}")]);
    assert_eq!(on("2020"), [":oar,:,:oar-2020-01-01", ":raft,:,:raft-2020-01-01"]);
    assert_eq!(
        on("2021"),
        [
            "http://elsewhere.example/title,q/,",
            ":oar,:,:oar-2020-01-01",
            ":raft,p/,:raft-2020-01-01",
            ":raft,:,:raft-2020-01-01",
            "w/knot,w/,w/knot-2021-01-01"
        ]
    );
    assert_eq!(
        on("2024"),
        [
            "http://elsewhere.example/name,q/,",
            ":float,:,:float-2024-01-01",
            ":oar,:,:oar-2022-01-01",
            ":raft,p/,:raft-2020-01-01",
            "w/knot,w/,w/knot-2022-01-01"
        ]
    );
    assert!(on("2019").is_empty());
}

#[test]
fn a_borrowed_term_is_listed_though_its_imported_list_version_holds_nothing() {
    let registry = standard();
    import_all(&registry, "tdwg").ok();
    let terms = ask(&registry, "standard-terms", &["vocabulary=http://example.org/standards/1"]);
    assert_eq!(
        terms,
        [
            "boat/terms/oar,ship/boat/,",
            "ship/terms/mast,ship/terms/,ship/terms/version/mast-2020-01-01"
        ]
    );
}

#[test]
fn the_other_queries_take_a_group() {
    let registry = nested();
    registry.file("w", "2023-01-01", "</w/knot> a rdf:Property .").publishing("all").ok();
    assert_eq!(
        ask(&registry, "release-properties", &["vocabulary=top"]),
        ["w/knot,w/knot-2023-01-01"]
    );
    assert_eq!(ask(&registry, "release-terms", &["vocabulary=top"]).len(), 2 + 2 + 2 + 3);
    let changed = ask(&registry, "changes-between", &["vocabulary=top", "from=2021", "to=2022"]);
    assert_eq!(
        changed.iter().map(|row| row.split(',').nth(1).unwrap()).collect::<Vec<_>>(),
        [":oar", ":oar", "w/knot", "w/knot"]
    );
    let then = registry
        .run(&["query", "vocabulary-at", "--param", "vocabulary=top", "--param", "date=2021"])
        .rdf();
    then.has(
        ":oar rdfs:comment 'A pole.'@en . <http://example.org/w/knot> rdfs:comment 'A loop.'@en .",
    );
}

#[test]
fn what_a_borrower_says_and_holds_is_not_taken_for_the_terms_own() {
    let registry = with_profiles();
    assert!(ask(&registry, "term-at", &["term=v:raft"]).iter().all(|row| row.contains(",false,")));
    assert_eq!(
        ask(&registry, "who-changed", &["term=v:raft"])
            .iter()
            .map(|row| &row[..10])
            .collect::<Vec<_>>(),
        ["2024-01-01"]
    );
}

/// `a:x` is replaced by `b:y`, which only `b` says. Later `b:y` is replaced by `a:z`, which only
/// `b` says too.
pub fn replaced_across_lists() -> Registry {
    let registry = Registry::temp();
    (registry.list("a").list("b"))
        .file("a", "2020-01-01", "</a/x> rdfs:label 'Ex' ; owl:deprecated true .")
        .file("a", "2023-01-01", "</a/x> rdfs:label 'Ex' ; owl:deprecated true . </a/z> rdfs:label 'Zed' .")
        .file("b", "2021-01-01", "</b/y> rdfs:label 'Wye' ; dct:replaces </a/x> .")
        .file("b", "2023-01-01", "</b/y> rdfs:label 'Wye' ; dct:replaces </a/x> ; owl:deprecated true ; dct:isReplacedBy </a/z> .");
    registry.publishing("all").ok();
    registry
}

#[test]
fn successors_are_followed_into_another_list_and_back() {
    let registry = replaced_across_lists();
    assert_eq!(ask(&registry, "successors", &["term=a:x"]), ["a/z,false,b/y", "b/y,true,a/x"]);
    assert_eq!(ask(&registry, "successors", &["term=a:x", "--at=2022"]), ["b/y,false,a/x"]);
    assert!(ask(&registry, "successors", &["term=a:x", "--at=2020"]).is_empty());
}

#[test]
fn a_successor_that_the_other_list_does_not_have_is_pointed_out() {
    let registry = replaced_across_lists();
    registry.run(&["check"]).never_says("undefined-term").ok();
    registry.file("a", "2024-01-01", "</a/z> owl:deprecated true ; dct:isReplacedBy </b/Y> .");
    registry.publishing("all").says("but b has no such term; did you mean y?").ok();
    registry.run(&["check", "a"]).says("warning undefined-term (1)").ok();
}
