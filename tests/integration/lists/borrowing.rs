//! Lists that hold other people's terms.

use super::{absolute, with_lender};
use crate::harness::Registry;

#[test]
fn two_lists_borrow_one_term_and_neither_mints_a_version_of_it() {
    let registry = Registry::temp();
    for name in ["one", "two"] {
        registry.profile(name, "true").write(
            &format!("all/{name}/2020-01-01.csv"),
            format!("term,skos:scopeNote\ntitle,How {name} uses it.\n"),
        );
    }
    let report = registry.run(&["publish", "all", "--json"]).json();
    assert_eq!(report["releases"][1]["minted"], serde_json::json!([]));
    assert_eq!(registry.held("two", "2020-01-01"), [":title"]);
    (registry.graph_of("one").has(&absolute(":title skos:scopeNote 'How one uses it.'@en ; dct:isPartOf </one/> . </one/> dct:hasPart :title .")))
        .lacks(&absolute(":title skos:scopeNote 'How two uses it.'@en ; rdfs:isDefinedBy </one/> ."));
    assert!(
        registry
            .select("SELECT * { ?version dcterms:isVersionOf <http://example.org/v/title> }", &[])
            .is_empty()
    );

    // Borrowing a term does not claim it.
    registry
        .list("v")
        .file("v", "2021-01-01", ":title rdfs:label 'Title' .")
        .publishing("all/v")
        .ok();
}

#[test]
fn a_second_list_of_the_same_terms_is_told_to_borrow_them() {
    let registry = with_lender();
    registry.write(
        "all/w/vocabulary.toml",
        "namespace = 'http://example.org/v/'\niri = 'http://example.org/w/'",
    );
    registry.file("w", "2021-01-01", ":oar skos:scopeNote 'Use two.' .");
    registry.fails(1, |r| r.publishing("all")).says("use the setting `borrows`");
}

#[test]
fn a_version_holds_the_lenders_versions_of_its_day() {
    let registry = with_lender();
    let alone = with_lender();
    (registry.profile("p", "'v'"))
        .file("p", "2021-01-01", "</p/> dct:hasPart :raft . :oar skos:scopeNote 'Use two.' .")
        .file("p", "2021-06-01", "</p/> dct:hasPart :raft . :oar skos:scopeNote 'Use two.' .")
        .file("p", "2023-01-01", "</p/> dct:hasPart :raft . :oar skos:scopeNote 'Use two.' .");
    registry
        .publishing("all")
        .says("p 2021-06-01: unchanged")
        .says("p 2023-01-01: 0 added, 1 changed")
        .ok();
    assert_eq!(registry.held("p", "2021-01-01"), [":oar-2020-01-01", ":raft-2020-01-01"]);
    // The same file is a release again once the lender has changed one of its terms.
    assert_eq!(registry.held("p", "2023-01-01"), [":oar-2022-01-01", ":raft-2020-01-01"]);

    registry.run(&["changes", "p"]).says("1 changed").says("+ version held v:oar-2022-01-01").ok();

    alone.publishing("all").ok();
    assert_eq!(registry.history_of("v"), alone.history_of("v"));
}

#[test]
fn leaving_a_term_out_deprecates_nothing() {
    let registry = with_lender();
    registry.profile("p", "'v'").write("all/p/2021-01-01.csv", "term\noar\nraft\n");
    registry.write("all/p/2023-01-01.csv", "term,skos:scopeNote\noar,\n");
    registry.publishing("all").says("1 dropped; it borrows 1 term").says("dropped: raft").ok();
    assert_eq!(registry.held("p", "2023-01-01"), [":oar-2022-01-01"]);
    assert!(!registry.history_of("p").contains("deprecated"));
    registry.run(&["check", "p"]).says("p: 0 errors, 0 warnings in 1 borrowed term").ok();
    registry.run(&["changes", "p"]).says("removed v:raft").ok();
}

#[test]
fn a_sheet_of_a_borrower_reads_back_as_it_was_exported() {
    let registry = with_lender();
    registry.profile("p", "'v'").file(
        "p",
        "2023-01-01",
        "</p/> dct:hasPart :raft . :oar skos:scopeNote 'Use two.'@en .",
    );
    registry.publishing("all").ok();
    registry.save("all/p/2023-06-01.csv", 0, &["export", "p", "--format", "csv"]);
    registry.publishing("all").says("p 2023-06-01: unchanged since the last release").ok();
    registry.write("all/p/2023-07-01.csv", "term,skos:scopeNote\noar,Use two.\n");
    registry.publishing("all").says("dropped: raft").ok();
}

#[test]
fn a_term_that_the_lender_does_not_have_on_that_day_is_named() {
    let registry = with_lender();
    registry.profile("p", "'v'").file(
        "p",
        "2021-01-01",
        ":oars skos:note 'a' . :float skos:note 'b' . :oar skos:note 'c' .",
    );
    let refusal =
        registry.fails(1, |r| r.run(&["publish", "all", "--json"])).says("did you mean oar?");
    assert_eq!(
        refusal.findings("error"),
        ["unknown-borrowed-term :float", "unknown-borrowed-term :oars"]
    );
}

#[test]
fn a_borrower_is_warned_of_a_deprecation() {
    let registry = with_lender();
    registry.profile("p", "'v'").file("p", "2021-01-01", ":raft skos:note 'a' .");
    for path in ["all/v/2020-01-01.ttl", "all/p"] {
        registry.publishing(path).never_says("borrows-deprecated").ok();
    }
    registry
        .publishing("all/v")
        .says("p borrows <http://example.org/v/raft>, which v deprecates on 2024-01-01")
        .ok();
    registry
        .run(&["check", "p"])
        .says("warning borrows-deprecated")
        .says("its successor v:float")
        .ok();
    registry
        .file("p", "2025-01-01", ":raft skos:note 'b' .")
        .publishing("all/p")
        .says("warning borrows-deprecated")
        .ok();
}

#[test]
fn a_lender_cannot_change_what_a_published_borrower_holds() {
    let registry = with_lender();
    registry.profile("p", "'v'").file("p", "2023-01-01", ":oar skos:note 'a' .");
    for path in ["all/v/2020-01-01.ttl", "all/p"] {
        registry.publishing(path).ok();
    }
    registry
        .fails(1, |r| r.publishing("all/v"))
        .says("lends <http://example.org/v/oar> to p")
        .says("on a day after 2023-01-01");
    registry
        .fails(1, |r| r.withdrawing("v", "2020-01-01"))
        .says("first withdraw the release of p on 2023-01-01");

    // A release that leaves the borrowed terms alone alters nothing, and can be taken back.
    registry.write("new.ttl", crate::harness::turtle(":sail rdfs:label 'Sail' ."));
    registry
        .run(&["publish", "new.ttl", "--vocabulary", "v", "--merge", "--date", "2021-01-01"])
        .ok();
    registry.withdrawing("v", "2021-01-01").ok();
    assert!(!registry.withdrawing("p", "2023-01-01").ok().contains("/v/oar"));
}

#[test]
fn a_lock_notices_that_the_lender_has_changed() {
    let registry = with_lender();
    registry.profile("p", "'v'").file("p", "2023-01-01", ":oar skos:note 'a' .");
    registry.run(&["publish", "all", "--lock"]).ok();
    let history = registry.history_of("p");
    registry.assert_rebuilds("all");
    assert_eq!(registry.history_of("p"), history);

    for file in ["verbarium.db", "all/v/verbarium.lock", "all/v/2022-01-01.ttl"] {
        std::fs::remove_file(registry.path(file)).unwrap();
    }
    registry
        .fails(1, |r| r.publishing("all"))
        .says("p 2023-01-01: refused")
        .says("it would now mint other IRIs");
}

#[test]
fn wrong_settings_are_named() {
    for (settings, message) in [
        (
            "borrows = 'V'\nnamespace = 'http://example.org/v/'\niri = 'urn:p'",
            "p borrows from \"V\", but the registry has no other vocabulary of that name; did you mean \"v\"?",
        ),
        (
            "borrows = 'p'\nnamespace = 'http://example.org/v/'\niri = 'urn:p'",
            "no other vocabulary of that name",
        ),
        (
            "borrows = 'v'\nnamespace = 'http://example.org/p/'\niri = 'urn:p'",
            "set namespace = \"http://example.org/v/\"",
        ),
        ("borrows = 'v'\nnamespace = 'http://example.org/v/'", "needs an IRI of its own"),
        ("borrows = 'v'\niri = 'urn:p'", "add that of the terms that the list borrows"),
        (
            "borrows = 'true'\nnamespace = 'http://example.org/v/'\niri = 'urn:p'",
            "write borrows = true",
        ),
        (
            "borrows = true\nsucceeds = 'v'\nnamespace = 'http://example.org/v/'\niri = 'urn:p'",
            "setting `succeeds`",
        ),
    ] {
        let registry = with_lender();
        registry
            .file("p", "2021-01-01", ":oar skos:note 'a' .")
            .write("all/p/vocabulary.toml", settings);
        registry.fails(2, |r| r.publishing("all")).says(message);
    }
}

#[test]
fn a_list_keeps_its_kind_but_may_come_to_name_its_lender() {
    let registry = with_lender();
    registry
        .profile("p", "true")
        .file("p", "2021-01-01", ":oar skos:note 'a' .")
        .publishing("all")
        .ok();
    registry
        .profile("p", "'v'")
        .file("p", "2023-01-01", ":oar skos:note 'a' .")
        .publishing("all")
        .ok();
    assert_eq!(
        [registry.held("p", "2021-01-01"), registry.held("p", "2023-01-01")],
        [[":oar"], [":oar-2022-01-01"]]
    );
    registry.profile("p", "false");
    registry
        .fails(1, |r| r.publishing("all"))
        .says("was published as a list that borrows its terms");
}

#[test]
fn a_file_with_no_settings_goes_to_the_list_that_defines_its_terms() {
    let registry = with_lender();
    registry
        .profile("a", "'v'")
        .file("a", "2021-01-01", ":oar skos:note 'a' .")
        .publishing("all")
        .ok();
    registry.write("edit.csv", "term,label\noar,Sweep\n");
    registry.run(&["publish", "edit.csv", "--merge"]).says("Inferred vocabulary: v").ok();
}

#[test]
fn a_borrowed_term_may_be_named_like_a_row_of_totals() {
    let registry = Registry::temp();
    registry
        .profile("p", "true")
        .write("all/p/2021-01-01.csv", "term,deprecated\ncount,\nold,yes\n");
    registry.publishing("all").ok();
    assert_eq!(registry.held("p", "2021-01-01"), [":count"]);
    assert_eq!(
        registry.run(&["query", "standard-terms", "--format", "csv"]).rows(),
        [":count,http://example.org/p/,"]
    );
}
