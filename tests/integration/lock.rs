//! A registry that is rebuilt from its folder, with only a lock file to remember by.

use crate::harness::{Registry, Run, turtle};

const RELEASES: [(&str, &str); 3] = [
    (
        "2020-01-01",
        ":a rdfs:label 'A' . :b rdfs:label 'B' ; ex:state 'old' . :gone rdfs:label 'Gone' .",
    ),
    ("2020-02-01", ":a rdfs:label 'A2' ; ex:p [ ex:q 1 ] . :b rdfs:label 'B' ; ex:state 'old' ."),
    ("2020-03-01", ":a rdfs:label 'A3' . :b rdfs:label 'B' ; ex:state 'old' ."),
];

/// With flags that a rebuild will not repeat. Returns the history too.
fn locked() -> (Registry, String) {
    let registry = Registry::temp();
    RELEASES.iter().for_each(|(date, text)| registry.write(&format!("v/{date}.ttl"), turtle(text)));
    registry.run(&["publish", "v", "--lock", "--dry-run", "--deprecate-missing"]).ok();
    assert!(!registry.path("v/verbarium.lock").exists());
    registry
        .run(&["publish", "v", "--lock", "--deprecate-missing", "--reason", "Why"])
        .says("commit it")
        .ok();
    let history = everything(&registry, "9999");
    forget(&registry);
    (registry, history)
}

fn forget(registry: &Registry) {
    std::fs::remove_file(registry.path("verbarium.db")).unwrap();
}

fn everything(registry: &Registry, at: &str) -> String {
    registry.run(&["export", "v", "--view", "history", "--at", at]).ok()
        + &registry
            .run(&["changes", "v", "--from", "1999", "--to", at, "--format", "changeset"])
            .ok()
}

#[track_caller]
fn refused(registry: &Registry, path: &str) -> Run {
    let lock = std::fs::read(registry.path("v/verbarium.lock")).unwrap();
    let run = registry
        .fails(1, |registry| registry.run(&["publish", path, "--lock"]))
        .says("history-rewritten");
    assert_eq!(std::fs::read(registry.path("v/verbarium.lock")).unwrap(), lock);
    run
}

#[test]
fn editing_deleting_or_adding_to_the_past_is_refused() {
    let (registry, history) = locked();
    for (date, text) in RELEASES {
        let file = format!("v/{date}.ttl");
        for edited in [&text.replace("'B'", "'Other'"), RELEASES[1].1, "ex:x ex:p 1 ."]
            .into_iter()
            .filter(|edited| *edited != text)
        {
            registry.write(&file, turtle(edited));
            refused(&registry, "v").says(&format!("release of {date} in verbarium.lock"));
        }
        std::fs::remove_file(registry.path(&file)).unwrap();
        refused(&registry, "v").says("no file for it");
        registry.write(&file, turtle(&format!("# Reformatted\r\n{text}")));
    }
    registry.write("v/2020-01-15.ttl", turtle(":a rdfs:label 'Between' . :b rdfs:label 'B' ."));
    refused(&registry, "v").says("cannot gain one of 2020-01-15");
    std::fs::rename(registry.path("v/2020-01-15.ttl"), registry.path("v/2021-01-15.ttl")).unwrap();
    refused(&registry, "v/2021-01-15.ttl").says("publish the whole folder");
    registry
        .run(&["publish", "v", "--fail-on", "warning"])
        .says("as locked")
        .says("Published 1 release.")
        .ok();
    assert_eq!(everything(&registry, "2020"), history);
}

#[test]
fn a_changed_setting_applies_only_to_later_releases() {
    let (registry, history) = locked();
    let changed = "term-version-iri = '{namespace}{date}/{name}'\ndeprecated-when = [['http://elsewhere.example/state', 'old']]
                   [releases.2020-02-01]\nreason = 'Reworded'\nmerge = true";
    let registry = registry.settings(changed);
    registry.write("v/checks/strict.rq", "# severity: error\nSELECT ?s { ?s rdfs:label 'A2' }");
    registry.write(
        "v/2021-01-01.ttl",
        turtle(":a rdfs:label 'A4' . :b rdfs:label 'B' ; ex:state 'old' ."),
    );
    registry
        .run(&["publish", "v", "--lock"])
        .says("v/2021-01-01/a")
        .says("[releases.\"2020-02-01\"] differs")
        .ok();
    assert_eq!(everything(&registry, "2020"), history);

    let whole = everything(&registry, "9999");
    forget(&registry);
    std::fs::rename(registry.path("v"), registry.path("checkout")).unwrap();
    assert!(
        !registry
            .run(&["publish", "checkout", "--lock"])
            .says("Nothing is new")
            .ok()
            .contains("commit it")
    );
    assert_eq!(everything(&registry, "9999"), whole);

    forget(&registry);
    std::fs::rename(registry.path("checkout"), registry.path("v")).unwrap();
    refused(&registry.settings("iri = 'http://example.org/list'"), "v");
}

#[test]
fn a_lock_is_held_against_a_registry_and_says_when_it_is_damaged() {
    let (registry, _) = locked();
    let lock = std::fs::read_to_string(registry.path("v/verbarium.lock")).unwrap();
    registry.write("v/verbarium.lock", format!("{lock}<<<<<<< HEAD\n"));
    registry.fails(2, |registry| registry.run(&["publish", "v"])).says("verbarium.lock, line");
    registry.write("v/verbarium.lock", "format = 2\n[new]");
    registry.fails(2, |registry| registry.run(&["publish", "v"])).says("newer Verbarium");

    std::fs::remove_file(registry.path("v/verbarium.lock")).unwrap();
    registry.write("v/2020-03-01.ttl", turtle(":a rdfs:label 'Other' . :b rdfs:label 'B' ."));
    registry.run(&["publish", "v", "--deprecate-missing"]).ok();
    registry.write("v/verbarium.lock", lock.replace('\n', "\r\n"));
    refused(&registry, "v");
}

#[test]
fn an_adopted_history_is_locked_too() {
    let old = Registry::temp()
        .settings("term-version-iri = '{namespace}old/{name}-{date}'")
        .release("2019-01-01", ":a rdfs:label 'A' .");
    let history = old.run(&["export", "v", "--view", "history"]).ok();
    let registry = Registry::temp().settings("history = 'history.ttl'");
    registry.write("v/history.ttl", &history);
    registry.run(&["publish", "v", "--lock"]).ok();
    forget(&registry);
    registry.write("v/2020-01-01.ttl", turtle(":a rdfs:label 'New' ."));
    registry.run(&["publish", "v", "--lock"]).says("old/a-2020-01-01").ok();
    forget(&registry);
    registry.write("v/history.ttl", history.replace("\"A\"", "\"Other\""));
    refused(&registry, "v").says("2019-01-01");
    refused(&registry.settings(""), "v").says("no file for it");
}

#[test]
fn a_pull_request_gets_a_report_of_what_is_new() {
    let (registry, _) = locked();
    registry.write(
        "v/2021-01-01.ttl",
        turtle(":a rdfs:label 'A *4*' . :b rdfs:label 'B' ; ex:state 'old' . :c ex:p 1 ."),
    );
    let report = || registry.run(&["publish", "v", "--dry-run", "--markdown"]);
    insta::assert_snapshot!(report().ok());
    registry.write("v/2021-01-01.ttl", turtle(":a rdfs:label 'A3' ."));
    assert_eq!(report().says("**Refused.").says("## error: term-removed (1)").code, 1);
}

#[test]
fn a_locked_vocabulary_cannot_be_renamed_or_passed_over() {
    let (registry, _) = locked();
    registry.fails(2, |registry| registry.run(&["publish", "v", "--vocabulary", "other"]));
    std::fs::remove_file(registry.path("v/vocabulary.toml")).unwrap();
    registry.write("w/vocabulary.toml", "namespace = 'http://example.org/w/'");
    registry.write("w/2020-01-01.csv", "term,label\na,A");
    registry.fails(2, |registry| registry.run(&["publish", "."])).says("but no vocabulary.toml");
}

#[test]
fn a_faulty_house_rule_shows_before_the_next_release() {
    let (registry, _) = locked();
    registry.write("v/checks/mine.rq", "SELECT ?term { oops");
    registry
        .fails(2, |registry| registry.run(&["publish", "v", "--dry-run"]))
        .says("checks/mine.rq");
    registry.write("v/checks/mine.rq", "SELECT ?term { ?term ?p ?o }");
    registry.run(&["publish", "v", "--dry-run"]).says("not stored until").ok();
}
