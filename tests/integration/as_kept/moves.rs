//! A namespace that moves.

use super::HTML;
use crate::harness::{Registry, Run, turtle};

const NEW: &str = "https://example.org/v/";

fn moved(statements: &str) -> String {
    turtle(statements).replace(crate::harness::NS, NEW)
}

/// The folder `all` has `v`, and `new`, which succeeds it and sorts before it.
fn both() -> Registry {
    let registry = Registry::temp();
    registry.write("all/v/vocabulary.toml", "namespace = 'http://example.org/v/'");
    registry.write("all/v/2020-01-01.ttl", turtle(":oar rdfs:label 'Oar' ; rdfs:seeAlso :raft . :raft rdfs:label 'Raft' . :log owl:deprecated true ."));
    registry.write("all/new/vocabulary.toml", format!("namespace = '{NEW}'\nsucceeds = 'v'"));
    registry.write(
        "all/new/2021-01-01.ttl",
        moved(":oar rdfs:label 'Sweep' ; rdfs:seeAlso :raft . :log rdfs:label 'Log' ."),
    );
    registry
}

fn publish(registry: &Registry, path: &str) -> Run {
    registry.run(&["publish", path])
}

#[test]
fn the_old_vocabulary_gets_the_same_last_release_in_one_command_or_two() {
    let together = both();
    let apart = both();
    together
        .run(&["publish", "all", "--lock"])
        .says("v 2021-01-01: 0 added, 0 changed, 2 deprecated")
        .ok();
    (together.export("current").has(&format!(
        ":oar owl:deprecated true ; dct:isReplacedBy <{NEW}oar> . :raft owl:deprecated true ."
    )))
    .lacks(&format!(":raft dct:isReplacedBy <{NEW}raft> . :log dct:isReplacedBy <{NEW}log> ."));
    together.run(&["check"]).never_says("error (").ok();
    together.assert_rebuilds("all");

    apart
        .fails(2, |r| publish(r, "all/new"))
        .says("new succeeds \"v\", but the registry has no other");
    publish(&apart, "all/v").ok();
    publish(&apart, "all/new").says("Published 2 releases").ok();
    apart.export("history").same_as(together.export("history"));
}

#[test]
fn the_lock_keeps_the_move_when_the_old_folder_is_rebuilt_alone() {
    let registry = both();
    registry.run(&["publish", "all", "--lock"]).ok();
    let lock = registry.read("all/v/verbarium.lock");
    registry.run(&["--db", "other.db", "publish", "all/v", "--lock"]).ok();
    assert_eq!(registry.read("all/v/verbarium.lock"), lock);
    registry.write("all/v/2020-06-01.ttl", turtle(":oar ex:p 1 . :raft ex:p 1 ."));
    let run =
        registry.run(&["--db", "third.db", "publish", "all"]).says("cannot gain one of 2020-06-01");
    assert_eq!(run.code, 1);
}

#[test]
fn a_page_shows_the_history_across_the_move_and_a_kept_path_leads_to_the_new_term() {
    let registry = both();
    publish(&registry, "all").ok();
    let server = registry.serve(&[]);
    let page = server.follow("/v/oar", "/vocabularies/new/terms/oar", HTML);
    let page = page
        .says("Before it moved")
        .says("/vocabularies/v/terms/oar/versions/2020-01-01")
        .says("<del>Oar</del>");
    assert!(
        !page.body.contains("Deprecated on") && !page.body.contains("<del>v:raft"),
        "{}",
        page.body
    );
    let old =
        server.follow("/resolve?iri=http://example.org/v/oar", "/vocabularies/v/terms/oar", HTML);
    old.says("replaced by <a href=\"/vocabularies/new/terms/oar\"");
    server.follow("/v/raft", "/vocabularies/v/terms/raft", HTML);
    server.follow("/v/oar?at=2020-06-01", "/vocabularies/v/terms/oar?at=2020-06-01", HTML);
    server.get("/vocabularies/v", HTML).says("This vocabulary has moved.");
    assert!(!server.get("/vocabularies/v?at=2020-06-01", HTML).body.contains("has moved"));
    registry.run(&["site", "site", "--base-url", "https://example.org/"]).ok();
    assert!(registry.read("site/v/oar/index.html").contains("Before it moved"));
}

#[test]
fn a_move_is_refused_or_withdrawn_as_a_whole() {
    let registry = both();
    registry.write("all/v/2021-01-01.ttl", turtle(":oar ex:p 1 . :raft ex:p 1 ."));
    registry
        .fails(1, |r| publish(r, "all"))
        .says("cannot succeed v, which has a release of 2021-01-01");
    std::fs::rename(registry.path("all/v/2021-01-01.ttl"), registry.path("2022-01-01.ttl"))
        .unwrap();
    publish(&registry, "all").ok();
    registry
        .fails(1, |r| publish(r, "2022-01-01.ttl"))
        .says("moved to the vocabulary new on 2021-01-01");

    registry.write("all/new/vocabulary.toml", format!("namespace = '{NEW}'"));
    registry.write("all/new/2022-01-01.ttl", moved(":oar ex:p 1 . :log ex:p 1 ."));
    registry.fails(1, |r| publish(r, "all")).says("succeeds = \"v\", which cannot change");

    let withdraw = |r: &Registry, name| r.run(&["withdraw", name, "--date", "2021-01-01", "--yes"]);
    registry.fails(1, |r| withdraw(r, "v")).says("came with its move to new");
    withdraw(&registry, "new").says("undoes the move from v").ok();
    registry.export("current").lacks(":oar owl:deprecated true .");
}

#[test]
fn terms_that_were_retired_by_hand_need_no_last_release() {
    let registry = both();
    registry.write(
        "all/v/2021-02-01.ttl",
        turtle(&format!(
            ":oar owl:deprecated true ; dct:isReplacedBy <{NEW}oar> . :raft owl:deprecated true ."
        )),
    );
    publish(&registry, "all").says("Published 3 releases").ok();
    registry
        .serve(&[])
        .get("/vocabularies/v/terms/oar", HTML)
        .says("replaced by <a href=\"/vocabularies/new/terms/oar\"");
}

#[test]
fn messages_point_across_the_move() {
    let registry = both();
    registry.run(&["publish", "all", "--lock"]).ok();
    registry.run(&["export", "new", "--at", "2020"]).says("before that it was v");
    registry.run(&["withdraw", "new", "--date", "2021-01-01", "--yes"]).ok();
    std::fs::remove_file(registry.path("all/new/verbarium.lock")).unwrap();
    std::fs::rename(
        registry.path("all/new/2021-01-01.ttl"),
        registry.path("all/new/2021-02-01.ttl"),
    )
    .unwrap();
    registry
        .fails(1, |r| publish(r, "all"))
        .says("has its move to new on 2021-01-01 in verbarium.lock");
    let stray = ["publish", "all/new/2021-02-01.ttl", "--vocabulary", "v"];
    registry
        .fails(1, |r| r.run(&stray))
        .says("with the setting `succeeds`")
        .never_says("term-removed");
}

#[test]
fn a_moved_vocabulary_is_found_in_a_folder_of_vocabularies() {
    let registry = both();
    std::fs::remove_dir_all(registry.path("v")).unwrap();
    registry.write("archive/old/vocabulary.toml", "namespace = 'http://example.org/old/'");
    publish(&registry, ".").says("Published 3 releases").ok();
}
